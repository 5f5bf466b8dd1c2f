"""The ways that are drawn are shortest paths, and a ball covers what lies within its radius."""

from itertools import pairwise

import numpy as np
import pytest

from rflviz.story.board import Ball, Layers, Rim
from rflviz.story.geography.junctions import junction_points
from rflviz.story.geography.layout import lay_out
from rflviz.story.geography.ways import stretches
from rflviz.story.layers import links
from rflviz.story.roads.following import along_roads
from tests.networks import road_map, seeded, shortest


def grid(side, **keys):
    cells = [(x, y) for x in range(side) for y in range(side)]
    roads = [(f"{x} {y}", f"{x + 1} {y}", 1) for x, y in cells if x + 1 < side]
    roads += [(f"{x} {y}", f"{x} {y + 1}", 1) for x, y in cells if y + 1 < side]
    return road_map(roads, ["0 0"], ["1 1"], **keys)


@pytest.mark.parametrize("seed", range(8))
def test_each_trip_runs_along_roads_and_is_as_long_as_its_distance(seed):
    instance = seeded(seed)
    network, trips = instance.network, instance.trips()
    lines = links(np.isfinite(trips) * 1.0)
    flat, onward = (
        list(along_roads(Layers(beside=Layers(links=lines)), instance).beside.trips.flat),
        {},
    )
    while flat:
        (start, size), path, flat = flat[:2], flat[2 : 2 + flat[1]], flat[2 + flat[1] :]
        assert len(path) == size
        onward |= {(start, a): b for a, b in pairwise(path)}
    sites, homes = instance.junctions(network)
    for i, j in np.argwhere(np.isfinite(trips)):
        at, travelled = homes[j], 0
        while at != sites[i]:
            step = onward[sites[i], at]
            travelled += network.lengths[(np.sort(network.ends) == sorted((at, step))).all(1)].min()
            at = step
        assert travelled == trips[i, j]


@pytest.mark.parametrize("seed", range(8))
def test_a_ball_covers_each_point_of_a_road_that_lies_within_its_radius(seed):
    instance, radius = seeded(seed), 4.55
    network = instance.network
    told = along_roads(Layers(balls=[Ball(0, radius, Rim.MEDIUM)]), instance)
    rows = np.reshape(told.balls[0].reach.flat, (-1, 4))
    reach = shortest(instance)[network.index[instance.clients[0].at]]
    for (a, b), length in zip(network.ends, network.lengths, strict=True):
        for along in np.linspace(0, length, 9)[1:-1] if length else ():
            drawn = any(
                near + gone <= radius
                for start, stop, near, far in rows
                for ends, gone in (((a, b), along), ((b, a), length - along))
                if (start, stop) == ends and far - near == length
            )
            assert drawn == (min(reach[a] + along, reach[b] + length - along) <= radius)


def test_a_ball_on_many_roads_is_a_sample_of_its_junctions():
    instance = grid(14)
    rows = stretches(instance.network, junction_points(instance.network), 0, [4, 20], 50)
    assert 25 <= len(rows) <= 50
    assert rows[:, 2].tolist() == shortest(instance)[0, rows[:, 0].astype(int)].tolist()
    assert (rows[:, 2] <= 4).sum() >= 10
    assert rows[:, 2].max() <= 20


@pytest.mark.parametrize("side", [3, 14])
def test_junctions_without_coordinates_are_laid_out_to_length(side):
    instance = grid(side)
    layout = lay_out(instance)
    drawn = np.linalg.norm(np.diff(layout.junctions[instance.network.ends], axis=1), axis=2)
    assert layout.kind == "sketch"
    assert 0.7 < drawn.min() <= drawn.max() < 1.6


def test_junctions_with_coordinates_stay_and_the_others_fall_between_them():
    known = [{"id": f"{x} {y}", "x": 10 * x, "y": 10 * y} for x in (0, 4) for y in (0, 4)]
    instance = grid(5, junctions=known)
    layout = lay_out(instance)
    truth = [[10 * int(axis) for axis in name.split()] for name in instance.network.ids]
    assert layout.kind == "plane"
    assert layout.junctions[:4].tolist() == truth[:4]
    assert np.abs(layout.junctions - truth).max() < 3


@pytest.mark.parametrize(
    "instance",
    [
        *map(seeded, range(4)),
        road_map([("a", "a", 0)], "a", "a"),
        road_map([("a", "b", 0)], "a", "b"),
        road_map([], "a", "b", junctions=[{"id": "a"}, {"id": "b"}]),
        road_map(
            [("a", "b"), ("c", "d", 1)],
            "a",
            "d",
            junctions=[{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0}],
        ),
    ],
)
def test_any_network_can_be_laid_out(instance):
    assert np.isfinite(lay_out(instance).junctions).all()
