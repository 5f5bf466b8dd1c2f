"""Chapter 5: the worst day against each plan, and how far each is from the best."""

from rflviz.core.bounds import Bounds
from rflviz.core.plan import Plan
from rflviz.core.transport import serve
from rflviz.core.wording import count
from rflviz.story.board import Click, Figure, Layers, Mark, Step, Track
from rflviz.story.chapters import games, recommended
from rflviz.story.chapters.rounding.chapter import no_paper_plan
from rflviz.story.chapters.served import MOST_CALLERS, by_remoteness, served
from rflviz.story.choices import PlanName
from rflviz.story.layers import stock
from rflviz.story.narrator import PLAN_TITLES, Narrator, formulas, open_example


def tracks(say: Narrator) -> list[Track]:
    paper, best = say.plan(PlanName.PAPER), say.plan(PlanName.RECOMMENDED)
    rounded = _steps(say, paper, PlanName.PAPER) if paper else [no_paper_plan(say)]
    if best is None:
        again = [say.awaited("The worst day", "The recommended plan")]
    else:
        again = _steps(say, best, PlanName.RECOMMENDED)
        again += [_farthest(say, best)] if say.problem.k <= MOST_CALLERS else []
    attacks = [
        Track("main", "Two plans", [*rounded, *recommended.steps(say)]),
        Track("recommended", "Attack the recommended", again),
    ]
    if not say.live:
        return attacks
    return [
        *attacks,
        Track("attack", "Be the adversary", [games.adversary_step(say)], Click.CHOOSE),
        Track("plan", "Be the planner", [games.planner_step(say)], Click.STOCK),
    ]


def _steps(say: Narrator, plan: Plan, name: PlanName) -> list[Step]:
    attack, figures = plan.attack, say.plan_figures(plan)
    choice = (
        "will cost most to serve."
        if attack.bounds.exact
        else f"cost most so far. No choice can cost more than {say.money_at_most(attack.upper)}."
    )
    strike = Step(
        "strike",
        "The adversary strikes",
        f"It sees the {PLAN_TITLES[name].lower()}, {say.bought(plan)}, and calls the "
        f"{say.callers} that {choice}",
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
    return [strike, answer]


def _farthest(say: Narrator, plan: Plan) -> Step:
    naive = serve(say.problem, plan.supply, by_remoteness(say, plan.supply)[: say.problem.k])
    worst = plan.attack.bounds
    beaten = naive.cost < worst.lower and not Bounds(naive.cost, worst.lower).exact
    if beaten:
        text = "These clients are the farthest from any stock, yet they cost less. A crowd that "
        text += "drains one facility forces longer trips."
    elif say.urfl:
        text = "Here that is exactly right. No facility runs out, so only distance counts."
    else:
        text = "Here that costs no less than the worst day found. It can fail when a crowd "
        text += "drains one facility."
    crowd = open_example("See a crowd beat distance", "crowd", "place/first/crowd")
    return Step(
        "farthest",
        "Why not just the farthest?",
        text,
        served(say, plan.supply, naive),
        figures=[
            Figure("The farthest clients", say.money(naive.cost)),
            say.figure("Worst day", worst),
        ],
        offers=[] if beaten or say.urfl else [crowd],
        formerly=["adversary/main/farthest"],
    )
