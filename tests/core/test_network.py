import pickle
from dataclasses import replace

import numpy as np
import pytest

from rflviz.core import limits
from rflviz.core.errors import InputError
from rflviz.core.problem import pose
from tests.networks import between, road_map, seeded


@pytest.mark.parametrize("seed", range(12))
def test_distances_are_shortest_paths_between_clients_too(seed):
    instance = seeded(seed, n=3 + seed % 2 * 5, m=6)
    problem, price = pickle.loads(pickle.dumps(pose(instance))), instance.distance_cost
    trips = price * between(instance, instance.facilities, instance.clients)
    apart = price * between(instance, instance.clients, instance.clients)
    for j in range(problem.m):
        assert problem.distances_to(j).tolist() == trips[:, j].tolist()
        assert problem.from_client(j).tolist() == apart[j].tolist()


def test_a_road_without_a_length_is_straight_on_the_plane_and_on_the_globe():
    junctions = [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 0, "y": 1}]
    instance = road_map([("a", "b")], "a", "b", junctions=junctions)
    assert instance.trips().item() == 1
    assert replace(instance, geographic=True).trips().item() == pytest.approx(111.195, abs=1e-3)


def test_of_two_roads_the_shorter_counts_whichever_way_it_is_written():
    assert road_map([("a", "b", 5), ("b", "a", 2), ("a", "b", 7)], "a", "b").trips().item() == 2


def test_places_that_no_road_joins_have_no_route():
    roads = [("a", "b", 1), ("c", "d", 1)]
    assert np.array_equal(pose(road_map(roads, "ac", "bd")).routes, np.eye(2))
    with pytest.raises(InputError, match=r"route to the client c2\. Give it a road"):
        pose(road_map(roads, "a", "bd"))


def test_the_fingerprint_sees_a_changed_length():
    def fingerprint(length):
        return road_map([("a", "b", length)], "a", "b").network.fingerprint

    assert fingerprint(1) == fingerprint(1) != fingerprint(2)


def test_the_limit_on_roads(monkeypatch):
    assert limits.MAX_ROADS >= 100_000
    monkeypatch.setattr(limits, "MAX_ROADS", 1)
    with pytest.raises(InputError, match="There are 2 roads, and the limit is 1"):
        road_map([("a", "b", 1), ("b", "c", 1)], "a", "b")
