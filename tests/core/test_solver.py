"""What users of cvxpy and HiGHS report, and what the door to the solver does about it."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product

import cvxpy
import numpy as np
import pytest

from rflviz.core import solver
from rflviz.core.budget import Budget
from rflviz.core.errors import SolverError
from rflviz.core.solver import Entries, Program, Status, solve_cvxpy
from tests.search.problems import stopping_after


class Instant(Budget):
    """Not yet over when a run begins, so that it is HiGHS that meets the limit."""

    remaining = 1e-9


def covering(rows, columns, whole=False):
    """min c·x with A x ≥ half of A's row sums and 0 ≤ x ≤ 1."""
    rng = np.random.default_rng(0)
    costs, matrix = rng.uniform(1, 2, columns), rng.random((rows, columns))
    program, needs = Program(), matrix.sum(axis=1) / 2
    x = program.add_columns(costs, 0.0, 1.0)
    program.add_rows(rows, needs, np.inf, Entries.of((np.arange(rows)[:, None], x, matrix)))
    if whole:
        program.make_whole(x)
    return program, costs, matrix, needs


def test_cvxpy_at_its_time_limit_is_not_taken_for_a_solution():
    _, costs, matrix, needs = covering(60, 80)
    x = cvxpy.Variable(80, bounds=[0, 1])
    problem = cvxpy.Problem(cvxpy.Minimize(costs @ x), [matrix @ x >= needs])
    assert solve_cvxpy(problem, Instant()) is Status.STOPPED
    assert solve_cvxpy(problem, Budget()) is Status.OPTIMAL
    assert (matrix @ x.value >= needs - 1e-6).all()


def test_optimal_within_a_gap_takes_its_bound_from_the_dual():
    program, costs, matrix, needs = covering(8, 14, whole=True)
    points = np.array(list(product((0, 1), repeat=14)))
    truth = (points @ costs)[(points @ matrix.T >= needs).all(axis=1)].min()
    rough = program.solve(Budget(gap=0.5))
    assert rough.status is Status.OPTIMAL
    assert rough.bound < truth - 0.01 < costs @ rough.values
    assert program.solve(Budget(gap=0)).bound == pytest.approx(truth)


@pytest.mark.parametrize("whole", [False, True])
def test_a_time_limit_proves_nothing_and_gives_no_infeasible_point(whole):
    program, _, matrix, needs = covering(60, 80, whole)
    solution = program.solve(Instant())
    assert solution.status is Status.STOPPED
    assert solution.bound <= covering(60, 80)[0].solve(Budget()).bound
    assert solution.values is None or (matrix @ solution.values >= needs - 1e-6).all()


@pytest.mark.parametrize("whole", [False, True])
def test_a_run_is_stopped_from_within_and_can_be_run_again(monkeypatch, whole):
    monkeypatch.setattr(solver, "_POLL_SECONDS", 0)
    program = covering(30, 40, whole)[0]
    assert program.solve(stopping_after(2)).status is Status.STOPPED
    assert program.solve(replace(stopping_after(math.inf), gap=0.2)).status is Status.OPTIMAL


def test_highs_prints_nothing(capfd):
    covering(8, 14, whole=True)[0].solve(Budget())
    x = cvxpy.Variable(nonneg=True)
    solve_cvxpy(cvxpy.Problem(cvxpy.Minimize(x), [x >= 1]), Budget())
    assert capfd.readouterr() == ("", "")


def test_an_infeasible_program_has_no_values_and_an_unbounded_one_is_an_error():
    program = covering(3, 4)[0]
    program.set_bounds(np.arange(4), 0.0, 0.1)
    solution = program.solve(Budget())
    assert (solution.status, solution.bound, solution.values) == (Status.INFEASIBLE, math.inf, None)
    unbounded = Program()
    unbounded.add_columns([-1.0])
    with pytest.raises(SolverError, match="Unbounded"):
        unbounded.solve(Budget())


def solve_their_own(threads):
    x = cvxpy.Variable(nonneg=True)
    return cvxpy.Problem(cvxpy.Minimize(x), [x >= 3]).solve(solver=cvxpy.HIGHS, threads=threads)


def solve_a_program():
    return covering(8, 14, whole=True)[0].solve(Budget()).status


def solve_through_cvxpy():
    x = cvxpy.Variable(nonneg=True)
    return solve_cvxpy(cvxpy.Problem(cvxpy.Minimize(x), [x >= 1]), Budget())


@pytest.mark.parametrize("ours", [solve_a_program, solve_through_cvxpy])
@pytest.mark.parametrize("ours_first", [False, True])
def test_a_notebook_can_use_highs_with_its_own_number_of_threads(ours, ours_first):
    turns = [(lambda: solve_their_own(threads=2), 3), (ours, Status.OPTIMAL)]
    # HiGHS keeps a pool for each calling thread, so a new thread is as a new notebook.
    with ThreadPoolExecutor(1) as notebook:
        for solve, expected in 2 * (turns[::-1] if ours_first else turns):
            assert notebook.submit(solve).result() == expected
