"""What "How bad can it get?" says, against enumeration on the five corners."""

import re
from dataclasses import replace

import numpy as np
import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.analysis.pipeline import first_answer
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.problem import pose
from rflviz.formats.examples.corners import corners
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.chapters.loss import challenge, growth
from rflviz.story.chapters.loss.corners import steps
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.narrator import Narrator
from tests import brute

PROBLEM = pose(corners(5))
DAYS = [list(day) for day in brute.scenarios(PROBLEM)]
STEPS = {step.id: step for step in steps()}


def numbers(figure):
    """Units × their price count as one number."""
    terms = re.split("[+=]", figure.value)
    return [np.prod([float(each) for each in term.split("×")]) for term in terms]


def supply(layers):
    return np.array([layers.supply[i] for i in range(5)])


def shares(layers):
    table = np.zeros((5, 10))
    for i, j, share in np.reshape(layers.links.flat, (-1, 3)):
        table[int(i), int(j)] = share
    return table


def enumerated(policy):
    """The supply that fixed shares need, its cost, their worst day, and the total."""
    needed = np.max([policy[:, day].sum(axis=1) for day in DAYS], axis=0)
    worst = max((policy * PROBLEM.distances)[:, day].sum() for day in DAYS)
    return needed, [PROBLEM.costs @ needed, worst, PROBLEM.costs @ needed + worst]


@pytest.fixture(scope="module")
def four():
    return solve_fully(corners(4), Budget.of(30, gap=0))


def test_both_sides_serve_the_same_day_from_what_they_hold_and_it_is_a_worst_day():
    step = STEPS["both-ways"]
    free, fixed = step.layers, step.layers.beside
    callers = np.array(list(free.clients)) == "a"
    for side, figure in zip((free, fixed), step.figures, strict=True):
        flow = shares(side)
        assert flow.sum(axis=0).tolist() == callers.tolist()
        assert (flow.sum(axis=1) <= supply(side)).all()
        assert numbers(figure)[:2] == [
            PROBLEM.costs @ supply(side),
            (flow * PROBLEM.distances).sum(),
        ]
    assert brute.worst_case(PROBLEM, supply(free)) == pytest.approx(numbers(step.figures[0])[1])
    needed, costs = enumerated((PROBLEM.distances == 1) / 2)
    assert (needed.tolist(), costs) == (supply(fixed).tolist(), numbers(step.figures[1]))


def test_each_stop_of_the_slider_costs_what_it_says_and_none_beats_the_claim():
    step, totals = STEPS["caught"], []
    for stop in step.grab.stops:
        needed, costs = enumerated(np.where(PROBLEM.distances == 1, stop.at / 2, (1 - stop.at) / 3))
        assert supply(stop.layers) == pytest.approx(needed, abs=1e-4)
        assert shares(stop.layers)[0].sum() == pytest.approx(needed[0], abs=1e-3)
        assert numbers(stop.figures[0]) == pytest.approx(costs, rel=1e-3)
        totals.append(costs[2])
    assert f"never falls below {min(totals):.4g}." in step.text
    assert (np.diff(totals) <= 1e-9).all()


def test_uneven_shares_obey_the_proof():
    rng = np.random.default_rng(0)
    for _ in range(20):
        policy = rng.dirichlet(np.full(5, 0.3), 10).T
        q = policy[PROBLEM.distances == 1].sum() / 10
        bought, worst, _ = enumerated(policy)[1]
        assert bought >= 8 * q
        assert worst >= 12 - 8 * q
    assert re.search("costing 8q.*12 − 8q or more", " ".join(STEPS["caught"].detail.lines))


def test_the_slider_shows_each_size_and_the_ratio_never_falls(four):
    stops = growth.step(Narrator(Findings(four), Choices(), live=False)).grab.stops
    ratios = [numbers(stop.figures[0])[0] / numbers(stop.figures[1])[0] for stop in stops]
    assert [len(stop.layers.other_map.scene.facilities) for stop in stops] == list(range(3, 13))
    assert stops[0].chart.data[0]["y"] == pytest.approx(ratios, abs=1e-4)
    assert (np.diff(ratios) > -1e-9).all()
    assert ratios[-1] > ratios[0]


def test_the_viewers_map_is_a_dot_or_two_bounds_or_not_there_yet(four):
    def own(analysis):
        return growth.ratio_chart(Narrator(Findings(analysis), Choices(), live=True)).data[1:]

    loose = replace(four, optimum=replace(four.optimum, lp=Bounds(6, 10)))
    assert (own(four)[0]["x"], own(four)[0]["y"]) == ([3], pytest.approx([9 / 7]))
    assert own(loose)[0]["y"] == pytest.approx([1, 9 / 6])
    assert own(first_answer(load_sample("crowd"), Budget())) == []


def test_the_record_only_rises_and_only_on_proof(four):
    loose = replace(four, optimum=replace(four.optimum, lp=Bounds(1, 8)))
    assert challenge.with_record(Choices(), loose).record == pytest.approx(9 / 8)
    best = challenge.with_record(Choices(), four)
    assert challenge.with_record(best, loose) == best == Choices.from_json(best.to_json())
    with pytest.raises(InputError, match="damaged"):
        Choices.from_json({"record": float("nan")})
