import json
from dataclasses import asdict

import numpy as np
import pytest

from rflviz.core.instance import Instance
from rflviz.formats.examples import generate
from rflviz.story.geography.basemap import MAX_JSON_BYTES, Outlines, clip, outlines, region
from rflviz.story.geography.layout import lay_out


def around(*points):
    return lay_out(
        Instance.from_points(points[:1], points[1:], costs=1, k=1, metric="great-circle")
    )


def inside(rings, x, y):
    """The even-odd rule, by a ray to the east."""
    crossings = 0
    for flat in rings:
        start = np.reshape(flat, (-1, 2))
        edges = np.hstack([start, np.roll(start, -1, axis=0)])
        x0, y0, x1, y1 = edges[(edges[:, 1] > y) != (edges[:, 3] > y)].T
        crossings += (x0 + (y - y0) * (x1 - x0) / (y1 - y0) > x).sum()
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("points", "land", "sea"),
    [
        pytest.param([(-4, 48), (7, 44)], (2.35, 48.85), (-4, 45.5), id="france"),
        pytest.param(
            [(-122.51, 37.8), (-122.39, 37.65)], (-122.44, 37.76), (-122.33, 37.75), id="city"
        ),
        pytest.param([(177, -18), (-172, -13)], (187.55, -13.6), (182, -16), id="date-line"),
        pytest.param([(-172, -13), (177, -18)], (-182, -17.8), (-178, -16), id="from-the-east"),
        pytest.param([(170, 66), (-165, 62)], (183, 67), (183, 60), id="chukotka"),
        pytest.param([(-120, 40), (0, 50), (100, -80)], (20, -82), (-30, 0), id="world"),
    ],
)
def test_land_is_where_it_should_be(points, land, sea):
    drawn = outlines(around(*points))
    assert inside(drawn.land, *land)
    assert not inside(drawn.land, *sea)
    assert len(json.dumps(list(asdict(drawn).values()))) <= MAX_JSON_BYTES


def test_lakes_and_borders():
    drawn = outlines(around((-93, 45), (-76, 43)))
    assert inside(drawn.lakes, -87.5, 47.7)
    latitudes = np.concatenate(drawn.borders)[1::2]
    assert (np.abs(latitudes - 49) < 0.02).any()


def test_a_small_edit_keeps_the_outlines():
    before, after = around((-4, 48), (7, 44)), around((-4, 48), (7.2, 44.1), (1, 46))
    assert region(before) == region(after)
    assert outlines(before) is outlines(after)


def test_there_are_none_on_a_plane_or_closer_in_than_they_are_true():
    for layout in (lay_out(generate.uniform(2, 2, 1, 0)), around((2.35, 48.85), (2.36, 48.86))):
        assert outlines(layout) == Outlines([], [], [])


def test_clipping():
    low, high = np.array([0.0, 0.0]), np.array([2.0, 2.0])
    [ring] = clip(np.array([[1.0, 1], [5, 1], [5, 5], [1, 5]]), low, high, closed=True)
    assert set(map(tuple, ring.tolist())) == {(1, 1), (2, 1), (2, 2), (1, 2)}
    line = np.array([[1.0, 1], [3, 1], [9, 9], [3, 0.5], [1, 0.5]])
    runs = [sorted(run.tolist()) for run in clip(line, low, high, closed=False)]
    assert sorted(runs) == [[[1, 0.5], [2, 0.5]], [[1, 1], [2, 1]]]


def test_clipping_keeps_what_is_inside_a_ring_that_crosses_itself():
    rng = np.random.default_rng(0)
    low, high = np.array([0.0, 0.0]), np.array([2.0, 2.0])
    for _ in range(100):
        ring = rng.uniform(-1, 3, (4, 2))
        pieces = clip(ring, low, high, closed=True)
        assert all(((piece >= 0) & (piece <= 2)).all() for piece in pieces)
        for x, y in rng.uniform(0, 2, (10, 2)):
            assert inside(pieces, x, y) == inside([ring], x, y)
