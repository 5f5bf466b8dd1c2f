"""Pairs that have no route, in tables, instance files and links."""

import json
from math import inf

import pytest

from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import from_json, to_json
from tests.formats.support import assert_same, ids, load, noted, refusal, workbook

ROUTES = [[inf, inf, 0.9, 0.69], [0.77, 0.58, 0.94, 0.62], [0.98, 0.05, 0.28, 0.37]]
BARE = "{0},{0},0.9,0.69\n0.77,0.58,0.94,0.62\n0.98,0.05,0.28,0.37"
MATRIX = "site,c1,c2,c3,c4\n" + "\n".join(f"F{i},{r}" for i, r in enumerate(BARE.split(), 1))
GAPS = ["", "inf", "Inf", "Infinity", "∞", "NaN", "NA", "#N/A", "null", "-", "No route"]


def matrix(text, **given):
    return load(distances=text, **given).distances.tolist()


def pair_list(gap, site="F{}", home="c{}"):
    rows = [
        f"{site.format(i)},{home.format(j)},{gap if value == inf else value}"
        for i, row in reversed(list(enumerate(ROUTES, 1)))
        for j, value in enumerate(row, 1)
        if value < inf or gap is not None
    ]
    return "\n".join(["from,to,km", *rows])


@pytest.mark.parametrize("gap", GAPS)
def test_every_spelling_of_a_gap_in_every_layout(gap):
    assert matrix(MATRIX.format(gap)) == ROUTES
    assert matrix(MATRIX.format(gap).replace(",", ";").replace(".", ",")) == ROUTES
    assert matrix(BARE.format(gap)) == ROUTES
    assert matrix(pair_list(gap)) == ROUTES[::-1]
    assert load(MATRIX.format(gap)).distances.tolist() == ROUTES
    book = workbook(Distances=[line.split(",") for line in MATRIX.format(gap).split("\n")])
    assert load(book).distances.tolist() == ROUTES


def test_a_pair_that_is_not_listed_has_no_route():
    assert matrix(pair_list(None)) == ROUTES[::-1]
    assert matrix("from,to,km\nS,a,1\nS,b,2\nU,a,9") == [[1, 2], [9, inf]]


@pytest.mark.parametrize("slip", ["ASH", "Ash.", "Ａｓｈ"])
def test_a_slip_of_spelling_makes_no_place_without_routes(slip):
    instance = load(distances=f"from,to,km\n{slip},a,1\nAsh,b,2\nAsh,c,3\nElm,a,4\nElm,b,5")
    assert ids(instance.facilities) == ["Ash", "Elm"]
    assert instance.distances.tolist() == [[1, 2, 3], [4, 5, inf]]
    assert noted(instance, "only in spelling", slip)


def test_two_spellings_with_a_client_in_common_are_two_places():
    assert matrix("from,to,km\nASH,a,1\nAsh,a,2\nAsh,b,3") == [[1, inf], [2, 3]]


def test_a_matrix_with_remarks_is_no_list_of_pairs():
    assert matrix("site,cost,a,b,remark\nS,1,2,,new\nT,4,5,6,old") == [[2, inf], [5, 6]]


def test_facility_1_is_not_client_1():
    assert matrix(pair_list(None, "{}", "{}")) == ROUTES[::-1]
    assert matrix("id,1,2,3,4\n1,,5,6,7\n2,8,,9,3") == [[inf, 5, 6, 7], [8, inf, 9, 3]]


def test_a_first_row_of_mostly_gaps_is_no_title():
    assert matrix("7,,,\n1,2,3,4\n5,6,7,8") == [[7, inf, inf, inf], [1, 2, 3, 4], [5, 6, 7, 8]]


def test_a_row_without_routes_is_still_a_place():
    assert matrix("site,cost,a,b\nS,1,2,3\nT,1,,\nA footnote") == [[2, 3], [inf, inf]]
    instance = load(distances="customer,S,T\na,1,2\nb,,\nc,3,4\nSource: a survey")
    assert ids(instance.clients) == ["a", "b", "c"]


def test_one_way_streets_are_not_mirrored():
    instance = load(distances="from,to,min\nA,B,6\nB,A,18\nA,C,9\nC,A,25\nB,C,3")
    assert (ids(instance.facilities), ids(instance.clients)) == (["A", "B", "C"], ["B", "A", "C"])
    assert instance.distances.tolist() == [[6, 0, 9], [0, 18, 3], [inf, 25, 0]]
    assert noted(instance, "0 from itself")
    assert not noted(instance, "way back")


@pytest.mark.parametrize("gap", ["", "inf"])
def test_half_of_a_table_may_lack_a_route(gap):
    assert matrix(f",A,B,C\nA,0,1,{gap}\nB,,0,3\nC,,,0") == [[0, 1, inf], [1, 0, 3], [inf, 3, 0]]


def test_inf_is_never_replaced_by_the_way_back():
    assert matrix(",A,B,C\nA,,1,2\nB,1,,3\nC,2,inf,") == [[0, 1, 2], [1, 0, 3], [2, inf, 0]]


def test_a_site_among_the_clients_is_0_from_itself():
    assert matrix("site,A,B,C,D,E\nA,,1,2,3,\nB,4,,5,6,7") == [[0, 1, 2, 3, inf], [4, 0, 5, 6, 7]]


def test_a_listed_place_that_no_route_leaves_still_serves_itself():
    text = "from,to,min\nA,B,6\nB,A,18\nA,C,9\nB,C,3"
    instance = load("name,x,y\nA,0,0\nB,1,0\nC,0,1", distances=text)
    assert instance.distances.tolist() == [[0, 6, 9], [18, 0, 3], [inf, inf, 0]]


def test_zeros_from_sites_that_are_apart_get_a_note():
    assert noted(load(distances="site,a,b,c\nS,0,2,3\nT,0,5,6"), '"a" is 0 from sites')
    assert not noted(load(distances="site,a,b,c\nS,0,2,3\nT,0,2,3\nU,1,0,4"), "0 from sites")


@pytest.mark.parametrize("gap", ["", "inf", "999", "99999", "2147483647", "1e15"])
def test_gaps_and_markers_leave_the_default_cost_alone(gap):
    instance = load(distances=MATRIX.format(gap))
    assert instance.facilities[0].cost == 0.062  # the ten routes add up to 6.18
    assert noted(instance, "leaving out distances") == gap[:1].isdecimal()


@pytest.mark.parametrize(
    ("rows", "cost"),
    [
        ("S,1e9,2e9,9999\nT,10,20,30", 2),
        ("S,1e15,1e15,1e15\nT,0,0,0", 1),
        ("S,1,2,3000\nT,2990,3007,0", 150),
        ("S,2e6,3e6,4e6\nT,2e6,3e6,4e6", 300_000),
    ],
)
def test_markers_are_told_from_long_trips(rows, cost):
    assert load(distances=f"site,a,b,c\n{rows}").facilities[0].cost == cost


@pytest.mark.parametrize("marker", ["-1", "1e20", "-inf"])
def test_a_marker_out_of_range_is_told_how_to_say_no_route(marker):
    assert "no route, leave the cell empty" in refusal(distances=MATRIX.format(marker))


def test_only_a_distance_may_be_infinite():
    assert '"cost" is "inf"' in refusal(distances="site,cost,a,b\nS,inf,1,2\nT,1,3,4")
    assert '"x" is "inf"' in refusal("name,x,y\nA,inf,2\nB,1,3\nC,2,2")


def test_files_and_links_keep_missing_routes():
    instance = load(distances=MATRIX.format(""))
    text = to_json(instance)
    assert json.loads(text)["distances"][0] == [None, None, 0.9, 0.69]
    assert_same(from_json(text), instance)
    assert_same(link.decode(link.encode(instance, {}))[0], instance)
    for spelling in ("Infinity", "NaN"):  # as Python's json module writes them
        assert_same(from_json(text.replace("null", spelling)), instance)
