"""The optimum when today's stock must be kept."""

from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.core.problem import pose
from rflviz.search.optimum.search import search_optimum
from rflviz.static.solve import solve_static
from tests import brute
from tests.far import as_stated, far_instance
from tests.search.problems import awkward, floored, holds


def last_of_checked_search(problem, truth):
    for found in search_optimum(problem, solve_static(problem, Budget()), None, Budget(gap=0)):
        plan = found.recommended
        assert holds(found.integer, truth)
        assert (plan.supply >= problem.floor).all()
        assert (found.fractional.supply >= problem.floor - 1e-7).all()
        assert problem.limits is None or (plan.supply <= problem.limits).all()
        assert plan.supply_cost == pytest.approx(problem.costs @ plan.supply)
    assert found.integer.gap < 1e-6
    return found


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("k", [1, 3, 6], ids=["one", "some", "all"])
@pytest.mark.parametrize("seed", range(7))
def test_both_optima_meet_the_brute_force(seed, k, model):
    problem = replace(awkward(seed, m=6, model=model), k=k)
    if problem.limits is not None:
        problem = replace(problem, limits=problem.limits + (k + 1) // 4)
    problem = floored(problem, seed)
    found = last_of_checked_search(problem, brute.optimum(problem))
    assert holds(found.lp, brute.lp_optimum(problem))
    assert found.lp.gap < 1e-6
    plan = found.recommended
    assert holds(plan.attack.bounds, brute.worst_case(problem, plan.supply))


@pytest.mark.parametrize("seed", range(24))
def test_the_optimum_meets_the_brute_force_with_missing_routes_and_vast_distances(seed):
    instance = far_instance(seed)
    stated = floored(as_stated(instance), seed)
    truth = brute.optimum(stated)
    if truth == np.inf:
        with pytest.raises(InputError):
            pose(instance)
    else:
        last_of_checked_search(replace(pose(instance), floor=stated.floor), truth)
