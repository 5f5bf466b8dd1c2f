"""The static LP without y, over some of its rows and columns. See docs/static-lp.md.

Client j draws up to η_i from facility i's pool, and λ_ij that is stocked for it alone.

    min   Σ_i c_i (kη_i + Σ_j λ_ij + s_i) + kμ + Σ_j ω_j
    s.t.  Σ_i η_i + Σ_i λ_ij ≥ 1                                          cover
          the floor of i ≤ kη_i + Σ_j λ_ij + s_i ≤ its limit              limit
          μ + ω_j + Σ_i (R − d_ij)⁺ η_i + Σ_i (R − d_ij) λ_ij ≥ R         cut, for any R ≥ 0

s_i is stock that must be kept and is not used. URFL has no λ, and pays c_i η_i for a pool.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rflviz.core.arrays import Floats, Ints, Mask
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import Entries, Program
from rflviz.paper.policy import rivals

_IDLE_ROUNDS = 2


@dataclass(frozen=True, eq=False)
class Pairs:
    """Some pairs of a facility and a client."""

    facilities: Ints
    clients: Ints


@dataclass(frozen=True, eq=False)
class Point:
    """A solution. It is a valid policy, but may understate what its clients pay."""

    pools: Floats  # η
    pairs: Pairs
    private: Floats  # λ, one a pair
    allowed: Floats  # μ + ω


@dataclass(frozen=True, eq=False)
class Prices:
    """The duals, summed into those of the paper's LP."""

    offers: Floats  # of each client's unit
    weights: Floats  # of each client's cost
    rents: Floats  # of each facility's limit, or below 0, of its floor


class Master:
    """The LP in HiGHS, with a record of what each row and column stands for."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._program = program = Program(
            presolve="off", primal_feasibility_tolerance=1e-9, dual_feasibility_tolerance=1e-9
        )
        n, m = problem.n, problem.m
        # One column stands for Σ η, which keeps the m cover rows short.
        self._mu, pooled = program.add_columns([problem.k, 0.0])
        self._omega = program.add_columns(np.ones(m))
        self._cover = program.add_rows(m, 1.0, math.inf, Entries.of((np.arange(m), pooled, 1.0)))
        self._pooled = program.add_rows(1, 0.0, 0.0, Entries.of((0, [pooled], -1.0)))
        limits = math.inf if problem.limits is None else problem.limits
        kept = np.flatnonzero(problem.least)
        unused = Entries.of((kept, program.add_columns(problem.costs[kept]), 1.0))
        floors = np.where(problem.least > 0, problem.least, -math.inf)
        self._limit = program.add_rows(n, floors, limits, unused)
        self._least_rents = np.where(problem.least > 0, -problem.costs, 0.0)
        self._first_cut = m + 1 + n

        none = np.empty(0, dtype=np.intp)
        self.facilities = self._eta = self._lambda = self._cut_clients = self._idle = none
        self._pairs = Pairs(none, none)
        self._has_pair = np.zeros((n, m), dtype=bool)
        self._reaches = np.empty(0)
        self._value = -math.inf

    def add_pools(self, facilities: Ints) -> int:
        """Add η for each of these facilities, which must be new. Return their number."""
        problem, new, k = self._problem, np.arange(len(facilities)), rivals(self._problem)
        gains = self._reaches - problem.distances[np.ix_(facilities, self._cut_clients)]
        pools, cuts = np.nonzero(gains > 0)
        entries = Entries.of(
            (self._first_cut + cuts, pools, gains[pools, cuts]),
            (self._pooled, new, 1.0),
            (self._limit[facilities], new, k),
        )
        columns = self._program.add_columns(k * problem.costs[facilities], entries=entries)
        self._eta = np.append(self._eta, columns)
        self.facilities = np.append(self.facilities, facilities)
        return len(new)

    def add_private(self, pairs: Pairs) -> int:
        """Add λ for each of these pairs that has none. Return their number."""
        fresh = ~self._has_pair[pairs.facilities, pairs.clients]
        i, j, new = pairs.facilities[fresh], pairs.clients[fresh], np.arange(fresh.sum())
        own, cuts = _matches(j, self._cut_clients, self._problem.m)
        entries = Entries.of(
            (self._first_cut + cuts, own, self._reaches[cuts] - self._problem.distances[i, j][own]),
            (self._cover[j], new, 1.0),
            (self._limit[i], new, 1.0),
        )
        columns = self._program.add_columns(self._problem.costs[i], entries=entries)
        self._lambda = np.append(self._lambda, columns)
        self._pairs = Pairs(np.append(self._pairs.facilities, i), np.append(self._pairs.clients, j))
        self._has_pair[i, j] = True
        return len(new)

    def add_cuts(self, clients: Ints, reaches: Floats) -> int:
        """Add each client's cut for R = its reach, unless it is there. Return their number."""
        fresh = ~np.isin(clients + 1j * reaches, self._cut_clients + 1j * self._reaches)
        clients, reaches, new = clients[fresh], reaches[fresh], np.arange(fresh.sum())
        distances, pairs = self._problem.distances, self._pairs
        gains = reaches - distances[np.ix_(self.facilities, clients)]
        pools, cuts = np.nonzero(gains > 0)
        rows, own = _matches(clients, pairs.clients, self._problem.m)
        entries = Entries.of(
            (new, self._mu, 1.0),
            (new, self._omega[clients], 1.0),
            (cuts, self._eta[pools], gains[pools, cuts]),
            (
                rows,
                self._lambda[own],
                reaches[rows] - distances[pairs.facilities[own], clients[rows]],
            ),
        )
        self._program.add_rows(len(new), reaches, math.inf, entries)
        self._cut_clients = np.append(self._cut_clients, clients)
        self._reaches = np.append(self._reaches, reaches)
        self._idle = np.append(self._idle, np.zeros_like(new))
        return len(new)

    def solve(self, budget: Budget) -> tuple[Point, Prices] | None:
        """Solve from the last basis, and drop the cuts that have long been slack."""
        solution = self._program.solve(budget)
        if solution.values is None or solution.duals is None:
            return None
        point, prices = self._point(solution.values), self._prices(solution.duals)
        self._idle = np.where(self._slack(point), self._idle + 1, 0)
        # Dropping cuts while the value stands still could go round in circles.
        if solution.bound > self._value * (1 + 1e-9):
            self._drop(self._idle > _IDLE_ROUNDS)
        self._value = solution.bound
        return point, prices

    def _point(self, values: Floats) -> Point:
        values = np.where(values > 1e-12, values, 0.0)
        pools = np.bincount(self.facilities, values[self._eta], self._problem.n).astype(float)
        return Point(
            pools, self._pairs, values[self._lambda], values[self._mu] + values[self._omega]
        )

    def _prices(self, duals: Floats) -> Prices:
        m, cuts = self._problem.m, np.maximum(duals[self._first_cut :], 0.0)
        return Prices(
            offers=duals[self._cover] + np.bincount(self._cut_clients, cuts * self._reaches, m),
            weights=np.bincount(self._cut_clients, cuts, m).astype(float),
            rents=np.maximum(-duals[self._limit], self._least_rents),
        )

    def _slack(self, point: Point) -> Mask:
        clients, used = self._cut_clients, np.flatnonzero(point.pools)
        need, paid = private_part(self._problem, point)
        gains = np.maximum(self._reaches - self._problem.distances[np.ix_(used, clients)], 0.0)
        claimed = paid[clients] + self._reaches * need[clients] - point.pools[used] @ gains
        return np.asarray(point.allowed[clients] > claimed + 1e-6)

    def _drop(self, cuts: Mask) -> None:
        self._program.delete_rows(self._first_cut + np.flatnonzero(cuts))
        self._cut_clients = self._cut_clients[~cuts]
        self._reaches, self._idle = self._reaches[~cuts], self._idle[~cuts]


def private_part(problem: Problem, point: Point) -> tuple[Floats, Floats]:
    """What each client still needs after its λ, and what fetching its λ costs."""
    i, j = point.pairs.facilities, point.pairs.clients
    paid = np.bincount(j, point.private * problem.distances[i, j], problem.m)
    return (1.0 - np.bincount(j, point.private, problem.m)).astype(float), paid.astype(float)


def _matches(left: Ints, right: Ints, size: int) -> tuple[Ints, Ints]:
    """Every (a, b) with left[a] = right[b], for values below `size`."""
    choose = sparse.eye_array(size, format="csr")
    found = (choose[left] @ choose[right].T).tocoo()
    return found.row, found.col
