from dataclasses import replace

import pytest

from rflviz.analysis.curve import cost_curve
from rflviz.analysis.pipeline import first_answer
from rflviz.core.budget import Budget
from rflviz.formats.examples.generate import uniform
from tests import brute
from tests.examples import KINDS, small


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(2))
def test_every_curve_holds_the_true_optima_and_the_last_meets_them(kind, seed):
    analysis = first_answer(small(kind, seed), Budget())
    curves = list(cost_curve(analysis, Budget.of(60)))
    # The limits add up to 5, and there are 6 clients.
    ks = range(1, 6 if kind == "limited" else 7)
    truths = [brute.optimum(replace(analysis.problem, k=k)) for k in ks]
    for curve in curves:
        assert [point.k for point in curve] == list(ks)
        for point, truth in zip(curve, truths, strict=True):
            assert point.bounds.lower - 1e-6 <= truth <= point.bounds.upper + 1e-6
    assert max(point.bounds.gap for point in curves[-1]) <= Budget().gap


@pytest.mark.parametrize("k", [1, 7, 23, 39, 40])
def test_at_most_twelve_values_take_in_the_current_k(k):
    (curve,) = cost_curve(first_answer(uniform(3, 40, k, seed=0), Budget()), Budget.of(0))
    ks = [point.k for point in curve]
    assert k in ks
    assert ks == sorted(set(ks))
    assert len(ks) == 12


def test_a_finished_curve_needs_no_more_work_even_at_another_k():
    *_, done = cost_curve(first_answer(small("scrfl", 0), Budget()), Budget.of(60))
    other = first_answer(small("scrfl", 0, k=2), Budget())
    assert list(cost_curve(other, Budget.of(60), start=done)) == [done]
