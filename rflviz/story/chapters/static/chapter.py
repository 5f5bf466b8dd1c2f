"""Chapter 2: the static LP's solution, and the LP itself."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE
from rflviz.core.wording import count, number
from rflviz.story.board import Figure, Mark, Step, Track
from rflviz.story.chapters.static import closing_remarks, theorem_1, water_line
from rflviz.story.layers import largest, links_of
from rflviz.story.narrator import Narrator, download, formulas

_SHARED_ROWS = """\
minimise  Σᵢ cᵢ xᵢ  +  k μ + Σⱼ ωⱼ

Each client j pays no more than the line and its excess:
    μ + ωⱼ  ≥  Σᵢ dᵢⱼ yᵢⱼ

Each client j is served in full:
    Σᵢ yᵢⱼ  ≥  1
"""
_SCRFL_ROWS = """
Each facility i covers its k largest shares:
    xᵢ  ≥  k ηᵢ + Σⱼ λᵢⱼ
    ηᵢ + λᵢⱼ  ≥  yᵢⱼ        for each client j
"""
_URFL_ROWS = """
No client j uses more of facility i than is open:
    xᵢ  ≥  yᵢⱼ
"""
_LIMIT_ROWS = "    xᵢ  ≤  its hard limit\n"


def tracks(say: Narrator) -> list[Track]:
    if not say.has_static:
        return [Track("main", "Solution", [no_static_policy()])]
    return [
        Track("main", "Solution", [_splits(say), _supply(say), _cost(say)]),
        Track("small", "Why it is small", water_line.steps(say)),
        Track("theorem-1", "Theorem 1", theorem_1.steps(say)),
        Track("lp", "Read the LP", [_listing(say)]),
        Track("remarks", "Closing remarks", closing_remarks.steps(say)),
    ]


def no_static_policy() -> Step:
    return Step(
        "none",
        "No static policy was found",
        "None that was tried keeps to both the hard limits and the routes. A plan that assigns "
        "callers on the day can still serve everyone: see Decide.",
    )


def _figures(say: Narrator) -> list[Figure]:
    return [
        Figure(
            f"Stage 1: {'opening' if say.urfl else 'supply'}", say.money(say.static.first_stage)
        ),
        Figure("Stage 2: worst day", say.money(say.static.second_stage)),
        say.figure("Static LP", say.static.bounds),
    ]


def _splits(say: Narrator) -> Step:
    split = int(((say.static.assignment > UNIT_TOLERANCE).sum(axis=0) > 1).sum())
    return Step(
        "splits",
        "Fix every client's split in advance",
        "A static policy says beforehand what share of each client comes from each facility, "
        "whoever else calls. A linear program (LP) finds the cheapest one.",
        say.policy_layers,
        figures=_figures(say),
        aside="A thicker line is a larger share. Point at a client to see its split. "
        f"Here {split:,} of {say.problem.m:,} draw on more than one facility.",
        detail=formulas(
            "yᵢⱼ is client j's share from facility i.", "Σᵢ yᵢⱼ ≥ 1 for each client j."
        ),
    )


def _supply(say: Narrator) -> Step:
    i = int(say.static.supply.argmax())
    shares, units = say.static.assignment[i], say.static.supply[i]
    heaviest = [j for j in largest(shares, 1 if say.urfl else say.problem.k) if shares[j] > 0]
    only_here = np.zeros_like(say.static.assignment)
    only_here[i] = shares
    if say.urfl:
        headline = "Open each facility far enough"
        text = (
            "An open facility never runs out, so it only has to be as open as its largest share. "
            f"For {say.facility(i)} that is {number(units)}. The LP may open a facility in part."
        )
    else:
        headline = f"Stock enough for any {say.callers}"
        text = (
            f"The adversary could call the clients that lean hardest on {say.facility(i)}. Their "
            f"shares add up to {number(units)}, so it stocks {count(units, 'unit')}. "
            "The same goes for every facility."
        )
    layers = replace(
        say.policy_layers,
        clients=say.only(heaviest, Mark.CALLS),
        links=links_of(only_here, heaviest),
        ringed_facilities=[i],
    )
    formula = "xᵢ ≥ yᵢⱼ for each client j" if say.urfl else "xᵢ ≥ the sum of the k largest yᵢⱼ"
    return Step("supply", headline, text, layers, figures=_figures(say), detail=formulas(formula))


def _cost(say: Narrator) -> Step:
    static = say.static
    dearest = largest(static.client_costs, say.problem.k)
    layers = replace(
        say.policy_layers,
        clients=say.only(dearest, Mark.CALLS),
        links=links_of(static.assignment, dearest),
    )
    return Step(
        "cost",
        "Pay for the worst day",
        "With the splits fixed, each client has a fixed price. So the worst day is simply the "
        f"dearest {say.callers}, at {say.money(static.second_stage)} in all.",
        layers,
        figures=_figures(say),
        aside="" if static.bounds.exact else "This policy is valid, but not yet proven the best.",
        detail=formulas("Stage 1 = Σᵢ cᵢ xᵢ", "Stage 2 = the sum of the k largest Σᵢ dᵢⱼ yᵢⱼ"),
    )


def _listing(say: Narrator) -> Step:
    n, m = say.problem.n, say.problem.m
    rows = _SHARED_ROWS + (_URFL_ROWS if say.urfl else _SCRFL_ROWS)
    rows += "" if say.problem.limits is None else _LIMIT_ROWS
    routes = say.problem.routes
    pairs, usable = (n * m, n) if routes is None else (routes.sum(), routes.any(axis=1).sum())
    rows += "" if routes is None else "\nA pair with no route has no yᵢⱼ."
    variables = n + pairs + 1 + m + (0 if say.urfl else usable + pairs)
    constraints = 2 * m + pairs + (0 if say.urfl else usable)
    return Step(
        "listing",
        "The whole LP",
        "x is the supply, y the shares, c the facilities' costs and d the distances. No row "
        "mentions a scenario, so the size does not depend on k.",
        listing=f"{rows}\nEvery variable is 0 or more.",
        figures=[Figure("Variables", f"{variables:,}"), Figure("Constraints", f"{constraints:,}")],
        aside=""
        if say.urfl
        else "The paper goes on to remove y. That shorter LP can cost more, so y stays here.",
        offers=[download("Download it as an .lp file", "lp")],
    )
