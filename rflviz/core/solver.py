"""The one door to HiGHS, for programs built here and for those written in cvxpy.

HiGHS's tolerances are absolute, so divide money by `unit_of(...)` before it goes in.
"""

import math
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from rflviz.core.arrays import Floats, Ints
from rflviz.core.budget import Budget
from rflviz.core.errors import SolverError

# Hold this while building a cvxpy problem too: cvxpy numbers its objects with a global counter.
CVXPY_LOCK = threading.RLock()

# The tolerance of a precise program, on amounts of about 1.
PRECISION = 1e-9

_THREADS = 1
_POLL_SECONDS = 0.01


class Status(Enum):
    OPTIMAL = "optimal"  # for an integer program: within the budget's gap
    STOPPED = "stopped"
    INFEASIBLE = "infeasible"


_STATUSES = {
    highspy.HighsModelStatus.kOptimal: Status.OPTIMAL,
    highspy.HighsModelStatus.kTimeLimit: Status.STOPPED,
    highspy.HighsModelStatus.kInterrupt: Status.STOPPED,
    highspy.HighsModelStatus.kInfeasible: Status.INFEASIBLE,
}
_CVXPY_STATUSES = {
    "optimal": Status.OPTIMAL,
    "user_limit": Status.STOPPED,
    "infeasible": Status.INFEASIBLE,
}


@dataclass(frozen=True, eq=False)
class Solution:
    """What one run of a minimisation proved."""

    status: Status
    bound: float  # no solution costs less; −inf if nothing is proven, inf if there is none
    values: Floats | None = None  # a feasible point, if one was found
    duals: Floats | None = None  # one a row, at an LP's optimum; ≥ 0 on a lower limit


@dataclass(frozen=True, eq=False)
class Entries:
    """Coefficients of a matrix, each with its row and column. No place may come twice."""

    rows: Ints
    columns: Ints
    values: Floats

    @classmethod
    def of(cls, *blocks: tuple[ArrayLike, ArrayLike, ArrayLike]) -> "Entries":
        """Join blocks of (rows, columns, values), whose three parts are broadcast together."""
        spread = [np.broadcast_arrays(*block) for block in blocks]
        rows, columns, values = (
            np.concatenate([part.ravel() for part in parts]) for parts in zip(*spread, strict=True)
        )
        return cls(rows.astype(np.intp), columns.astype(np.intp), values.astype(float))


class Program:
    """A linear or integer minimisation. It may grow between runs, and each run starts warm.

    Keywords are HiGHS's own options. Use a program from one thread at a time.
    """

    def __init__(self, **options: str | float | bool) -> None:
        self._highs = highspy.Highs()
        self._whole = False
        self.set_options(output_flag=False, threads=_THREADS, **options)

    @classmethod
    def precise(cls, **options: str | float | bool) -> "Program":
        """A program for many small runs, with tolerances a hundred times finer than usual."""
        tolerances = {f"{side}_feasibility_tolerance": PRECISION for side in ("primal", "dual")}
        return cls(presolve="off", **tolerances, **options)

    def set_options(self, **options: str | float | bool) -> None:
        for name, value in options.items():
            _expect(self._highs.setOptionValue(name, value), f"the option {name}")

    def add_columns(
        self,
        costs: ArrayLike,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        entries: Entries | None = None,
    ) -> Ints:
        """Add one variable a cost, and return their indices in the shape of `costs`.

        `entries` places them in rows that exist already, and counts the new columns from 0.
        """
        shape, first = np.shape(costs), self._highs.getNumCol()
        count = math.prod(shape)
        entries = entries or _NO_ENTRIES
        matrix = _compress(count, entries.columns, entries.rows, entries.values)
        terms = (_spread(part, shape) for part in (costs, lower, upper))
        _expect(self._highs.addCols(count, *terms, *matrix), "the columns")
        return np.arange(first, first + count).reshape(shape)

    def add_rows(self, count: int, lower: ArrayLike, upper: ArrayLike, entries: Entries) -> Ints:
        """Add rows lower ≤ a·x ≤ upper, which `entries` counts from 0. Return their indices."""
        first = self._highs.getNumRow()
        matrix = _compress(count, entries.rows, entries.columns, entries.values)
        limits = (_spread(part, (count,)) for part in (lower, upper))
        _expect(self._highs.addRows(count, *limits, *matrix), "the rows")
        return np.arange(first, first + count)

    def delete_rows(self, rows: Ints) -> None:
        """Delete these rows, given in rising order. Later rows move up."""
        _expect(self._highs.deleteRows(len(rows), rows.astype(np.int32)), "the deletion")

    def set_bounds(self, columns: Ints, lower: ArrayLike, upper: ArrayLike) -> None:
        limits = (_spread(part, columns.shape) for part in (lower, upper))
        self._highs.changeColsBounds(columns.size, columns.ravel().astype(np.int32), *limits)

    def make_whole(self, columns: Ints) -> None:
        kinds = np.full(columns.size, highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        self._highs.changeColsIntegrality(columns.size, columns.ravel().astype(np.int32), kinds)
        self._whole = True

    def solve(self, budget: Budget) -> Solution:
        if budget.expired:
            return Solution(Status.STOPPED, -math.inf)
        status = self._run(budget)
        if status is None:
            # A warm start can leave the simplex method in numerical trouble that a cold one avoids.
            self._highs.clearSolver()
            status = self._run(budget)
        if status is None:
            raise SolverError(f"HiGHS ended with the status {self._highs.getModelStatus().name}.")
        if status is Status.INFEASIBLE:
            return Solution(status, math.inf)
        return self._whole_solution(status) if self._whole else self._linear_solution(status)

    def _run(self, budget: Budget) -> Status | None:
        highs = self._highs
        if self._whole:
            self.set_options(time_limit=budget.remaining, mip_rel_gap=budget.gap, mip_abs_gap=0.0)
        else:
            # An LP's time limit is measured on a clock that adds up all its runs.
            self.set_options(time_limit=highs.getRunTime() + budget.remaining)
        with _own_pool():
            if budget.stopped is None:
                highs.run()
            else:
                self._run_until_stopped(budget)
        return _STATUSES.get(highs.getModelStatus())

    def _run_until_stopped(self, budget: Budget) -> None:
        highs, next_poll, expired = self._highs, time.monotonic() + _POLL_SECONDS, False

        def poll(event: Any) -> None:
            nonlocal next_poll, expired
            if not expired and time.monotonic() >= next_poll:
                next_poll, expired = time.monotonic() + _POLL_SECONDS, budget.expired
            event.interrupt(expired)

        hooks = (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt)
        for hook in hooks:
            hook.subscribe(poll)
        try:
            highs.run()
        finally:
            for hook in hooks:
                hook.unsubscribe(poll)

    def _linear_solution(self, status: Status) -> Solution:
        if status is not Status.OPTIMAL:
            return Solution(status, -math.inf)
        found = self._highs.getSolution()
        values, duals = np.array(found.col_value), np.array(found.row_dual)
        return Solution(status, self._highs.getObjectiveValue(), values, duals)

    def _whole_solution(self, status: Status) -> Solution:
        info = self._highs.getInfo()
        feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        values = np.array(self._highs.getSolution().col_value) if feasible else None
        # "Optimal" only means within the gap, so the proof is the dual bound, not the objective.
        return Solution(status, info.mip_dual_bound if info.valid else -math.inf, values)


def solve_cvxpy(problem: Any, budget: Budget, **options: str | float | bool) -> Status:
    """Solve a cvxpy LP. Its variables hold a solution only if the status is OPTIMAL.

    At a time limit cvxpy may fill them with zeros. It also gives no way to interrupt a run, so
    `budget.stopped` is only asked beforehand: use a Program for anything long.
    """
    import cvxpy

    with CVXPY_LOCK, _own_pool(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")
        if budget.expired:
            return Status.STOPPED
        options = {"threads": _THREADS, "time_limit": budget.remaining, **options}
        try:
            problem.solve(solver=cvxpy.HIGHS, highs_options={"output_flag": False, **options})
        except (cvxpy.SolverError, ValueError) as error:
            raise SolverError(f"HiGHS failed: {error}") from error
    if problem.status not in _CVXPY_STATUSES:
        raise SolverError(f"HiGHS ended with the status {problem.status}.")
    return _CVXPY_STATUSES[problem.status]


def unit_of(typical: float) -> float:
    """The power of two next above a typical amount. Dividing by it loses no digit."""
    return math.ldexp(1.0, math.frexp(typical)[1]) if typical > 0 else 1.0


_NO_ENTRIES = Entries(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0))


@contextmanager
def _own_pool() -> Iterator[None]:
    """Neither inherit a pool of threads from the caller's own use of HiGHS, nor leave one.

    HiGHS keeps a pool for each calling thread, and fails a run that asks for another size.
    """
    highspy.Highs.resetGlobalScheduler(False)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(False)


def _spread(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    spread = np.empty(shape)
    spread[...] = values
    return spread.ravel()


def _compress(count: int, major: Ints, minor: Ints, values: Floats) -> tuple[int, Any, Any, Floats]:
    order = np.argsort(major, kind="stable")
    starts = np.searchsorted(major[order], np.arange(count))
    return len(order), starts.astype(np.int32), minor[order].astype(np.int32), values[order]


def _expect(status: Any, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"HiGHS refused {what}.")
