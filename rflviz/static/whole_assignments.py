"""The best static policy that sends each client to one facility: a closing remark of the paper.

A facility then needs the lesser of k and its number of clients. With η and λ binary:

    min   Σ_i c_i (kη_i + Σ_j λ_ij) + kμ + Σ_j ω_j          η_i: facility i holds k units
    s.t.  Σ_i (z_ij + λ_ij) = 1,   z_ij ≤ η_i               λ_ij: it holds one for client j
          μ + ω_j ≥ Σ_i d_ij (z_ij + λ_ij)
"""

import math
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats, Ints, Mask
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import Entries, Program
from rflviz.paper.policy import StaticPolicy, policy_of, rivals
from rflviz.static.scaling import rescaled
from rflviz.static.solve import solve_static

# Past this HiGHS spends any budget at the root, and overruns it.
_MOST_PAIRS = 10_000
# With larger coefficients HiGHS has been seen to prove false bounds. A cap only weakens them.
_FARTHEST = 1e3


def best_whole_assignment(problem: Problem, budget: Budget) -> StaticPolicy | None:
    """The best such policy found, where `lower` bounds all such policies.

    None if hard limits allow none: they hold fewer than m units, and no facility can hold k.
    None too if none is found that keeps to the routes.
    """
    best = _best_found(problem, budget)
    return None if best is None or problem.unrouted(best.assignment) else best


def _best_found(problem: Problem, budget: Budget) -> StaticPolicy | None:
    limits = np.full(problem.n, np.inf) if problem.limits is None else problem.limits
    if limits.max() < problem.k and limits.sum() < problem.m:
        return None
    fractional = solve_static(problem, budget)
    guesses = [_policy(problem, homes) for homes in _guesses(problem, fractional, limits)]
    allowed = [policy for policy in guesses if (policy.supply <= limits).all()]
    best = min(allowed, key=lambda policy: policy.total).proven(fractional.lower)
    if best.bounds.exact or problem.n * problem.m > _MOST_PAIRS:
        return best
    scaled = rescaled(problem, best.lower or best.total)
    # No better policy sends a client further than this one costs in all.
    usable = problem.distances <= best.total
    if problem.routes is not None:
        usable &= problem.routes
    homes, bound = _solve(scaled.problem, limits, usable, replace(budget, gap=0.0))
    if bound == math.inf:
        return best
    lower = max(best.lower, scaled.in_money(bound))
    if homes is not None:
        best = min(_policy(problem, homes), best, key=lambda policy: policy.total)
    return best.proven(lower)


def _policy(problem: Problem, homes: Ints) -> StaticPolicy:
    """Each client at its home, or at a nearer facility that is stocked for any scenario."""
    full = np.bincount(homes, minlength=problem.n) >= rivals(problem)
    facilities = np.arange(problem.n)[:, None]
    options = np.where(full[:, None] | (facilities == homes), problem.distances, np.inf)
    return policy_of(problem, (facilities == options.argmin(axis=0)).astype(float))


def _guesses(problem: Problem, fractional: StaticPolicy, limits: Floats) -> list[Ints]:
    """Each client's largest share; its best buy while there is room; one facility for all."""
    room = np.where(limits >= problem.k, np.inf, limits)
    buys = np.empty(problem.m, dtype=np.intp)
    for j in range(problem.m):
        buys[j] = np.where(room > 0, problem.costs + problem.distances[:, j], np.inf).argmin()
        room[buys[j]] -= 1
    hub = np.full(problem.m, fractional.supply.argmax())
    return [fractional.assignment.argmax(axis=0), buys, hub]


def _solve(
    problem: Problem, limits: Floats, usable: Mask, budget: Budget
) -> tuple[Ints | None, float]:
    n, m, k, costs = problem.n, problem.m, rivals(problem), problem.costs
    clients, facilities = np.arange(m), np.arange(n)
    distances = np.where(usable, np.minimum(problem.distances, _FARTHEST), 0.0)
    program = Program()
    eta = program.add_columns(k * costs, upper=1.0)
    pooled = program.add_columns(np.zeros((n, m)), upper=usable)
    private = program.add_columns(
        np.outer(costs, np.ones(m)), upper=usable & _worth_a_unit(problem)
    )
    mu, omega = program.add_columns([problem.k]), program.add_columns(np.ones(m))
    both, pairs = np.stack([pooled, private]), np.arange(n * m).reshape(n, m)
    program.make_whole(np.append(eta, private))
    program.add_rows(m, 1.0, 1.0, Entries.of((clients, both, 1.0)))
    within_pool = Entries.of((pairs, pooled, 1.0), (pairs, eta[:, None], -1.0))
    program.add_rows(n * m, -math.inf, 0.0, within_pool)
    paid = Entries.of((clients, both, distances), (clients, mu, -1), (clients, omega, -1))
    program.add_rows(m, -math.inf, 0.0, paid)
    kept = np.flatnonzero(problem.least)
    unused = kept, program.add_columns(costs[kept]), 1.0
    stocked = Entries.of((facilities, eta, k), (facilities[:, None], private, 1.0), unused)
    program.add_rows(n, problem.least, limits, stocked)
    solution = program.solve(budget)
    if solution.values is None:
        return None, solution.bound
    stocked_for = solution.values[eta][:, None] + solution.values[private] > 1 / 2
    return np.where(stocked_for, problem.distances, np.inf).argmin(axis=0), solution.bound


def _worth_a_unit(problem: Problem) -> Mask:
    """Where λ_ij can pay: not if a pool costs the same, nor if a cheaper facility is as near."""
    worth = np.full(problem.distances.shape, rivals(problem) > 1)
    if problem.limits is None:
        order = np.argsort(problem.costs, kind="stable")
        distances = problem.distances[order]
        worth[order[1:]] &= distances[1:] < np.minimum.accumulate(distances)[:-1]
        worth[problem.least > 0] = rivals(problem) > 1  # a kept unit is paid for in any case
    return worth
