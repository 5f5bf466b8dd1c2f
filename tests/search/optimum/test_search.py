import pickle
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import pose
from rflviz.formats.examples.generate import towns, uniform
from rflviz.search.optimum.search import search_optimum
from rflviz.static.solve import solve_static
from tests import brute
from tests.examples import EXPECTED, case
from tests.search.problems import awkward, holds, scaled, stopping_after


def search(problem, budget=None, start=None):
    static = solve_static(problem, Budget())
    return list(search_optimum(problem, static, None, budget or Budget(gap=0), start))


def optima(problem):
    found = search(problem)[-1]
    assert max(found.lp.gap, found.integer.gap) < 1e-6
    return found.lp.upper, found.integer.upper


@cache
def known(seed, model):
    problem = awkward(seed, model=model)
    return problem, brute.lp_optimum(problem), brute.optimum(problem)


def check(found, problem, lp, integer):
    plan = found.recommended
    assert holds(found.lp, lp)
    assert holds(found.integer, integer)
    assert found.integer.upper == plan.total.upper
    assert np.array_equal(plan.supply, plan.supply.round())
    assert problem.limits is None or (plan.supply <= problem.limits).all()
    assert holds(plan.attack.bounds, brute.worst_case(problem, plan.supply))


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("seed", range(35))
def test_every_bound_holds_the_brute_force_and_the_last_meets_it(seed, model):
    problem, lp, integer = known(seed, model)
    found = search(problem)
    for each in found:
        check(each, problem, lp, integer)
    for one, later in pairwise(found):
        assert later.integer.upper <= one.integer.upper
    assert max(found[-1].lp.gap, found[-1].integer.gap) < 1e-6


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("seed", range(14))
def test_a_search_that_is_cut_short_is_true_and_can_be_taken_up_again(seed, model):
    problem, lp, integer = known(seed, model)
    found = None
    for polls in (0, 1, 2, 5, 11, 23, 47):
        found = pickle.loads(pickle.dumps(search(problem, stopping_after(polls), found)[-1]))
        check(found, problem, lp, integer)
    assert search(problem, start=found)[-1].integer.upper == pytest.approx(integer)


def test_a_stop_really_leaves_the_bounds_apart():
    found = search(pose(case("random-8x30")), stopping_after(20))[-1]
    assert found.integer.gap > 0.01
    assert holds(found.integer, EXPECTED["random-8x30"]["scrfl"]["optimum"])


@pytest.mark.parametrize("seed", range(4))
def test_urfl_on_a_map_that_needs_branching_equals_the_brute_force(seed):
    problem = replace(pose(uniform(9, 12, 3, seed)), model=Model.URFL)
    assert optima(problem)[1] == pytest.approx(brute.optimum(problem))


@pytest.mark.parametrize("seed", range(3))
class TestIdentities:
    @pytest.fixture
    def problem(self, seed):
        return pose(towns(5, 9, 3, seed))

    def test_with_one_caller_the_models_agree_and_static_policies_lose_nothing(self, problem):
        scrfl, urfl = (replace(problem, k=1, model=model) for model in (Model.SCRFL, Model.URFL))
        assert optima(scrfl) == pytest.approx(optima(urfl))
        assert solve_static(scrfl, Budget()).total == pytest.approx(brute.lp_optimum(scrfl))

    def test_when_everyone_calls_each_has_its_own_best_facility(self, problem):
        total = (problem.costs[:, None] + problem.distances).min(axis=0).sum()
        assert optima(replace(problem, k=problem.m)) == pytest.approx((total, total))

    def test_the_optima_are_in_order_and_rise_with_k(self, problem):
        rows = np.array([optima(replace(problem, k=k)) for k in (1, 2, 3, 5, 8)])
        assert (np.diff(rows, axis=0) > -1e-6).all()
        assert (rows[:, 0] <= rows[:, 1] + 1e-6).all()
        assert rows[2, 0] <= solve_static(problem, Budget()).total + 1e-6

    @pytest.mark.parametrize("factor", [1e-3, 1e7])
    def test_scaling_the_costs_scales_the_optima(self, problem, factor):
        assert optima(scaled(problem, factor)) == pytest.approx(factor * np.array(optima(problem)))

    def test_reordering_changes_nothing(self, problem):
        turned = replace(
            problem, costs=problem.costs[::-1], distances=problem.distances[::-1, ::-1]
        )
        assert optima(turned) == pytest.approx(optima(problem))
