"""A table's columns as numbers, with the decimal mark and the unit that they are written in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.errors import InputError, Remedy
from rflviz.core.limits import MAX_NUMBER
from rflviz.core.wording import count
from rflviz.formats.cells.numerals import Numeral, decimal_mark, is_blank, parse_numeral
from rflviz.formats.cells.units import CLOCK, common_unit, converted
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.table import Column, Table

_COULD_BE_GROUPED = re.compile(r"(?m)^[-+]?[1-9]\d{0,2}[.,]\d{3}$")
_MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![:a-z])m(m|ins?)?:s")


@dataclass(frozen=True, eq=False)
class Quantities:
    values: Floats  # NaN where a cell is blank
    unit: str = ""


def read_quantities(table: Table, column: Column, notes: list[str]) -> Quantities:
    """The column's numbers, of either sign."""
    quantities = _numbers(table, column, notes, lengths=False)
    too_large = np.abs(quantities.values) > MAX_NUMBER
    refuse_rows(table, column, too_large, f"The limit is {MAX_NUMBER:g}.")
    return quantities


def read_amounts(table: Table, column: Column, notes: list[str]) -> Quantities:
    """The column's numbers, which must not be negative."""
    quantities = read_quantities(table, column, notes)
    refuse_rows(table, column, quantities.values < 0, "It must be 0 or more.")
    return quantities


def read_lengths(table: Table, column: Column, notes: list[str]) -> Quantities:
    """The column's distances, with inf where a cell says that there is no route."""
    quantities = _numbers(table, column, notes, lengths=True)
    values, no_route = quantities.values, "Where there is no route, leave the cell empty."
    refuse_rows(table, column, values < 0, f"It must be 0 or more. {no_route}")
    too_large = np.isfinite(values) & (values > MAX_NUMBER)
    refuse_rows(table, column, too_large, f"The limit is {MAX_NUMBER:g}. {no_route}")
    return quantities


def cell_error(table: Table, column: Column, row: int, remedy: str | Remedy) -> InputError:
    cell = column.cells[row]
    value = quoted(cell) if cell else "empty"
    cause = f"{table.where(row)}: {quoted(column.name)} is {value}."
    return InputError(f"{cause} {remedy}") if isinstance(remedy, str) else InputError(cause, remedy)


def refuse_rows(table: Table, column: Column, bad: Mask, remedy: str | Remedy) -> None:
    if len(rows := np.flatnonzero(bad)):
        raise cell_error(table, column, int(rows[0]), remedy)


def _numbers(table: Table, column: Column, notes: list[str], lengths: bool) -> Quantities:
    values = _plain_numbers(table, column.cells)
    return _typed_numbers(table, column, notes, lengths) if values is None else Quantities(values)


def _plain_numbers(table: Table, cells: Sequence[str]) -> Floats | None:
    """The quick way, for bare numbers that can be read in one way only."""
    text = "\n".join(cells)
    mark = "," if "," in text else "."
    if "_" in text or (mark == "," and "." in text):
        return None
    if not _is_sure(table, mark) and _COULD_BE_GROUPED.search(text):
        return None
    spelt = (cell.replace(",", ".") for cell in cells) if mark == "," else cells
    try:
        return np.array([float(cell or "nan") for cell in spelt])
    except ValueError:
        return None


def _is_sure(table: Table, mark: str) -> bool:
    if table.decimal_mark is None:
        return mark == "." and table.separator != ";"
    # A cost of "1,200" is common enough to deserve a look at the whole column.
    return table.decimal_mark == mark and (
        mark == "." or len(table) > 10_000 or table.separator == ";"
    )


def _typed_numbers(table: Table, column: Column, notes: list[str], lengths: bool) -> Quantities:
    numerals: dict[str, Numeral] = {}
    for cell in dict.fromkeys(column.cells):
        if (numeral := parse_numeral(cell)) and (lengths or numeral.unit != CLOCK):
            numerals[cell] = numeral
        elif not is_blank(cell):
            raise cell_error(table, column, column.cells.index(cell), "It must be a number.")
    unit = _one_unit(table, column, numerals, notes, lengths)
    mark = decimal_mark(numerals.values())
    doubtful = next((cell for cell, numeral in numerals.items() if numeral.ambiguous), None)
    if doubtful and mark is None:
        mark = _assumed_mark(table, column, doubtful)
        if not any(note.startswith(f"{table.source}: a number such") for note in notes):
            value = numerals[doubtful].value(mark)
            notes.append(
                f"{table.source}: a number such as {quoted(doubtful)} is read as {value:g}."
            )
    values = {cell: converted(n.value(mark or "."), n.unit, unit) for cell, n in numerals.items()}
    if clocks := [cell for cell, numeral in numerals.items() if numeral.unit == CLOCK]:
        in_seconds = bool(_MINUTES_AND_SECONDS.search(column.heading))
        values |= {cell: values[cell] / 60 for cell in clocks if in_seconds and cell.count(":") < 2}
        if not any(note.startswith(f"{table.source}: a time such") for note in notes):
            minutes = count(values[clocks[0]], "minute")
            notes.append(
                f"{table.source}: a time such as {quoted(clocks[0])} is read as {minutes}."
            )
    return Quantities(np.array([values.get(cell, np.nan) for cell in column.cells]), unit)


def _one_unit(
    table: Table, column: Column, numerals: dict[str, Numeral], notes: list[str], lengths: bool
) -> str:
    """The column's unit. Lengths in several units are converted, and so are times."""
    units = sorted({numeral.unit for numeral in numerals.values()} - {""})
    if len(units) < 2:
        return "".join(units).replace(CLOCK, "min")
    unit = common_unit(units) if lengths else None
    for cell, numeral in numerals.items():
        unsaid = not numeral.unit and 0 < numeral.value(".") < np.inf
        if unsaid if unit else numeral.unit == units[1]:
            advice = "Give this cell a unit too" if unit else "Convert it to one unit"
            remedy = f"The column mixes {all_quoted(units)}. {advice}."
            raise cell_error(table, column, column.cells.index(cell), remedy)
    notes.append(_conversion_note(table, unit or ""))
    return unit or ""


def in_one_unit(table: Table, columns: Sequence[Quantities], notes: list[str]) -> Quantities:
    """Columns of lengths side by side, converted where their units differ."""
    units = sorted({column.unit for column in columns} - {""})
    if len(units) < 2:
        return Quantities(np.column_stack([column.values for column in columns]), "".join(units))
    unit = common_unit(units)
    unsaid = any(((c.values > 0) & (c.values < np.inf)).any() for c in columns if not c.unit)
    if unit is None or unsaid:
        raise InputError(f"{table.source} mixes {all_quoted(units)}. Convert it to one unit.")
    notes.append(_conversion_note(table, unit))
    scaled = [column.values * converted(1, column.unit, unit) for column in columns]
    return Quantities(np.column_stack(scaled), unit)


def _conversion_note(table: Table, unit: str) -> str:
    return f"{table.source} mixes units, which are converted to {unit.replace('min', 'minutes')}."


def _assumed_mark(table: Table, column: Column, cell: str) -> str:
    """The decimal mark where the column gives no sign of it: 1,200 may be 1200 or 1.2."""
    if table.decimal_mark:
        return table.decimal_mark
    if "." in cell or table.separator == "," or re.search("[$£]", cell):
        return "."
    if table.separator == ";":
        return ","
    remedy = (
        "The comma could mark thousands or decimals. "
        "Write the column without thousands separators, and with a decimal point."
    )
    raise cell_error(table, column, column.cells.index(cell), remedy)
