"""The paper's compact LPs, written out in cvxpy: (3) for URFL and (5) for SCRFL.

    min   c·x + kμ + Σ_j ω_j
    s.t.  μ + ω_j ≥ Σ_i d_ij y_ij          each client's cost
          Σ_i y_ij ≥ 1                      each client's unit
          x_i ≥ y_ij                        URFL
          x_i ≥ kη_i + Σ_j λ_ij             SCRFL
          η_i + λ_ij ≥ y_ij                 SCRFL

All variables are 0 or more. The paper's shorter LP (6) is not equivalent: see docs/departures.md.
"""

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.core.solver import CVXPY_LOCK, Status, solve_cvxpy


def solve_dense(problem: Problem, budget: Budget) -> tuple[Floats, float] | None:
    """An optimal y and the LP's value, or None if time runs out."""
    import cvxpy as cp

    n, m, k = problem.n, problem.m, problem.k
    with CVXPY_LOCK:
        x, y = cp.Variable(n, nonneg=True), cp.Variable((n, m), nonneg=True)
        mu, omega = cp.Variable(nonneg=True), cp.Variable(m, nonneg=True)
        constraints = [
            mu + omega >= cp.sum(cp.multiply(problem.distances, y), axis=0),
            cp.sum(y, axis=0) >= 1,
        ]
        if problem.model is Model.URFL:
            constraints.append(x[:, None] >= y)
        else:
            eta, lam = cp.Variable(n, nonneg=True), cp.Variable((n, m), nonneg=True)
            constraints += [x >= k * eta + cp.sum(lam, axis=1), eta[:, None] + lam >= y]
        if problem.limits is not None:
            constraints.append(x <= problem.most_useful)
        if problem.floor is not None:
            constraints.append(x >= problem.floor)
        lp = cp.Problem(cp.Minimize(problem.costs @ x + k * mu + cp.sum(omega)), constraints)
        if solve_cvxpy(lp, budget) is not Status.OPTIMAL:
            return None
        return np.asarray(y.value), float(lp.value)
