"""Tables of distances: a matrix, or one row a pair."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_CLIENTS, check_size
from rflviz.core.wording import count
from rflviz.formats import vocabulary as terms
from rflviz.formats.columns import best_columns
from rflviz.formats.grid import is_corner
from rflviz.formats.messages import all_quoted, listed, located, quoted
from rflviz.formats.numerals import distance_unit_in, is_blank
from rflviz.formats.places import tidy_name, unused_notes
from rflviz.formats.quantities import cell_error, read_amounts, refuse_rows
from rflviz.formats.roles import PAIR_ROLES, Choices, Part, Role
from rflviz.formats.table import Column, Table
from rflviz.formats.vocabulary import is_one_of, mentions, words

_MOST_PAIR_COLUMNS = 40
_MARGINS = terms.TOTAL | {"demand", "supply", "capacity"}


@dataclass(frozen=True, eq=False)
class Axis:
    """One side of a distance table. `rows` has one row a label, where the table has such rows."""

    labels: list[str]
    labelled: bool = True
    rows: Table | None = None


@dataclass(frozen=True, eq=False)
class Distances:
    table: Table
    facilities: Axis
    clients: Axis
    values: Floats  # one row a facility, with NaN where the table gives none
    unit: str
    extras: dict[Role, str]  # columns of costs or counts, by name

    def transposed(self) -> "Distances":
        return replace(self, facilities=self.clients, clients=self.facilities, values=self.values.T)


def read_distances(table: Table, choices: Choices, notes: list[str]) -> Distances:
    if columns := pair_columns(table, choices):
        return _read_pairs(table, columns, choices, notes)
    if choices.get(Role.DISTANCE) or (choices.get(Role.FACILITY) and choices.get(Role.CLIENT)):
        raise InputError(
            f"{table.source}: a table with one row a pair needs three columns. "
            "Choose the facility, the client and the distance."
        )
    return _read_matrix(table, choices, notes)


def pair_columns(table: Table, choices: Choices) -> dict[Role, Column] | None:
    """The facility, client and distance columns, if the table has one row a pair."""
    if any(role in choices and choices[role] is None for role in PAIR_ROLES):
        return None
    found = {role: column for role in PAIR_ROLES if (column := choices.get(role))}
    asked = Role.DISTANCE in found or len(found) > 1
    if len(table.columns) > _MOST_PAIR_COLUMNS and not asked:
        return None
    free = [
        c for c in table.columns if c not in choices.values() and (c.heading or not c.counts_rows)
    ]
    if Role.DISTANCE not in found:
        if not (candidates := _distance_columns(free)):
            return None
        found[Role.DISTANCE] = candidates[0]
        free = [column for column in free if column not in candidates]
    named = _fill_labels(found, free)
    if len(found) < 3:
        return None
    sites, homes = found[Role.FACILITY], found[Role.CLIENT]
    both_text = not (sites.holds_numbers or homes.holds_numbers)
    return found if asked or named or both_text or _cross(sites, homes) else None


def _distance_columns(columns: list[Column]) -> list[Column]:
    numeric = [column for column in columns if column.holds_numbers]
    return best_columns(
        numeric,
        lambda c: is_one_of(c.heading, terms.DISTANCE),
        lambda c: mentions(c.heading, terms.DISTANCE),
        lambda c: mentions(c.heading, terms.TRAVEL) and c.heading != "D",
        lambda c: len(columns) == 3 and c is numeric[-1],
    )


def _fill_labels(found: dict[Role, Column], free: list[Column]) -> bool:
    """Add the facility and client columns to `found`, and say if their headings name both."""
    axes = terms.LATITUDE | terms.LONGITUDE | terms.X | terms.Y
    free = [c for c in free if not (mentions(c.heading, axes) and c.holds_numbers)]
    free.sort(key=lambda c: c.holds_numbers and is_one_of(c.heading, terms.DEMAND | terms.CAPACITY))
    for role, vocabulary in (
        (Role.FACILITY, terms.FACILITY - terms.CAPACITY),
        (Role.CLIENT, terms.CLIENT - terms.DEMAND),
        (Role.FACILITY, terms.ORIGIN),
        (Role.CLIENT, terms.DESTINATION),
    ):
        for column in free:
            numbered = column.heading[-1:].isdecimal()  # "Customer 1" heads a matrix
            if (
                mentions(column.heading, vocabulary)
                and not numbered
                and column not in found.values()
            ):
                found.setdefault(role, column)
    named = len(found) == 3
    for column in sorted(
        free, key=lambda c: c.holds_numbers and not mentions(c.heading, terms.LABEL)
    ):
        if column not in found.values() and len(found) < 3:
            found[Role.CLIENT if Role.FACILITY in found else Role.FACILITY] = column
    return named


def _cross(first: Column, second: Column) -> bool:
    """Whether two columns run through pairs: their labels repeat, and their pairs hardly do."""
    a, b = first.cells[: 2 * MAX_CLIENTS], second.cells[: 2 * MAX_CLIENTS]
    pairs = len(set(zip(a, b, strict=True)))
    full = 2.5 * pairs >= len(set(a)) * len(set(b))
    return full and max(len(set(a)), len(set(b))) < 0.9 * len(a) <= pairs


def _read_pairs(
    table: Table, columns: dict[Role, Column], choices: Choices, notes: list[str]
) -> Distances:
    extras = {role: column for role in (Role.COST, Role.COUNT) if (column := choices.get(role))}
    sites, homes, lengths = (columns[role] for role in PAIR_ROLES)
    notes.append(
        f"{table.source} has one row a pair: {quoted(sites.name)} is the facility, "
        f"{quoted(homes.name)} the client and {quoted(lengths.name)} the distance."
    )
    notes += unused_notes(table, [*columns.values(), *extras.values()], Part.DISTANCES)
    table = _only_pairs(table, sites, homes, lengths, notes)
    sites, homes, lengths = (table.column(columns[role].name) for role in PAIR_ROLES)
    with located(table.source):
        check_size(*sorted((len(set(sites.cells)), len(set(homes.cells)))))
    (facilities, i), (clients, j) = _axis(table, sites), _axis(table, homes)
    amounts = read_amounts(table, lengths, notes)
    given = ~np.isnan(amounts.values)
    values = np.full((len(facilities.labels), len(clients.labels)), np.nan)
    np.fmin.at(values, (i, j), amounts.values)
    remedy = "Another row gives this pair a shorter distance. Keep one of the two."
    refuse_rows(table, lengths, given & (values[i, j] != amounts.values), remedy)
    unit = amounts.unit or distance_unit_in(words(lengths.heading))
    names = {role: column.name for role, column in extras.items()}
    return Distances(table, facilities, clients, values, unit, names)


def _only_pairs(
    table: Table, sites: Column, homes: Column, lengths: Column, notes: list[str]
) -> Table:
    """The table without totals, footnotes and repeats of the header."""
    if all(sites.cells) and all(homes.cells) and lengths.name not in lengths.cells:
        return table
    kept = []
    for row, cells in enumerate(zip(sites.cells, homes.cells, lengths.cells, strict=True)):
        site, home, length = cells
        if site and home:
            kept += [row] * (length != lengths.name)
        elif (site or home) and not (is_blank(length) or is_one_of(site or home, terms.TOTAL)):
            raise cell_error(table, homes if site else sites, row, "Name the place.")
    if not kept:
        raise InputError(f"{table.source}: no row names both a facility and a client.")
    notes.append(
        f"{table.source}: skipped, as naming no pair: {count(len(table) - len(kept), 'row')}."
    )
    return table.take(kept)


def _axis(table: Table, column: Column) -> tuple[Axis, Ints]:
    index = {label: i for i, label in enumerate(dict.fromkeys(column.cells))}
    codes = np.fromiter(map(index.__getitem__, column.cells), np.intp, len(table))
    firsts = np.unique(codes, return_index=True)[1].tolist()
    return Axis(_labels(list(index)), rows=table.take(firsts)), codes


def _labels(cells: Sequence[str]) -> list[str]:
    return [tidy_name(cell) or f"number {i}" for i, cell in enumerate(cells, 1)]


def label_column(table: Table) -> Column | None:
    """The column that names a matrix's rows."""
    first = table.columns[0]
    if first.holds_numbers and first.counts_rows and len(table.columns) > 2:
        second = table.columns[1]
        if second.sample and not second.holds_numbers:
            return second
    labelled = table.headed and (is_corner(first.heading) or (first.counts_rows and len(table) > 2))
    return first if labelled or not first.holds_numbers else None


def extra_columns(table: Table, choices: Choices) -> dict[Role, Column]:
    """A matrix's columns of costs and counts, which are not distances."""
    costs = (c for c in table.columns[1:] if is_one_of(c.heading, terms.COST))
    columns = {Role.COST: next(costs, None), Role.COUNT: None} | dict(choices)
    return {role: column for role in (Role.COST, Role.COUNT) if (column := columns[role])}


def _read_matrix(table: Table, choices: Choices, notes: list[str]) -> Distances:
    labels = choices.get(Role.FACILITY) or choices.get(Role.CLIENT) or label_column(table)
    body = list(table.columns[table.columns.index(labels) + 1 if labels else 0 :])
    extras = extra_columns(table, choices)
    body = [
        c
        for c in body
        if c not in extras.values() and not is_one_of(c.heading, _MARGINS | terms.COST)
    ]
    with located(table.source):
        check_size(*sorted((len(table) - 1, len(body))))
    used = {*body, *extras.values(), labels}
    notes += unused_notes(
        replace(table, columns=tuple(c for c in table.columns if c not in used)), [], Part.DISTANCES
    )
    rows = _matrix_rows(table, labels, body, notes)
    if not (rows and body):
        raise InputError(
            f"{table.source} holds no distances. Give a matrix with one row a facility and one "
            "column a client, or one row a pair."
        )
    if len(rows) < len(table):
        kept = table.take(rows)
        same = dict(zip(table.columns, kept.columns, strict=True))
        table, body, labels = kept, [same[column] for column in body], labels and same[labels]
    amounts = [read_amounts(table, column, notes) for column in body]
    units = sorted({each.unit for each in amounts} - {""})
    if len(units) > 1:
        raise InputError(f"{table.source} mixes {all_quoted(units)}. Convert it to one unit.")
    corner = labels.heading if labels else ""
    distances = Distances(
        table,
        Axis(_labels(labels.cells if labels else [""] * len(table)), bool(labels), table),
        Axis(_labels([column.heading for column in body]), table.headed),
        np.column_stack([each.values for each in amounts]),
        "".join(units) or distance_unit_in(words(corner)),
        {role: column.name for role, column in extras.items()},
    )
    return distances.transposed() if rows_are_clients(table, choices) else distances


def rows_are_clients(table: Table, choices: Choices) -> bool:
    """Whether a matrix says that it lies the other way round from the usual."""
    if choices.get(Role.FACILITY) or choices.get(Role.CLIENT):
        return bool(choices.get(Role.CLIENT))
    labels = label_column(table)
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


def label_sets(table: Table, choices: Choices) -> list[set[str]]:
    """The names that the table uses on each side, without reading its numbers."""
    if columns := pair_columns(table, choices):
        return [set(columns[role].cells) for role in (Role.FACILITY, Role.CLIENT)]
    labels = choices.get(Role.FACILITY) or choices.get(Role.CLIENT) or label_column(table)
    headings = {column.heading for column in table.columns if column is not labels} - {""}
    return [names for names in (set(labels.cells) if labels else None, headings) if names]


def _matrix_rows(
    table: Table, labels: Column | None, body: list[Column], notes: list[str]
) -> list[int]:
    """The rows of distances, without totals, footnotes or a line of column numbers."""
    aside = {
        row
        for row in range(len(table))
        if (labels and is_one_of(labels.cells[row], _MARGINS))
        or (
            not any(column.cells[row] for column in body)
            and not (labels and any(labels.cells[row] == column.heading for column in body))
        )
    }
    numbering = [column.cells[0] for column in body] == [str(j) for j in range(len(body))]
    if numbering and not table.headed and 2 < len(body) != len(table):
        aside.add(0)
    if aside:
        numbers = [f"row {table.row_numbers[row]}" for row in sorted(aside)]
        notes.append(f"{table.source}: skipped, as not distances: {listed(numbers)}.")
    return [row for row in range(len(table)) if row not in aside]
