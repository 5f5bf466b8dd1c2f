"""A comparison as tables: the two plans' costs, and the changes in the order that helps most."""

from collections.abc import Callable

import numpy as np

from rflviz.analysis.changes import Change, Move
from rflviz.analysis.standing import Shortfall
from rflviz.analysis.today import lacking
from rflviz.core.bounds import Bounds
from rflviz.core.plan import Plan
from rflviz.core.wording import count, number, span
from rflviz.story.answer import shorten
from rflviz.story.board import Table
from rflviz.story.decision.comparison import NOISE, Comparison, Side
from rflviz.story.decision.words import site

_TOTAL_ROW = 2


def costs(compared: Comparison) -> list[tuple[str, list[Bounds | None]]]:
    """Each cost by name, for each side. It is None for a stock that cannot serve every day."""
    sides, problem = compared.sides, compared.analysis.problem

    def of_plans(read: Callable[[Plan], Bounds]) -> list[Bounds | None]:
        return [read(side.plan) if side.plan else None for side in sides]

    rows: list[tuple[str, list[Bounds | None]]] = [
        (
            "Cost of sites" if compared.opens else "Cost of stock",
            [_point(problem.cost_of(side.supply)) for side in sides],
        ),
        ("Worst-day travel", of_plans(lambda plan: plan.attack.bounds)),
        ("Worst-day total", of_plans(lambda plan: plan.total)),
    ]
    if compared.days is not None:
        rows.append(("Average total", [_mean(side) for side in sides]))
    return rows


def cost_table(compared: Comparison, narrow: bool = False) -> Table:
    """The column of changes is there only if every figure is exact."""
    rows = costs(compared)
    cells = [[name, *(span(cost) if cost else "–" for cost in row)] for name, row in rows]
    heading = [_unit(compared), *(side.name for side in compared.sides)]
    exact = [[cost.upper for cost in row if cost and cost.exact] for _, row in rows]
    if all(len(pair) == 2 for pair in exact):
        if narrow:
            heading[1:] = (
                ("Today", "After") if compared.instance.has_stock else ("Average plan", "This plan")
            )
        heading.append("Change")
        for line, (before, after) in zip(cells, exact, strict=True):
            line.append(signed(before, after))
    return Table([heading, *cells], _TOTAL_ROW)


def change_table(compared: Comparison, today: Side, changes: tuple[Change, ...]) -> Table:
    rows = [
        [_unit(compared), "Worst\N{NO-BREAK SPACE}day"],
        ["Today", outcome(compared, today.standing)],
    ]
    for turn, change in enumerate(changes, 1):
        rows.append([f"{turn}. {deed(compared, change.move)}", outcome(compared, change.after)])
    if changes and not np.array_equal(changes[-1].supply, compared.plan.supply):
        rows.append(["All other changes", span(compared.plan.total)])
    return Table(rows, 1)


def greedy_note(changes: tuple[Change, ...]) -> str:
    tried = (
        "" if all(change.thorough for change in changes) else ", as far as time allowed us to tell"
    )
    return f"The order is greedy: each change helps most, given those above it{tried}."


def deed(compared: Comparison, move: Move) -> str:
    source, target = (None if i is None else site(compared, i) for i in (move.source, move.target))
    if compared.opens:
        if source and target:
            return f"Open {target} instead of {source}"
        return f"Open {target}" if target else f"Close {source}"
    units = count(move.units, "unit")
    if source and target:
        return f"Move {units} from {source} to {target}"
    return f"Add {units} at {target}" if target else f"Remove {units} at {source}"


def outcome(compared: Comparison, standing: Plan | Shortfall) -> str:
    if isinstance(standing, Plan):
        return span(standing.total)
    return f"{lacking(standing, compared.instance.model)} short" if standing.units else "not known"


def signed(before: float, after: float) -> str:
    if abs(after - before) <= NOISE * max(before, after):
        return "0"
    return ("+" if after > before else "") + number(after - before)


def _unit(compared: Comparison) -> str:
    return shorten(compared.instance.currency, 16)


def _point(cost: float) -> Bounds:
    return Bounds(cost, cost)


def _mean(side: Side) -> Bounds | None:
    """A sample's mean is cut to the digits shown, so that the table adds up."""
    if side.days is None:
        return None
    return _point(float(number(float(side.days.mean())).replace(",", "")))
