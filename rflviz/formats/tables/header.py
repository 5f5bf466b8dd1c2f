"""Tell a table's header from the titles above it and the data below it."""

import re
from collections.abc import Sequence
from statistics import median_high

from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.degrees import parse_angle, parse_pair
from rflviz.formats.cells.numerals import is_blank, parse_numeral
from rflviz.formats.cells.vocabulary import is_one_of, mentions

_CELLS_JUDGED = 60


def names_coordinates(cells: Sequence[str]) -> bool:
    """Whether a row reads like a header that has a pair of coordinates in it."""
    labels = [cell for cell in cells[:_CELLS_JUDGED] if not parse_numeral(cell)]
    return any(
        any(mentions(cell, across) and not mentions(cell, up) for cell in labels)
        and any(mentions(cell, up) and not mentions(cell, across) for cell in labels)
        for across, up in ((terms.LONGITUDE, terms.LATITUDE), (terms.X, terms.Y))
    )


def lists_places(headings: Sequence[str]) -> bool:
    """Whether a header is surely that of a list of places, and not of pairs with coordinates."""

    def has(vocabulary: frozenset[str]) -> bool:
        return any(mentions(heading, vocabulary) for heading in headings[:_CELLS_JUDGED])

    two_ends = has(terms.DESTINATION) or (has(terms.CLIENT) and has(terms.FACILITY | terms.OUTLET))
    return names_coordinates(headings) and not (two_ends or has(terms.DISTANCE))


def is_corner(cell: str) -> bool:
    """Whether a cell could be the top left corner of a labelled matrix."""
    return (
        cell in ("", "Unnamed: 0")
        or is_one_of(cell, terms.LABEL | terms.MATRIX)
        or (bool(re.search(r"[/\\]", cell)) and mentions(cell, terms.LABEL))
    )


def find_start(rows: list[list[str]]) -> tuple[int, bool]:
    """The index of the table's first row, and whether that row is a header."""
    filled = [sum(map(bool, row)) for row in rows]
    usual = median_high([count for count in filled if count > 1] or [1])
    values = [sum(map(is_value, row[:_CELLS_JUDGED])) for row in rows]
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
        return max(above, key=lambda i: (_known_headings(rows[i]), filled[i])), True
    # A matrix without labels may begin with rows that are mostly gaps.
    while 0 < data < len(rows) and _are_bare_numbers(rows[data - 1], rows[data]):
        data -= 1
    indent = min(next(i for i, cell in enumerate(row) if cell) for row in rows[data:])
    corner = rows[data][indent]
    below = rows[data + 1 :][:3]
    cornered = is_corner(corner) and all(corner not in row[indent : indent + 1] for row in below)
    if not corner and _are_distances(rows[data][indent + 1 :], below):
        return data, False
    return data, cornered or _has_words_over_numbers(rows[data], below)


def _are_bare_numbers(*rows: list[str]) -> bool:
    cells = (cell for row in rows for cell in row[:_CELLS_JUDGED] if not is_blank(cell))
    return len(set(map(len, rows))) == 1 and all(map(parse_numeral, cells))


def _are_distances(cells: list[str], below: list[list[str]]) -> bool:
    """Whether numbers after an empty corner are no labels: they have a gap or small fractions."""
    unlike_labels = "" in cells[:-1] or any(re.fullmatch(r"\d{1,3}[.,]\d+", c) for c in cells)
    return unlike_labels and _are_bare_numbers(cells) and _are_bare_numbers(*below)


def _known_headings(row: list[str]) -> int:
    known = terms.LABEL | terms.POINT | terms.DESTINATION | terms.DISTANCE | terms.COST
    return sum(is_one_of(cell, known) for cell in row[:_CELLS_JUDGED])


def _has_words_over_numbers(row: list[str], below: list[list[str]]) -> bool:
    shift = max(0, min(map(len, below), default=0) - len(row))
    return bool(below) and any(
        not (is_blank(cell) or is_value(cell))
        and all(i + shift < len(other) and is_value(other[i + shift]) for other in below)
        for i, cell in enumerate(row[:_CELLS_JUDGED])
    )


def _lacks_corner(rows: list[list[str]], i: int) -> bool:
    """Whether row i has a cell over each of the next row's but the first."""
    if i + 1 == len(rows):
        return False
    above, below = (sum(map(bool, row)) for row in rows[i : i + 2])
    return above + 1 == below and (not rows[i][0] or (above > 1 and len(rows[i]) == above))


def is_value(cell: str) -> bool:
    return bool(cell and (parse_numeral(cell) or parse_angle(cell) or parse_pair(cell)))
