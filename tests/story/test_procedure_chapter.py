"""What the Procedure 1 chapter shows, and the outcomes that its grabs carry."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from rflviz.analysis.pipeline import first_answer
from rflviz.core.budget import Budget
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.examples.generate import uniform
from rflviz.story.chapters.procedure import chapter
from rflviz.story.chapters.static import water_line
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.narrator import Narrator

DRAWN = uniform(8, 30, 5, seed=1)


@cache
def solved(instance):
    return first_answer(instance, Budget())


def narrator(instance, picks=(), **settings):
    analysis = replace(solved(instance), instance=replace(instance, **settings))
    return Narrator(Findings(analysis), Choices(picks), live=True)


def steps_of(instance, track=0, **settings):
    return {step.id: step for step in chapter.tracks(narrator(instance, **settings))[track].steps}


def test_a_map_that_names_no_factor_is_fitted_and_the_papers_is_one_click_away():
    fitted = steps_of(DRAWN)["radius"]
    assert "fitted to this map" in fitted.aside
    assert set(fitted.layers.clients) == set("123")
    (offer,) = fitted.offers
    papers = steps_of(DRAWN, **offer.edit.changes())
    assert papers["done"].headline == "One ball took everyone"
    assert [back.edit.changes() for back in papers["done"].offers] == [{"radius_factor": None}]


@pytest.mark.parametrize("picks", [(), ("c9", "c2")])
@pytest.mark.parametrize(("track", "name"), [(0, "done"), (1, "alpha")])
def test_letting_go_of_a_grab_leads_to_the_picture_that_it_showed(track, name, picks):
    stops = steps_of(DRAWN, track, picks=picks)[name].grab.stops
    assert len({(stop.layers.clients, str(stop.layers.supply)) for stop in stops}) > 1
    for stop in stops[::3]:
        after = steps_of(DRAWN, track, picks=picks, **stop.edit.changes())[name]
        assert after.layers.clients == stop.layers.clients
        assert stop.layers.supply in (None, after.layers.supply)
        assert after.grab.stops[after.grab.start].label == stop.label


def test_the_strip_marks_the_papers_factor_and_where_c2_is_too_large():
    grab = steps_of(DRAWN)["radius"].grab
    (tick,) = grab.ticks
    assert [stop.edit.radius_factor for stop in grab.stops if stop.at == tick.at] == [5]
    marked = [any(zone.start <= stop.at <= zone.end for zone in grab.zones) for stop in grab.stops]
    assert marked == [stop.layers.clients.count("2") > DRAWN.k for stop in grab.stops]
    assert set(marked) == {True, False}


def test_a_pick_leaves_the_fitted_radius_as_it_is():
    radii = {
        steps_of(DRAWN, picks=(client.id,))["radius"].layers.balls[0].radius
        for client in DRAWN.clients[:8]
    }
    assert len(radii) == 1


def test_only_a_decided_test_has_figures_and_they_agree_with_its_answer():
    passes = {"C1": np.greater_equal, "C2": np.less, "C3": np.greater_equal}
    steps = steps_of(load_sample("town-and-country")).values()
    for step in steps:
        if step.question:
            assert not any(line.sides or line.verdict or line.lit for line in step.code)
            assert [line.number or "grow" for line in step.question.code if line.lit] == [
                step.question.answer
            ]
        for line in step.code if step.id != "checks" else ():
            assert bool(line.sides) == bool(line.verdict)
            if line.sides:
                there, needed = (side.amount for side in line.sides)
                assert passes[line.number](there, needed) == (line.verdict == "yes")
    assert [s.question.answer for s in steps if s.question] == ["C1", "C3", "C2", "grow", "C1"]


def test_a_test_that_is_no_longer_a_step_leads_to_what_follows_it():
    steps = steps_of(load_sample("three-classes"))
    assert "test-3-1-7" not in steps
    assert "split/main/test-3-1-7" in steps["class-3"].formerly


def test_the_charge_falls_to_the_worst_day_and_rises_again():
    say = narrator(DRAWN)
    grab = next(step for step in water_line.steps(say) if step.id == "best-line").grab
    costs = say.static.client_costs
    charges = [float(stop.figures[0].value.replace(",", "")) for stop in grab.stops]
    for stop, charge in zip(grab.stops, charges, strict=True):
        level = float(stop.label.removeprefix("μ = "))
        by_hand = DRAWN.k * level + sum(cost - level for cost in costs if cost > level)
        assert charge == pytest.approx(by_hand, rel=2e-3)
    least = sum(sorted(costs)[-DRAWN.k :])
    assert charges[grab.start] == min(charges) == pytest.approx(least, rel=1e-3)
    assert min(charges[0], charges[-1]) > 1.05 * least
