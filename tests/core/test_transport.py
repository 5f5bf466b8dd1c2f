from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.core.problem import pose
from rflviz.core.transport import OutOfTime, serve
from rflviz.formats.examples.generate import towns
from tests import brute
from tests.examples import case
from tests.search.problems import awkward, tight_supply


def check(problem, supply, clients):
    service = serve(problem, supply, clients)
    used = service.flow.max(axis=1) if problem.model is Model.URFL else service.flow.sum(axis=1)
    assert service.flow.min() >= 0
    assert service.flow.sum(axis=0) == pytest.approx(1)
    assert (used <= supply + 1e-7).all()
    assert service.cost == pytest.approx(brute.service_cost(problem, supply, clients))


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("model", Model)
def test_the_flow_is_feasible_and_the_cheapest(model, whole):
    for seed in range(28):
        problem = awkward(seed, model=model)
        check(problem, tight_supply(problem, seed, whole), range(problem.k))


@pytest.mark.parametrize("seed", range(3))
def test_a_large_flow_that_starts_from_a_few_arcs_is_the_cheapest(seed):
    problem = pose(towns(30, 200, 200, seed))
    check(problem, tight_supply(problem, seed, whole=False), range(200))


def test_a_solvers_noise_is_forgiven_and_a_real_lack_is_not():
    problem = pose(case("crowd"))
    assert serve(problem, np.array([1 - 1e-7, 1.0]), [0, 1]).cost == pytest.approx(105.1249)
    with pytest.raises(InputError, match=r"adds up to 1\.9"):
        serve(problem, np.array([0.9, 1.0]), [0, 1])
    with pytest.raises(InputError, match="Open at least 1 facility"):
        serve(replace(problem, model=Model.URFL), np.zeros(2), [0, 1])


def test_with_no_time_no_flow_passes_for_the_cheapest():
    with pytest.raises(OutOfTime):
        serve(pose(case("crowd")), np.ones(2), [0, 1], Budget.of(0))
