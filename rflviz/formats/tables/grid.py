"""Rows of cells to a Table: without titles and empty rows, and turned into columns."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, islice, tee

from rflviz.core.errors import InputError
from rflviz.formats.messages import quoted
from rflviz.formats.tables.header import find_start, is_value, lists_places, names_coordinates
from rflviz.formats.tables.table import Table, check_extent, check_places, named_columns

Row = tuple[int, list[str]]

_HEAD_ROWS = 100
_CHUNK_CELLS = 600  # few enough that a chunk seldom lives to see a garbage collection


class NoDataError(InputError):
    """There are no rows of data. In a workbook, that only means one sheet fewer."""


def to_table(grid: Iterable[list[str]], source: str, title: str, separator: str = "") -> Table:
    """`separator` is empty for a sheet, whose cells cannot slip into the wrong column."""
    rows = _filled_rows(grid)
    head = list(islice(rows, _HEAD_ROWS))
    if not head:
        raise NoDataError(f"{source} is empty.")
    check_extent(source, columns=max(len(cells) for _, cells in head))
    start, headed = find_start([[cell.strip() for cell in cells] for _, cells in head])
    body = head[start + headed :]
    headings = _headings(head[start][1], body, separator) if headed else []
    width = len(headings) if headed and separator else max(len(cells) for _, cells in head[start:])
    rows = chain(body, rows)
    if lists_places(headings):
        rows = _few_enough_places(rows, source)
    numbers, cells = _columns(rows, width, source, strict=bool(separator))
    if not numbers:
        raise NoDataError(f"{source} has a header but no rows of data below it.")
    notes = []
    if start:
        first = next(cell.strip() for cell in head[0][1] if cell.strip())
        notes.append(f"{source}: the text above row {head[start][0]} is skipped: {quoted(first)}.")
    columns = named_columns(headings + [""] * (len(cells) - len(headings)), cells)
    return Table(source, title, columns, numbers, headed, separator, notes=tuple(notes))


def _filled_rows(grid: Iterable[list[str]]) -> Iterator[Row]:
    # No Python code runs for each row, which halves the time for two million of them.
    rows, copies = tee(grid)
    return compress(enumerate(rows, 1), map(str.strip, map("".join, copies)))


def _few_enough_places(rows: Iterator[Row], source: str) -> Iterator[Row]:
    """Give up on a hopeless list early. The exact check comes when the sides are known."""
    for count, row in enumerate(rows):
        check_places(source, count)
        yield row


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
) -> tuple[Sequence[int], list[tuple[str, ...]]]:
    """Gather in chunks and share equal cells, so that two million rows stay small.

    The chunks are tuples, which the garbage collector does not walk again and again.
    """
    numbers = array("l")
    columns: list[list[tuple[str, ...]]] = [[] for _ in range(width)]
    known: dict[str, str] = {}
    while chunk := list(islice(rows, 40 + _CHUNK_CELLS // width)):
        chunk_numbers, lines = zip(*chunk, strict=True)
        if set(map(len, lines)) != {width}:
            if strict:
                _check_overflow(chunk, width, source)
            else:
                width = max(width, *map(len, lines))
            lines = tuple((line + [""] * (width - len(line)))[:width] for line in lines)
        check_extent(source, len(numbers) + len(chunk), width)
        columns += [[("",) * len(numbers)] for _ in range(width - len(columns))]
        numbers.extend(chunk_numbers)
        cells = list(map(str.strip, chain.from_iterable(lines)))
        shared = tuple(map(known.setdefault, cells, cells))
        for i, column in enumerate(columns):
            column.append(shared[i::width])
        if len(known) > 50_000:
            known.clear()
    return numbers, [tuple(chain.from_iterable(column)) for column in columns]


def _check_overflow(rows: list[Row], width: int, source: str) -> None:
    for number, cells in rows:
        extra = [cell for cell in cells[width:] if cell.strip()]
        if extra and any(map(is_value, cells[:width])):
            raise InputError(
                f"{source}, row {number}: there are {len(cells)} cells where the table has {width} "
                f"columns, and {quoted(extra[0])} is left over. If a name or a number holds the "
                "separator, put it in double quotes."
            )
