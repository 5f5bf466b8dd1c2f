"""What the gaps in a table of distances mean: the way back, a place itself, or no route."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.limits import MAX_FACILITIES, MAX_PAIRS
from rflviz.formats.distances.table import Axis, Distances
from rflviz.formats.messages import all_quoted
from rflviz.formats.places.lists import Places

# In half of a table, the first place is never a destination and the last never an origin.
_ENDS = 2
_POSTCODE_DIGITS = 5


def without_gaps(distances: Distances, one_list: bool, notes: list[str]) -> Distances:
    """Fill what the table implies, and put inf in the other gaps.

    `one_list` says that another table lists each place as both a site and a client.
    """
    if not np.isnan(distances.values).any():
        return distances
    implied = []
    if square := _as_square(distances):
        if _is_half(square.values):
            implied.append("the way back is as long")
            both_ways = np.where(np.isnan(square.values), square.values.T, square.values)
            distances = replace(square, values=both_ways)
        elif one_list:
            distances = square
    values = distances.values.copy()
    itself = _same_names(distances)
    if np.isnan(values[itself]).any() and (one_list or _names_are_places(distances)):
        implied.append("a place is 0 from itself")
        values[itself] = np.where(np.isnan(values[itself]), 0, values[itself])
    if implied:
        notes.append(f"{distances.table.source} has gaps: {', and '.join(implied)}.")
    return replace(distances, values=np.where(np.isnan(values), np.inf, values))


def doubtful_zeros(source: str, sites: Places, homes: Places, values: Floats) -> list[str]:
    """A note on the clients that are 0 from sites which do not lie on one spot."""
    zeros = values == 0
    # Sites on one spot have the same coordinates, and the same distance to every client.
    profiles = np.column_stack([values, np.nan_to_num(sites.positions.points)])
    spots = np.array([hash(profile.tobytes()) for profile in profiles])
    names = [
        homes.names[j]
        for j in np.flatnonzero(zeros.sum(axis=0) > 1)
        if len(np.unique(spots[zeros[:, j]])) > 1
    ]
    if not names:
        return []
    return [
        f"{source}: {all_quoted(names)} {'are' if names[1:] else 'is'} 0 from sites that are "
        "apart, and 0 is taken as a free trip. Where it means no route, leave the cell empty."
    ]


def _same_names(distances: Distances) -> tuple[list[int], list[int]]:
    """The rows and the columns of the pairs whose two ends have one name."""
    columns = {name: j for j, name in enumerate(distances.clients.labels)}
    names = distances.facilities.labels
    rows = [i for i, name in enumerate(names) if name in columns]
    return rows, [columns[names[i]] for i in rows]


def _are_serial_numbers(distances: Distances) -> bool:
    shared = set(distances.facilities.labels) & set(distances.clients.labels)
    return not distances.facilities.labelled or all(
        name.isdecimal() and len(name) < _POSTCODE_DIGITS for name in shared
    )


def _names_are_places(distances: Distances) -> bool:
    """Whether a name on both sides is one place. Facility 1 is seldom client 1."""
    if not _are_serial_numbers(distances):
        return True
    rows, columns = set(distances.facilities.labels), set(distances.clients.labels)
    diagonal = distances.values[_same_names(distances)]
    alike = rows == columns or len(rows ^ columns) <= _ENDS < len(diagonal)
    return not (diagonal > 0).any() and (alike or bool((diagonal == 0).any()))


def _as_square(distances: Distances) -> Distances | None:
    """The table with every place on both sides, if it lies among one set of places."""
    rows, columns = distances.facilities.labels, distances.clients.labels
    names = list(dict.fromkeys([*rows, *columns]))
    shared = len(rows) + len(columns) - len(names)
    most_unshared = _ENDS if _are_serial_numbers(distances) else max(_ENDS, shared)
    too_large = len(names) > MAX_FACILITIES or len(names) ** 2 > MAX_PAIRS
    if too_large or not shared or len(names) - shared > most_unshared:
        return None
    index = {name: i for i, name in enumerate(names)}
    values = np.full((len(names), len(names)), np.nan)
    values[np.ix_([index[a] for a in rows], [index[b] for b in columns])] = distances.values
    sites = distances.facilities if names == rows else Axis(names)
    homes = distances.clients if names == columns else Axis(names)
    return replace(distances, facilities=sites, clients=homes, values=values)


def _is_half(square: Floats) -> bool:
    """Whether no pair is given both ways, or else all are given, and agree where given twice."""
    given = ~np.isnan(square)
    apart = ~np.eye(len(square), dtype=bool)
    twice = given & given.T & apart
    if (square.diagonal() > 0).any() or np.array_equal(given, given.T):
        return False
    complete = (given | given.T)[apart].all() and np.isfinite(square[given]).all()
    return not twice.any() or bool(complete and np.array_equal(square[twice], square.T[twice]))
