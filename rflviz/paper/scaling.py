"""Money in a unit that suits the solver's absolute tolerances."""

from dataclasses import replace

import numpy as np

from rflviz.core.problem import Problem
from rflviz.core.solver import unit_of
from rflviz.paper.policy import StaticPolicy

# Lowering a prohibitive price to this keeps every lower bound true, and the solver stable.
_PROHIBITIVE = 1e8


def rescaled(problem: Problem, known: StaticPolicy) -> tuple[Problem, float]:
    """The problem in a unit near what one client costs, and that unit."""
    unit = unit_of((known.lower or known.total) / problem.k)
    costs = np.minimum(problem.costs / unit, _PROHIBITIVE)
    distances = np.minimum(problem.distances / unit, _PROHIBITIVE)
    return replace(problem, costs=costs, distances=distances), unit
