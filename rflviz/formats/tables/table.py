"""A table of text cells, whichever kind of file it came from."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_CLIENTS, MAX_FACILITIES, MAX_PAIRS
from rflviz.formats.cells.degrees import parse_angle, parse_pair
from rflviz.formats.cells.names import unescaped
from rflviz.formats.cells.numerals import decimal_mark, is_blank, parse_numeral
from rflviz.formats.messages import all_quoted

MAX_ROWS = MAX_PAIRS + 100_000
MAX_COLUMNS = 16_384
MAX_CELLS = 6 * MAX_ROWS
MAX_PLACE_ROWS = 2 * (MAX_FACILITIES + MAX_CLIENTS)  # with room for rows that are left out

PLANE = "plane"  # as a coordinate system: x and y that are surely not degrees

_SAMPLE = 40


@dataclass(frozen=True, eq=False)
class Column:
    """`heading` is what the file says, and `name` is the same made unique and never empty."""

    name: str
    heading: str
    cells: Sequence[str]

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from the top and from all the way down, to guess by."""
        spread = self.cells[_SAMPLE :: len(self.cells) // _SAMPLE + 1]
        return [cell for cell in (*self.cells[:_SAMPLE], *spread) if not is_blank(cell)]

    @cached_property
    def holds_numbers(self) -> bool:
        return _mostly(parse_numeral(cell) is not None for cell in self.sample[:15])

    @cached_property
    def holds_angles(self) -> bool:
        return self.holds_numbers or _mostly(bool(parse_angle(cell)) for cell in self.sample[:15])

    @cached_property
    def holds_points(self) -> bool:
        return not self.holds_numbers and _mostly(
            bool(parse_pair(cell)) for cell in self.sample[:7]
        )

    @property
    def counts_rows(self) -> bool:
        """Whether the cells run 0, 1, 2, … or 1, 2, 3, …."""
        head = list(self.cells[:_SAMPLE])
        return any(head == [str(start + i) for i in range(len(head))] for start in (0, 1))


@dataclass(frozen=True, eq=False)
class Table:
    source: str  # names the table in messages
    title: str  # the file's or the sheet's name, which may say what the table lists
    columns: tuple[Column, ...]
    row_numbers: Sequence[int]  # as a spreadsheet shows them
    headed: bool = True
    separator: str = ""
    row_word: str = "row"
    shape_column: str = ""  # where the file itself says that the positions are
    notes: tuple[str, ...] = ()
    crs: str = ""  # the coordinate system, where the file or the user declares one
    sheet: str = ""  # the name of its sheet or layer
    unread_sheets: tuple[str, ...] = ()  # those of its file that are hidden or empty

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def file(self) -> str:
        return re.split(r', (?:sheet|layer|list) "', self.source)[0]

    def where(self, row: int) -> str:
        return f"{self.source}, {self.row_word} {self.row_numbers[row]}"

    def take(self, rows: Sequence[int]) -> "Table":
        """The table with these rows only."""
        columns = (replace(c, cells=[c.cells[row] for row in rows]) for c in self.columns)
        numbers = [self.row_numbers[row] for row in rows]
        return replace(self, columns=tuple(columns), row_numbers=numbers)

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @cached_property
    def decimal_mark(self) -> str | None:
        return decimal_mark(
            parse_numeral(cell) for column in self.columns[:_SAMPLE] for cell in column.sample
        )


def as_sheets(
    tables: Mapping[str, Table], source: str, titles: Sequence[str], unread_as: str
) -> list[Table]:
    """One file's tables by their sheets' names, with a note on the `titles` that gave none."""
    unread = tuple(title for title in titles if title not in tables)
    notes = (f"{source}: {unread_as} are not used: {all_quoted(unread)}.",) if unread else ()
    return [
        replace(table, sheet=title, unread_sheets=unread, notes=(*notes, *table.notes))
        for title, table in tables.items()
    ]


def named_columns(headings: Sequence[str], cells: Sequence[Sequence[str]]) -> tuple[Column, ...]:
    """Columns under these headings, less those with neither a heading nor a cell."""
    tidy = [" ".join(unescaped(heading[:200]).split()) for heading in headings]
    names = told_apart([heading or f"column {i}" for i, heading in enumerate(tidy, 1)])
    columns = map(Column, names, tidy, cells)
    return tuple(column for column in columns if column.heading or any(column.cells))


def told_apart(names: Sequence[str]) -> list[str]:
    """The names, with repeats as 'name (2)', 'name (3)', …, avoiding any that are taken."""
    taken, copies, result = set(names), dict.fromkeys(names, 0), []
    for name in names:
        copies[name] += 1
        while copies[name] > 1 and f"{name} ({copies[name]})" in taken:
            copies[name] += 1
        result.append(name if copies[name] == 1 else f"{name} ({copies[name]})")
    return result


def check_extent(source: str, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (max(cells, rows * columns), MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"{source} has more {what} than the limit of {limit:,}. "
                "Leave out the rows and columns that are not needed."
            )


def check_places(source: str, rows: int) -> None:
    if rows > MAX_PLACE_ROWS:
        raise InputError(
            f"{source} lists more places than the limit of {MAX_FACILITIES:,} facilities and "
            f"{MAX_CLIENTS:,} clients. Merge nearby places or leave some out."
        )


def _mostly(verdicts: Iterable[bool]) -> bool:
    votes = list(verdicts)
    return any(votes) and 2 * sum(votes) >= len(votes)
