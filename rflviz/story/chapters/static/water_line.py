"""Why the LP is small: one water line stands in for every scenario."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import kth_largest
from rflviz.core.wording import count, number
from rflviz.paper.checks import policy_checks
from rflviz.paper.water_line import WaterLine, line_at, water_line
from rflviz.story.board import Figure, Grab, Layers, Mark, Series, Step, Stop, Tick
from rflviz.story.charts import water_line_chart
from rflviz.story.layers import largest, links_of
from rflviz.story.narrator import Narrator, check_step, formulas

_STOPS = 32
_MOST_BARS = 100
_MOST_RINGED = 200  # clients


def steps(say: Narrator) -> list[Step]:
    k = say.problem.k
    checks = policy_checks(say.problem, say.static, say.optimum.lp if say.optimum else None)
    grab = _grab(say)
    return [
        _bars(say),
        _line(
            say,
            "any-line",
            "Draw any water line",
            f"Charge μ, the height of the line, {count(k, 'time')}. Then add every part ω that "
            f"sticks out above it. No {say.callers} can cost more than that.",
            replace(grab, start=_off_the_best(grab)),
        ),
        _line(
            say,
            "best-line",
            "The best line is exact",
            f"At the height of bar number {k:,}, the charge is exactly the worst day. The LP "
            "minimises, so it finds such a line by itself.",
            grab,
        ),
        *([] if say.urfl else [_facility(say)]),
        check_step("checks", "Checked live", checks, say.policy_layers),
    ]


def _dearest(say: Narrator) -> Layers:
    callers = largest(say.static.client_costs, say.problem.k)
    return replace(say.policy_layers, clients=say.only(callers, Mark.CALLS))


def _bars(say: Narrator) -> Step:
    costs, k = say.static.client_costs, say.problem.k
    return Step(
        "bars",
        "No need to list the days",
        f"Draw each client's price as a bar, and the worst day is just the tallest {k:,}. An LP "
        "can find them without sorting.",
        _dearest(say),
        figures=[Figure("Worst day", say.money(say.static.second_stage))],
        chart=water_line_chart(costs, k, "price"),
    )


def _grab(say: Narrator) -> Grab:
    """The line at many heights. It starts at the best."""
    costs, k, worst = say.static.client_costs, say.problem.k, say.static.second_stage
    best = water_line(costs, k).level
    top = float(np.clip(costs.max(), 1.4 * best, 3 * best) or costs.max() or 1)
    even = np.linspace(0, top, _STOPS + 1)
    levels = sorted([best, *even[np.abs(even - best) > top / _STOPS / 2].tolist()])
    lines = [line_at(costs, k, level) for level in levels]
    # The plot is scaled to the rise on the right. With many clients, the left leaves it.
    rise = 1.5 * (lines[-1].total - worst) or worst or 1
    charges = [round(0.08 + (line.total - worst) / rise, 3) for line in lines]
    ranks = np.unique(np.linspace(0, len(costs) - 1, _MOST_BARS).round().astype(int))
    start = levels.index(best)
    stops = [_stop(say, line, top) for line in lines]
    return Grab(
        "Drag the line",
        stops,
        start,
        [Series("worst day", "border", [0.08] * len(lines)), Series("charge", "accent", charges)],
        ticks=[Tick(stops[start].at, f"bar {k:,}")],
        bars=(np.sort(costs)[::-1][ranks] / top).round(3).tolist(),
    )


def _off_the_best(grab: Grab) -> int:
    """A low line, so that bars stick out, whose charge is still in the plot."""
    if grab.start == 0:
        return len(grab.stops) // 2
    charges = grab.series[-1].heights
    return next((at for at in range(grab.start) if charges[at] < 1), grab.start - 1)


def _stop(say: Narrator, line: WaterLine, top: float) -> Stop:
    above = (
        np.flatnonzero(line.above > 1e-6 * top).tolist() if say.problem.m <= _MOST_RINGED else []
    )
    parts = (
        f"{line.k:,} × {number(line.level)} + {number(line.above[line.above > 1e-9 * top].sum())}"
    )
    return Stop(
        round(line.level / top, 6),
        f"μ = {number(line.level)}",
        Layers(ringed_clients=above),
        figures=[
            Figure(f"kμ + Σω = {parts}", say.money(line.total)),
            Figure("Worst day", say.money(say.static.second_stage)),
        ],
    )


def _line(say: Narrator, step_id: str, headline: str, text: str, grab: Grab) -> Step:
    return Step(
        step_id,
        headline,
        text,
        _dearest(say),
        figures=grab.stops[grab.start].figures,
        grab=grab,
        detail=formulas("The k largest = the least kμ + Σⱼ ωⱼ", "with μ + ωⱼ ≥ client j's price."),
    )


def _facility(say: Narrator) -> Step:
    k, assignment = say.problem.k, say.static.assignment
    # The clearest picture has a real line with something above it.
    below = k * kth_largest(assignment, k)
    i = int(
        np.lexsort((say.static.supply, np.minimum(below, say.static.supply - below).round(6)))[-1]
    )
    shares = say.static.assignment[i]
    line = water_line(shares, k)
    users = np.flatnonzero(shares).tolist()
    layers = replace(
        say.policy_layers,
        clients=say.only(users),
        links=links_of(say.static.assignment, users),
        ringed_facilities=[i],
    )
    return Step(
        "facility",
        "The same trick sizes the supply",
        f"Now each bar is a client's share from {say.facility(i)}. The facility must cover its "
        f"tallest {k:,}, so it gets a line of its own, η, with parts λ above it.",
        layers,
        figures=[
            Figure(f"kη = {k:,} × {number(line.level)}", number(k * line.level)),
            Figure("Σλ, above the line", number(line.above.sum())),
            Figure(f"Supply at {say.facility(i)}", number(say.static.supply[i])),
        ],
        chart=water_line_chart(shares, k, "share", line.level, "ηλ"),
        detail=formulas("xᵢ ≥ kηᵢ + Σⱼ λᵢⱼ, with ηᵢ + λᵢⱼ ≥ yᵢⱼ."),
    )
