"""The recommended plan as CSV and as an Excel workbook."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from rflviz.core.bounds import Bounds
from rflviz.core.instance import Instance
from rflviz.core.plan import Plan
from rflviz.core.problem import stock_of
from rflviz.core.wording import count, span
from rflviz.story.answer import stocked
from rflviz.story.decision import tables, words
from rflviz.story.decision.comparison import Comparison, compare
from rflviz.story.findings import Findings
from rflviz.story.outputs.assumptions import assumptions, notes, on_earth

Cell = str | float | None
Rows = Sequence[Sequence[Cell]]

# A spreadsheet runs a CSV cell that starts so as a formula.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def plan_csv(findings: Findings) -> bytes:
    """One row a stocked facility. A name that would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    rows = ([_defused(cell) for cell in row] for row in _plan_rows(compare(findings)))
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    # Without the byte order mark, Excel reads UTF-8 as a legacy encoding.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def plan_xlsx(findings: Findings) -> bytes:
    """The plan, the answer with its assumptions, the comparison, and the worst day found."""
    from openpyxl import Workbook

    compared, book = compare(findings), Workbook()
    book.remove(book.active)
    _fill(book.create_sheet("Plan"), _plan_rows(compared))
    _fill(book.create_sheet("Summary"), _summary_rows(compared))
    if compared.other is not None:
        _fill(book.create_sheet("Comparison"), _comparison_rows(compared))
    _fill(book.create_sheet("Worst day"), _worst_day_rows(compared))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _plan_rows(compared: Comparison) -> Rows:
    """With today's stock, also each facility that holds some, and two more columns."""
    instance, supply, held = compared.instance, compared.plan.supply, stock_of(compared.instance)
    sites = stocked(supply)
    if held is not None:
        sites += [i for i in stocked(held) if not supply[i]]
    located = any(instance.facilities[i].x is not None for i in sites)
    axes = ("Longitude", "Latitude") if on_earth(instance) else ("x", "y")
    rows: list[Sequence[Cell]] = [
        (
            "Facility",
            "Open" if compared.opens else "Units",
            _in_money("Cost to open" if compared.opens else "Cost per unit", instance),
            _in_money("Cost", instance),
            *(axes if located else ()),
            *(() if held is None else ("Today", "Change")),
        )
    ]
    for i in sites:
        site, units = instance.facilities[i], round(supply[i])
        spot = (site.x, site.y) if located else ()
        today = () if held is None else (round(held[i]), units - round(held[i]))
        rows.append((site.id, units, site.cost, _tidy(units * site.cost), *spot, *today))
    return rows


def _summary_rows(compared: Comparison) -> Rows:
    analysis, instance, plan = compared.analysis, compared.instance, compared.plan
    costs = (
        ("Cost of the plan", plan.supply_cost),
        ("Service on the worst day found", plan.attack.service.cost),
        ("Service on any day, at most", plan.attack.upper),
        ("Worst-case total, at most", plan.total.upper),
        ("Worst-case total of any plan, at least", compared.best.lower),
    )
    sentences = f"{words.headline(compared)}.", words.caption(compared), words.sureness(compared)
    return [
        ("Summary", instance.name or None),
        ("Answer", " ".join(sentences)),
        ("Clients that can call at once", analysis.problem.k),
        *((_in_money(label, instance), _tidy(cost)) for label, cost in costs),
        *(("Assumption", line) for line in assumptions(analysis)),
        *(("Note", line) for line in notes(analysis)),
    ]


def _comparison_rows(compared: Comparison) -> Rows:
    sides = compared.sides
    rows: list[Sequence[Cell]] = [("Comparison", *(side.name for side in sides))]
    for name, costs in tables.costs(compared):
        rows.append((_in_money(name, compared.instance), *map(_amount, costs)))
    if compared.days is not None:
        rows.append(
            (f"The average is over a sample of {count(len(compared.days), 'random day')}.",)
        )
    if compared.other is not None and compared.changes:
        rows += [
            (),
            ("If we can do only one thing", _in_money("Total after it", compared.instance)),
        ]
        for change in compared.changes:
            after = change.after
            total = (
                _amount(after.total) if isinstance(after, Plan) else tables.outcome(compared, after)
            )
            rows.append((tables.deed(compared, change.move), total))
        rows.append((tables.greedy_note(compared.changes),))
    rows += [(), ("Open" if compared.opens else "Units", *(side.name for side in sides))]
    for i in stocked(np.sum([side.supply for side in sides], axis=0)):
        rows.append((compared.instance.facilities[i].id, *(round(s.supply[i]) for s in sides)))
    return rows


def _amount(cost: Bounds | None) -> Cell:
    """A number if it is exact, and else its bounds in words."""
    if cost is None:
        return None
    return _tidy(cost.upper) if cost.exact else span(cost)


def _worst_day_rows(compared: Comparison) -> Rows:
    analysis, instance, service = compared.analysis, compared.instance, compared.plan.attack.service
    rows: list[Sequence[Cell]] = [("Client", "Served from", _in_money("Cost", instance))]
    for t, i in zip(*(service.flow.T > 1e-9).nonzero(), strict=True):
        j = service.clients[t]
        cost = _tidy(service.flow[i, t] * analysis.problem.distances[i, j])
        rows.append((instance.clients[j].id, instance.facilities[i].id, cost))
    return rows


def _in_money(label: str, instance: Instance) -> str:
    return f"{label} ({instance.currency})" if instance.currency else label


def _tidy(amount: float) -> float:
    """Without the last digits' noise: 3 × 0.1 is 0.3."""
    return float(f"{amount:.12g}")


def _defused(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _fill(sheet: Any, rows: Rows) -> None:
    from openpyxl.styles import Alignment, Font

    wrapped, bold = Alignment(wrap_text=True, vertical="top"), Font(bold=True)
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            cell = sheet.cell(r, c)
            if isinstance(value, str):
                cell.value = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", value)
                # openpyxl takes text that starts with = for a formula, and #N/A for an error.
                cell.data_type, cell.quotePrefix, cell.alignment = "s", True, wrapped
            else:
                cell.value = value
    for heading, column in zip(sheet[1], zip_longest(*rows), strict=True):
        heading.font = bold
        longest = max(len(str(value)) for value in column)
        sheet.column_dimensions[heading.column_letter].width = min(longest + 3, 90)
    sheet.freeze_panes = "A2"
