"""Seeded problems, and an independent static LP, for the tests of the paper's algorithms."""

import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

from rflviz.core.budget import Budget
from rflviz.core.instance import Instance, Model
from rflviz.core.problem import pose
from rflviz.formats.saved.instance_file import from_json
from rflviz.static.first_policy import first_policy
from rflviz.static.solve import grown_policies

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def case(name, model="scrfl"):
    instance = from_json((CASES / f"{name}.json").read_text(encoding="utf-8"))
    return pose(replace(instance, model=model))


def on_a_line(facilities, clients, costs, k, model="scrfl"):
    sites, homes = ([(x, 0) for x in spots] for spots in (facilities, clients))
    return pose(Instance.from_points(sites, homes, costs=costs, k=k, model=model))


def awkward(seed, most_facilities=4, most_clients=6):
    """Ties, zero costs, matrices that are no metric, hard limits and far-flung scales."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(1, most_facilities + 1), rng.integers(1, most_clients + 1)
    k, scale = int(rng.integers(1, m + 1)), rng.choice([1e-3, 1.0, 1e7])
    model = "urfl" if seed % 3 == 0 else "scrfl"
    costs = scale * rng.integers(0, 5, n) * rng.choice([0.1, 1, 10])
    if rng.random() < 0.5:
        points = scale * rng.integers(0, 6, (n + m, 2))
        instance = Instance.from_points(points[:n], points[n:], costs=costs, k=k, model=model)
    else:
        matrix = scale * rng.integers(0, 20, (n, m))
        instance = Instance.from_distances(matrix, costs=costs, k=k, model=model)
    problem = pose(instance)
    if seed % 3 == 1:
        limits = rng.multinomial(k + rng.integers(0, 4), np.full(n, 1 / n)).astype(float)
        limits[rng.random(n) < 0.15] = np.inf
        return replace(problem, limits=limits)
    return problem


def outposts(seed):
    """A crowd, and hamlets at about the distances where the paper's own balls tell them apart."""
    rng = np.random.default_rng(seed)
    k = int(rng.integers(14, 28))
    sites, homes = [np.zeros(2)], list(rng.normal(0, 1, (k + 1, 2)))
    for turn in range(3):
        spot = 400 * np.array([np.cos(2 * turn), np.sin(2 * turn)])
        beside = spot + rng.uniform(8, 22, 2)
        sites += [spot, beside]
        homes += [spot + rng.normal(0, 0.3, 2), *rng.normal(beside, 0.1, (rng.integers(1, 10), 2))]
    homes.append(np.array([-rng.uniform(10, 45), 0]))
    costs = rng.uniform(0.1, 0.6, len(sites))
    metric = "manhattan" if seed % 2 else "euclidean"
    return pose(Instance.from_points(sites, homes, costs=costs, k=k, metric=metric))


def ring(seed, model="scrfl"):
    """Dear facilities on a rough ring, where the LP spreads its supply thinly."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(5, 10))
    far = rng.uniform(24, 30, (n, n))
    np.fill_diagonal(far, rng.uniform(60, 70, n))
    costs, k = rng.uniform(60, 70, n), int(rng.integers(1, 3))
    return pose(Instance.from_distances(far, costs=costs, k=k, model=model))


def grown(problem, budget=None):
    """The policy from the method for large problems, whatever the size."""
    return list(grown_policies(problem, first_policy(problem), budget or Budget()))[-1]


def static_optimum(problem):
    """The static LP with one row for every scenario, and no duality."""
    n, m = problem.n, problem.m
    scale = max(problem.distances.max(), problem.costs.max()) or 1.0
    picks = [np.isin(range(m), clients) for clients in combinations(range(m), problem.k)]
    rows = [np.r_[np.zeros(n), -1, (problem.distances * pick).ravel() / scale] for pick in picks]
    for pick in np.eye(m) if problem.model is Model.URFL else picks:
        rows += [np.r_[-own, 0, np.outer(own, pick).ravel()] for own in np.eye(n)]
    limits = [None] * n if problem.limits is None else problem.limits
    result = linprog(
        np.r_[problem.costs / scale, 1, np.zeros(n * m)],
        A_ub=rows,
        b_ub=np.zeros(len(rows)),
        A_eq=np.hstack([np.zeros((m, n + 1)), np.tile(np.eye(m), n)]),
        b_eq=np.ones(m),
        bounds=list(zip(problem.least, limits, strict=True)) + [(0, None)] * (1 + n * m),
    )
    assert result.success
    return result.fun * scale


def most_drawn(problem, assignment):
    """What the greediest scenario takes from each facility."""
    return np.sort(assignment)[:, -1 if problem.model is Model.URFL else -problem.k :].sum(axis=1)


def assert_valid(problem, policy):
    assert policy.assignment.min() >= 0
    np.testing.assert_allclose(policy.assignment.sum(axis=0), 1, rtol=1e-12)
    assert (most_drawn(problem, policy.assignment) <= policy.supply + 1e-9).all()
    assert problem.limits is None or (policy.supply <= problem.limits).all()
    assert (policy.supply >= problem.least).all()
    paid = (problem.distances * policy.assignment).sum(axis=0)
    np.testing.assert_allclose(policy.client_costs, paid, rtol=1e-12)
    np.testing.assert_allclose(policy.second_stage, np.sort(paid)[-problem.k :].sum(), rtol=1e-12)
    np.testing.assert_allclose(policy.first_stage, problem.costs @ policy.supply, rtol=1e-12)
    assert 0 <= policy.lower <= policy.total
