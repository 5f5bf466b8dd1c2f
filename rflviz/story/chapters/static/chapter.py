"""Chapter 2: from too many days to one small LP, and what that costs."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE
from rflviz.core.bounds import Bounds
from rflviz.core.wording import number
from rflviz.story.board import Detail, Figure, Gloss, Mark, Step, Track
from rflviz.story.chapters.loss import tracks as loss
from rflviz.story.chapters.static import closing_remarks, idea, price, theorem_1, water_line
from rflviz.story.charts import water_line_chart
from rflviz.story.layers import largest, links_of, marked
from rflviz.story.narrator import Narrator, download, formulas

_MOST_TAGGED = 8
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
_WHY_Y_STAYS = "The paper goes on to remove y, but that shorter LP can cost more."
_LIMIT_ROWS = "    xᵢ  ≤  its hard limit\n"


def tracks(say: Narrator) -> list[Track]:
    if not say.has_static:
        return [Track("main", "The idea", [no_static_policy()])]
    never_out = [Track("theorem-1", "Theorem 1", theorem_1.steps(say))] if say.urfl else []
    other_model = [] if say.urfl else [theorem_1.other_model(say)]
    return [
        Track("main", "The idea", _main_line(say)),
        *loss.tracks(say),
        Track("small", "Why it is small", [*water_line.steps(say), _listing(say)]),
        *never_out,
        Track("remarks", "Variants", [*closing_remarks.steps(say), *other_model]),
    ]


def no_static_policy() -> Step:
    return Step(
        "none",
        "No static policy was found",
        "None that was tried keeps to both the hard limits and the routes. A plan that assigns "
        "callers on the day can still serve everyone: see Decide.",
    )


def _main_line(say: Narrator) -> list[Step]:
    easy = [_cost(say), _supply(say), _shares(say)]
    return [idea.days(say), *idea.both_ways(say), *easy, *price.steps(say)]


def _cost(say: Narrator) -> Step:
    static, k = say.static, say.problem.k
    dearest = largest(static.client_costs, k)
    worst = say.money(static.second_stage)
    edge = np.sort(static.client_costs)[::-1][k - 1 : k + 1]
    tied = len(edge) == 2 and Bounds(float(edge[1]), float(edge[0])).exact
    return Step(
        "cost",
        "The worst day is the tallest " + ("bar" if k == 1 else f"{k:,} bars"),
        "With shares fixed, each client's trips have a fixed price, whoever else calls. So the "
        f"worst day is simply the dearest {say.callers}, at {worst} in all.",
        replace(
            say.policy_layers,
            clients=marked(Mark.PLAIN * say.problem.m, dearest, Mark.CALLS),
            links=links_of(static.assignment, dearest),
        ),
        chart=water_line_chart(static.client_costs, k, "price"),
        aside="Tied bars may be taken in any order." if tied else "",
        glosses=[Gloss(worst, "The sum of the highest prices.", clients=dearest)],
        detail=formulas("The worst day = the sum of the k largest Σᵢ dᵢⱼ yᵢⱼ"),
    )


def _supply(say: Narrator) -> Step:
    shares = say.static.assignment
    needs = np.sort(shares)[:, -1 if say.urfl else -say.problem.k :].sum(axis=1)
    i, site = int(needs.argmax()), say.facility(int(needs.argmax()))
    units = number(needs[i])
    heaviest = [j for j in largest(shares[i], 1 if say.urfl else say.problem.k) if shares[i, j] > 0]
    only_here = np.zeros_like(shares)
    only_here[i] = shares[i]
    if say.urfl:
        headline = "Open each facility far enough"
        text = (
            "An open facility never runs out, so it only has to be as open as its largest share. "
            f"For {site} that is {units}. It may be open in part."
        )
    else:
        headline = f"Stock enough for any {say.callers}"
        text = (
            f"The adversary could call the clients that lean hardest on {site}. Their shares add "
            f"up to {units}, so that much stock is enough on every day."
        )
    tagged = heaviest if len(heaviest) <= _MOST_TAGGED else []
    layers = replace(
        say.policy_layers,
        clients=say.only(heaviest, Mark.CALLS),
        links=links_of(only_here, heaviest),
        ringed_facilities=[i],
        client_tags={j: f"{shares[i, j]:.0%}" for j in tagged},
    )
    formula = "xᵢ ≥ yᵢⱼ for each client j" if say.urfl else "xᵢ ≥ the sum of the k largest yᵢⱼ"
    return Step(
        "supply",
        headline,
        text,
        layers,
        aside="The same goes for every facility.",
        glosses=[Gloss(units, f"The most that one day can ask of {site}.", heaviest, [i])],
        detail=formulas(formula),
    )


def _shares(say: Narrator) -> Step:
    static = say.static
    several = int(((static.assignment > UNIT_TOLERANCE).sum(axis=0) > 1).sum())
    return Step(
        "splits",
        "One small LP does it all",
        "So no list of days is needed. One small linear program, the static LP, finds the "
        "cheapest static policy: every share, and the supply to cover them.",
        say.policy_layers,
        figures=[
            Figure(f"Cost of {'opening' if say.urfl else 'supply'}", say.money(static.first_stage)),
            Figure("Its worst day", say.money(static.second_stage)),
            say.figure("Static LP", static.bounds),
        ],
        aside=f"A thicker line is a larger share. Here {several:,} of {say.problem.m:,} draw on "
        "more than one facility."
        if static.bounds.exact
        else "This policy is valid, but not yet proven the best.",
        detail=formulas(
            "yᵢⱼ is client j's share from facility i.", "Σᵢ yᵢⱼ ≥ 1 for each client j."
        ),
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
        "mentions a day, so the size does not depend on k.",
        listing=f"{rows}\nEvery variable is 0 or more.",
        figures=[Figure("Variables", f"{variables:,}"), Figure("Constraints", f"{constraints:,}")],
        detail=None if say.urfl else Detail("Why y stays", [_WHY_Y_STAYS]),
        offers=[download("Download it as an .lp file", "lp")],
        formerly=["static/lp/listing"],
    )
