"""Rows of cells to a Table: find the header below any titles, and drop empty rows."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from statistics import median_high

from rflviz.core.errors import InputError
from rflviz.formats import vocabulary as terms
from rflviz.formats.degrees import parse_angle, parse_pair
from rflviz.formats.messages import quoted
from rflviz.formats.numerals import parse_numeral
from rflviz.formats.table import Table, check_extent, named_columns
from rflviz.formats.vocabulary import is_one_of, mentions

Row = tuple[int, list[str]]

_HEAD_ROWS = 100
_CELLS_JUDGED = 60
_CHUNK_CELLS = 5_000


def to_table(grid: Iterable[list[str]], source: str, title: str, separator: str = "") -> Table:
    """`separator` is empty for a sheet, whose cells cannot slip into the wrong column."""
    rows = (row for row in enumerate(grid, 1) if "".join(row[1]).strip())
    head = list(islice(rows, _HEAD_ROWS))
    if not head:
        raise InputError(f"{source} is empty.")
    check_extent(source, columns=max(len(cells) for _, cells in head))
    start, headed = _find_start([[cell.strip() for cell in cells] for _, cells in head])
    body = head[start + headed :]
    headings = _headings(head[start][1], body, separator) if headed else []
    width = len(headings) if headed and separator else max(len(cells) for _, cells in head[start:])
    numbers, cells = _columns(chain(body, rows), width, source, strict=bool(separator))
    if not numbers:
        raise InputError(f"{source} has a header but no rows of data below it.")
    notes = []
    if start:
        first = next(cell.strip() for cell in head[0][1] if cell.strip())
        notes.append(f"{source}: the text above row {head[start][0]} is skipped: {quoted(first)}.")
    columns = named_columns(headings + [""] * (len(cells) - len(headings)), cells)
    return Table(source, title, columns, numbers, headed, separator, notes=tuple(notes))


def names_coordinates(cells: Sequence[str]) -> bool:
    """Whether a row reads like a header that has a pair of coordinates in it."""
    labels = [cell for cell in cells[:_CELLS_JUDGED] if not parse_numeral(cell)]
    return any(
        any(mentions(cell, across) and not mentions(cell, up) for cell in labels)
        and any(mentions(cell, up) and not mentions(cell, across) for cell in labels)
        for across, up in ((terms.LONGITUDE, terms.LATITUDE), (terms.X, terms.Y))
    )


def is_corner(cell: str) -> bool:
    """Whether a cell could be the top left corner of a labelled matrix."""
    return (
        cell in ("", "Unnamed: 0")
        or is_one_of(cell, terms.LABEL | terms.MATRIX)
        or (bool(re.search(r"[/\\]", cell)) and mentions(cell, terms.LABEL))
    )


def _find_start(rows: list[list[str]]) -> tuple[int, bool]:
    """The index of the table's first row, and whether that row is a header."""
    filled = [sum(map(bool, row)) for row in rows]
    usual = median_high([count for count in filled if count > 1] or [1])
    values = [sum(map(_is_value, row[:_CELLS_JUDGED])) for row in rows]
    wide = [i for i, count in enumerate(filled) if count > 0.7 * usual or _lacks_corner(rows, i)]
    data = next((i for i in wide if values[i]), len(rows))
    # Lines such as "Year, 2026" look like data, so a header is looked for below them too.
    named = [
        i
        for i, row in enumerate(rows)
        if (i <= data or (not values[i] and sum(v > 1 for v in values[:i]) == 0))
        and names_coordinates(row)
    ]
    if named:
        return max(named, key=lambda i: filled[i]), True
    above = [i for i in wide if i < data]
    if above:
        return (above[-1] if data < len(rows) else above[0]), True
    indent = min(next(i for i, cell in enumerate(row) if cell) for row in rows[data:])
    corner = rows[data][indent]
    return data, is_corner(corner) and all(row[indent] != corner for row in rows[data + 1 :][:3])


def _lacks_corner(rows: list[list[str]], i: int) -> bool:
    """Whether row i has a cell over each of the next row's but the first."""
    if i + 1 == len(rows):
        return False
    above, below = (sum(map(bool, row)) for row in rows[i : i + 2])
    return above + 1 == below and (not rows[i][0] or (above > 1 and len(rows[i]) == above))


def _is_value(cell: str) -> bool:
    return bool(cell and (parse_numeral(cell) or parse_angle(cell) or parse_pair(cell)))


def _headings(cells: list[str], body: list[Row], separator: str) -> list[str]:
    headings = [cell.strip() for cell in cells]
    # R writes no heading over its row names. A name with a bare comma must not pass for that.
    if separator and body and all(len(row) == len(cells) + 1 and row[-1] for _, row in body):
        labels = [row[0] for _, row in body]
        if len(set(labels)) == len(labels) and (
            all(label.isdecimal() for label in labels) or not names_coordinates(headings)
        ):
            return ["", *headings]
    return headings


def _columns(
    rows: Iterator[Row], width: int, source: str, strict: bool
) -> tuple[Sequence[int], list[list[str]]]:
    """Gather in chunks and share equal cells, so that two million rows stay small."""
    numbers = array("l")
    columns: list[list[str]] = [[] for _ in range(width)]
    known: dict[str, str] = {}
    while chunk := list(islice(rows, 10 + _CHUNK_CELLS // width)):
        chunk_numbers, lines = zip(*chunk, strict=True)
        if set(map(len, lines)) != {width}:
            if strict:
                _check_overflow(chunk, width, source)
            else:
                width = max(width, *map(len, lines))
            lines = tuple((line + [""] * (width - len(line)))[:width] for line in lines)
        check_extent(source, len(numbers) + len(chunk), width)
        columns += [[""] * len(numbers) for _ in range(width - len(columns))]
        numbers.extend(chunk_numbers)
        cells = list(map(str.strip, chain.from_iterable(lines)))
        cells = list(map(known.setdefault, cells, cells))
        for i, column in enumerate(columns):
            column += cells[i::width]
        if len(known) > 50_000:
            known.clear()
    return numbers, columns


def _check_overflow(rows: list[Row], width: int, source: str) -> None:
    for number, cells in rows:
        extra = [cell for cell in cells[width:] if cell.strip()]
        if extra and any(map(_is_value, cells[:_CELLS_JUDGED])):
            raise InputError(
                f"{source}, row {number}: there are {len(cells)} cells where the table has {width} "
                f"columns, and {quoted(extra[0])} is left over. If a name or a number holds the "
                "separator, put it in double quotes."
            )
