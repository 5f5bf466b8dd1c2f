"""Tables of distances: a matrix, or one row a pair."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_CLIENTS, check_size
from rflviz.formats import vocabulary as terms
from rflviz.formats.columns import best_columns
from rflviz.formats.grid import is_corner
from rflviz.formats.messages import all_quoted, listed, located, quoted
from rflviz.formats.numerals import distance_unit_in, is_blank
from rflviz.formats.places import tidy_name, unused_notes
from rflviz.formats.quantities import cell_error, read_amounts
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
    if choices.get(Role.CLIENT) or choices.get(Role.DISTANCE):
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
    asked = bool(found.keys() - {Role.FACILITY})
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
    sites, homes, lengths = (columns[role] for role in PAIR_ROLES)
    extras = {role: column for role in (Role.COST, Role.COUNT) if (column := choices.get(role))}
    notes.append(
        f"{table.source} has one row a pair: {quoted(sites.name)} is the facility, "
        f"{quoted(homes.name)} the client and {quoted(lengths.name)} the distance."
    )
    notes += unused_notes(table, [*columns.values(), *extras.values()], Part.DISTANCES)
    if not (all(sites.cells) and all(homes.cells)):
        whole = [bool(a and b) for a, b in zip(sites.cells, homes.cells, strict=True)]
        for row in (row for row, is_whole in enumerate(whole) if not is_whole):
            if (sites.cells[row] or homes.cells[row]) and not is_blank(lengths.cells[row]):
                if not is_one_of(sites.cells[row] or homes.cells[row], terms.TOTAL):
                    raise cell_error(table, homes if sites.cells[row] else sites, row, "Name it.")
        notes.append(f"{table.where(whole.index(False))} and any like it name no pair: skipped.")
        table = table.take(np.flatnonzero(whole).tolist())
        sites, homes, lengths = (table.column(c.name) for c in (sites, homes, lengths))
    n, m = len(set(sites.cells)), len(set(homes.cells))
    with located(table.source):
        check_size(min(n, m), max(n, m))
    (facilities, i), (clients, j) = _axis(table, sites), _axis(table, homes)
    amounts = read_amounts(table, lengths, notes)
    given = ~np.isnan(amounts.values)
    values = np.full((n, m), np.nan)
    values[i[given][::-1], j[given][::-1]] = amounts.values[given][::-1]
    if len(clashes := np.flatnonzero(given & (values[i, j] != amounts.values))):
        remedy = "Another row gives this pair another distance. Keep one."
        raise cell_error(table, lengths, int(clashes[0]), remedy)
    unit = amounts.unit or distance_unit_in(words(lengths.heading))
    names = {role: column.name for role, column in extras.items()}
    return Distances(table, facilities, clients, values, unit, names)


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


def _read_matrix(table: Table, choices: Choices, notes: list[str]) -> Distances:
    labels = choices.get(Role.FACILITY) or label_column(table)
    body = list(table.columns[table.columns.index(labels) + 1 if labels else 0 :])
    cost = choices.get(Role.COST, next((c for c in body if is_one_of(c.heading, terms.COST)), None))
    extras = {
        role: c for role, c in ((Role.COST, cost), (Role.COUNT, choices.get(Role.COUNT))) if c
    }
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
    by_client = not terms.CLIENT.isdisjoint(words(corner)[:1]) or (
        bool(labels)
        and mentions(body[0].heading, terms.FACILITY)
        and not mentions(corner, terms.FACILITY)
        and not mentions(distances.facilities.labels[0], terms.FACILITY)
    )
    return distances.transposed() if by_client else distances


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
