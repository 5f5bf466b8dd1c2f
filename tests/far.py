# mypy: ignore-errors
"""Seeded small matrices with vast distances and missing routes, held against brute force."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.problem import Problem, pose
from rflviz.search.adversary.attacks import worst_attack
from tests import brute

MARKERS = (1e9, 1e12, 1e15, 1e15, 999_999_999_999.0, 1e10, 1e13)


def far_instance(seed):
    """By turns: markers, missing routes or both; SCRFL, SCRFL with limits, or URFL."""
    rng = np.random.default_rng(seed)
    n, m = int(rng.integers(2, 5)), int(rng.integers(3, 8))
    k = int(rng.integers(1, min(m, 4) + 1))
    distances = rng.uniform(0, 1, (n, m)).round(rng.choice([1, 2, 2])) * rng.choice([1, 1, 100])
    far = rng.random((n, m)) < rng.choice([0.15, 0.3, 0.5])
    if rng.random() < 0.95:
        far[rng.integers(n, size=m), np.arange(m)] = False
    marker = rng.choice(MARKERS)
    values = ([marker], [math.inf], [marker, math.inf])[seed % 3]
    distances[far] = rng.choice(values, far.sum())
    costs = rng.uniform(0.2, 3, n).round(2) * (rng.random(n) < 0.9)
    kind = seed // 3 % 4
    instance = Instance.from_distances(
        distances, costs=costs, k=k, model="urfl" if kind == 3 else "scrfl"
    )
    if kind != 2:
        return instance
    limits = np.bincount(rng.integers(n, size=k + rng.integers(2 * n)), minlength=n).tolist()
    pairs = zip(instance.facilities, limits, strict=True)
    return replace(instance, facilities=[replace(f, max_supply=most) for f, most in pairs])


def as_stated(instance):
    """The problem for the brute force, with its infinities as they are."""
    costs = np.array([f.cost for f in instance.facilities])
    limits = np.array([f.max_supply for f in instance.facilities], dtype=float)
    limits = None if np.isnan(limits).all() else limits
    return Problem(costs, instance.distances, instance.k, instance.model, limits)


def verify(seed: int, seconds: float = 20.0) -> Counter[str]:
    """Assert every bound on one instance, and count what kind of case it was."""
    instance = far_instance(seed)
    stated = as_stated(instance)
    truth = brute.optimum(stated)
    try:
        problem = pose(instance)
    except InputError:
        assert truth == math.inf
        return Counter({"no plan": 1})
    analysis = solve_fully(instance, Budget.of(seconds, gap=0.0))
    optimum, static = analysis.optimum, analysis.static
    _holds(optimum.integer, truth)
    assert optimum.integer.exact
    for plan in filter(None, (optimum.recommended, analysis.paper)):
        _holds(plan.attack.bounds, brute.worst_case(stated, plan.supply))
    relaxed = _verify_relaxations(stated, analysis, truth)
    supply = _some_supply(stated, seed)
    worst = brute.worst_case(stated, supply)
    assert (problem.shortage(supply, Budget()) is None) == (worst < math.inf)
    if worst < math.inf:
        attack = worst_attack(problem, supply, Budget.of(seconds, gap=0.0))
        _holds(attack.bounds, worst)
        assert attack.bounds.exact
    facts = {
        "solved": True,
        "optimum pays a marker": truth > 1e8,
        "no static policy": not analysis.has_static,
        "no paper's plan for lack of routes": analysis.paper is None and stated.limits is None,
        "LP optimum held against brute force": relaxed,
        "LP optimum wider than 0.1%": optimum.lp.gap > 1e-3,
        "static LP wider than 0.1%": analysis.has_static and static.bounds.gap > 1e-3,
    }
    return Counter(name for name, fact in facts.items() if fact)


def _verify_relaxations(stated, analysis, truth):
    """No LP solver can weigh a marker against 0.01, so bracket it by two LPs without any."""
    lp, static = analysis.optimum.lp, analysis.static
    assert lp.lower <= truth * (1 + 1e-7)
    if analysis.has_static:
        shares = static.assignment
        paid = np.where(shares > 0, stated.distances, 0.0) * shares
        assert math.isclose(np.sort(paid.sum(axis=0))[-stated.k :].sum(), static.second_stage)
        assert lp.lower <= static.total * (1 + 1e-7)
    if truth > 1e8:
        return False
    marked = np.isfinite(stated.distances) & (stated.distances > 1e8)
    without = brute.lp_optimum(
        replace(stated, distances=np.where(marked, np.inf, stated.distances))
    )
    # A marker of M lets the LP save about (its value)² / M.
    saving = without**2 * 10 / stated.distances[marked].min(initial=np.inf)
    assert lp.lower <= without * (1 + 1e-6) + 1e-9
    assert lp.upper >= (without - saving) * (1 - 1e-6) - 1e-9
    return True


def _some_supply(stated, seed):
    rng = np.random.default_rng([seed, 1])
    units = np.bincount(rng.integers(stated.n, size=stated.k + seed % 3), minlength=stated.n)
    return np.minimum(units, stated.callers).astype(float)


def _holds(bounds, truth):
    assert truth < math.inf
    assert bounds.lower <= truth * (1 + 1e-8), (bounds, truth)
    assert bounds.upper >= truth * (1 - 1e-8), (bounds, truth)
