"""Stock that must be kept, in every path of the static LP and in what is built on it."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from rflviz.analysis.average import best_on_average, costs_on
from rflviz.analysis.robustness import training_days
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import pose
from rflviz.formats.examples.generate import uniform
from rflviz.paper.checks import policy_checks, rounding_checks
from rflviz.paper.lp_text import lp_file
from rflviz.paper.rounding import round_policy
from rflviz.static.first_policy import first_policy
from rflviz.static.routed_lp import solve_routed
from rflviz.static.solve import dense_policy, grown_policies, solve_static, static_policies
from rflviz.static.whole_assignments import best_whole_assignment
from tests.paper.maps import assert_valid, awkward, grown, static_optimum


def floored(problem, seed):
    """Some facilities keep stock, and now and then more than k."""
    rng = np.random.default_rng([seed, 7])
    floor = rng.integers(0, problem.k + 3, problem.n) * (rng.random(problem.n) < 0.5)
    floor = np.minimum(floor, 1 if problem.model is Model.URFL else np.inf).astype(float)
    floor = floor if problem.limits is None else np.minimum(floor, problem.limits)
    return replace(problem, floor=floor if floor.any() else None)


def test_every_method_equals_the_lp_over_every_scenario():
    for seed in range(90):
        problem = floored(awkward(seed), seed)
        value, first = static_optimum(problem), first_policy(problem)
        assert_valid(problem, first)
        assert first.lower <= value * (1 + 1e-9)
        (direct,) = static_policies(problem, Budget(), direct=True)
        for policy in (dense_policy(problem, first, Budget()), grown(problem), direct):
            assert_valid(problem, policy)
            assert (policy.lower, policy.total) == pytest.approx((value, value), rel=1e-7)
        if 0.1 < problem.distances.max() < 1e3:
            everywhere = np.full(problem.distances.shape, True)
            assert solve_routed(problem, everywhere, Budget())[1] == pytest.approx(value)


@pytest.mark.parametrize("kind", ["scrfl", "urfl", "limits"])
def test_the_growing_lp_is_true_at_every_round(kind):
    problem = pose(uniform(20, 70, 8, seed=3))
    terms = {"limits": np.full(20, 2.0)} if kind == "limits" else {"model": Model(kind)}
    problem = replace(problem, floor=(np.arange(20) % 4 == 0) * 1.0, **terms)
    first = first_policy(problem)
    value = dense_policy(problem, first, Budget()).total
    policies = list(grown_policies(problem, first, Budget(), pause=0))
    assert policies[-1].lower == pytest.approx(value, rel=1e-7)
    for policy in policies:
        assert_valid(problem, policy)
        assert policy.lower <= value * (1 + 1e-9) <= policy.total * (1 + 1e-7)


def test_a_vast_stock_does_not_blur_the_rest():
    problem = pose(uniform(6, 20, 4, seed=1))
    ample, vast = (replace(problem, floor=np.r_[units, np.zeros(5)]) for units in (4.0, 1e6))
    unused = (1e6 - 4) * problem.costs[0]
    assert grown(vast).total - unused == pytest.approx(grown(ample).total, rel=1e-6)


def test_the_roundings_keep_the_stock_and_their_guarantees():
    for seed in range(30):
        instance = replace(uniform(6, 12, 1 + seed % 5, seed=seed), model=list(Model)[seed % 2])
        problem = floored(pose(instance), seed)
        policy = solve_static(problem, Budget())
        rounding = round_policy(problem, policy)
        assert (rounding.supply >= problem.least).all()
        checks = policy_checks(problem, policy) + rounding_checks(problem, policy, rounding)
        assert [check.statement for check in checks if not check.holds] == []


def test_whole_assignments_equal_enumeration():
    for seed in range(45):
        problem, totals = floored(awkward(seed, 3, 6), seed), []
        for homes in product(range(problem.n), repeat=problem.m):
            supply = np.minimum(np.bincount(homes, minlength=problem.n), problem.callers)
            if problem.limits is None or (supply <= problem.limits).all():
                paid = sorted(problem.distances[homes, range(problem.m)])[-problem.k :]
                totals.append(problem.costs @ np.maximum(supply, problem.least) + sum(paid))
        best = best_whole_assignment(problem, Budget())
        assert (best is None) == (not totals)
        assert best is None or (best.lower, best.total) == pytest.approx((min(totals),) * 2)


@pytest.mark.parametrize("model", Model)
def test_the_plan_for_the_average_is_the_best_that_keeps_the_stock(model):
    problem = replace(pose(uniform(3, 6, 2, seed=4)), model=model, floor=np.array([0.0, 1.0, 0.0]))
    days = training_days(problem)[:12]
    ranges = zip(problem.least, problem.most_useful, strict=True)
    plans = [np.array(x) for x in product(*(np.arange(low, top + 1) for low, top in ranges))]
    plans = [x for x in plans if x.sum() >= problem.callers]
    found = best_on_average(problem, days, problem.most_useful, Budget(gap=0.0))
    means = costs_on(problem, [found.supply, *plans], days, Budget()).mean(axis=0)
    assert found.supply[1] >= 1
    assert means[0] == pytest.approx(means[1:].min())


def test_the_lp_file_states_the_floor():
    floor, limits = np.array([2.0, 1.0, 0.0]), np.array([np.inf, 3.0, np.inf])
    text = lp_file(replace(pose(uniform(3, 6, 2, seed=0)), floor=floor, limits=limits))
    assert text.endswith("Bounds\n x_1 >= 2\n 1 <= x_2 <= 3\nEnd\n")
