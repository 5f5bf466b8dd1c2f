import pytest

from rflviz.core.errors import InputError
from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import from_document, from_json, to_json
from tests.networks import road_map, seeded

A, B = {"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 3, "y": 4}


@pytest.mark.parametrize(
    "instance",
    [
        seeded(0),
        road_map([("a", "b")], "a", "b", junctions=[A, B], river=[[0, 4], [3, 0]]),
        road_map([("a", "b"), ("b", "c", 2)], "a", "bc", junctions=[A, B], geographic=True),
    ],
)
def test_roads_survive_a_file_and_a_link(instance):
    for opened in (from_json(to_json(instance)), link.decode(link.encode(instance, {}))[0]):
        assert opened.network.fingerprint == instance.network.fingerprint
        assert (opened.facilities, opened.clients) == (instance.facilities, instance.clients)


def test_a_place_may_be_its_own_junction_and_lend_it_coordinates():
    instance = from_document(
        {"format": "rflviz", "version": 1, "k": 1, "roads": [{"from": "a", "to": "b"}]}
        | {"facilities": [A | {"cost": 1}], "clients": [B]}
    )
    assert (instance.metric, instance.clients[0].at, instance.trips().item()) == ("roads", "b", 5)


@pytest.mark.parametrize(
    ("roads", "keys", "message"),
    [
        ([("a", "b")], {}, "The road from a to b has no length"),
        ([("a", "b", -1)], {}, "The road from a to b has length -1"),
        ([("a", "b", "far")], {}, 'Road number 1: "length" is "far"'),
        ([("a", "b", 10**400)], {}, 'Road number 1: "length" is'),
        ([("a", "b", 1), ("a",)], {}, 'Road number 2: "to" is missing'),
        ([("a", "x", 1)], {}, "Client c1 is at b, which is no junction"),
        ([("a", "b", 1)], {"junctions": [A, A]}, "Junction a appears twice"),
        ([("a", "b", 1)], {"junctions": [{"id": "a", "x": 1}]}, "Junction a has only one of"),
        ([("a", "b", 1)], {"junctions": [A | {"y": 91}], "geographic": True}, "a has a latitude"),
        ([("a", "b", 1)], {"junctions": {"a": 1}}, '"junctions" must be a list'),
        ([("a", "b", 1)], {"river": [[0, "x"]]}, '"river" must be a list of points'),
        ([("a", "b", 1)], {"metric": "euclidean"}, 'There are roads, but the metric is "euclid'),
    ],
)
def test_a_fault_is_named(roads, keys, message):
    with pytest.raises(InputError, match=message):
        road_map(roads, "a", "b", **keys)


def test_a_one_way_road_is_refused_and_not_ignored():
    text = to_json(road_map([("a", "b", 1)], "a", "b")).replace('"from"', '"oneway": true, "from"')
    with pytest.raises(InputError, match='"oneway" of a road is not supported'):
        from_json(text)
