"""The compact LP of `dense_lp.py`, with variables only for the pairs that may be used."""

import math

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION, Entries, Program


def solve_routed(problem: Problem, routes: Mask, budget: Budget) -> tuple[Floats, float] | None:
    """An optimal y and the LP's value, or None if there is no such policy or time runs out."""
    n, m, (i, j) = problem.n, problem.m, np.nonzero(routes)
    pairs, clients, facilities = np.arange(len(i)), np.arange(m), np.arange(n)
    program = Program(primal_feasibility_tolerance=PRECISION, dual_feasibility_tolerance=PRECISION)
    x = program.add_columns(problem.costs, problem.least, problem.most_useful)
    y = program.add_columns(np.zeros(len(i)))
    mu, omega = program.add_columns([problem.k]), program.add_columns(np.ones(m))
    paid = (j, y, -problem.distances[i, j]), (clients, mu, 1.0), (clients, omega, 1.0)
    program.add_rows(m, 0.0, math.inf, Entries.of(*paid))
    program.add_rows(m, 1.0, 1.0, Entries.of((j, y, 1.0)))
    covers = [x[i]]
    if problem.model is Model.SCRFL:
        eta, lam = program.add_columns(np.zeros(n)), program.add_columns(np.zeros(len(i)))
        stocked = (facilities, x, 1.0), (facilities, eta, -problem.k), (i, lam, -1.0)
        program.add_rows(n, 0.0, math.inf, Entries.of(*stocked))
        covers = [eta[i], lam]
    program.add_rows(len(i), 0.0, math.inf, Entries.of((pairs, covers, 1.0), (pairs, y, -1.0)))
    solution = program.solve(budget)
    if solution.values is None:
        return None
    shares = np.zeros((n, m))
    shares[i, j] = solution.values[y]
    return shares, solution.bound
