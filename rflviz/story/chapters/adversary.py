"""Chapter 5: the worst day against each plan."""

from rflviz.core.bounds import Bounds
from rflviz.core.plan import Plan
from rflviz.core.transport import serve
from rflviz.core.wording import count
from rflviz.story.board import Click, Figure, Layers, Mark, Step, Track
from rflviz.story.chapters import games
from rflviz.story.chapters.rounding.chapter import no_paper_plan
from rflviz.story.chapters.served import MOST_CALLERS, by_remoteness, served
from rflviz.story.choices import PlanName
from rflviz.story.layers import stock
from rflviz.story.narrator import PLAN_TITLES, Narrator, formulas, open_example


def tracks(say: Narrator) -> list[Track]:
    paper, recommended = say.plan(PlanName.PAPER), say.plan(PlanName.RECOMMENDED)
    awaited = say.awaited("The worst day", "The recommended plan")
    attacks = [
        Track(
            "main",
            PLAN_TITLES[PlanName.PAPER],
            _steps(say, paper) if paper else [no_paper_plan(say)],
        ),
        Track(
            "recommended",
            PLAN_TITLES[PlanName.RECOMMENDED],
            _steps(say, recommended) if recommended else [awaited],
        ),
    ]
    if not say.live:
        return attacks
    return [
        *attacks,
        Track("attack", "Be the adversary", [games.adversary_step(say)], Click.CHOOSE),
        Track("plan", "Be the planner", [games.planner_step(say)], Click.STOCK),
    ]


def _steps(say: Narrator, plan: Plan) -> list[Step]:
    attack, figures = plan.attack, say.plan_figures(plan)
    choice = (
        "will cost most to serve. No other choice costs more."
        if attack.bounds.exact
        else f"cost most of all that it has tried. No choice can cost more than "
        f"{say.money_at_most(attack.upper)}."
    )
    strike = Step(
        "strike",
        "The adversary strikes",
        f"It sees the plan, {say.bought(plan)}, and calls the {say.callers} that {choice}",
        Layers(stock(plan.supply), clients=say.only(attack.service.clients, Mark.CALLS)),
        figures=figures,
        detail=formulas(
            "The worst day is the largest cost of a transport problem over all sets of k clients.",
            "A search over the facilities' prices, the problem's dual, proves the upper bound.",
        ),
    )
    idle = count(plan.supply.sum() - say.problem.k, "unit stands", "units stand")
    answer = Step(
        "serve",
        "The planner serves them",
        f"The cheapest way to serve these callers costs {say.money(attack.service.cost)}"
        + (". Each goes to its nearest open facility." if say.urfl else f", and {idle} idle."),
        served(say, plan.supply, attack.service),
        figures=figures,
    )
    return [strike, answer, *([_farthest(say, plan)] if say.problem.k <= MOST_CALLERS else [])]


def _farthest(say: Narrator, plan: Plan) -> Step:
    naive = serve(say.problem, plan.supply, by_remoteness(say, plan.supply)[: say.problem.k])
    worst = plan.attack.bounds
    beaten = naive.cost < worst.lower and not Bounds(naive.cost, worst.lower).exact
    if beaten:
        text = "These clients are the farthest from any stock, yet they cost less. A crowd that "
        text += "drains one facility forces longer trips."
    elif say.urfl:
        text = "In URFL that is exactly right. No facility runs out, so only distance counts."
    else:
        text = "Here that costs no less than the worst day found. It can fail when stock is "
        text += "tight, since a crowd that drains one facility forces longer trips."
    return Step(
        "farthest",
        "Why not just the farthest?",
        text,
        served(say, plan.supply, naive),
        figures=[
            Figure("The farthest clients", say.money(naive.cost)),
            say.figure("Worst day", worst),
        ],
        offers=[] if beaten or say.urfl else [open_example("See a crowd beat distance", "crowd")],
    )
