"""The rules and the bound of a box, with no search around them to hide a mistake."""

import numpy as np
import pytest
from scipy.optimize import linprog

from rflviz.core.problem import Problem
from rflviz.search.adversary import booking, rules
from rflviz.search.adversary.box_bound import survey
from rflviz.search.adversary.boxes import Boxes, Market, paid
from rflviz.search.adversary.rules import Narrowed, first_boxes, narrow, pulls
from tests import brute
from tests.search.problems import awkward, tight_supply


@pytest.fixture(params=[0, 10**9], ids=["many steps", "few steps"])
def steps(request, monkeypatch):
    monkeypatch.setattr(booking, "_SMALL", request.param)


def market_of(seed, n, m, whole):
    problem = awkward(seed, n=n, m=m)
    supply = tight_supply(problem, seed, whole) + (seed % 3 == 2) * (np.arange(n) % 2)
    distances = problem.distances[supply > 0]
    return Market(
        distances / (distances.max() or 1), supply[supply > 0].clip(0, problem.k), problem.k
    )


def worst_day_and_least_prices(market):
    """By enumeration, and then by the transport dual: max Σ p − x·u with p_j − u_i ≤ d_ij."""
    (n, _), k = market.distances.shape, market.k
    problem = Problem(np.zeros(n), market.distances, k)
    cost, day = max(
        (brute.service_cost(problem, market.stock, s), s) for s in brute.scenarios(problem)
    )
    rows = np.hstack([-np.repeat(np.eye(n), k, axis=0), np.tile(np.eye(k), (n, 1))])
    least = linprog(
        np.r_[np.ones(n), np.zeros(k)],
        A_ub=np.vstack([rows, np.r_[market.stock, -np.ones(k)]]),
        b_ub=np.r_[market.distances[:, day].ravel(), 1e-12 - cost],
        options={"primal_feasibility_tolerance": 1e-10},
    )
    return cost, least.x[:n].round(9).clip(0)


def inside(boxes, prices):
    return ((boxes.low - 1e-7 <= prices) & (prices <= boxes.high + 1e-7)).all(axis=1)


@pytest.mark.parametrize(
    ("seed", "whole"), [*((s, True) for s in range(28)), *((s, False) for s in range(5))]
)
def test_every_box_around_a_worst_days_prices_keeps_them_and_bounds_that_day(seed, whole, steps):
    market, rng = market_of(seed, 7, 9 if whole else 6, whole), np.random.default_rng(seed)
    cost, prices = worst_day_and_least_prices(market)
    assert inside(first_boxes(market, np.inf), prices).any()
    below, above = rng.random((2, 60, len(prices))) * rng.random((60, 1)) ** 3 + 1e-7
    boxes = Boxes.of(market, (prices - below).clip(0), prices + above, np.inf)
    for _ in range(3):
        boxes = survey(market, narrow(market, boxes, pulls(market)), cost - 1e-6).boxes
        assert inside(boxes, prices).sum() == 60
        assert boxes.bound.min() >= cost - 1e-7


def test_a_high_price_pulls_up_its_neighbour_and_so_frees_a_far_facility():
    sites, clients = np.array([0.0, 2, 50, 60]), np.array([-1.0, 0, 1, 49, 50, 51])
    market = Market(np.abs(sites[:, None] - clients), np.ones(4), 3)
    boxes = Boxes.of(market, np.array([[10.0, 0, 0, 0]]), np.full((1, 4), 100.0), np.inf)
    alone, pulled = (narrow(market, boxes, table).boxes for table in (None, pulls(market)))
    assert pulled.low[0] == pytest.approx([10, 8, 0, 0])
    assert pulled.high[0, 2] == 0 < alone.high[0, 2]


def test_the_table_of_pulls_is_left_out_where_it_would_take_too_long(monkeypatch):
    monkeypatch.setattr(rules, "_MOST_COMPARED", 1)
    assert pulls(market_of(1, 7, 9, whole=False)) is None


@pytest.mark.parametrize("seed", range(14))
def test_no_prices_in_a_box_beat_its_bound_or_are_wrongly_trimmed(seed, steps):
    market, rng = market_of(seed, 6, 12, whole=False), np.random.default_rng(seed)
    low, width = rng.random((2, 30, len(market.stock))) * np.median(market.distances)
    width *= rng.random((30, 1)) ** 3
    shares = np.vstack([rng.random((100, low.shape[1])), rng.integers(2, size=(100, low.shape[1]))])
    prices = low[:, None] + shares * width[:, None]
    dearest = np.sort([paid(market, within) for within in prices])[:, :, -market.k :]
    values = dearest.sum(axis=2) - prices @ market.stock
    to_beat, noise = np.median(values), 1e-9 * np.abs(values).max()
    boxes, anyone = Boxes.of(market, low, low + width, np.inf), np.ones((30, 12), dtype=bool)
    whole_boxes = Narrowed(boxes, paid(market, boxes.high), anyone, np.zeros(30))
    kept = survey(market, whole_boxes, to_beat).boxes
    assert (values.max(axis=1) <= kept.bound + noise).all()
    box, point = np.nonzero(values > to_beat + noise)
    assert (kept.low[box] - noise <= prices[box, point]).all()
    assert (prices[box, point] <= kept.high[box] + noise).all()
