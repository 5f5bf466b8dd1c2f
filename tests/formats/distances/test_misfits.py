"""Tables of distances that are easy to misread, and tables that only pass for them."""

import random

import pytest

from rflviz.core.distances import Metric
from tests.formats.support import ids, load, noted, refusal, workbook

PAIRS = [("S", "a"), ("S", "b"), ("T", "a"), ("T", "b")]
RING = [(1, 2, 30), (2, 3, 46), (3, 4, 1), (4, 5, 28), (5, 6, 31), (6, 1, 69), (2, 5, 39)]


def table(header, rows, separator=","):
    return "\n".join([header, *(separator.join(map(str, row)) for row in rows)]).strip()


def pairs(headings, cells):
    return table(f"from,to,{headings}", [(*pair, *cells(i)) for i, pair in enumerate(PAIRS, 1)])


def flat(text, **given):
    return load(distances=text, **given).distances.ravel().tolist()


@pytest.mark.parametrize(
    "headings",
    [
        "entry_cost,network_cost,exit_cost,total_cost",
        "walk km,ride km,last km,Total km",
        "access_time,ride_time,egress_time,travel_time",
        "leg 1,leg 2,leg 3,Total",
        "distance,ferry distance,toll distance,total distance",
    ],
)
def test_the_total_of_the_legs_is_the_distance(headings):
    assert flat(pairs(headings, lambda i: (2, 10 * i, 3, 10 * i + 5))) == [15, 25, 35, 45]


def test_legs_without_a_total_are_asked_about():
    text = pairs("road km,rail km", lambda i: (i, 7))
    assert '"road km" and "rail km" could each be the distance' in refusal(distances=text)
    assert flat(text, columns={"distance": "rail km"}) == [7] * 4
    assert flat(pairs("km,miles", lambda i: (1.609 * i, i)))[0] == 1.609
    assert flat(pairs("distance,total minutes", lambda i: (i, 9))) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        (["1:25", "0:05", "26:00", "01:25:30"], [85, 5, 1560, 85.5], "min"),
        (["1 hour 25 mins", "5 mins", "2 hours", "1h05"], [85, 5, 120, 65], "min"),
        (["1.5 km", "800 m", "0", "2km"], [1.5, 0.8, 0, 2], "km"),
        (["1 mi", "528 ft", "2 mi", "3 mi"], [1, 0.1, 2, 3], "mi"),
    ],
)
def test_times_and_mixed_units_in_either_layout(cells, values, unit):
    matrix = table(",a,b", [("S", *cells[:2]), ("T", *cells[2:])])
    for text in (pairs("value", lambda i: [cells[i - 1]]), matrix):
        instance = load(distances=text)
        assert instance.distances.ravel().tolist() == pytest.approx(values)
        assert instance.distance_unit == unit
        assert noted(instance, "converted to") or noted(instance, "is read as 85 minutes")


def test_what_cannot_be_converted_is_refused():
    assert flat(pairs("time (mm:ss)", lambda i: ["1:30"])) == [1.5] * 4
    for cells, words in ((["1 km", "5 min"] * 2, "one unit"), (["1 km", "5 m", "7", "0"], "row 4")):
        assert words in refusal(distances=pairs("d", lambda i, cells=cells: [cells[i - 1]]))
    assert "must be a number" in refusal("x,y,cost\n0,0,1:25")


@pytest.mark.parametrize(
    "text",
    [
        table("", RING, " "),
        table("6 7", RING, " "),
        table("from,to,km", RING),
        table("u,v,weight", RING),
        table("node1,node2,w", RING),
        table("id,source,target,length", [(i, *road) for i, road in enumerate(RING, 1)]),
        table("From,To,Miles", [(f"Town {a}", f"Town {b}", d) for a, b, d in RING]),
        table("from,to,km", [*RING, *((b, a, d) for a, b, d in RING)]),
        table("", [("ABCDEFG"[a], "ABCDEFG"[b], d) for a, b, d in RING]),
    ],
)
def test_a_list_of_edges_is_told_to_be_roads(text):
    for message in (refusal(distances=text), refusal(text)):
        assert "looks like a list of roads" in message
        assert "(--roads)" in message
    assert load(roads=text).metric is Metric.ROADS


def test_such_a_list_is_pairs_for_one_who_says_so():
    text = table("from,to,km", RING)
    assert ids(load(distances=text, columns={"facility": "from"}).facilities)[0] == "1"


def test_a_sheet_called_roads_is_roads():
    instance = load(workbook(Roads=[("from", "to", "km"), *RING]))
    assert (instance.metric, instance.trips()[0, 3]) == (Metric.ROADS, 77)


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        (
            "instance,n,p,objective,time,gap\npmed1,100,5,5819,0.3,0\npmed2,100,10,4093,1,0",
            "results",
        ),
        ("instance,method,time\nA,greedy,1\nA,exact,9\nB,greedy,2\nB,exact,30", "results"),
        ("client,facility,distance\na,S,1\nb,S,2\nc,T,3\nd,T,4", "results"),
        ("facility,client,flow\nS,a,1\nS,b,2\nT,a,3", "results"),
        ("site,customer,assigned\nS,a,1\nS,b,0\nT,a,0\nT,b,1", "results"),
        ("id,x,y\n1,5,6\n2,7,8\n3,9,1", "list of places"),
        ("name,lat,lon,cost\nA,48.5,2.5,3\nB,47.5,3.5,4", "list of places"),
        ("name,state,price\nA,NY,1\nB,NJ,2\nC,PA,3\nD,OH,4", "list of places"),
        ("name,state,lat,lon,rent\nA,NY,41,74,1\nB,NY,42,75,2\nC,PA,40,77,3", "list of places"),
        ("1 80 620\n2 310 90\n3 560 700\n4 900 410", "list of points"),
    ],
)
def test_other_tables_are_called_what_they_seem(text, seems):
    message = refusal(distances=text)
    assert "looks like" in message
    assert seems in message


@pytest.mark.parametrize(
    "text",
    [
        "site,a,b,c\nS,1,2,3\nT,4,5,6",
        "depot,Lyon,Nice,Metz\nS,1,2,3\nT,4,5,6",
        "site,x1,x2,x3\nS,1,2,3\nT,4,5,6",
        ",x1,x2,x3\ny1,1,2,3\ny2,4,5,6",
        "site,cost,a,b,c\nS,9,1,2,3\nT,9,4,5,6",
    ],
)
def test_a_small_matrix_given_alone(text):
    assert load(text).distances.tolist() == flat_rows(text) == [[1, 2, 3], [4, 5, 6]]


def flat_rows(text):
    return load(distances=text).distances.tolist()


def test_true_distances_are_not_taken_for_something_else():
    assert flat_rows(",X,Y,Z\nA,1,2,3") == [[1, 2, 3]]
    rng = random.Random(0)
    for _ in range(150):
        n, m, top = rng.randint(2, 9), rng.randint(3, 9), rng.choice([9, 99, 999])
        rows = [[rng.randint(1, top) for _ in range(m)] for _ in range(n)]
        assert flat_rows(table("", rows)) == rows
        for site, home in (("F{}", "c{}"), ("{}", "{}")):
            listed = [
                (site.format(i + 1), home.format(j + 1), rows[i][j])
                for i in range(n)
                for j in range(m)
                if i == 0 or j == 0 or rng.random() < 0.6
            ]
            assert load(distances=table("from,to,km", listed)).distances.shape == (n, m)
