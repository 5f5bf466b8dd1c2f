"""Today's stock, against enumeration."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import rflviz
from rflviz.analysis.batch import solve_fully
from rflviz.analysis.changes import moves
from rflviz.analysis.curve import cost_curve
from rflviz.analysis.pipeline import first_answer
from rflviz.analysis.standing import Shortfall, shortfall_of
from rflviz.analysis.today import today_in_full
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Facility, Instance, Model
from rflviz.core.problem import pose, stock_of
from rflviz.formats.examples.generate import uniform
from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import from_json, to_json
from tests import brute
from tests.paper.maps import CASES, EXPECTED

KINDS = ("scrfl", "urfl", "limits", "scrfl routes", "urfl routes", "limits routes")


def stocked(instance, stock, **terms):
    sites = zip(instance.facilities, stock, strict=True)
    return replace(instance, facilities=[replace(f, stock=units) for f, units in sites], **terms)


def seeded(kind, seed):
    rng = np.random.default_rng([seed, len(kind)])
    n, m, k = 4, 6, int(rng.integers(1, 4))
    table = rng.integers(1, 40, (n, m)).astype(float)
    if "routes" in kind:
        table[(rng.random((n, m)) < 0.45) & (np.arange(n)[:, None] != np.arange(m) % n)] = np.inf
    model = "urfl" if "urfl" in kind else "scrfl"
    instance = Instance.from_distances(table, costs=rng.integers(1, 15, n), k=k, model=model)
    stock = rng.integers(0, 5, n) * (rng.random(n) < 0.6)
    if "limits" in kind:
        stock = np.minimum(stock, 2)
        instance = replace(
            instance, facilities=[replace(f, max_supply=2) for f in instance.facilities]
        )
    return stocked(instance, stock.tolist())


def plainly(instance):
    """The problem with its missing routes as they are, for the brute force."""
    return replace(pose(instance), distances=instance.distances)


def worst(problem, supply):
    return brute.worst_case(problem, supply) if supply.sum() >= problem.callers else np.inf


def fewest_to_add(problem, supply):
    extras = sorted(product(*map(range, (problem.most_useful + 1).astype(int))), key=sum)
    allowed = (e for e in extras if (supply + e <= np.maximum(problem.most_useful, supply)).all())
    return next(sum(extra) for extra in allowed if worst(problem, supply + extra) < np.inf)


@pytest.mark.parametrize("model", Model)
def test_known_values(model):
    known = EXPECTED["today"][model]
    instance = replace(rflviz.load(CASES / "today.json"), model=model)
    free, kept = (rflviz.solve(replace(instance, keep_stock=keep), gap=0) for keep in (False, True))
    for result, values in ((free, known), (kept, known["keep_stock"])):
        today = result.to_dict()["plans"]["today"]
        assert today.keys() == result.to_dict()["plans"]["recommended"].keys()
        assert today["supply_cost"] == known["today"]["supply_cost"]
        for bounds, value in (
            (result.plans.today.worst_case, known["today"]["worst_case"]),
            (result.static_lp, values["static_lp"]),
            (result.optimum, values["optimum"]),
        ):
            assert (bounds.lower, bounds.upper) == pytest.approx((value, value), abs=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_today_and_the_optimum_that_keeps_it_equal_enumeration(kind):
    for seed in range(8):
        instance = replace(seeded(kind, seed), keep_stock=True)
        problem, stock = plainly(instance), stock_of(instance)
        result, best = rflviz.solve(instance, gap=0), brute.optimum(problem)
        assert (result.optimum.lower, result.optimum.upper) == pytest.approx((best, best))
        for plan in filter(None, (result.plans.paper, result.plans.recommended, result.static_lp)):
            assert ([plan.supply.get(f.id, 0) for f in instance.facilities] >= stock).all()
        today, truth = result.plans.today, worst(problem, stock)
        if truth < np.inf:
            assert (today.worst_case.lower, today.worst_case.upper) == pytest.approx((truth, truth))
            assert today.supply_cost == problem.costs @ stock
        else:
            assert result.to_dict()["plans"]["today"] is None
            assert f"falls short by {fewest_to_add(problem, stock)} " in " ".join(result.notes)


@pytest.mark.parametrize("kind", KINDS)
def test_each_change_is_the_one_that_helps_most(kind):
    for seed in range(6):
        instance = seeded(kind, seed)
        analysis, truth = solve_fully(instance, Budget(gap=0.0)), plainly(instance)
        goal, supply = analysis.optimum.recommended, stock_of(instance)

        def rank(x, truth=truth):
            return fewest_to_add(truth, x), truth.costs @ x + worst(truth, x)

        for change in today_in_full(analysis.problem, supply, goal, Budget(gap=0.0)).changes:
            best = min(rank(move.applied(supply)) for move in moves(supply, goal.supply))
            supply, after = change.move.applied(supply), change.after
            told = (after.units, np.inf) if isinstance(after, Shortfall) else (0, after.total.upper)
            assert told == pytest.approx(best) == rank(supply)
        assert supply.tolist() == goal.supply.tolist()


def test_stock_alone_changes_no_other_figure():
    bare = uniform(5, 12, 3, seed=2)
    without = rflviz.solve(bare).to_dict()
    given = rflviz.solve(stocked(bare, [9, 0, None, 1, 0])).to_dict()
    assert given["plans"].pop("today")["supply"] == {"F1": 9, "F4": 1}
    assert given == without


def test_no_stock_at_all_is_still_a_stock():
    result = rflviz.solve(stocked(uniform(3, 6, 2, seed=0), [0, 0, 0], keep_stock=True), quick=True)
    assert result.to_dict()["plans"]["today"] is None
    assert result.notes == ("Today's stock cannot serve every day: it falls short by 2 units.",)


def test_a_shortfall_that_time_cuts_off_is_a_lower_bound(monkeypatch):
    table = np.where(np.eye(3), 1.0, np.inf)
    problem = pose(Instance.from_distances(table, costs=1, k=1))
    assert shortfall_of(problem, np.zeros(3), Budget()).units == 3
    monkeypatch.setattr("rflviz.analysis.standing._LEAST_SECONDS_FOR_ROUTES", 0.0)
    rushed = shortfall_of(problem, np.zeros(3), Budget.of(0))
    assert rushed.units == 3 if rushed.exact else 1 <= rushed.units <= 3


@pytest.mark.parametrize("kind", KINDS[:4])
def test_the_curve_keeps_the_stock_from_its_first_rough_bounds(kind):
    instance = replace(seeded(kind, 1), keep_stock=True)
    curves = list(cost_curve(first_answer(instance, Budget()), Budget.of(20)))
    for rough, last in zip(curves[0][:4], curves[-1], strict=False):
        best = brute.optimum(replace(plainly(instance), k=rough.k))
        assert rough.bounds.lower - 1e-6 <= best <= rough.bounds.upper + 1e-6
        assert last.bounds.upper == pytest.approx(best, rel=2e-3)


def test_files_and_links_carry_the_stock():
    instance = stocked(uniform(3, 6, 2, seed=0), [2, None, 0], keep_stock=True)
    for again in (from_json(to_json(instance)), link.decode(link.encode(instance, {}))[0]):
        assert (again.facilities, again.keep_stock) == (instance.facilities, True)


@pytest.mark.parametrize(
    ("stock", "message"),
    [(3, "above its max_supply of 2"), (-1, "0 or more"), (1.5, "whole"), ("2", "not a number")],
)
def test_a_bad_stock_is_named(stock, message):
    with pytest.raises(InputError, match=f"Facility A: the stock is .*{message}"):
        Instance([Facility("A", 0, 0, 1, 2, stock)], [], 1)
