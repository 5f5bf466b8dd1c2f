"""The viewer takes a side: attack a plan, or make one."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.core.shortage import Undecided
from rflviz.core.transport import serve
from rflviz.core.wording import count
from rflviz.paper.policy import rivals
from rflviz.story.board import Figure, Layers, Mark, Offer, Step
from rflviz.story.chapters.served import MOST_CALLERS, by_remoteness, served
from rflviz.story.choices import PlanName
from rflviz.story.edits import Adopt, Game
from rflviz.story.layers import marked, stock
from rflviz.story.narrator import PLAN_TITLES, Narrator, ratio

_SECONDS_TO_TEST_ROUTES = 0.2


def shortage(problem: Problem, supply: Floats) -> int:
    """At least how many more units a supply needs before it can be attacked."""
    lacking = rivals(problem) - int(supply.sum())
    if lacking > 0:
        return lacking
    return 0 if problem.surely_serves(supply, Budget.of(_SECONDS_TO_TEST_ROUTES)) else 1


def adversary_step(say: Narrator) -> Step:
    name = say.choices.plan if say.plan(say.choices.plan) else _other(say.choices.plan)
    plan, k = say.plan(name), say.problem.k
    if plan is None:
        return say.awaited("Be the adversary", "A plan to attack")
    if k > MOST_CALLERS:
        text = f"{k:,} callers are too many to pick. Lower k to {MOST_CALLERS} or less to play."
        return Step("game", "Be the adversary", text)
    chosen = say.clients_named(dict.fromkeys(say.choices.scenario))[-k:]
    service = serve(say.problem, plan.supply, chosen)
    layers = replace(
        served(say, plan.supply, service),
        clients=marked(Mark.PLAIN * say.problem.m, chosen, Mark.CALLS),
    )
    if len(chosen) < k:  # The count of used and idle units would cover the clients to choose from.
        layers = replace(layers, facility_tags=None)
    step = Step(
        "game",
        "Be the adversary",
        f"Choose the {say.callers} that you think cost most to serve from the "
        f"{PLAN_TITLES[name].lower()}. Drag a loop round them, or click them one by one.",
        layers,
        figures=[
            Figure("Chosen", f"{len(chosen):,} of {k:,}"),
            Figure("Your day", say.money(service.cost)),
        ],
        offers=_adversary_offers(say, name, plan, chosen),
    )
    return step if len(chosen) < k else _scored(say, step, plan, service.cost)


def _scored(say: Narrator, step: Step, plan: Plan, cost: float) -> Step:
    worst = Bounds(max(cost, plan.attack.service.cost), max(cost, plan.attack.upper))
    figures = [*step.figures, say.figure("Worst day", worst)]
    if Bounds(cost, worst.lower).exact:
        headline, text = (
            ("You found the worst day", "No day costs more.")
            if worst.exact
            else ("Yours is the worst day so far", "No dearer day has been found.")
        )
        return replace(step, headline=headline, text=text, figures=figures)
    return replace(
        step,
        headline="A worse day exists",
        text=f"Yours costs {say.money(cost)}, and the ringed clients cost "
        f"{say.money(worst.lower)}. Click a client to swap it for your oldest choice.",
        layers=replace(step.layers, ringed_clients=plan.attack.service.clients),
        figures=figures,
    )


def _adversary_offers(say: Narrator, name: PlanName, plan: Plan, chosen: list[int]) -> list[Offer]:
    offers = []
    if len(chosen) < say.problem.k:
        filled = list(dict.fromkeys([*chosen, *by_remoteness(say, plan.supply)]))[: say.problem.k]
        ids = [say.instance.clients[j].id for j in filled]
        offers.append(Offer("Fill up with the farthest", Game(scenario=tuple(ids))))
    if chosen:
        offers.append(Offer("Start again", Game(scenario=())))
    if say.plan(_other(name)):
        label = f"Attack the {PLAN_TITLES[_other(name)].lower()}"
        offers.append(Offer(label, Game(plan=_other(name))))
    return offers


def _other(name: PlanName) -> PlanName:
    return PlanName.PAPER if name is PlanName.RECOMMENDED else PlanName.RECOMMENDED


def planner_step(say: Narrator) -> Step:
    supply = say.choices.own_supply(say.instance)
    missing, plan = max(0, rivals(say.problem) - int(supply.sum())), say.findings.challenge
    offers = _planner_offers(say, missing)
    if supply.sum() >= rivals(say.problem) and (stranded := _stranded(say, supply)):
        return replace(stranded, offers=offers)
    if missing or plan is None:
        if say.urfl:
            text = "Click a facility to open it, and again to close it. Open at least one."
        else:
            text = (
                "Click a facility to stock one unit there, or Shift-click to take one away. "
                f"The adversary strikes once you hold {count(say.problem.k, 'unit')}."
            )
        figures = [
            Figure("Still needed", f"{missing:,}"),
            Figure("Spent so far", say.money(say.problem.cost_of(supply))),
        ]
        layers = Layers(stock(supply))
        return Step("game", "Be the planner", text, layers, figures=figures, offers=offers)
    headline, text = _verdict(say, plan)
    figures = say.plan_figures(plan)
    if say.optimum is not None:
        best = say.optimum.integer
        figures += [
            say.figure("Best possible", best),
            Figure("Yours ÷ best", ratio(plan.total, best)),
        ]
    layers = served(say, plan.supply, plan.attack.service)
    return Step("game", headline, text, layers, figures=figures, offers=offers)


def _stranded(say: Narrator, supply: Floats) -> Step | None:
    """The day, if any, on which missing routes leave the viewer's supply short."""
    spent = [Figure("Spent so far", say.money(say.problem.cost_of(supply)))]
    try:
        short = say.problem.shortage(supply, Budget.of(_SECONDS_TO_TEST_ROUTES))
    except Undecided:
        text = "With these missing routes, it is too hard to tell whether it can serve every day."
        return Step("game", "Add to your plan", text, Layers(stock(supply)), figures=spent)
    if short is None:
        return None
    sites = np.flatnonzero(short.facilities & (supply < say.problem.most_useful)).tolist()
    units = f"only {count(short.units, 'unit')}" if short.units else "no supply"
    reach = "calls, it can reach" if len(short.clients) == 1 else "call, together they can reach"
    return Step(
        "game",
        "Your plan cannot serve this day",
        f"If {say.some_clients(short.clients)} {reach} {units}. "
        f"{'Open' if say.urfl else 'Stock more at'} {say.some_facilities(sites)}.",
        Layers(stock(supply), clients=say.only(short.clients, Mark.CALLS), ringed_facilities=sites),
        figures=spent,
    )


def _verdict(say: Narrator, plan: Plan) -> tuple[str, str]:
    worst = "These callers hurt it most" + (
        "." if plan.total.exact else ", of all that were tried."
    )
    if say.optimum is None or not Bounds(say.optimum.integer.upper, plan.total.upper).exact:
        return "Your plan is attacked", f"{worst} Keep clicking to try other plans."
    if Bounds(say.optimum.integer.lower, plan.total.upper).exact:
        return "You matched the best plan", f"{worst} No plan has a lower worst-case total."
    if not Bounds(plan.total.upper, say.optimum.recommended.total.lower).exact:
        return "You beat the best plan found", f"{worst} Ours costs more on its worst day."
    return "Your plan is level with ours", f"{worst} Its proven bound is no higher than ours."


def _planner_offers(say: Narrator, missing: int) -> list[Offer]:
    placed = say.choices.supply
    if not placed:
        return []
    options = {"Take back the last": placed[:-1], "Start again": ()}
    if missing > 1 and say.problem.limits is None:
        options = {"Put the rest there too": placed + placed[-1:] * missing, **options}
    offers = [Offer(label, Game(supply=ids)) for label, ids in options.items()]
    return offers if missing else [*offers, Offer("Make it today’s stock", Adopt(placed))]
