"""Static-URFL and Static-SCRFL: the cheapest static policy.

Whatever becomes of the solver, the policy returned is valid and its bounds are true. The one
exception is where limits and missing routes leave none: then it sends some client over no route.
"""

import math
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.budget import Budget
from rflviz.core.errors import SolverError
from rflviz.core.problem import Problem
from rflviz.paper.dense_lp import solve_dense
from rflviz.paper.policy import StaticPolicy, policy_of
from rflviz.static.first_policy import first_policy, one_pool
from rflviz.static.growing_lp import Progress, grow, shares_of
from rflviz.static.routed_lp import solve_routed
from rflviz.static.scaling import Scaled, rescaled
from rflviz.static.tie_break import prefer_short_trips

EVERYDAY_PAIRS = 2_500
# Below this the answer comes so soon that a rough policy before it would only flicker.
_SLOW_PAIRS = 50_000
_MOST_ROUTED_PAIRS = 200_000
_REPORT_SECONDS = 1.0
# Turning the last solution into a policy takes about this long, so the solver stops that early.
_FINISH_SECONDS_A_PAIR = 2.5e-7


def solve_static(problem: Problem, budget: Budget) -> StaticPolicy:
    """The best static policy, or a valid one with true bounds if time runs out."""
    return deque(_policies(problem, budget, math.inf), maxlen=1)[0]


def static_policies(
    problem: Problem, budget: Budget, direct: bool = False
) -> Iterator[StaticPolicy]:
    """Valid policies with ever closer bounds. At everyday sizes there is one: the best.

    With `direct`, the same LP goes to HiGHS without cvxpy, which is quicker.
    """
    return _policies(problem, budget, _REPORT_SECONDS, direct)


def _policies(
    problem: Problem, budget: Budget, pause: float, direct: bool = False
) -> Iterator[StaticPolicy]:
    best, pairs = first_policy(problem), problem.n * problem.m
    if pairs > _SLOW_PAIRS:
        yield best
    if pairs <= EVERYDAY_PAIRS:
        complete = _direct_policy if direct else dense_policy
        solve = complete if problem.routes is None else _routed_policy
        best = solve(problem, best, budget)
        if not best.bounds.exact:
            best = deque(grown_policies(problem, best, budget), maxlen=1)[0]
        yield best
    else:
        yield from grown_policies(problem, best, budget, pause)


def dense_policy(problem: Problem, known: StaticPolicy, budget: Budget) -> StaticPolicy:
    """Improve on `known` by the paper's LP as it is written, unless time runs out."""
    scaled = rescaled(problem, known.lower or known.total)
    with suppress(SolverError):
        if (solved := solve_dense(scaled.problem, budget)) is not None:
            return _better(problem, known, scaled, *solved)
    return known


def _direct_policy(problem: Problem, known: StaticPolicy, budget: Budget) -> StaticPolicy:
    scaled = rescaled(problem, known.lower or known.total)
    solved = _routed(scaled, np.full(problem.distances.shape, True), budget)
    return _better(problem, known, scaled, *solved) if solved else known


def _routed_policy(problem: Problem, known: StaticPolicy, budget: Budget) -> StaticPolicy:
    """Improve on `known` by the LP without missing routes, and then without vast distances."""
    scaled = rescaled(problem, known.lower or known.total)
    usable = scaled.affordable
    if problem.routes is not None:
        if solved := _routed(scaled, problem.routes, budget):
            known = _better(problem, known, scaled, *solved)
        if known.bounds.exact or usable[problem.routes].all():
            return known
        usable = usable & problem.routes
    # Leaving out routes that do exist gives a policy, but no lower bound.
    solved = _routed(scaled, usable, budget)
    return _better(problem, known, scaled, solved[0], 0.0) if solved else known


def _routed(scaled: Scaled, routes: Mask, budget: Budget) -> tuple[Floats, float] | None:
    if routes.sum() <= _MOST_ROUTED_PAIRS and not budget.expired:
        with suppress(SolverError):
            return solve_routed(scaled.problem, routes, budget)
    return None


def grown_policies(
    problem: Problem, known: StaticPolicy, budget: Budget, pause: float = math.inf
) -> Iterator[StaticPolicy]:
    """Improve on `known` by the growing LP: one policy after each pause, and one at the end."""
    finish = _FINISH_SECONDS_A_PAIR * problem.n * problem.m
    budget = replace(budget, deadline=budget.deadline - finish)
    # Hard limits can put the answer far above the lower bound, and then a coarser unit is needed.
    for guess in (known.lower or known.total, known.total):
        scaled, due, pending = rescaled(problem, guess), time.monotonic() + pause, None
        for progress in grow(scaled.problem, np.flatnonzero(one_pool(problem)), budget):
            pending = progress
            if time.monotonic() >= due:
                known, pending = _reported(problem, known, scaled, progress), None
                yield known
                due = time.monotonic() + pause
        if pending is not None:
            known = _reported(problem, known, scaled, pending)
        if not known.bounds.exact and not scaled.affordable.all():
            known = _routed_policy(problem, known, budget)
        if known.bounds.exact or budget.expired:
            break
    yield known


def _reported(
    problem: Problem, known: StaticPolicy, scaled: Scaled, progress: Progress
) -> StaticPolicy:
    return _better(problem, known, scaled, shares_of(problem, progress.point), progress.lower)


def _better(
    problem: Problem, known: StaticPolicy, scaled: Scaled, shares: Floats, lower: float
) -> StaticPolicy:
    found = policy_of(problem, prefer_short_trips(problem, scaled.without_slivers(shares)))
    allowed = problem.limits is None or (found.supply <= problem.limits).all()
    # In a tie the LP's policy wins, since it has the shorter trips.
    best = found if allowed and found.total <= known.total * (1 + 1e-12) else known
    return best.proven(max(scaled.in_money(lower), known.lower))
