"""The whole plan that is cheapest on average over a list of days.

minimise   c·x + Σ_t w_t Σ_i d_{i,j(t)} y_it      over calls t, each by a client j(t)
so that    Σ_i y_it = 1 for each call, and x is whole and within its floors and limits
in SCRFL   Σ_{t in a day} y_it ≤ x_i for each day, and w_t = 1 / days
in URFL    y_it ≤ x_i, with one call a client, and w_t the share of days on which it calls

With missing routes, x must also be able to serve every other day, or it would have no worst case.
"""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from rflviz.analysis.pipeline import share
from rflviz.core.arrays import UNIT_TOLERANCE, Floats, Ints
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.core.shortage import Undecided, least_supply
from rflviz.core.solver import Entries, Program, Solution, Status, unit_of
from rflviz.core.transport import serve

# Past this many flows HiGHS is too slow, and the choice is narrowed to promising facilities.
_MAX_FLOWS = 60_000
_DEAREST = 1e6  # vast amounts are cut down to so many units, which only weakens the bound
# Costed even when time has run out: so many days, or fewer if they hold so many calls.
_FEWEST_DAYS, _FEWEST_CALLS = 10, 2_000


@dataclass(frozen=True, eq=False)
class AveragePlan:
    supply: Floats
    days: int  # how many days there was time to compare plans on
    proven: bool  # no plan is cheaper on these days by more than the budget's gap


@dataclass(frozen=True, eq=False)
class _Calls:
    """One row a group of calls that draws on the supply together."""

    clients: Ints
    weights: Floats


def best_on_average(problem: Problem, days: Ints, rival: Floats, budget: Budget) -> AveragePlan:
    """The best plan found for these days (one row of k clients each). `rival` wins a tie."""
    calls = _calls(problem, days)
    candidates = [rival, _guess(problem, calls)]
    sites = np.arange(problem.n)
    if problem.n * calls.clients.size > _MAX_FLOWS:
        sites = np.flatnonzero(np.sum(candidates, axis=0))
    lower = -math.inf
    if len(sites) * calls.clients.size <= _MAX_FLOWS:
        found, bound = _solve(problem, calls, sites, share(budget, 0.6))
        candidates += found
        lower = bound if len(sites) == problem.n else lower
    candidates[1:] = [x for x in candidates[1:] if problem.surely_serves(x, share(budget, 0.3))]
    costs = costs_on(problem, candidates, days, budget)
    means, tried = costs.mean(axis=0), len(costs)
    best = int(np.argmax(means <= means.min() * (1 + 1e-9)))
    proven = tried == len(days) and means[best] * (1 - budget.gap - 1e-7) <= lower
    return AveragePlan(candidates[best], tried, bool(proven))


def costs_on(
    problem: Problem, supplies: Sequence[Floats], days: Iterable[Ints], budget: Budget
) -> Floats:
    """Total costs, one row a day and one column a supply. Late days are left out if time ends."""
    rows = []
    for day in days:
        rows.append([problem.cost_of(x) + serve(problem, x, day.tolist()).cost for x in supplies])
        if budget.expired and len(rows) >= min(_FEWEST_DAYS, _FEWEST_CALLS // problem.k):
            break
    return np.array(rows)


def _calls(problem: Problem, days: Ints) -> _Calls:
    if problem.model is Model.SCRFL:
        return _Calls(days, np.full(days.shape, 1 / len(days)))
    clients, times = np.unique(days, return_counts=True)
    return _Calls(clients[:, None], times[:, None] / len(days))


def _solve(
    problem: Problem, calls: _Calls, sites: Ints, budget: Budget
) -> tuple[list[Floats], float]:
    """The whole supplies found at these sites, and a lower bound on every such supply's cost."""
    service = problem.distances[sites][:, calls.clients] * calls.weights
    unit = unit_of(float((problem.costs[sites, None, None] * calls.weights + service).min(0).sum()))
    groups, size = calls.clients.shape
    program = Program(presolve="off")
    floor, most = problem.least[sites], problem.most_useful[sites]
    stock = program.add_columns(np.minimum(problem.costs[sites] / unit, _DEAREST), floor, most)
    routed = True if problem.routes is None else problem.routes[sites][:, calls.clients]
    flow = program.add_columns(
        np.minimum(service / unit, _DEAREST), upper=np.where(routed, np.inf, 0)
    )
    each_call = np.arange(groups * size).reshape(groups, size)
    program.add_rows(each_call.size, 1.0, 1.0, Entries.of((each_call, flow, 1.0)))
    draws = np.arange(len(sites) * groups).reshape(-1, groups)
    within_stock = Entries.of((draws[..., None], flow, 1.0), (draws, stock[:, None], -1.0))
    program.add_rows(draws.size, -math.inf, 0.0, within_stock)
    bound = -math.inf
    with suppress(Undecided):
        while True:
            solution = _whole_solution(program, stock, budget)
            bound = max(bound, solution.bound * unit)
            if solution.values is None:
                break
            supply = np.zeros(problem.n)
            supply[sites] = solution.values[stock].round() + 0.0
            shortage = problem.shortage(supply, budget)
            if shortage is None or problem.routes is None:
                return [supply], bound
            least = least_supply(problem.routes, shortage.facilities, problem.callers)
            program.add_rows(
                1, least, math.inf, Entries.of((0, stock[shortage.facilities[sites]], 1))
            )
    return [], bound


def _whole_solution(program: Program, stock: Ints, budget: Budget) -> Solution:
    """Try the relaxation first: it is often whole already, and far quicker."""
    relaxed = program.solve(budget)
    if relaxed.status is not Status.OPTIMAL or relaxed.values is None:
        return relaxed
    units = relaxed.values[stock]
    if np.abs(units - units.round()).max() <= UNIT_TOLERANCE:
        return relaxed
    program.make_whole(stock)
    whole = program.solve(budget)
    return replace(whole, bound=max(whole.bound, relaxed.bound))


def _guess(problem: Problem, calls: _Calls) -> Floats:
    """A quick plan for when the program is too large, or runs out of time."""
    demand = np.zeros(problem.m)
    np.add.at(demand, calls.clients, calls.weights)
    deal = _open_greedily if problem.model is Model.URFL else _stock_in_proportion
    return np.maximum(deal(problem, demand), problem.least)


def _open_greedily(problem: Problem, demand: Floats) -> Floats:
    supply, nearest, service = np.zeros(problem.n), np.full(problem.m, np.inf), math.inf
    while True:
        after = np.minimum(problem.distances, nearest) @ demand
        best = int(np.argmin(problem.costs + after))
        if supply[best] or problem.costs[best] + after[best] >= service:
            return supply
        supply[best], service = 1.0, after[best]
        nearest = np.minimum(nearest, problem.distances[best])


def _stock_in_proportion(problem: Problem, demand: Floats) -> Floats:
    """Deal k units, each to the facility furthest short of its own clients' mean demand."""
    most = problem.most_useful
    delivered = np.where(most[:, None] > 0, problem.costs[:, None] + problem.distances, np.inf)
    wanted = np.bincount(delivered.argmin(axis=0), demand, minlength=problem.n)
    supply = np.minimum(np.floor(wanted), most)
    for _ in range(problem.k - int(supply.sum())):
        supply[np.argmax(np.where(supply < most, wanted - supply, -np.inf))] += 1
    return supply
