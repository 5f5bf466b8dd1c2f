"""Closed balls, which Procedure 1 and both roundings draw."""

import numpy as np

from rflviz.core.arrays import Floats, Mask


def within(distances: Floats, radius: float | Floats) -> Mask:
    """Which distances lie in the ball. A point on the rim does, despite rounding errors."""
    return distances <= radius * (1 + 1e-9)


def members(inside: Mask) -> tuple[int, ...]:
    return tuple(np.flatnonzero(inside).tolist())


def cheapest(costs: Floats, facilities: tuple[int, ...]) -> int:
    """The cheapest of these facilities, and the first of them in a tie."""
    return facilities[int(costs[list(facilities)].argmin())]


def rising(radii: Floats) -> list[int]:
    """The clients by rising radius. Radii that differ only by noise go by file order."""
    order = np.argsort(radii, kind="stable")
    steps = ~within(radii[order][1:], radii[order][:-1])
    ranks = np.concatenate(([0], steps.cumsum()))
    return [int(j) for j in order[np.lexsort((order, ranks))]]
