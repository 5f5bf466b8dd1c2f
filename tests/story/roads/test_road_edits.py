from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.errors import InputError
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.edits import Add, Erase, Kind, Move, Road
from rflviz.story.geography.layout import lay_out
from rflviz.web.session.editing import cleared, edit_map
from tests.networks import road_map, seeded

CORNERS = [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 10, "y": 0}, {"id": "c", "x": 10, "y": 10}]
BEND = road_map([("a", "b", 20), ("b", "c", 20)], "a", "c", junctions=CORNERS)


def test_a_point_goes_on_the_nearest_road_and_changes_no_other_distance():
    edited = edit_map(BEND, Add(Kind.CLIENTS, "new", 3, 1))
    assert (edited.clients[-1].x, edited.clients[-1].y) == (3, 0)
    assert edited.trips()[0] == pytest.approx([40, 6])


def test_a_point_near_a_junction_goes_there():
    assert edit_map(BEND, Add(Kind.FACILITIES, "new", 9.5, -1, 2)).facilities[-1].at == "b"


def test_a_point_that_is_moved_or_erased_leaves_its_road_whole():
    edited = edit_map(BEND, Add(Kind.CLIENTS, "new", 3, 1))
    for spot in ((7, 0), (11, 5), (5, 1)):
        edited = edit_map(edited, Move(Kind.CLIENTS, "new", *spot))
        assert len(edited.network.ends) == 3
    edited = edit_map(edited, Erase(Kind.CLIENTS, "new"))
    assert edited.network.ids == BEND.network.ids
    assert edited.network.lengths == pytest.approx([20, 20])


def test_a_new_road_is_as_slow_as_the_others_and_joins_the_road_that_it_meets():
    assert edit_map(BEND, Road(0, 0, 10, 10)).trips().item() == pytest.approx(2 * 200**0.5)
    assert edit_map(BEND, Road(7, 0, 10, 4)).trips().item() == pytest.approx(14 + 10 + 12)


def test_roads_can_be_drawn_through_open_country():
    edited = edit_map(edit_map(BEND, Road(0, 0, 6, 8)), Road(6, 8, 10, 10))
    assert edited.trips().item() == pytest.approx(2 * (10 + 20**0.5))


def test_erasing_takes_a_road_with_its_twins_and_twice_is_once():
    twins = road_map([("a", "b", 1), ("b", "a", 2), ("b", "c", 1)], "a", "c", junctions=CORNERS)
    for _ in range(2):
        twins = edit_map(twins, Road(10, 0, 0, 0, erase=True))
        assert twins.network.ends.tolist() == [[1, 2]]
    assert np.isinf(twins.trips().item())


def test_an_edit_leaves_a_laid_out_map_where_it_was():
    instance = seeded(1)
    before = lay_out(instance).junctions
    edited = edit_map(instance, Road(*before[instance.network.ends[3]].ravel(), erase=True))
    assert len(edited.network.ends) < len(instance.network.ends)
    assert np.array_equal(lay_out(edited).junctions, before)


def test_a_road_across_the_date_line_is_split_the_short_way():
    ends = [{"id": "a", "x": 179, "y": 0}, {"id": "b", "x": -179, "y": 0}]
    instance = road_map([("a", "b")], "a", "b", junctions=ends, geographic=True)
    edited = edit_map(instance, Add(Kind.CLIENTS, "new", 180.5, 0))
    assert edited.trips()[0] == pytest.approx(instance.trips().item() * np.array([1, 0.75]))


def test_clear_keeps_the_roads():
    empty = cleared(BEND)
    assert (empty.facilities, empty.clients, empty.network) == ((), (), BEND.network)


@pytest.mark.parametrize(
    ("instance", "edit", "message"),
    [
        (BEND, Road(0, 0, 0, 0), "two different ends"),
        (BEND, Road(0, 0, float("nan"), 0), "not on the map"),
        (load_sample("crowd"), Road(0, 0, 1, 1), "has no roads"),
        (replace(BEND, geographic=True), Road(0, 0, 0, 95), "latitude"),
    ],
)
def test_a_bad_edit_gets_a_message(instance, edit, message):
    with pytest.raises(InputError, match=message):
        edit_map(instance, edit)
