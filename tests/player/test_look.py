"""Python and the player read look.js alike, and put a place on the same spot."""

import json
import subprocess

import numpy as np
import pytest

from rflviz.core.distances import EARTH_RADIUS_KM
from rflviz.core.instance import Instance
from rflviz.story.assets import PLAYER
from rflviz.story.board import Mark, Rim
from rflviz.story.geography.viewport import viewport
from rflviz.story.look import COLOURS, style_of
from rflviz.story.outputs.figure import plan_figure
from tests.node import node


def in_the_player(module, expression):
    """The value of an expression, in which `it` is one of the player's modules."""
    script = f"""
        await import("./tests/player/support.js");
        const it = await import("./rflviz/player/{module}");
        console.log(JSON.stringify({expression}));"""
    line = [node(), "--input-type=module", "--eval", script]
    return json.loads(subprocess.check_output(line, cwd=PLAYER.parents[1]))


def test_the_player_has_a_style_for_every_mark_and_rim_in_the_same_colours():
    marks, dashes = in_the_player("map/marks.js", "[it.CLIENT_MARKS, it.BALL_DASHES]")
    assert (set(marks), set(dashes)) == (set(Mark), set(Rim))
    assert in_the_player("theme.js", "it.LIGHT") == COLOURS
    for mark in Mark:
        assert bool(style_of(mark).corners) == (marks[mark]["shape"] != "circle")


def test_there_is_one_projection():
    places = [(3.0 * at, latitude) for at, latitude in enumerate((-90, -60, 0, 12.5, 70, 85, 90))]
    instance = Instance.from_points([(0, 0)], places, costs=1, k=1, metric="great-circle")
    spots, km_a_degree = in_the_player(
        "map/projection.js",
        f"""[{json.dumps(places)}.map(([x, y]) => it.project({{kind: "globe"}}, {{x, y}})),
            it.groundScale({{kind: "globe"}}, {{x: 0, y: 0}})]""",
    )
    expected = np.array([(spot["x"], spot["y"]) for spot in spots])
    assert viewport(instance, 1.5).clients == pytest.approx(expected)
    figure = plan_figure(instance, np.ones(1), None, "")
    [dots] = figure.select_traces({"name": "Client"})
    assert np.column_stack([dots.x, dots.y]) == pytest.approx(expected)
    assert figure.layout.yaxis.scaleratio == 1
    assert km_a_degree == pytest.approx(np.radians(EARTH_RADIUS_KM))
