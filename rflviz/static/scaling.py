"""Money in a unit that suits the solver's absolute tolerances."""

from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.problem import Problem
from rflviz.core.solver import unit_of
from rflviz.paper.policy import without_noise

# Data often marks a missing road with a huge distance. Capping it keeps lower bounds true.
_PROHIBITIVE = 1e6
_SLIVER = 1e-4


@dataclass(frozen=True, eq=False)
class Scaled:
    problem: Problem
    unit: float
    sunk: float = 0.0  # the cost of kept stock that no day can use, which is left out

    def in_money(self, total: float) -> float:
        return total * self.unit + self.sunk

    @property
    def affordable(self) -> Mask:
        """The pairs whose distance was not capped."""
        return self.problem.distances < _PROHIBITIVE

    def without_slivers(self, shares: Floats) -> Floats:
        """Drop the tiny shares that were affordable only because their distance was capped."""
        slivers = ~self.affordable & (shares < _SLIVER)
        return without_noise(np.where(slivers, 0.0, shares))


def rescaled(problem: Problem, total: float) -> Scaled:
    """The problem in a unit near what one client costs, given a guess at the total."""
    floor, sunk = problem.floor, 0.0
    if floor is not None:
        sunk = problem.cost_of(np.maximum(floor - problem.callers, 0.0))
        floor = np.minimum(floor, problem.callers)
    unit = unit_of((total - sunk if total > sunk else total) / problem.k)
    costs = np.minimum(problem.costs / unit, _PROHIBITIVE)
    distances = np.minimum(problem.distances / unit, _PROHIBITIVE)
    return Scaled(replace(problem, costs=costs, distances=distances, floor=floor), unit, sunk)
