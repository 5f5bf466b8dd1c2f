"""Where the LP is indifferent, send each client to its nearer facilities.

The LP only counts the k dearest clients, so it may send the others anywhere. Neither move here
raises the supply's cost or any client's.
"""

import numpy as np

from rflviz.core.arrays import Floats, Ints, kth_largest
from rflviz.core.problem import Problem
from rflviz.paper.policy import NOISE, fill_within, needed_supply, rivals


def prefer_short_trips(problem: Problem, shares: Floats) -> Floats:
    unlimited = np.full(problem.n, True) if problem.limits is None else problem.limits >= problem.k
    moved = _move_peaks(problem, shares, np.flatnonzero(unlimited))
    # Raising a share to its facility's water line leaves the sum of the largest as it is.
    lines = kth_largest(moved, rivals(problem))
    if problem.floor is not None:  # Kept stock that stands unused lets the line rise for nothing.
        unused = np.maximum(problem.floor - needed_supply(problem, moved), 0.0)
        lines = np.minimum(lines + unused / rivals(problem), 1.0)
    lines = np.where(unlimited & (problem.costs == 0), 1.0, lines)
    return fill_within(problem.distances, np.maximum(moved, lines[:, None]))


def _move_peaks(problem: Problem, shares: Floats, havens: Ints) -> Floats:
    """Move what stands above a water line, with its supply, to a nearer place that is no dearer."""
    moved, k = shares.copy(), rivals(problem)
    for i in np.flatnonzero((shares.max(axis=1) > NOISE) & (problem.least == 0)):
        peaks = shares[i] - (kth_largest(shares[i], k + 1) if k < problem.m else 0.0)
        clients = np.flatnonzero(peaks > NOISE)
        options = np.append(i, havens[problem.costs[havens] <= problem.costs[i]])
        nearest = options[problem.distances[np.ix_(options, clients)].argmin(axis=0)]
        moved[i, clients] -= peaks[clients]
        moved[nearest, clients] += peaks[clients]
    return moved
