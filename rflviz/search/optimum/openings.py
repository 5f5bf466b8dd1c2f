"""Local search for the facilities to open, where an open facility can serve everyone."""

from collections.abc import Iterator

import numpy as np

from rflviz.core.arrays import Floats, Mask, top_sum
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION


def supply_of(problem: Problem, opened: Mask) -> Floats:
    """A unit at each open facility, or its floor if that is more."""
    return np.maximum(opened, problem.least)


def total_cost(problem: Problem, opened: Mask) -> float:
    nearest = problem.distances[opened].min(axis=0)
    return float(problem.cost_of(supply_of(problem, opened)) + top_sum(nearest, problem.k))


def improvements(problem: Problem, opened: Mask, budget: Budget) -> Iterator[Mask]:
    """Ever cheaper sets of open facilities, each by closing one, opening one, or both."""
    kept, sunk = problem.least > 0, problem.cost_of(problem.least)
    costs = np.where(problem.most_useful > 0, problem.costs * ~kept, np.inf)
    while not budget.expired:
        to_beat = total_cost(problem, opened) * (1 - PRECISION) - sunk
        neighbours = _neighbours(problem, costs, opened, budget)
        better = next((found for found, total in neighbours if total < to_beat), None)
        if better is None:
            return
        opened = better | kept
        yield opened


def _neighbours(
    problem: Problem, costs: Floats, opened: Mask, budget: Budget
) -> Iterator[tuple[Mask, float]]:
    """The best closing, the best opening, and the best swap for each open facility in turn."""
    places, every = np.flatnonzero(opened), np.arange(problem.n)
    own, spent = problem.distances[places], costs[places].sum()
    padded: Floats = np.vstack([own, np.full(problem.m, np.inf)])
    first, second = np.partition(padded, 1, axis=0)[:2]
    without: Floats = np.where(own == first, second, first)
    totals = spent - costs[places] + top_sum(without, problem.k)
    yield opened & (every != places[totals.argmin()]), totals.min()
    for place, paid in [(-1, first), *((places[r], without[r]) for r in np.argsort(totals))]:
        if budget.expired:
            return
        kept = opened & (every != place)
        sums = costs[kept].sum() + costs + top_sum(np.minimum(problem.distances, paid), problem.k)
        yield kept | (every == sums.argmin()), sums.min()
