"""Each teaching example shows what it was made to show."""

import re
from collections import deque
from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.problem import pose
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.paper.checks import procedure_checks
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR, Verdict, default_alpha, run_procedure
from rflviz.paper.rounding import round_policy
from rflviz.search.optimum.search import search_optimum
from rflviz.static.solve import solve_static
from rflviz.static.whole_assignments import best_whole_assignment
from tests import brute
from tests.paper.maps import case

FROM_CASES = [
    "three-classes",
    "two-towns",
    "crowd",
    "price-of-static",
    "whole-assignments",
    "hard-limits",
]


def solved(name, cost=None, **changes):
    instance = replace(load_sample(name), **changes)
    if cost is not None:
        instance = replace(
            instance, facilities=[replace(f, cost=cost) for f in instance.facilities]
        )
    problem = pose(instance)
    return problem, solve_static(problem, Budget())


def traces(name, **changes):
    """Procedure 1 on the static LP's supply, and then on the search's, as the app runs it."""
    instance = replace(load_sample(name), **changes)
    problem, static = solved(name, **changes)
    found = deque(search_optimum(problem, static, None, Budget.of(0.7)), maxlen=1)[0].fractional
    factor = instance.radius_factor or PAPER_RADIUS_FACTOR
    return [
        run_procedure(problem, supply, bound, alpha=instance.alpha, radius_factor=factor)
        for supply, bound in (
            (static.supply, static.second_stage),
            (found.supply, found.attack.upper),
        )
    ]


def outline(trace):
    return [(each.verdict, each.level, len(each.clients)) for each in trace.rounds]


def rounded(*numbers):
    return [round(number) for number in numbers]


@pytest.mark.parametrize("name", sample_names())
def test_a_description_holds_nothing_that_an_edit_or_an_export_makes_false(name):
    description = load_sample(name).description
    assert len(description) <= 160
    assert not re.search(r"\d|\b(try|click|drag)\b", description.replace("Procedure 1", ""), re.I)
    assert description.endswith(("?", "made up."))


@pytest.mark.parametrize("name", FROM_CASES)
def test_the_known_answers_apply(name):
    sample, known = pose(load_sample(name)), case(name)
    assert (sample.k, sample.model) == (known.k, known.model)
    for part in ("costs", "distances", "limits"):
        assert np.array_equal(getattr(sample, part), getattr(known, part))


def test_town_and_country():
    for trace in traces("town-and-country"):
        assert outline(trace) == [("C1", 1, 7), ("C3", 1, 5), ("C2", 1, 2), ("C1", 2, 8)]


def test_three_classes():
    for trace in traces("three-classes"):
        assert outline(trace) == [("C1", 1, 26), ("C3", 2, 9), ("C3", 1, 4), ("C2", 1, 1)]
        assert load_sample("three-classes").clients[trace.rounds[1].centre].id == "c27"
    for trace in traces("three-classes", k=30):
        assert not trace.clients_in(Verdict.CROWDED)


def test_one_ball():
    for trace in traces("one-ball"):
        assert outline(trace) == [("C1", 1, 20)]
        assert trace.radius > pose(load_sample("one-ball")).distances.max()
    for trace in traces("one-ball", radius_factor=1):
        assert len(trace.rounds) >= 3


def test_two_towns():
    problem, static = solved("two-towns")
    assert static.supply.tolist() == [2, 2]
    assert rounded(static.supply.sum(), round_policy(problem, static).supply.sum()) == [4, 16]
    assert solved("two-towns", k=3)[1].supply.tolist() == [3, 3]


def test_crowd():
    problem = pose(load_sample("crowd"))
    farthest = np.argsort(problem.distances.min(axis=0))[-2:]
    worst = brute.worst_case(problem, [1, 1])
    assert worst == brute.service_cost(problem, [1, 1], [0, 1])
    assert rounded(brute.service_cost(problem, [1, 1], farthest), worst) == [25, 105]
    assert problem.costs[0] + brute.worst_case(problem, [2, 1]) < worst


def test_price_of_static():
    problem, static = solved("price-of-static")
    assert rounded(static.total, brute.optimum(problem)) == [361, 322]
    for k in (1, 5):
        problem, static = solved("price-of-static", k=k)
        assert static.total == pytest.approx(brute.lp_optimum(problem))


def test_whole_assignments():
    problem, static = solved("whole-assignments")
    assert (static.assignment.min(axis=0) > 0.05).any()
    assert rounded(static.total, best_whole_assignment(problem, Budget()).total) == [225, 261]
    problem, static = solved("whole-assignments", k=5)
    assert best_whole_assignment(problem, Budget()).total == pytest.approx(static.total)


def test_hard_limits():
    problem, static = solved("hard-limits")
    np.testing.assert_allclose(static.assignment, 1 / 8)
    assert rounded(static.total, brute.optimum(problem)) == [411, 89]
    others = [client for client in load_sample("hard-limits").clients if client.id != "c9"]
    problem, static = solved("hard-limits", clients=others)
    assert static.total == brute.optimum(problem) == 8


def test_third_level():
    problem = pose(load_sample("third-level"))
    for trace in traces("third-level"):
        assert trace.alpha == 1.5 < default_alpha(problem.k)
        assert trace.rounds[0].level == 3
        assert all(check.holds for check in procedure_checks(problem, trace))
    for trace in traces("third-level", alpha=3):
        assert trace.top_level == 1


def test_too_many_starved():
    problem = pose(load_sample("too-many-starved"))
    for trace in traces("too-many-starved"):
        assert trace.radius_factor == 0.25
        assert len(trace.clients_in(Verdict.STARVED)) >= 2 * problem.k
    for trace in traces("too-many-starved", radius_factor=5):
        assert len(trace.clients_in(Verdict.STARVED)) <= problem.k


def test_merge():
    problem, static = solved("merge")
    np.testing.assert_allclose(static.supply, 1 / 7, atol=0.02)
    merges = round_policy(problem, static).merges
    assert [len(merge.facilities) for merge in merges] == [4, 3]
    assert problem.costs[[merge.target for merge in merges]].tolist() == [60, 60]
    assert round_policy(*solved("merge", cost=5)).merges == ()


def test_fractional_urfl():
    problem, static = solved("fractional-urfl")
    np.testing.assert_allclose(static.supply, 1 / 2, atol=1e-3)
    assert rounded(static.total, brute.optimum(problem)) == [210, 227]
    assert sorted(solved("fractional-urfl", cost=100)[1].supply) == [0, 0, 1]


def test_in_the_middle_has_whole_stocks_and_half_shares():
    _, static = solved("in-the-middle")
    assert static.supply == pytest.approx([1, 1])
    assert static.assignment == pytest.approx(np.full((2, 3), 0.5))
