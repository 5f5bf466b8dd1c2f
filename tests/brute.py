# mypy: ignore-errors
"""Answers by enumeration, for small problems. Nothing here shares code with rflviz's algorithms."""

from itertools import combinations, product

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment, linprog
from scipy.sparse.csgraph import maximum_bipartite_matching

from rflviz.core.instance import Model


def scenarios(problem):
    return combinations(range(problem.m), problem.k)


def service_cost(problem, supply, clients):
    """The cheapest way to serve these clients from this supply: infinite if there is none."""
    supply = np.asarray(supply, dtype=float)
    distances = problem.distances[:, list(clients)]
    n, k = distances.shape
    if np.array_equal(supply, supply.round()):
        if problem.model is Model.URFL:
            return float(distances[supply > 0].min(axis=0).sum())
        units = np.repeat(distances, np.minimum(supply, k).astype(int), axis=0)
        assert len(units) >= k
        if (maximum_bipartite_matching(sparse.csr_matrix(np.isfinite(units))) < 0).any():
            return np.inf
        return float(units[linear_sum_assignment(units)].sum())
    scale = distances.max() or 1.0
    use, owner = _use(problem, k)
    result = linprog(
        distances.ravel() / scale,
        A_ub=use,
        b_ub=owner @ supply + 1e-11,
        A_eq=sparse.kron(np.ones((1, n)), sparse.eye(k)),
        b_eq=np.ones(k),
    )
    assert result.success
    return result.fun * scale


def worst_case(problem, supply):
    """The cost of the worst scenario, without the supply's own."""
    return max(service_cost(problem, supply, clients) for clients in scenarios(problem))


def optimum(problem):
    """The least total cost of any whole supply."""
    most = 1 if problem.model is Model.URFL else problem.k
    caps = np.minimum(_limits(problem), most).astype(int)
    ranges = zip(_floor(problem).astype(int), caps, strict=True)
    best, threats = np.inf, list(scenarios(problem))
    for supply in product(*(range(low, max(low, cap) + 1) for low, cap in ranges)):
        if sum(supply) < most:
            continue
        total = first = float(problem.costs @ supply)
        for place, clients in enumerate(threats):
            total = max(total, first + service_cost(problem, supply, clients))
            if total >= best:
                # What rules out one supply tends to rule out the next.
                threats.insert(0, threats.pop(place))
                break
        best = min(best, total)
    return best


def lp_optimum(problem):
    """The LP relaxation, written out with one flow for every scenario."""
    n, k = problem.n, problem.k
    routes = np.isfinite(problem.distances)
    distances = np.where(routes, problem.distances, 0.0)
    flows = [(0, None if way else 0) for s in scenarios(problem) for way in routes[:, s].ravel()]
    scale = max(distances.max(), problem.costs.min()) or 1.0
    prices = [distances[:, list(s)].reshape(1, -1) / scale for s in scenarios(problem)]
    each, count = sparse.eye(len(prices)), len(prices)
    use, owner = _use(problem, k)
    cover = sparse.kron(each, sparse.kron(np.ones((1, n)), sparse.eye(k)))
    rows = sparse.bmat(
        [
            [-sparse.vstack([owner] * count), None, sparse.kron(each, use)],
            [None, -np.ones((count, 1)), sparse.block_diag([sparse.coo_array(p) for p in prices])],
            [None, None, -cover],
        ]
    )
    right = np.r_[np.zeros(rows.shape[0] - count * k), -np.ones(count * k)]
    result = linprog(
        np.r_[problem.costs / scale, 1.0, np.zeros(count * n * k)],
        A_ub=rows,
        b_ub=right,
        bounds=[*zip(_floor(problem), _limits(problem), strict=True), (0, None), *flows],
        options={"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9},
    )
    assert result.success
    return result.fun * scale


def _floor(problem):
    return np.zeros(problem.n) if problem.floor is None else problem.floor


def _limits(problem):
    return np.full(problem.n, np.inf) if problem.limits is None else problem.limits


def _use(problem, k):
    """Matrices such that use @ flow ≤ owner @ supply is the model's limit on a flow."""
    if problem.model is Model.URFL:
        return sparse.eye(problem.n * k), sparse.kron(sparse.eye(problem.n), np.ones((k, 1)))
    return sparse.kron(sparse.eye(problem.n), np.ones((1, k))), sparse.eye(problem.n)
