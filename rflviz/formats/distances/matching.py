"""Match a distance table's labels to the places that other tables list."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.core.limits import MAX_CLIENTS
from rflviz.formats.distances.gaps import doubtful_zeros, without_gaps
from rflviz.formats.distances.table import Axis, Distances
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.places.lists import Places, loose_name
from rflviz.formats.places.positions import unplaced
from rflviz.formats.tables.roles import ROLES, SITE_ROLES, Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table, told_apart

SIDES = (Topic.FACILITIES, Topic.CLIENTS)


def with_matching_names(table: Table, picks: Picks, labels: list[set[str]]) -> Picks:
    """Choose as the id the column that shares the most names with a distance table's labels."""
    if Role.ID in picks or not labels or max(len(table), *map(len, labels)) > 3 * MAX_CLIENTS:
        return picks
    sides = [set(map(loose_name, side)) for side in labels]

    def shared(column: Column) -> tuple[int, bool]:
        cells = set(map(loose_name, column.cells))
        return max(len(cells & side) for side in sides), not column.counts_rows

    best = max(table.columns[:60], key=shared)
    enough = 2 * shared(best)[0] >= min(len(table), *map(len, sides))
    return {**picks, Role.ID: best} if enough else picks


def join(
    distances: Distances, listed: dict[Topic, Places], notes: list[str]
) -> tuple[Places, Places, Floats]:
    """The facilities, the clients, and the matrix between them, with inf for no route."""
    source = distances.table.source
    one_list = len(listed) == 2 and listed[Topic.FACILITIES] is listed[Topic.CLIENTS]
    distances = without_gaps(distances, one_list, notes)
    if _agreement(distances.transposed(), listed) > _agreement(distances, listed):
        distances = distances.transposed()
        notes.append(f"{source} is read the other way round, to match the lists of places.")
    elif not listed and not (distances.facilities.rows and distances.clients.rows):
        across = "column" if distances.clients.rows else "row"
        notes.append(f"{source} is read as a matrix with one {across} a facility.")
    sides, indices = [], []
    for side, axis in zip(SIDES, (distances.facilities, distances.clients), strict=True):
        places = listed.get(side) or _own_places(distances, axis, side)
        rows = _lookup(places, axis, source, notes) if side in listed else range(len(axis.labels))
        sides.append(_with_extras(places, distances, axis, side, rows))
        indices.append(rows)
    values = distances.values[np.ix_(*indices)]
    notes += doubtful_zeros(source, sides[0], sides[1], values)
    return sides[0], sides[1], values


def _agreement(distances: Distances, listed: dict[Topic, Places]) -> tuple[int, int]:
    """How many names match, and then how many sizes."""
    names = sizes = 0
    for side, axis in zip(SIDES, (distances.facilities, distances.clients), strict=True):
        if places := listed.get(side):
            names += len(set(map(loose_name, places.names)) & set(map(loose_name, axis.labels)))
            sizes += len(places.names) == len(axis.labels)
    return names, sizes


def _own_places(distances: Distances, axis: Axis, side: Topic) -> Places:
    count = len(axis.labels)
    letter = "F" if side is Topic.FACILITIES else "c"
    names = axis.labels if axis.labelled else [f"{letter}{i + 1}" for i in range(count)]
    bare = replace(distances.table, columns=(), row_numbers=range(1, count + 1))
    return Places(bare, {}, names, unplaced(count))


def _with_extras(
    places: Places, distances: Distances, axis: Axis, side: Topic, rows: Sequence[int]
) -> Places:
    """Take costs, stock or counts from the distance table, where the list of places has none."""
    extras = {
        role: name
        for role, name in distances.extras.items()
        if role in ROLES[side] and role not in places.columns
    }
    if not extras:
        return places
    role, name = next(iter(extras.items()))
    if axis.rows is None:
        raise InputError(
            f"{distances.table.source}: {quoted(name)} cannot be the {role}, since the rows are "
            f"not the {side}. Put it in a table of {side}."
        )
    if side is Topic.FACILITIES and (beside := [r for r in SITE_ROLES if r in places.columns]):
        raise InputError(f"Put {quoted(name)} in {places.table.source}, beside {beside[0]}.")
    table = axis.rows.take(rows)
    return replace(places, table=table, columns={r: table.column(n) for r, n in extras.items()})


def _lookup(places: Places, axis: Axis, source: str, notes: list[str]) -> Sequence[int]:
    """For each place, its index along the axis."""
    names, labels = told_apart(places.names), told_apart(axis.labels)
    exact = {label: i for i, label in enumerate(labels)}
    loose = {key: i for i, key in enumerate(told_apart([loose_name(label) for label in labels]))}
    found = [exact.get(name, loose.get(loose_name(name))) for name in names]
    numbered = not axis.labelled or labels in (
        [str(start + i) for i in range(len(labels))] for start in (0, 1)
    )
    if None in found and numbered and len(names) == len(labels):
        notes.append(
            f"{source} names no places, so it is matched to {places.table.source} in order."
        )
        return range(len(names))
    if None in found:
        row = found.index(None)
        has = (
            f"names such as {all_quoted(labels[:3])}" if axis.labelled else f"{len(labels)} unnamed"
        )
        advice = "Add its distances, remove the row, or choose the column with the names as the id"
        raise InputError(
            f"{places.table.where(row)}: {quoted(names[row])} is not in {source}, which has {has}.",
            ChooseColumns(advice, (Role.ID,)),
        )
    rows = [i for i in found if i is not None]
    if inexact := [
        (name, labels[i]) for name, i in zip(names, rows, strict=True) if name != labels[i]
    ]:
        notes.append(
            f"{source}: names are matched despite their spelling, as "
            f"{quoted(inexact[0][1])} to {quoted(inexact[0][0])}."
        )
    if spare := sorted(set(range(len(labels))) - set(rows)):
        left = all_quoted([labels[i] for i in spare])
        notes.append(f"{source}: not in {places.table.source}, and so left out: {left}.")
    return rows
