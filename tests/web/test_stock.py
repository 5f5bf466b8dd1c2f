"""Today's stock, as the page changes it."""

from dataclasses import replace
from math import inf

import pytest

import rflviz
from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample
from rflviz.web.table_dialog import from_tables
from tests.analysis.test_today import stocked
from tests.paper.maps import CASES
from tests.web.test_visitor import Tab

TOWN = rflviz.load(CASES / "today.json")


def stock(tab):
    return [site.stock for site in tab.visitor.instance.facilities]


def step(tab, track):
    tracks = tab.settle().parts["story"]["story"]["chapters"][-1]["tracks"]
    return next(each for each in tracks if each["id"] == track)["steps"][0]


def hold(name, by=1):
    return {"op": "hold", "id": name, "by": by}


def test_clicks_make_a_stock_that_can_be_kept_and_cleared(schedule):
    tab = Tab(schedule, stocked(TOWN, [None] * 4))
    tab.send(hold("F1"), hold("F1"), hold("F2", -1))
    assert stock(tab) == [2, 0, None, None]
    assert "1 unit short" in step(tab, "main")["text"]
    tab.send(hold("F1"), hold("F4"), {"op": "set", "keep_stock": True})
    assert step(tab, "main")["table"]["rows"][3][1:3] == ["242.3", "135.9"]
    tab.send({"op": "adopt", "supply": []})
    assert (stock(tab), tab.visitor.instance.keep_stock) == ([None] * 4, False)


def test_a_plan_from_the_game_becomes_todays(schedule):
    tab = Tab(schedule, TOWN)
    tab.send({"op": "game", "supply": ["F2", "F3", "F2"]})
    tab.send(step(tab, "stock")["offers"][0]["edit"])
    assert stock(tab) == [0, 2, 1, 0]


def test_a_click_opens_and_closes_in_urfl_and_stops_at_a_limit(schedule):
    tab = Tab(schedule, replace(TOWN, model="urfl"))
    tab.send(hold("F1"), hold("F2"))
    assert stock(tab) == [0, 1, 0, 1]
    tab = Tab(
        schedule, replace(TOWN, facilities=[replace(f, max_supply=3) for f in TOWN.facilities])
    )
    tab.send(hold("F1"))
    assert (stock(tab)[0], tab.parts["notice"]) == (3, "Facility F1 is full: its hard limit is 3.")


def test_a_lost_site_is_compared_with_the_plan_before_and_comes_back(schedule):
    tab = Tab(schedule, TOWN).settle()
    tab.send({"op": "lose", "id": "F2"})
    lost = step(tab, "what-if")
    rest = rflviz.solve(tab.visitor.instance).optimum.upper
    assert lost["headline"] == "If we lose F2"
    assert [figure["value"] for figure in lost["figures"][:2]] == ["111.9", f"{rest:.4g}"]
    tab.send(lost["offers"][0]["edit"])
    assert tab.visitor.instance.facilities == TOWN.facilities
    assert step(tab, "what-if")["headline"] == "What if things change?"


@pytest.mark.parametrize(
    ("table", "reason"),
    [([[1, 1]], "it is the only site"), ([[1, 1], [1, inf]], "no other site has a route to c2")],
)
def test_a_site_that_cannot_be_spared_stays_and_the_page_says_why(schedule, table, reason):
    tab = Tab(schedule, Instance.from_distances(table, costs=1, k=1)).settle()
    tab.send({"op": "lose", "id": "F1"})
    assert tab.parts["notice"] == f"Without F1 there is no plan: {reason}."
    assert len(tab.visitor.instance.facilities) == len(table)


def test_the_table_takes_a_stock_and_on_roads_a_junction():
    town = load_sample("river-town")
    here, there = town.facilities[0].at, town.clients[0].at
    sites = {"id": ["A"], "at": [here], "cost": [1.0], "stock": [2.0], "max_supply": [None]}
    (site,) = from_tables(town, sites, {"id": ["b"], "at": [there]}).facilities
    assert (site.stock, site.x) == (2, town.facilities[0].x)
