"""Answers on roads, against the matrix of their shortest paths and against known values."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.analysis.loss import free_on_corners, loss, static_on_corners
from rflviz.analysis.pipeline import first_answer, refine
from rflviz.core.budget import Budget
from rflviz.core.problem import pose
from rflviz.formats.examples.corners import corners
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.saved.instance_file import to_document
from rflviz.paper.procedure import run_procedure
from rflviz.static.solve import solve_static
from tests import brute, examples
from tests.networks import as_matrix, between, seeded
from tests.paper.maps import case
from tests.paper.test_procedure import literal_procedure


def values(analysis):
    optimum = analysis.optimum
    totals = [analysis.static.bounds, optimum.lp, optimum.integer]
    return [end for total in totals for end in (total.lower, total.upper)]


@pytest.mark.parametrize("seed", range(9))
def test_every_answer_is_that_of_the_matrix_of_shortest_paths(seed):
    instance = seeded(seed)
    ours, theirs = (solve_fully(i, Budget.of(20, gap=0)) for i in (instance, as_matrix(instance)))
    assert values(ours) == pytest.approx(values(theirs), rel=1e-5)
    assert np.array_equal(ours.optimum.recommended.supply, theirs.optimum.recommended.supply)
    assert (ours.paper and ours.paper.total) == (theirs.paper and theirs.paper.total)


def test_procedure_1_follows_the_pseudo_code_on_true_path_distances():
    seen, unlike_the_matrix = set(), 0
    for seed in range(24):
        instance = replace(seeded(seed, size=24, n=4, m=20, k=6), model="scrfl")
        problem, price = pose(instance), instance.distance_cost
        policy = solve_static(problem, Budget())
        given = policy.supply, policy.second_stage
        trace = run_procedure(problem, *given, alpha=1.2, radius_factor=0.31)
        plain = SimpleNamespace(
            m=problem.m,
            n=problem.n,
            k=problem.k,
            distances=price * between(instance, instance.facilities, instance.clients),
            from_client=(price * between(instance, instance.clients, instance.clients)).__getitem__,
        )
        rounds = [(r.centre, r.level, r.verdict, r.clients) for r in trace.rounds]
        assert rounds == literal_procedure(plain, policy.supply, trace.radius, 1.2)
        seen |= {each.verdict for each in trace.rounds}
        other = run_procedure(pose(as_matrix(instance)), *given, alpha=1.2, radius_factor=0.31)
        unlike_the_matrix += other.rounds != trace.rounds
    assert seen == {"C1", "C2", "C3"}
    assert unlike_the_matrix


def test_the_file_of_five_corners_is_the_generated_map_and_the_example():
    problem = case("complete-5")
    assert values(solve_fully(examples.case("complete-5"), Budget.of(60, gap=0))) == pytest.approx(
        [12, 12, 8, 8, 8, 8]
    )
    assert np.array_equal(problem.distances, pose(corners(5)).distances)
    example = replace(load_sample("five-corners"), name="", description="")
    assert to_document(example) == to_document(corners(5))


@pytest.mark.parametrize(
    ("n", "static", "free", "best"),
    [(5, 12, 8, 8), (6, 15, 10, 11), (8, 21, 13, 14), (10, 27, 16.2, 16.6)],
)
def test_the_known_values_of_the_family(n, static, free, best):
    """The search's lower bounds reach these values long before its proofs close."""
    for analysis in refine(first_answer(corners(n), Budget()), Budget.of(60, gap=0)):
        optimum = analysis.optimum
        if optimum and min(optimum.lp.lower / free, optimum.integer.lower / best) > 1 - 1e-6:
            break
    assert (optimum.lp.lower, optimum.integer.lower) == pytest.approx((free, best))
    assert analysis.static.bounds.upper == pytest.approx(static)
    assert (static_on_corners(n), free_on_corners(n)[0]) == pytest.approx((static, free))
    assert loss(analysis).lower <= static / free + 1e-6 <= loss(analysis).upper + 2e-6


@pytest.mark.parametrize("n", range(3, 13))
def test_the_formula_for_the_static_lp(n):
    policy = solve_static(pose(corners(n)), Budget())
    assert policy.bounds.upper == pytest.approx(static_on_corners(n))


@pytest.mark.parametrize("n", [3, 4, 5])
def test_the_formula_for_the_free_planner(n):
    problem, (total, units) = pose(corners(n)), free_on_corners(n)
    supply = np.full(n, units)
    assert brute.lp_optimum(problem) == pytest.approx(total)
    assert problem.cost_of(supply) + brute.worst_case(problem, supply) == pytest.approx(total)
