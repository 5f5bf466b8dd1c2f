"""A table of distances as a matrix, with or without labels."""

import re
from collections.abc import Sequence

from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.core.limits import check_size
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.numerals import distance_unit_in, parse_numeral
from rflviz.formats.cells.vocabulary import is_one_of, mentions, words
from rflviz.formats.distances.table import EXTRA_ROLES, Axis, Distances
from rflviz.formats.messages import located
from rflviz.formats.places.columns import stock_columns
from rflviz.formats.places.costs import is_site_cost, model_of, suited
from rflviz.formats.places.lists import tidy_name
from rflviz.formats.places.notes import name_rows, unused_notes
from rflviz.formats.tables.header import is_corner
from rflviz.formats.tables.quantities import in_one_unit, read_lengths
from rflviz.formats.tables.roles import Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table

_MARGINS = terms.TOTAL | {"demand", "supply", "capacity"}
_FOOTNOTE = re.compile(r"^\W|:|\.$|( \S+){3}")


def read_matrix(table: Table, picks: Picks, notes: list[str]) -> Distances:
    labels, extras = label_column(table, picks), _extra_columns(table, picks)
    body = _body(table, labels, list(extras.values()))
    with located(table.source):
        check_size(*sorted((len(table) - 1, len(body))))  # a last row may be a total
    used = [*body, *extras.values(), *filter(None, [labels])]
    notes += unused_notes(table, used, Topic.DISTANCES)
    by_client = _rows_are_clients(table, picks)
    places = _sure_places(table, labels, list(extras.values()), by_client)
    rows = _rows_of_distances(table, labels, body, places, notes)
    if len(rows) < len(table):
        kept = table.take(rows)
        same = dict(zip(table.columns, kept.columns, strict=True))
        table, body, labels = kept, [same[column] for column in body], labels and same[labels]
    amounts = in_one_unit(table, [read_lengths(table, column, notes) for column in body], notes)
    distances = Distances(
        table,
        Axis(_labels(labels.cells if labels else [""] * len(table)), bool(labels), table),
        Axis(_labels([column.heading for column in body]), table.headed),
        amounts.values,
        amounts.unit or distance_unit_in(words(labels.heading if labels else "")),
        {role: column.name for role, column in extras.items()},
    )
    return distances.transposed() if by_client else distances


def matrix_columns(table: Table, picks: Picks) -> dict[Role, Column]:
    """The columns that have a role: the labels, and any costs or counts."""
    side = Role.CLIENT if _rows_are_clients(table, picks) else Role.FACILITY
    labels = label_column(table, picks)
    return ({side: labels} if labels else {}) | _extra_columns(table, picks)


def label_column(table: Table, picks: Picks) -> Column | None:
    """The column that names the rows."""
    if chosen := picks.get(Role.FACILITY) or picks.get(Role.CLIENT):
        return chosen
    first = table.columns[0]
    indexed = first.counts_rows and len(table) > 2
    if table.headed and is_corner(first.heading) and not first.counts_rows:
        return first
    ends = (*table.columns[:2], table.columns[-1])
    texts = (c for c in ends if _is_text(c) and len(set(c.sample)) == len(c.sample))
    numbered = table.headed and (is_corner(first.heading) or indexed)
    return next(texts, first if numbered or _is_text(first) else None)


def cost_column(table: Table, model: Model) -> Column | None:
    costs = [
        column
        for column in table.columns[1:]
        if is_one_of(column.heading, terms.COST) or (is_site_cost(column) and model_of(column))
    ]
    return next(iter(suited(costs, model)), None)


def _extra_columns(table: Table, picks: Picks) -> dict[Role, Column]:
    """The columns of costs, stock and counts, which are not distances."""
    stock = next(iter(stock_columns(table.columns[1:])), None)
    columns = {Role.STOCK: stock} | dict(picks)
    return {role: column for role in EXTRA_ROLES if (column := columns.get(role))}


def _rows_are_clients(table: Table, picks: Picks) -> bool:
    """Whether the matrix lies the other way round from the usual."""
    if picks.get(Role.FACILITY) or picks.get(Role.CLIENT):
        return bool(picks.get(Role.CLIENT))
    labels = label_column(table, picks)
    if labels is None:
        return False
    corner = words(labels.heading)[:1]
    if mentions(labels.cells[0], terms.FACILITY) or terms.FACILITY.intersection(corner):
        return False
    return (
        bool(terms.CLIENT.intersection(corner))
        or mentions(labels.cells[0], terms.CLIENT)
        or all(mentions(c.heading, terms.FACILITY) for c in table.columns[1:3])
    )


def _is_text(column: Column) -> bool:
    return bool(column.sample) and not column.holds_numbers


def _body(table: Table, labels: Column | None, extras: list[Column]) -> list[Column]:
    first, aside = table.columns[0], _MARGINS | terms.COST | terms.STOCK
    index = first if labels and first.counts_rows and is_corner(first.heading) else None
    remarks = [c for c in (*table.columns[:3], *table.columns[-3:]) if _is_remarks(c)]
    costs = [c for c in table.columns if is_site_cost(c) and model_of(c)]
    others = {labels, index, *extras, *remarks, *costs}
    return [c for c in table.columns if c not in others and not is_one_of(c.heading, aside)]


def _is_remarks(column: Column) -> bool:
    return _is_text(column) and not any(map(parse_numeral, column.sample))


def _labels(cells: Sequence[str]) -> list[str]:
    return [tidy_name(cell) or f"number {i}" for i, cell in enumerate(cells, 1)]


def _sure_places(
    table: Table, labels: Column | None, extras: list[Column], by_client: bool
) -> set[str]:
    """The labels that name a place even if their row has no distance, as a footnote's has not."""
    # The first or the last row of half a symmetric matrix is empty.
    names = {column.heading for column in table.columns if column is not labels}
    for row, name in enumerate(labels.cells if labels else ()):
        # Leaving out a client with no route would change the answer.
        if any(c.cells[row] for c in extras) or (by_client and not _FOOTNOTE.search(name)):
            names.add(name)
    return names


def _rows_of_distances(
    table: Table, labels: Column | None, body: list[Column], places: set[str], notes: list[str]
) -> list[int]:
    """Without totals, footnotes, a row of units or a row of column numbers."""
    names = labels.cells if labels else [""] * len(table)

    def is_aside(row: int) -> bool:
        cells = (column.cells[row] for column in body)
        if not names[row]:
            return not any(map(parse_numeral, cells))
        return is_one_of(names[row], _MARGINS) or not (any(cells) or names[row] in places)

    aside = set(filter(is_aside, range(len(table))))
    # pandas heads its columns 0, 1, 2, …, but so might a square matrix begin.
    numbering = [column.cells[0] for column in body] == [str(j) for j in range(len(body))]
    if numbering and not table.headed and len(body) > 2 and "0" not in body[1].cells[1:2]:
        aside.add(0)
    if not body or len(aside) == len(table):
        raise InputError(
            f"{table.source} holds no distances. Give a matrix with one row a facility and one "
            "column a client, or one row a pair."
        )
    if aside:
        notes.append(
            f"{table.source}: {name_rows(table, sorted(aside))} left out, as not distances."
        )
    return [row for row in range(len(table)) if row not in aside]
