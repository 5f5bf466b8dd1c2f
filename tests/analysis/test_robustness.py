from itertools import product

import numpy as np
import pytest

from rflviz.analysis import average
from rflviz.analysis.robustness import compare_with_average, training_days
from rflviz.core.budget import Budget
from rflviz.core.problem import pose
from rflviz.formats.examples.generate import uniform
from tests import brute
from tests.examples import KINDS, case, small, solved


def mean_cost(problem, supply, days):
    service = np.mean([brute.service_cost(problem, supply, day) for day in days])
    return problem.costs @ supply + service


def every_plan(problem):
    most = 1 if problem.model == "urfl" else problem.k
    plans = (np.array(plan, float) for plan in product(range(most + 1), repeat=problem.n))
    limits = np.inf if problem.limits is None else problem.limits
    return [plan for plan in plans if plan.sum() >= most and (plan <= limits).all()]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_the_plan_for_the_average_equals_a_brute_force(kind, seed):
    problem = pose(small(kind, seed))
    days, plans = training_days(problem)[:7], every_plan(problem)
    found = average.best_on_average(problem, days, plans[-1], Budget(gap=0))
    assert found.proven
    assert any(np.array_equal(found.supply, plan) for plan in plans)
    best = min(mean_cost(problem, plan, days) for plan in plans)
    assert mean_cost(problem, found.supply, days) == pytest.approx(best)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("flows", "seconds"), [(0, 60), (60_000, 0)])
def test_with_no_room_or_no_time_the_plan_is_valid_and_not_called_proven(
    kind, flows, seconds, monkeypatch
):
    monkeypatch.setattr(average, "_MAX_FLOWS", flows)
    problem = pose(small(kind, 2))
    days, plans = training_days(problem)[:7], every_plan(problem)
    dearest = max(plans, key=lambda plan: mean_cost(problem, plan, days))
    found = average.best_on_average(problem, days, dearest, Budget.of(seconds))
    assert not found.proven
    assert any(np.array_equal(found.supply, plan) for plan in plans)
    assert mean_cost(problem, found.supply, days) < mean_cost(problem, dearest, days)


@pytest.mark.parametrize("kind", KINDS)
def test_fresh_days_are_real_days_and_the_worst_cases_are_true(kind):
    analysis = solved(small(kind, 0))
    problem, result = analysis.problem, compare_with_average(analysis, Budget(gap=0))
    assert result.fresh_days == 500
    pairs = (result.recommended, result.recommended_days), (result.average, result.average_days)
    for plan, days in pairs:
        every = np.array([mean_cost(problem, plan.supply, [s]) for s in brute.scenarios(problem)])
        assert np.abs(days[:, None] - every).min(axis=1).max() < 1e-6
        assert days.mean() == pytest.approx(every.mean(), abs=4 * every.std() / 500**0.5)
        assert (plan.total.lower, plan.total.upper) == pytest.approx((every.max(), every.max()))


def test_each_plan_wins_on_its_own_measure_and_the_days_are_seeded():
    analysis = solved(case("price-of-static"))
    one, other = (compare_with_average(analysis, Budget()) for _ in range(2))
    assert not one.same_plan
    assert one.average_days.mean() < one.recommended_days.mean()
    assert one.average.total.lower > one.recommended.total.upper
    assert one.average_days.tolist() == other.average_days.tolist()


def test_an_expired_budget_still_gives_a_labelled_sample():
    result = compare_with_average(solved(case("crowd")), Budget.of(0))
    assert 0 < result.fresh_days == len(result.recommended_days) < 500


def test_when_time_is_out_a_huge_day_is_costed_only_once():
    problem = pose(uniform(2, 2001, 2001, seed=0))
    days = np.tile(np.arange(2001), (3, 1))
    found = average.best_on_average(problem, days, np.array([2001.0, 0]), Budget.of(0))
    assert (found.days, found.proven) == (1, False)


def test_training_days_hold_k_different_clients_who_all_call_equally_often():
    days = training_days(pose(uniform(15, 60, 10, seed=0)))
    assert {len(set(day)) for day in days.tolist()} == {10}
    assert np.ptp(np.bincount(days.ravel(), minlength=60)) <= 1
