"""URFL's LP, with the level μ held between two limits, which makes it far tighter.

    min c·x + kμ + Σ_j ω_j,  with floor ≤ μ ≤ roof and, for each client j,
    ω_j + μ ≥ Σ_i max(d_ij, floor) y_ij   and   ω_j ≥ Σ_i (d_ij − roof)⁺ y_ij.

Both rows hold wherever x is whole and ω_j = (j's distance − μ)⁺. Each client fills up from its
nearest facilities, so y is left out: for a rising g and any radius r,
Σ_i g(d_ij) y_ij ≥ g(r) − Σ_i (g(r) − g(d_ij))⁺ x_i, and such cuts are added as they are broken.

Competing for supply only makes a day dearer, so the LP also bounds SCRFL below. There x is a
facility's first unit, more can be bought, and the worst day θ is held above the master's cuts too.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, fill_nearest
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION, Entries, Program, Status, unit_of
from rflviz.search.adversary.prices import Cuts


@dataclass(frozen=True, eq=False)
class Point:
    """A proven bound, and the last point of the LP. `solved` says that it broke no cut."""

    bound: float
    opening: Floats
    level: float = 0.0
    solved: bool = False
    further: Floats | float = 0.0  # the units beyond each facility's first
    worst_day: float = 0.0

    @property
    def doubt(self) -> Floats:
        """How far each facility is from being either open or empty."""
        return np.minimum(self.opening + self.further, 1 - self.opening)


class LevelLP:
    """The LP for one range of μ. No plan worth having costs more than `upper`."""

    def __init__(self, problem: Problem, floor: float, roof: float, upper: float) -> None:
        self.floor, self.roof = floor, roof
        self._problem, self._unit = problem, unit_of(upper / problem.k)
        self._upper, self._lp = upper, Program.precise(simplex_dual_edge_weight_strategy=1)
        costs = np.minimum(problem.costs, 2 * upper) / self._unit
        self._x = self._lp.add_columns(costs)
        self._mu = self._lp.add_columns([problem.k], floor / self._unit, roof / self._unit)
        self._omega = self._lp.add_columns(np.ones(problem.m))
        self._lp.add_rows(1, 1.0, np.inf, Entries.of((0, self._x, 1.0)))
        if problem.callers > 1:
            self._further = self._lp.add_columns(costs)
            self._theta, competition = self._lp.add_columns([0.0, 1.0])
            parts = (0, self._mu, problem.k), (0, self._omega, 1.0), (0, competition, 1.0)
            self._lp.add_rows(1, 0.0, 0.0, Entries.of(*parts, (0, self._theta, -1.0)))
            units = Entries.of((0, self._x, 1.0), (0, self._further, 1.0))
            self._lp.add_rows(1, problem.k, np.inf, units)
        self._low, self._high = np.zeros(problem.n), np.ones(problem.n)
        self._held: set[tuple[bool, int, float]] = set()

    def solve(
        self, low: Floats, high: Floats, hint: Floats, enough: float, budget: Budget
    ) -> Point:
        """Minimise with low ≤ x ≤ high, from the cuts at `hint`, or stop on reaching `enough`."""
        self.confine(low, high, hint)
        point = Point(0.0, hint)
        while not point.solved and point.bound < enough:
            if (later := self.step(enough, budget)) is None:
                break
            point = later
        return point

    def confine(self, low: Floats, high: Floats, hint: Floats) -> None:
        """Hold x between `low` and `high`, and add the cuts at `hint`."""
        self._low, self._high = low, high
        self._lp.set_bounds(self._x, low, high)
        if self._problem.callers > 1:
            self._lp.set_bounds(self._further, 0.0, (self._problem.most_useful - high) * (high > 0))
        self._add_cuts(hint, self.floor, np.zeros(self._problem.m))

    def step(self, enough: float, budget: Budget) -> Point | None:
        """Minimise once, and add the cuts that this breaks. None if the budget ends first."""
        solution = self._lp.solve(budget)
        if solution.values is None:
            return Point(math.inf, self._low) if solution.status is Status.INFEASIBLE else None
        values, money = solution.values, solution.values * self._unit
        opening, level = values[self._x].clip(self._low, self._high), float(money[self._mu[0]])
        point = Point(solution.bound * self._unit, opening, level)
        if point.bound >= enough or self._add_cuts(opening, level, money[self._omega]):
            return point
        if self._problem.callers > 1:
            further, worst_day = values[self._further].clip(0), float(money[self._theta])
            point = replace(point, further=further, worst_day=worst_day)
        return replace(point, solved=True)

    def hold(self, cuts: Cuts) -> None:
        """Keep the worst day above these cuts. Only where clients compete."""
        # Supply is whole and no day costs less than 0, so no price need pass its cut's value.
        prices = np.minimum(cuts.prices, cuts.values[:, None]) / self._unit
        row, i = np.nonzero(prices)
        units = (row, self._x[i], prices[row, i]), (row, self._further[i], prices[row, i])
        entries = Entries.of(*units, (np.arange(len(cuts)), self._theta, 1.0))
        self._lp.add_rows(len(cuts), cuts.values / self._unit, np.inf, entries)

    def _add_cuts(self, opening: Floats, level: float, omega: Floats) -> bool:
        problem, used = self._problem, opening > 0
        near = np.minimum(problem.distances[used], 2 * self._upper)
        shares = fill_nearest(near, opening[used])
        radius = np.where(shares > PRECISION, near, 0.0).max(axis=0)
        over_level = (shares * np.maximum(near, self.floor)).sum(axis=0) - level
        over_roof = (shares * (near - self.roof).clip(0)).sum(axis=0)
        with_level, breach = over_level > over_roof, np.maximum(over_level, over_roof) - omega
        broken = np.flatnonzero(breach > PRECISION * self._upper / problem.m)
        keys = [
            (bool(with_level[j]), int(j), float(radius[j]))
            for j in broken[np.argsort(-breach[broken], kind="stable")]
        ]
        keys = [key for key in keys if key not in self._held][: 2 * problem.k + 50]
        if not keys:
            return False
        self._held.update(keys)
        clients = np.array([j for _, j, _ in keys])
        lifted, radius = with_level[clients], radius[clients]
        base = np.where(lifted, self.floor, self.roof)
        slopes = (radius - np.maximum(problem.distances[:, clients], base)).clip(0) / self._unit
        right = (np.maximum(radius, base) - np.where(lifted, 0.0, self.roof)) / self._unit
        (i, row), rows = np.nonzero(slopes), np.arange(len(clients))
        terms = (row, self._x[i], slopes[i, row]), (rows, self._omega[clients], 1.0)
        self._lp.add_rows(len(rows), right, np.inf, Entries.of(*terms, (rows[lifted], self._mu, 1)))
        return True
