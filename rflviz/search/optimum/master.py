"""The master LP: min c·x + θ, with θ above every cut found so far. It bounds the optimum below."""

import math
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.shortage import SLIVER, least_supply
from rflviz.core.solver import PRECISION, Entries, Program, Status, unit_of
from rflviz.core.transport import usable_supply
from rflviz.search.adversary.prices import Cuts, climb, corners

_STEEPEST = 1e6  # prices and costs beyond so many units are cut down, which only weakens the bound
_MOST_STORED = 500_000
_ROWS_AT_ONCE = 12
_IDLE_RUNS = 15


@dataclass(frozen=True, eq=False)
class Region:
    """Limits on the supply at each facility and, in the last place, on its total."""

    low: Floats
    high: Floats

    @classmethod
    def of(cls, problem: Problem) -> "Region":
        most = problem.most_useful
        return cls(np.append(problem.least, problem.k), np.append(most, most.sum()))


@dataclass(frozen=True, eq=False)
class Vertex:
    """A proven bound for a region, and the supply that looks best in it, if that was found."""

    bound: float
    supply: Floats | None = None


class Master:
    """A pool of cuts, and an LP that holds those that have mattered lately."""

    def __init__(self, problem: Problem, typical_total: float, cuts: Cuts) -> None:
        self.problem, self.cuts = problem, cuts
        self._unit = unit_of(typical_total / problem.k)
        self._costs = np.minimum(problem.costs, _STEEPEST * self._unit)
        # A cut made from vast distances would lose all its digits when it is evaluated.
        cap = _STEEPEST * self._unit
        self.capped = bool(problem.distances.max() > cap)
        self.distances = np.minimum(problem.distances, cap) if self.capped else problem.distances
        self._corners: Floats | None = None
        self._rows, self._idle = Cuts.none(problem.n), np.zeros(0)
        self._hard: Mask = np.zeros(0, dtype=bool)  # rows without θ, which missing routes call for
        # Devex pricing, and no scaling, spare HiGHS a fresh start after each new row.
        self._lp = Program.precise(simplex_dual_edge_weight_strategy=1, simplex_scale_strategy=0)
        self._limited = self._lp.add_columns(np.append(self._costs / self._unit, 0.0))
        self._theta = self._lp.add_columns([1.0])
        signs = np.append(np.ones(problem.n), -1.0)
        self._lp.add_rows(1, 0.0, 0.0, Entries.of((0, self._limited, signs)))

    @property
    def size(self) -> int:
        """How many numbers the LP holds."""
        return self._rows.prices.size

    def estimate(self, supply: Floats) -> float:
        """What the cuts say that this supply costs in all. The truth may be more, never less."""
        return float(self.problem.cost_of(supply) + self.cuts.at(supply).max(initial=0))

    def learn(self, found: Cuts, supply: Floats) -> None:
        """Keep the few distinct cuts that are highest at this supply, unless they are known."""
        heights, known = found.at(supply), np.sort(np.append(self.cuts.at(supply), [0, np.inf]))
        order = np.argsort(-heights, kind="stable")
        distinct = np.diff(heights[order], prepend=np.inf) < -1e-12 * heights[order]
        above = known[np.searchsorted(known, heights[order] * (1 - 1e-12))]
        new = (above > heights[order] * (1 + 1e-12)) & (heights[order] > 0.95 * known[-2])
        kept = found[order[distinct & new][:_ROWS_AT_ONCE]]
        self.cuts = (self.cuts + kept)[-(_MOST_STORED // self.problem.n) :]

    def probe(self, supply: Floats, starts: int, rounds: int, budget: Budget) -> None:
        """Look for worse scenarios, from the prices that hurt this supply most so far."""
        self._climb(supply, self.cuts.highest(supply, starts).prices, rounds, budget)

    def probe_widely(self, supply: Floats, starts: int, budget: Budget) -> None:
        """Look for worse scenarios, from crowds all over the map."""
        if self._corners is None:
            self._corners = corners(self.distances, 48)
        self._climb(supply, self._corners[:starts], 4, budget)
        # Each call starts where the last left off, so that a few starts at a time cover the map.
        self._corners = np.roll(self._corners, -starts, axis=0)

    def _climb(self, supply: Floats, starts: Floats, rounds: int, budget: Budget) -> None:
        problem = self.problem
        stock = usable_supply(problem, supply, problem.k)
        self.learn(climb(self.distances, problem.k, stock, starts, rounds, budget), supply)

    def solve(self, region: Region, budget: Budget, enough: float = math.inf) -> Vertex:
        """Minimise over a region, and stop early once the bound reaches `enough`."""
        self._retire_rows()
        self._lp.set_bounds(self._limited, region.low, region.high)
        bound = 0.0
        while True:
            solution = self._lp.solve(budget)
            if solution.values is None or solution.duals is None:
                return Vertex(math.inf if solution.status is Status.INFEASIBLE else bound)
            self._idle = np.where((solution.duals[1:] > 0) | self._hard, 0, self._idle + 1)
            bound = self._bound(region, solution.duals)
            supply = solution.values[: self.problem.n].clip(region.low[:-1], region.high[:-1])
            if bound >= enough:
                return Vertex(bound)
            if not self._add_rows(supply):
                return Vertex(bound, supply)

    def _bound(self, region: Region, duals: Floats) -> float:
        """The Lagrangian bound, which is true however roughly HiGHS found the multipliers."""
        weights = np.maximum(duals[1:], 0)
        weights /= max(1.0, weights[~self._hard].sum())
        shift = duals[0] * self._unit
        slopes = np.append(self.problem.costs - weights @ self._rows.prices - shift, shift)
        least = np.minimum(slopes * region.low, slopes * region.high).sum()
        return float(weights @ self._rows.values + least)

    def _add_rows(self, supply: Floats) -> bool:
        heights, level = self.cuts.at(supply), self._rows.at(supply).max(initial=0)
        if self._add_needs(self.cuts[np.argsort(-heights)[:_ROWS_AT_ONCE]], supply):
            return True
        above = np.flatnonzero(heights > level + PRECISION * (level + self._costs @ supply))
        if not len(above):
            return False
        rows = self._tamed(self.cuts[above[np.argsort(-heights[above])[:_ROWS_AT_ONCE]]])
        if rows.at(supply).max() <= level + PRECISION * (level + self._costs @ supply) / 2:
            return False
        self._hold(rows, hard=False)
        return True

    def _add_needs(self, cuts: Cuts, supply: Floats) -> bool:
        """Demand enough supply of the places that some clients cannot do without.

        The sets tried are those at which a cut prices a missing route, and the poorest reaches.
        """
        routes = self.problem.routes
        if routes is None:
            return False
        poorest = routes.T[np.argsort(supply @ routes, kind="stable")[: 4 * _ROWS_AT_ONCE]]
        sets = np.unique(np.vstack([cuts.prices > _STEEPEST * self._unit / 2, poorest]), axis=0)
        needs = np.array([least_supply(routes, places, self.problem.k) for places in sets])
        short = sets @ supply < needs - SLIVER
        if short.any():
            self._hold(Cuts(sets[short] * self._unit, needs[short] * self._unit), hard=True)
        return bool(short.any())

    def _hold(self, rows: Cuts, hard: bool) -> None:
        places = np.arange(len(rows))
        slopes = (places[:, None], self._limited[:-1], rows.prices / self._unit)
        entries = Entries.of(slopes, (places, self._theta, float(not hard)))
        self._lp.add_rows(len(rows), rows.values / self._unit, np.inf, entries)
        self._rows, self._idle = self._rows + rows, np.append(self._idle, np.zeros(len(rows)))
        self._hard = np.append(self._hard, np.full(len(rows), hard))

    def _tamed(self, cuts: Cuts) -> Cuts:
        """The worst case is never negative, so a cut that is scaled down stays true."""
        size = np.maximum(cuts.prices.max(axis=1), cuts.values / self.problem.k)
        factor = 1 / np.maximum(size / (_STEEPEST * self._unit), 1.0)
        return Cuts(cuts.prices * factor[:, None], cuts.values * factor)

    def _retire_rows(self) -> None:
        idle = self._idle > _IDLE_RUNS
        if idle.sum() > 40:
            self._lp.delete_rows(1 + np.flatnonzero(idle))
            self._rows, self._idle = self._rows[~idle], self._idle[~idle]
            self._hard = self._hard[~idle]
