"""A tabu walk over whole supplies, judged by the cuts alone.

Near the optimum many days tie for the worst, so that no single unit's move helps against them all.
A soft maximum of the cuts still tells better moves from worse, and one matrix product gives its
value after every move at once.
"""

from collections.abc import Iterator

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.problem import Problem
from rflviz.search.adversary.prices import Cuts

_STEPS = 60
_SOFTNESS = 0.03, 0.25  # the range, in parts of what one client costs on the worst day
_TABU_STEPS = 2, 8
_MOST_TERMS = 3_000_000
_STEEPEST = 100.0
_TINY = 1e-300


def wander(problem: Problem, cuts: Cuts, start: Floats, seed: int) -> Iterator[Floats]:
    """The supplies on one walk. Each step adds, drops or moves a unit."""
    rng = np.random.default_rng(seed)
    cuts = cuts.highest(start, 1 + _MOST_TERMS // (problem.n * int(np.count_nonzero(start))))
    softness = rng.uniform(*_SOFTNESS) * cuts.at(start).max(initial=0) / problem.k
    if softness <= 0:
        return
    # One more place, with no price and no cost, stands for a unit that is not bought.
    units, costs = np.append(start, 0.0), np.append(problem.costs, 0.0) / softness
    least, most = np.append(problem.least, -np.inf), np.append(problem.most_useful, np.inf)
    prices = np.column_stack([cuts.prices, np.zeros(len(cuts))])
    dearer = np.exp(np.minimum(prices / softness, _STEEPEST)).T
    cheaper = 1 / dearer.T
    gives_from, takes_from = np.zeros((2, len(units)))
    for step in range(_STEPS):
        takers = (units < most) & (takes_from <= step)
        takers[-1] = units[:-1].sum() > problem.k
        givers = np.flatnonzero((units > least) & (gives_from <= step))
        heights = cuts.at(units[:-1]) / softness
        weights = np.exp(np.maximum(heights - heights.max(), -2 * _STEEPEST))
        totals = np.log((dearer[givers] * weights) @ cheaper + _TINY) + costs - costs[givers, None]
        totals[~takers | (givers[:, None] == np.arange(len(units)))] = np.inf
        if not np.isfinite(totals).any():
            return
        row, taker = divmod(int(totals.argmin()), len(units))
        units[givers[row]] -= 1
        units[taker] += 1
        takes_from[givers[row]], gives_from[taker] = step + rng.integers(*_TABU_STEPS, size=2)
        yield units[:-1].copy()
