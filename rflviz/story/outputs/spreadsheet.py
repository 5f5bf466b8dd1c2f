"""The recommended plan as CSV and as an Excel workbook."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.core.instance import Instance, Model
from rflviz.story.answer import answer, stocked
from rflviz.story.outputs.assumptions import assumptions, notes, on_earth

Cell = str | float | None
Rows = Sequence[Sequence[Cell]]

# A spreadsheet runs a CSV cell that starts so as a formula.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def plan_csv(analysis: Analysis) -> bytes:
    """One row a stocked facility. A name that would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    rows = ([_defused(cell) for cell in row] for row in _plan_rows(analysis))
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    # Without the byte order mark, Excel reads UTF-8 as a legacy encoding.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def plan_xlsx(analysis: Analysis) -> bytes:
    """Three sheets: the plan, the answer with its assumptions, and the worst day found."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    _fill(book.create_sheet("Plan"), _plan_rows(analysis))
    _fill(book.create_sheet("Summary"), _summary_rows(analysis))
    _fill(book.create_sheet("Worst day"), _worst_day_rows(analysis))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _plan_rows(analysis: Analysis) -> Rows:
    instance, supply = analysis.instance, optimum_of(analysis).recommended.supply
    opened = instance.model is Model.URFL
    rows: list[Sequence[Cell]] = [
        (
            "Facility",
            "Open" if opened else "Units",
            _in_money("Cost to open" if opened else "Cost per unit", instance),
            _in_money("Cost", instance),
            *(("Longitude", "Latitude") if on_earth(instance) else ("x", "y")),
        )
    ]
    for i in stocked(supply):
        site, units = instance.facilities[i], round(supply[i])
        rows.append((site.id, units, site.cost, _tidy(units * site.cost), site.x, site.y))
    located = any(row[-1] is not None for row in rows[1:])
    return rows if located else [row[:-2] for row in rows]


def _summary_rows(analysis: Analysis) -> Rows:
    instance, optimum = analysis.instance, optimum_of(analysis)
    plan = optimum.recommended
    costs = (
        ("Cost of the plan", plan.supply_cost),
        ("Service on the worst day found", plan.attack.service.cost),
        ("Service on any day, at most", plan.attack.upper),
        ("Worst-case total, at most", plan.total.upper),
        ("Worst-case total of any plan, at least", optimum.integer.lower),
    )
    return [
        ("Summary", instance.name or None),
        ("Answer", answer(analysis)),
        ("Clients that can call at once", analysis.problem.k),
        *((_in_money(label, instance), _tidy(cost)) for label, cost in costs),
        *(("Assumption", line) for line in assumptions(analysis)),
        *(("Note", line) for line in notes(analysis)),
    ]


def _worst_day_rows(analysis: Analysis) -> Rows:
    instance, service = analysis.instance, optimum_of(analysis).recommended.attack.service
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
    for heading, column in zip(sheet[1], zip(*rows, strict=True), strict=True):
        heading.font = bold
        longest = max(len(str(value)) for value in column)
        sheet.column_dimensions[heading.column_letter].width = min(longest + 3, 90)
    sheet.freeze_panes = "A2"
