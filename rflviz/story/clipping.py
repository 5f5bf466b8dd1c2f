"""Rings and lines, cut to a box with corners `low` and `high`."""

import numpy as np

from rflviz.core.arrays import Floats


def clip_ring(ring: Floats, low: Floats, high: Floats) -> Floats:
    """Sutherland and Hodgman's method: cut along one side of the box at a time."""
    if ((ring >= low) & (ring <= high)).all():
        return ring
    for axis in (0, 1):
        ring = _keep_inside(ring, ring[:, axis] - low[axis])
        ring = _keep_inside(ring, high[axis] - ring[:, axis])
    return ring


def clip_line(line: Floats, low: Floats, high: Floats) -> list[Floats]:
    """The runs of segments that may touch the box."""
    ends = np.stack([line[:-1], line[1:]])
    near = ((ends.max(axis=0) >= low) & (ends.min(axis=0) <= high)).all(axis=1)
    edges = np.flatnonzero(np.diff(near, prepend=False, append=False))
    return [line[start : stop + 1] for start, stop in edges.reshape(-1, 2)]


def _keep_inside(ring: Floats, depths: Floats) -> Floats:
    following, next_depths = np.roll(ring, -1, axis=0), np.roll(depths, -1)
    crosses = (depths >= 0) != (next_depths >= 0)
    share = np.divide(depths, depths - next_depths, out=np.zeros(len(ring)), where=crosses)
    crossings = ring + share[:, None] * (following - ring)
    return np.stack([ring, crossings], axis=1)[np.column_stack([depths >= 0, crosses])]
