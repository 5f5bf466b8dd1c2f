"""The roads that a trip follows, and the roads that a ball covers."""

from collections.abc import Collection, Iterable
from weakref import WeakKeyDictionary

import numpy as np

from rflviz.core.arrays import Floats, Ints, Mask
from rflviz.core.network import Network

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
    starts, stops = np.vstack([network.ends, network.ends[:, ::-1]]).T
    lengths = np.tile(network.measured, 2)
    # A road that a shortest path runs down is covered from its near end alone.
    useful = np.isfinite(reach[starts]) & (reach[starts] < (reach[stops] + lengths) * (1 - 1e-12))
    useful |= (reach[starts] == 0) | (np.isfinite(reach[starts]) & (lengths == 0))
    if useful.sum() <= most:
        rows = np.column_stack([starts, stops, reach[starts], reach[starts] + lengths])
        return np.asarray(rows[useful])
    side = max(2, int((most / len(radii)) ** 0.5))
    dots = np.unique(np.concatenate([_spread(points, reach <= each, side) for each in radii]))
    return np.column_stack([dots, dots, reach[dots], reach[dots]])


def _spread(points: Floats, inside: Mask, side: int) -> Ints:
    """One of the junctions inside from each cell of a grid over them."""
    members = np.flatnonzero(inside)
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
