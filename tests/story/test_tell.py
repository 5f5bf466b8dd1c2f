import json
import re
from dataclasses import replace

import numpy as np
import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.analysis.curve import cost_curve
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.formats.examples.generate import towns
from rflviz.story.choices import Choices, Pin
from rflviz.story.findings import compared
from rflviz.story.geography.layout import lay_out
from rflviz.story.packing import pack
from rflviz.story.scene import scene_of
from rflviz.story.tell import tell

ODD_MAPS = {
    "one point": Instance.from_points([(0, 0)], [(0, 0)], costs=0, k=1),
    "free and stacked": Instance.from_points([(1, 1)] * 2, [(1, 1)] * 3, costs=0, k=9),
    "free and open": Instance.from_points([(0, 0), (5, 0)], [(1, 0)], costs=0, k=1, model="urfl"),
    "no metric": Instance.from_distances([[1, 90, 1], [1, 1, 1], [70, 0, 3]], costs=5, k=2),
    "huge": Instance.from_points([(0, 0), (4e9, 0)], [(1e9, 0), (3e9, 1)], costs=1e9, k=2),
    "many picks": replace(towns(6, 120, 3, seed=2), radius_factor=0.01),
    "many balls": replace(towns(40, 60, 60, seed=3), model="urfl", distance_cost=99),
}


def story_of(instance, choices=None, seconds=0.3):
    analysis = solve_fully(instance, Budget.of(seconds))
    findings = replace(
        compared(analysis, Budget.of(0.1)), curve=next(cost_curve(analysis, Budget.of(0)))
    )
    return tell(findings, scene_of(instance, lay_out(instance)), choices or Choices(), live=True)


def steps_of(story):
    return {
        f"{chapter.id}/{track.id}/{step.id}": step
        for chapter in story.chapters
        for track in chapter.tracks
        for step in track.steps
    }


@pytest.mark.parametrize("name", [*sample_names(), *ODD_MAPS])
def test_every_step_is_well_formed(name):
    instance = ODD_MAPS.get(name) or load_sample(name)
    story = story_of(instance)
    steps = steps_of(story)
    assert len(steps) == sum(len(t.steps) for chapter in story.chapters for t in chapter.tracks)
    text = json.dumps(pack(story), allow_nan=False, ensure_ascii=False)
    assert not re.search(r"\b(nan|inf|None)\b(?! was)", text)
    for address, step in steps.items():
        layers = step.layers
        scene = (layers.other_map or story).scene
        n, m = len(scene.facilities), len(scene.clients)
        assert len(layers.clients) in (0, m), address
        assert all(0 <= i < n for i in [*(layers.supply or ()), *layers.ringed_facilities])
        if layers.links and layers.links.flat:
            lines = np.reshape(layers.links.flat, (-1, 3))
            assert (lines.max(axis=0) <= [n - 1, m - 1, 1]).all(), address
        if address.startswith("decide"):
            assert not re.search("[Α-ωℓ]|SCRFL|URFL|LP", repr(step)), address


def test_procedure_1_shows_each_tests_numbers_and_verdict():
    steps = steps_of(story_of(load_sample("three-classes"), seconds=5))
    growing = {line.number: line for line in steps["split/main/test-2-1-10"].code}
    assert ([side.amount for side in growing["C1"].sides], growing["C1"].verdict) == ([1, 24], "no")
    assert [number for number, line in growing.items() if line.lit] == ["C3"]
    radii = [ball.radius for ball in steps["split/main/grow-2-2"].layers.balls]
    assert radii == pytest.approx([3 * 34.5988, 4 * 34.5988, 5 * 34.5988], abs=1e-2)
    answers = [step.question.answer for step in steps.values() if step.question]
    assert answers == ["C1", "grow", "C3", "C3", "C2"]
    assert steps["split/main/done"].layers.clients == "1" * 26 + "3" * 13 + "2"
    assert sorted(steps["split/main/class-4"].layers.removed) == [1, 2, 3, 4]


def test_balls_are_drawn_in_distance_and_not_in_money():
    plain = load_sample("crowd")
    dear = [replace(site, cost=10 * site.cost) for site in plain.facilities]
    radii = [
        steps_of(story_of(instance, seconds=5))["split/main/pick-1"].layers.balls[0].radius
        for instance in (plain, replace(plain, facilities=dear, distance_cost=10))
    ]
    assert radii[0] == pytest.approx(radii[1], rel=1e-2)


def test_a_failed_check_names_the_broken_assumption():
    checks = steps_of(story_of(load_sample("too-many-starved")))["split/main/checks"].checks
    (failed,) = [check for check in checks if not check.holds]
    assert failed.name == "Lemma 3"
    assert "radius factor" in failed.lapsed


def test_every_statement_of_the_paper_has_a_live_check_on_screen():
    steps = [steps_of(story_of(load_sample(name))) for name in ("three-classes", "fractional-urfl")]
    names = {check.name for each in steps for step in each.values() for check in step.checks}
    folded = steps[0]["split/main/checks"].detail.lines
    names |= {line.partition(".")[0] for line in folded if line.endswith("holds on this map.")}
    numbered = {f"{kind} {n}" for kind in ("Theorem", "Lemma") for n in range(1, 5)}
    assert numbered | {"Procedure 1", "Appendix A", "Appendix B"} <= names


def test_hard_limits_leave_the_recommended_plan_alone_on_stage():
    steps = steps_of(story_of(load_sample("hard-limits"), seconds=5))
    assert "does not apply" in steps["round/main/none"].headline
    assert set(steps["adversary/main/recommended"].layers.supply.values()) == {1}


def test_choices_about_places_that_have_gone_are_passed_over():
    choices = Choices(
        ("gone",), scenario=("gone", "c3"), supply=("gone",), pin=Pin({"x": 1}, 5, 5, 1)
    )
    steps = steps_of(story_of(load_sample("crowd"), choices, seconds=5))
    assert steps["adversary/attack/game"].figures[0].value == "1 of 2"
    assert steps["adversary/plan/game"].figures[0].value == "2"
    assert steps["decide/what-if/compare"].figures[-1].value == "+200"
    assert "1 pinned site" in steps["decide/what-if/compare"].aside
