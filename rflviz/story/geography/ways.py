"""The roads that a trip follows, and the roads that a ball covers."""

from collections.abc import Collection, Iterable
from weakref import WeakKeyDictionary

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.network import Network

_MOST_GRIDS = 4  # a slider gives one ball many radii
_MOST_TREE_CELLS = 8_000_000
_TREES: WeakKeyDictionary[Network, dict[int, Ints]] = WeakKeyDictionary()


def branches(network: Network, start: int, stops: Iterable[int]) -> list[list[int]]:
    """Shortest paths from `stops` to `start`. Each ends where it meets an earlier one."""
    onward, reached, found = _tree(network, start), {start}, []
    for stop in stops:
        if stop in reached or onward[stop] < 0:
            continue
        path = [stop]
        while path[-1] not in reached:
            path.append(onward.item(path[-1]))
        reached.update(path)
        found.append(path)
    return found


def stretches(
    network: Network, points: Floats, centre: int, radii: Collection[float], most: int
) -> Floats:
    """Rows of two junctions and their distances from the centre, by way of the first.

    They cover the largest ball. If that takes more than `most` rows, single junctions stand for
    the roads around them, evenly spread over each ball.
    """
    reach = network.reach(centre, max(radii))
    inside = np.flatnonzero(np.isfinite(reach))
    if len(inside) <= most and len(rows := _roads_from(network, reach)) <= most:
        return rows
    side = max(2, int((most / min(len(radii), _MOST_GRIDS)) ** 0.5))
    sizes = np.unique(np.quantile(list(radii), np.linspace(0, 1, _MOST_GRIDS), method="nearest"))
    inside = inside[:: 1 + len(inside) // (20 * most)]
    balls = (np.append(inside[reach[inside] <= size], centre) for size in sizes)
    dots = np.unique(np.concatenate([_spread(points, ball, side) for ball in balls]))
    return np.column_stack([dots, dots, reach[dots], reach[dots]])


def _roads_from(network: Network, reach: Floats) -> Floats:
    near = np.isfinite(reach)[network.ends].any(axis=1)
    starts, stops = np.vstack([network.ends[near], network.ends[near, ::-1]]).T
    lengths = np.tile(network.measured[near], 2)
    # A road that a shortest path runs down is covered from its near end alone.
    useful = (reach[starts] < (reach[stops] + lengths) * (1 - 1e-12)) | (reach[starts] == 0)
    rows = np.column_stack([starts, stops, reach[starts], reach[starts] + lengths])
    return np.asarray(rows[useful])


def _spread(points: Floats, members: Ints, side: int) -> Ints:
    """One of the members from each cell of a grid over them."""
    spots = points[members] - points[members].min(axis=0)
    cells = spots * ((side - 1e-6) / (spots.max() or 1))
    middle_first = np.argsort(np.abs(cells % 1 - 0.5).sum(axis=1))
    keys = (cells.astype(np.intp) @ (side, 1))[middle_first]
    return members[middle_first[np.unique(keys, return_index=True)[1]]]


def _tree(network: Network, start: int) -> Ints:
    """A story is told again with each better answer, so the trees are kept while they fit."""
    trees = _TREES.setdefault(network, {})
    if (tree := trees.get(start)) is None:
        tree = network.tree(start)
        if len(trees) * len(tree) < _MOST_TREE_CELLS:
            trees[start] = tree
    return tree
