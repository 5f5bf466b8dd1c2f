"""Bounds that cross are a solver's failure, wherever two of them meet."""

from dataclasses import replace

import pytest

from rflviz.analysis import pipeline
from rflviz.analysis.batch import solve_fully
from rflviz.analysis.curve import CurvePoint, cost_curve
from rflviz.cli import run
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.errors import SolverError
from rflviz.core.instance import Instance
from rflviz.core.plan import Attack
from rflviz.search.optimum import search


@pytest.fixture(scope="module")
def solved():
    instance = Instance.from_distances([[1, 2, 6], [5, 3, 1]], costs=1, k=2)
    return solve_fully(instance, Budget(gap=0.0))


def test_rounding_is_forgiven(solved):
    best = solved.optimum
    assert best.above(integer=best.integer.upper * (1 + 1e-9)).integer.lower == best.integer.upper


@pytest.mark.parametrize("which", ["lp", "integer"])
def test_a_lower_bound_above_a_plan(solved, which):
    with pytest.raises(SolverError):
        solved.optimum.above(**{which: getattr(solved.optimum, which).upper * 1.001})


def test_a_plan_below_a_lower_bound(solved):
    with pytest.raises(SolverError):
        solved.optimum.with_plan(replace(solved.optimum.recommended, supply_cost=0.0))


def test_a_lower_bound_above_a_static_policy(solved):
    with pytest.raises(SolverError):
        solved.static.proven(solved.static.total * 1.001)


def test_a_day_above_an_earlier_proof(solved, monkeypatch):
    known = solved.paper.attack
    worse = Attack(replace(known.service, cost=3 * known.upper), 3 * known.upper)
    monkeypatch.setattr(pipeline, "attacks", lambda *_: [worse])
    loose = replace(solved.paper, attack=replace(known, upper=2 * known.upper))
    with pytest.raises(SolverError):
        list(pipeline.attack_paper(replace(solved, paper=loose), Budget()))


def test_a_curve_that_falls(solved):
    with pytest.raises(SolverError):
        next(cost_curve(solved, Budget(), [CurvePoint(1, Bounds(100, 100))]))


def test_the_command_reports_a_failure(monkeypatch, capsys):
    monkeypatch.setattr(search, "_alone", lambda problem: 1e9)
    assert run(["solve", "crowd", "--json"]) == 1
    out, err = capsys.readouterr()
    assert not out
    assert "The solver failed" in err
