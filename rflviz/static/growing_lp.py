"""The static LP at size: add the rows and columns that the master LP turns out to need."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Ints, top_sum
from rflviz.core.budget import Budget
from rflviz.core.errors import SolverError
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.paper.policy import NOISE, fill_within, rivals
from rflviz.static.master_lp import Master, Pairs, Point, Prices, private_part
from rflviz.static.pricing import price

# A client's first λ are its best buys when its distance counts this much.
_FIRST_WEIGHTS = (1.0, 0.3, 0.001)
_LEAST_CUTS = 200
_VIOLATION = 1e-8
_THINNING = 5


@dataclass(frozen=True, eq=False)
class Progress:
    """The best point so far, and the best lower bound."""

    point: Point
    upper: float
    lower: float


def grow(problem: Problem, facilities: Ints, budget: Budget) -> Iterator[Progress]:
    """One item a round. Pools at `facilities` alone must be able to serve everyone."""
    if budget.expired:
        return
    best = _rehearsed(problem, facilities, budget)
    master, upper, lower = _first_master(problem, facilities, best), math.inf, 0.0
    if best is not None:
        upper = _total(problem, best, _true_costs(problem, best)[0])
        yield Progress(best, upper, lower)
    while (solved := _solved(master, budget)) is not None:
        point, prices = solved
        costs, reaches = _true_costs(problem, point)
        total = _total(problem, point, costs)
        if best is None or total < upper:
            best, upper = point, total
        pricing = price(problem, prices, master.facilities)
        lower = max(lower, pricing.lower)
        yield Progress(best, upper, lower)
        if lower >= upper * (1 - NOISE) or budget.expired:
            return
        excess = costs - point.allowed
        worst = np.argsort(-excess)[: max(_LEAST_CUTS, 2 * problem.k)]
        worst = worst[excess[worst] > _VIOLATION]
        added = master.add_cuts(worst, reaches[worst])
        if not added + master.add_pools(pricing.pools) + master.add_private(pricing.private):
            return


def shares_of(problem: Problem, point: Point) -> Floats:
    """The y of a point: each client fills up from the nearest pools and its own λ."""
    shares = np.repeat(point.pools[:, None], problem.m, axis=1)
    shares[point.pairs.facilities, point.pairs.clients] += point.private
    return fill_within(problem.distances, shares)


def _rehearsed(problem: Problem, facilities: Ints, budget: Budget) -> Point | None:
    """Pools that suit a sample of the clients. With a large k, URFL opens very many."""
    if problem.model is Model.SCRFL or problem.k <= _LEAST_CUTS:
        return None
    k, point = problem.k // _THINNING, None
    costs, distances = problem.costs * k / problem.k, problem.distances[:, ::_THINNING]
    sample = Problem(costs, distances, k, Model.URFL, floor=problem.floor)
    for progress in grow(sample, facilities, budget.within(budget.remaining / 2)):
        point = progress.point
        if progress.lower > 0.99 * progress.upper:
            break
    return point and replace(point, allowed=np.full(problem.m, point.allowed.min()))


def _first_master(problem: Problem, facilities: Ints, guess: Point | None) -> Master:
    master = Master(problem)
    if guess is not None:
        master.add_pools(np.flatnonzero(guess.pools))
        costs, reaches = _true_costs(problem, guess)
        dear = np.flatnonzero(costs > 0.95 * guess.allowed)
        master.add_cuts(dear, reaches[dear])
        return master
    master.add_pools(facilities)
    if problem.model is Model.SCRFL:
        for weight in _FIRST_WEIGHTS:
            best = (problem.costs[:, None] + weight * problem.distances).argmin(axis=0)
            master.add_private(Pairs(best, np.arange(problem.m)))
    return master


def _solved(master: Master, budget: Budget) -> tuple[Point, Prices] | None:
    try:
        return master.solve(budget)
    except SolverError:
        # Prices many orders of magnitude apart can defeat HiGHS. The bounds so far still stand.
        return None


def _total(problem: Problem, point: Point, client_costs: Floats) -> float:
    private = np.bincount(point.pairs.facilities, point.private, problem.n)
    supply = np.maximum(rivals(problem) * point.pools + private, problem.least)
    return problem.cost_of(supply) + float(top_sum(client_costs, problem.k))


def _true_costs(problem: Problem, point: Point) -> tuple[Floats, Floats]:
    """What each client pays at this point, and the R at which its cut says just that."""
    need, paid = private_part(problem, point)
    used = np.flatnonzero(point.pools)
    order = np.argsort(problem.distances[used], axis=0)
    distances = np.take_along_axis(problem.distances[used], order, axis=0)
    reached = np.minimum(point.pools[used][order].cumsum(axis=0), np.maximum(need, 0.0))
    drawn = np.diff(reached, axis=0, prepend=0.0)
    farthest = np.where(drawn > 1e-11, distances, 0.0).max(axis=0, initial=0.0)
    # Where λ is the whole unit, any R up to the nearest pool is exact, and R = 0 cuts least.
    served = np.abs(need) <= 1e-11
    reaches = np.where(served, np.minimum(paid, distances.min(axis=0, initial=np.inf)), farthest)
    return paid + (drawn * distances).sum(axis=0), reaches
