"""Vast distances and missing routes, against brute force."""

import math
from collections import deque
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from rflviz.analysis.average import best_on_average
from rflviz.analysis.batch import solve_fully
from rflviz.analysis.curve import cost_curve
from rflviz.analysis.pipeline import first_answer, optimum_of, procedure_input, refine
from rflviz.analysis.robustness import training_days
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.core.problem import pose
from rflviz.paper.assumptions import breaks_metric
from rflviz.paper.construction import construct
from rflviz.paper.lp_text import lp_file
from rflviz.paper.procedure import run_procedure
from rflviz.static.whole_assignments import best_whole_assignment
from tests import brute
from tests.far import as_stated, far_instance, verify
from tests.search.problems import holds, stopping_after

SOLVABLE = [seed for seed in range(1, 40, 3) if brute.optimum(as_stated(far_instance(seed))) < 1e8]


@pytest.mark.parametrize("seed", [*range(48), 879])
def test_every_bound_agrees_with_brute_force(seed):
    assert verify(seed)


@pytest.mark.parametrize("seed", SOLVABLE)
def test_a_search_that_is_cut_off_still_has_a_plan_that_serves_every_day(seed):
    instance = far_instance(seed)
    stated, first = as_stated(instance), first_answer(instance, stopping_after(seed % 2))
    *_, last = first, *refine(first, stopping_after(seed))
    optimum = optimum_of(last)
    assert holds(optimum.integer, brute.optimum(stated))
    assert holds(
        optimum.recommended.attack.bounds, brute.worst_case(stated, optimum.recommended.supply)
    )
    assert optimum.integer.upper < 1e4


@pytest.mark.parametrize("seed", SOLVABLE)
def test_the_average_plan_is_the_best_of_those_that_serve_every_day(seed):
    instance = far_instance(seed)
    stated, problem = as_stated(instance), pose(instance)
    days = training_days(problem)[:4]

    def mean(supply):
        served = [brute.service_cost(stated, supply, day) for day in days]
        return stated.costs @ supply + np.mean(served)

    found = best_on_average(problem, days, problem.most_useful, Budget(gap=0.0))
    supplies = product(*(range(int(most) + 1) for most in problem.most_useful))
    enough = sorted((x for x in supplies if sum(x) >= problem.callers), key=mean)
    best = next(x for x in enough if brute.worst_case(stated, x) < math.inf)
    assert brute.worst_case(stated, found.supply) < math.inf
    assert found.proven
    assert mean(found.supply) == pytest.approx(mean(best))


@pytest.mark.parametrize("seed", SOLVABLE[:7])
def test_the_curve_has_only_values_of_k_with_a_plan(seed):
    analysis = first_answer(far_instance(seed), Budget())
    assert max(point.bounds.upper for point in next(cost_curve(analysis, Budget()))) < 1e4
    for point in deque(cost_curve(analysis, Budget()), maxlen=1)[0][:4]:
        truth = brute.optimum(replace(as_stated(analysis.instance), k=point.k))
        assert truth < math.inf
        assert holds(point.bounds, truth)


@pytest.mark.parametrize("seed", [*SOLVABLE, 153, 204, 218])
def test_whole_assignments_agree_with_trying_them_all(seed):
    instance = far_instance(seed)
    stated, policy = as_stated(instance), best_whole_assignment(pose(instance), Budget())
    homes = np.array(list(product(range(stated.n), repeat=stated.m)))
    supplies = (homes[:, :, None] == np.arange(stated.n)).sum(axis=1).clip(0, stated.callers)
    paid = np.sort(stated.distances[homes, np.arange(stated.m)])[:, -stated.k :].sum(axis=1)
    allowed = (supplies <= stated.most_useful).all(axis=1)
    truth = (supplies @ stated.costs + paid).min(initial=math.inf, where=allowed)
    assert (policy is None) == (truth == math.inf)
    assert policy is None or holds(policy.bounds, truth)


def islands(k):
    """Two lines with no way between them: a metric with infinite distances."""
    line = np.abs(np.array([0.0, 5, 9])[:, None] - np.array([0.0, 1, 4, 8, 10]))
    none = np.full(line.shape, np.inf)
    return Instance.from_distances(np.block([[line, none], [none, line]]), costs=2, k=k)


@pytest.mark.parametrize("factor", [0.1, 5, 1e15])
@pytest.mark.parametrize("k", [2, 7])
def test_no_ball_of_procedure_1_crosses_to_another_island(k, factor):
    analysis = solve_fully(islands(k), Budget())
    problem, given = analysis.problem, procedure_input(analysis)
    trace = run_procedure(problem, given.supply, given.second_stage, radius_factor=factor)
    assert sorted(j for each in trace.rounds for j in each.clients) == list(range(10))
    for each in trace.rounds:
        assert {j // 5 for j in each.clients} | {i // 3 for i in each.removed} == {each.centre // 5}
    assert not breaks_metric(problem)
    assert analysis.paper is not None
    assert factor < 5 or not construct(problem, trace).unrouted


def test_the_lp_file_has_no_variable_for_a_missing_route():
    text = lp_file(pose(islands(2)))
    assert "y_1_5" in text
    assert "y_1_6" not in text
    assert "e+" not in text
