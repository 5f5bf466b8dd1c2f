"""The maps on which a static policy loses: a road between every two corners."""

from itertools import combinations
from string import ascii_uppercase

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.instance import Client, Facility, Instance
from rflviz.core.network import Network

_ASIDE = 0.36  # how far along its road a client is drawn, where the middle is shared


def corners(n: int) -> Instance:
    """A facility at each of n corners, and a client 1 from both ends of each road.

    k = n − 1 is the number of clients next to one corner, and a unit costs 4/n.
    """
    names, pairs = ascii_uppercase[:n], list(combinations(range(n), 2))
    turns = 2 * np.pi * np.arange(n) / n
    outer = 2 * np.column_stack([np.sin(turns), np.cos(turns)])
    inner = [
        outer[a] + (outer[b] - outer[a]) * (0.5 if 2 * (b - a) != n else abs(a % 2 - _ASIDE))
        for a, b in pairs
    ]
    middles = [names[a] + names[b] for a, b in pairs]
    ends = np.array([(end, n + j) for j, pair in enumerate(pairs) for end in pair], dtype=np.intp)
    points = np.vstack([outer, inner]).round(3) + 0.0
    return Instance(
        tuple(Facility(name, None, None, 4 / n, at=name) for name in names),
        tuple(Client(name, None, None, at=name) for name in middles),
        n - 1,
        metric=Metric.ROADS,
        network=Network((*names, *middles), points, ends, np.ones(len(ends))),
    )
