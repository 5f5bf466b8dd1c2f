import numpy as np
import pytest

from rflviz.core.problem import pose
from rflviz.formats.examples.generate import uniform
from rflviz.paper.construction import construct
from rflviz.paper.procedure import Verdict, run_procedure
from tests import brute
from tests.paper.maps import case, grown, most_drawn, on_a_line


def built(problem, **options):
    policy = grown(problem)
    trace = run_procedure(problem, policy.supply, policy.second_stage, **options)
    return trace, construct(problem, trace)


def test_each_class_is_served_as_its_lemma_says():
    problem = case("three-classes")
    trace, construction = built(problem)
    crowded, starved = trace.clients_in(Verdict.CROWDED), trace.clients_in(Verdict.STARVED)
    assert (trace.supply / problem.k + 1e-12 >= construction.assignment[:, crowded].T).all()
    paid = construction.client_costs[starved].sum()
    assert paid == pytest.approx(brute.service_cost(problem, trace.supply, starved))
    assert [(depot.round, depot.facility) for depot in construction.depots] == [(1, 1), (2, 3)]
    np.testing.assert_allclose(
        construction.extra_supply, 2 * trace.alpha * np.array([0, 9, 0, 4, 0]), rtol=2e-3
    )
    np.testing.assert_allclose(construction.supply, 2 * trace.supply + construction.extra_supply)
    assert construction.overflow == ()


def test_a_depot_is_the_cheapest_facility_still_in_f():
    problem = on_a_line([2, 5], [0, 3.5, 90, 90, 90], [1, 9], k=5)
    trace = run_procedure(problem, np.array([1.0, 4.0]), 1.0)
    assert [depot.facility for depot in construct(problem, trace).depots] == [0, 1]


def test_too_many_starved_clients_overflow_but_are_served():
    problem = pose(uniform(5, 20, 3, seed=0))
    trace, construction = built(problem, radius_factor=0.05)
    assert list(construction.overflow) == trace.clients_in(Verdict.STARVED)[3:] != []
    np.testing.assert_allclose(construction.assignment.sum(axis=0), 1)
    assert (most_drawn(problem, construction.assignment) <= construction.supply + 1e-9).all()
