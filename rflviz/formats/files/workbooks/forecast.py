"""Refuse a large sheet of distances that is past a limit, from its first rows and its labels."""

import re
from collections.abc import Callable

from rflviz.core.limits import MAX_ROADS, check_size
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import mentions
from rflviz.formats.messages import located
from rflviz.formats.tables.grid import NoDataError, to_table
from rflviz.formats.tables.header import names_coordinates
from rflviz.formats.tables.table import Column, Table

_NARROWEST_MATRIX = 20
_MARGINS = terms.TOTAL | terms.COST | terms.STOCK | terms.DEMAND | terms.CAPACITY
_FOOTNOTE = re.compile(r"^\W|:|\.$|( \S+){3}")
_LAST_ROWS = 20


def check_distances(
    head: list[list[str]],
    rows: int,
    source: str,
    labels_in: Callable[[int], list[str]],
    alone: bool,
) -> None:
    """`labels_in` gives the different texts of a column, by its index and in their order.

    The counts err on the low side, so that no sheet within the limits is refused. Unless it
    is `alone`, a sheet may yet be turned round to match the lists of places, so its shorter side
    counts as the facilities.
    """
    try:
        table = to_table(head, source, source)
    except NoDataError:
        return
    top = table.row_numbers[0] - 1
    above = {cell.strip() for row in head[:top] for cell in row}

    def places(column: Column) -> int:
        found = [cell.strip() for cell in head[top - 1]] if table.headed else []
        if column.heading not in found:
            return 0
        names = [name for name in labels_in(found.index(column.heading)) if name not in above]
        asides = (mentions(n, _MARGINS) or _FOOTNOTE.search(n) for n in names[-_LAST_ROWS:])
        return len(names) - sum(map(bool, asides))

    with located(source):
        if clients := _matrix_width(table):
            sizes = [max(places(table.columns[0]), rows - top - _LAST_ROWS), clients]
            first, second, last = (table.columns[i] for i in (0, 1, -1))
            named = not first.holds_numbers and second.holds_numbers and last.holds_numbers
            settled = alone and named and _facilities_first(table, first)
        elif rows > MAX_ROADS + _LAST_ROWS and (ends := _pair_ends(table)):
            sizes = list(map(places, ends))
            settled = mentions(ends[0].heading, terms.FACILITY) or (
                alone
                and mentions(ends[0].heading, terms.ORIGIN)
                and _facilities_first(table, ends[0])
            )
        else:
            return
        check_size(*(sizes if settled else sorted(sizes)))


def _facilities_first(table: Table, first: Column) -> bool:
    """Whether nothing hints that `first` names the clients."""
    others = (column for column in table.columns[:_NARROWEST_MATRIX] if column is not first)
    return not (
        any(mentions(text, terms.CLIENT) for text in (first.heading, first.cells[0]))
        or any(mentions(column.heading, terms.FACILITY) for column in others)
    )


def _matrix_width(table: Table) -> int:
    """How many columns hold distances. 0 if the table is no matrix."""
    first = table.columns[1:_NARROWEST_MATRIX]
    if len(table.columns) < _NARROWEST_MATRIX or not all(c.holds_numbers for c in first[3:]):
        return 0
    if names_coordinates([column.heading for column in table.columns]) or _pair_ends(table):
        return 0
    edges = {*table.columns[1:3], *table.columns[-3:]}
    return sum(
        not mentions(column.heading, _MARGINS) and (column not in edges or column.holds_numbers)
        for column in table.columns[1:]
    )


def _pair_ends(table: Table) -> list[Column]:
    if len(table.columns) == 3 and table.columns[2].holds_numbers:
        return list(table.columns[:2])
    columns = [c for c in table.columns[:_NARROWEST_MATRIX] if not c.heading[-1:].isdecimal()]
    start, end, length = (
        next((column for column in columns if mentions(column.heading, known)), None)
        for known in (terms.FACILITY | terms.ORIGIN, terms.PAIR_END, terms.DISTANCE | terms.TRAVEL)
    )
    return [start, end] if start and end and length and start is not end else []
