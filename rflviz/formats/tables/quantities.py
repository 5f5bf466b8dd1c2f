"""A table's columns as numbers, with the decimal mark and the unit that they are written in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.errors import InputError, Remedy
from rflviz.core.limits import MAX_NUMBER
from rflviz.formats.cells.numerals import Numeral, decimal_mark, is_blank, parse_numeral
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.table import Column, Table

_COULD_BE_GROUPED = re.compile(r"(?m)^[-+]?[1-9]\d{0,2}[.,]\d{3}$")


@dataclass(frozen=True, eq=False)
class Quantities:
    values: Floats  # NaN where a cell is blank
    unit: str = ""


def read_quantities(table: Table, column: Column, notes: list[str]) -> Quantities:
    """The column's numbers, of either sign."""
    quantities = _numbers(table, column, notes)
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
    quantities = _numbers(table, column, notes)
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


def _numbers(table: Table, column: Column, notes: list[str]) -> Quantities:
    values = _plain_numbers(table, column.cells)
    return _typed_numbers(table, column, notes) if values is None else Quantities(values)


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


def _typed_numbers(table: Table, column: Column, notes: list[str]) -> Quantities:
    numerals: dict[str, Numeral] = {}
    for cell in dict.fromkeys(column.cells):
        if numeral := parse_numeral(cell):
            numerals[cell] = numeral
        elif not is_blank(cell):
            raise cell_error(table, column, column.cells.index(cell), "It must be a number.")
    units = sorted({numeral.unit for numeral in numerals.values()} - {""})
    if len(units) > 1:
        odd = next(cell for cell, numeral in numerals.items() if numeral.unit == units[1])
        remedy = f"The column mixes {all_quoted(units)}. Convert it to one unit."
        raise cell_error(table, column, column.cells.index(odd), remedy)
    mark = decimal_mark(numerals.values())
    doubtful = next((cell for cell, numeral in numerals.items() if numeral.ambiguous), None)
    if doubtful and mark is None:
        mark = _assumed_mark(table, column, doubtful)
        if not any(note.startswith(f"{table.source}: a number such") for note in notes):
            value = numerals[doubtful].value(mark)
            notes.append(
                f"{table.source}: a number such as {quoted(doubtful)} is read as {value:g}."
            )
    values = {cell: numeral.value(mark or ".") for cell, numeral in numerals.items()}
    return Quantities(np.array([values.get(cell, np.nan) for cell in column.cells]), "".join(units))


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
