import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from rflviz.analysis.batch import shortfall, solve_quickly
from rflviz.analysis.pipeline import Source, first_answers, optimum_of, procedure_input, refine
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from tests import brute
from tests.examples import EXPECTED, KINDS, case, small, solved


@pytest.mark.parametrize("kind", KINDS)
def test_every_answer_on_the_way_is_true_and_no_worse_than_the_last(kind):
    (first,) = first_answers(small(kind, 1), Budget())
    assert first.optimum is None
    best = brute.optimum(first.problem)
    steps = list(refine(first, Budget.of(60, gap=0)))
    ranges = [optimum_of(step).integer for step in (first, *steps)]
    assert all(each.lower - 1e-6 <= best <= each.upper + 1e-6 for each in ranges)
    assert ranges[-1].exact
    if kind != "limited":
        paper = steps[-1].paper
        worst = brute.worst_case(first.problem, paper.supply)
        assert (paper.attack.service.cost, paper.attack.upper) == pytest.approx((worst, worst))


def test_refining_resumes_even_with_no_time():
    done = solved(case("crowd"))
    *_, again = refine(done, Budget.of(0))
    assert again.optimum.integer.exact


def test_procedure_1_moves_to_the_searchs_supply_only_when_it_is_as_good():
    analysis = solved(case("price-of-static"))
    given = procedure_input(analysis)
    assert given.source is Source.SEARCH
    total = analysis.problem.costs @ given.supply + given.second_stage
    assert total == pytest.approx(EXPECTED["price-of-static"]["scrfl"]["lp_optimum"], abs=1e-4)
    for optimum in (None, replace(analysis.optimum, fractional=analysis.paper)):
        given = procedure_input(replace(analysis, optimum=optimum))
        assert given.source is Source.STATIC_LP
        assert given.second_stage == analysis.static.second_stage


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (case("hard-limits"), "max_supply"),
        (case("crowd", k=9), "k = 3 is used"),
        (Instance.from_distances([[1, 1], [1, 9]], costs=1, k=1), "not a metric"),
    ],
)
def test_notes_say_what_was_skipped_clamped_or_lapsed(instance, words):
    (note,) = solve_quickly(instance, Budget.of(60)).notes
    assert words in note


def test_a_metric_matrix_needs_no_note():
    instance = Instance.from_distances([[1, 1], [1, 3]], costs=1, k=1)
    assert solve_quickly(instance, Budget.of(60)).notes == ()


def test_the_time_limit_is_blamed_only_when_it_was_reached():
    assert shortfall("x", Bounds(9, 10), Budget.of(0, gap=0.1)) == ()
    assert "time limit" in shortfall("x", Bounds(8, 10), Budget.of(0, gap=0.1))[0]
    assert "time limit" not in shortfall("x", Bounds(8, 10), Budget())[0]


def test_an_analysis_crosses_to_a_process_that_never_loads_cvxpy():
    script = (
        "import pickle, sys; print(pickle.load(sys.stdin.buffer).notes, 'cvxpy' in sys.modules)"
    )
    data = pickle.dumps(solved(case("crowd")))
    done = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert done.stdout.split() == [b"()", b"False"]
