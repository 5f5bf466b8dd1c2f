"""Why the LP is small: one water line stands in for every scenario."""

import math
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import kth_largest
from rflviz.core.wording import count, number
from rflviz.paper.checks import policy_checks
from rflviz.paper.water_line import water_line
from rflviz.story.board import Figure, Layers, Mark, Step
from rflviz.story.charts import water_line_chart
from rflviz.story.layers import largest, links_of
from rflviz.story.narrator import Narrator, check_step, formulas


def steps(say: Narrator) -> list[Step]:
    costs, k = say.static.client_costs, say.problem.k
    best = water_line(costs, k).level
    checks = policy_checks(say.problem, say.static, say.optimum.lp if say.optimum else None)
    tried = [
        _line(
            say,
            "any-line",
            "Draw any water line",
            f"Charge μ, the height of the line, {count(k, 'time')}. Then add every part ω that "
            f"sticks out above it. No {say.callers} can cost more than that.",
            min(1.5 * best, (best + float(costs.max())) / 2) or float(costs.max()) / 2,
        ),
        _line(
            say,
            "best-line",
            "The best line is exact",
            f"Set the line at the height of bar number {k:,}, and the charge is exactly the worst "
            "day. The LP minimises, so it finds such a line by itself.",
            best,
        ),
    ]
    return [
        _bars(say),
        *tried,
        *([] if say.urfl else [_facility(say)]),
        check_step("checks", "Checked live", checks, say.policy_layers),
    ]


def _digits(m: int, k: int) -> float:
    """The decimal logarithm of the number of scenarios."""
    return (math.lgamma(m + 1) - math.lgamma(k + 1) - math.lgamma(m - k + 1)) / math.log(10)


def _scenarios(m: int, k: int) -> str:
    digits = _digits(m, k)
    if digits < 15:
        return count(math.comb(m, k), "way")
    return f"a {math.floor(digits) + 1:,}-digit number of ways"


def _dearest(say: Narrator) -> Layers:
    callers = largest(say.static.client_costs, say.problem.k)
    return replace(say.policy_layers, clients=say.only(callers, Mark.CALLS))


def _bars(say: Narrator) -> Step:
    costs, k = say.static.client_costs, say.problem.k
    return Step(
        "bars",
        "Too many days to list" if _digits(say.problem.m, k) > 3 else "No need to list the days",
        f"The adversary has {_scenarios(say.problem.m, k)} to pick {say.callers}, and each would "
        f"need a row in the LP. But draw each client's price as a bar, and the worst day is just "
        f"the tallest {k:,}.",
        _dearest(say),
        figures=[Figure("Worst day", say.money(say.static.second_stage))],
        chart=water_line_chart(costs, k, "price"),
    )


def _line(say: Narrator, step_id: str, headline: str, text: str, level: float) -> Step:
    costs, k = say.static.client_costs, say.problem.k
    excess = float(np.maximum(costs - level, 0).sum())
    return Step(
        step_id,
        headline,
        text,
        _dearest(say),
        figures=[
            Figure(f"kμ = {k:,} × {number(level)}", say.money(k * level)),
            Figure("Σω, above the line", say.money(excess)),
            Figure("The charge, kμ + Σω", say.money(k * level + excess)),
            Figure("Worst day", say.money(say.static.second_stage)),
        ],
        chart=water_line_chart(costs, k, "price", level),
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
