"""Tables of distances, and the formats of OR-Library and UflLib."""

import pytest

from rflviz.core.instance import Model
from tests.formats.support import ids, load, noted, refusal, spots

VALUES = [[1.5, 2, 3], [4, 5, 6]]
MATRIX = ",a,b,007\nS,1.5,2,3\nT,4,5,6\n"
PAIRS = [
    ("S", "a", 1.5),
    ("S", "b", 2),
    ("S", "007", 3),
    ("T", "a", 4),
    ("T", "b", 5),
    ("T", "007", 6),
]


def pairs(header, line):
    return "\n".join([header, *(line.format(*pair, i=i) for i, pair in enumerate(PAIRS))])


@pytest.mark.parametrize(
    "text",
    [
        MATRIX,
        "site" + MATRIX,
        "a,b,007,site\n1.5,2,3,S\n4,5,6,T",
        "site,a,b,007,remark\n,km,km,km,\nS,1.5,2,3,ok\nT,4,5,6,ok",
        "Road distances\n\nfrom \\ to" + MATRIX,
        MATRIX[1:],
        MATRIX.replace(",", ";").replace(".", ","),
        ",a,b,007,Total\nS,1.5,2,3,6.5\nT,4,5,6,15\nDemand,1,1,1,\nSource: a survey",
        ",site,a,b,007\n0,S,1.5,2,3\n1,T,4,5,6",
        "customer,S,T\na,1.5,4\nb,2,5\n007,3,6",
        pairs("facility,client,distance", "{},{},{}"),
        pairs("origin,destination,cost", "{},{},{}"),
        pairs("InputID,TargetID,Distance", "{},{},{}"),
        pairs("u,v,w", "{},{},{}"),
        pairs("demand_id,supply_id,dist", "{1},{0},{2}"),
        pairs("tract,hospital,minutes", "{1},{0},{2}"),
        pairs("", "{} {} {}"),
        pairs("km;Customer;Warehouse", "{2};{1};{0}"),
        pairs(",to_id,from_id,minutes,dist_km", "{i},{1},{0},9{i},{2}"),
        pairs("distance,name,DestinationName,demand", "{2},{0},{1},70"),
        pairs("from,to,distance", "{},{},{} km") + "\nS,a,1.5 km\nTotal,,21.5",
    ],
)
def test_distance_tables(text):
    instance = load(distances=text)
    assert (ids(instance.facilities), ids(instance.clients)) == (["S", "T"], ["a", "b", "007"])
    assert instance.distances.tolist() == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "1.5,2,3\n4,5,6",
        "1.5 2 3\n4 5 6",
        ",0,1,2\n0,1.5,2,3\n1,4,5,6",
        "0,1,2\n1.5,2,3\n4,5,6",
        "id,1,2,3\n1,1.5,2,3\n2,4,5,6",
        "a,b,c\n1.5,2,3\n4,5,6",
        "S,1.5,2,3\nT,4,5,6",
        "Site,Customer 1,Customer 2,Customer 3\nS,1.5,2,3\nT,4,5,6",
        "1,1,1.5\n1,2,2\n1,3,3\n2,1,4\n2,2,5\n2,3,6",
    ],
)
def test_tables_with_numbers_for_names_or_with_none(text):
    assert load(distances=text).distances.tolist() == VALUES


@pytest.mark.parametrize(
    "text",
    [MATRIX, "site,C1,C2,C3\nS,1.5,2,3\nT,4,5,6", pairs("facility,client,distance", "{},{},{}")],
)
def test_a_distance_table_is_known_when_given_alone(text):
    assert load(text).distances.tolist() == VALUES


def test_units_costs_and_counts_in_a_distance_table():
    instance = load(distances="km,Fixed cost,a,b\nS,10,1,2\nT,20,3,4")
    assert [site.cost for site in instance.facilities] == [10, 20]
    assert (instance.distances.tolist(), instance.distance_unit) == ([[1, 2], [3, 4]], "km")
    counted = load(distances=pairs("from,to,miles,n", "{},{},{},2"), columns={"count": "n"})
    assert counted.distances[1].tolist() == [4, 4, 5, 5, 6, 6]
    assert counted.distance_unit == "mi"


def test_the_rows_can_be_declared_clients():
    assert ids(load(distances="n" + MATRIX, columns={"client": "n"}).clients) == ["S", "T"]


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nA,,1,2\nB,1,-,3\nC,2,3,",
        ",A,B,C\nA,0,1,2\nB,,0,3\nC,,,0",
        ",A,B,C\nA\nB,1\nC,2,3",
        "from,to,km\nA,B,1\nA,C,2\nB,C,3",
    ],
)
def test_half_of_a_symmetric_table_is_enough(text):
    instance = load(distances=text)
    assert instance.distances.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    assert noted(instance, "has gaps")


def test_places_are_matched_by_whichever_column_has_the_names():
    instance = load(
        distances=MATRIX,
        facilities="name,key,cost\nSecond,T,20\nFirst,S,10",
        clients="id,lat,lon\n7,48,2\nA,47,3\nb,,",
    )
    assert [(site.id, site.cost) for site in instance.facilities] == [("T", 20), ("S", 10)]
    assert spots(instance.clients) == [("7", 2, 48), ("A", 3, 47), ("b", None, None)]
    assert instance.distances.tolist() == [[6, 4, 5], [3, 1.5, 2]]
    assert noted(instance, "despite their spelling")


def test_lists_of_places_turn_a_matrix_round_and_pick_from_it():
    instance = load(distances=MATRIX, facilities="name,cost\nb,1\na,2")
    assert (ids(instance.clients), instance.distances.tolist()) == (["S", "T"], [[2, 5], [1.5, 4]])
    assert noted(instance, "other way round")
    assert noted(instance, "left out", "007")


def test_a_bare_matrix_is_matched_in_order():
    instance = load(distances="1.5,4\n2,5\n3,6", facilities="name,cost\nS,1\nT,2")
    assert (ids(instance.facilities), instance.distances.tolist()) == (["S", "T"], VALUES)


@pytest.mark.parametrize(
    ("given", "phrases"),
    [
        ({"distances": MATRIX.replace(",5", ",far")}, ["row 3", '"far"']),
        ({"distances": MATRIX.replace(",5", ",-5")}, ["row 3", "0 or more"]),
        ({"distances": pairs("from,to,km", "{},{},{}") + "\nS,a,9"}, ["row 8", "Another row"]),
        ({"distances": pairs("from,to,km", "{},{},{}") + "\n,a,9"}, ["row 8", "empty"]),
        ({"distances": MATRIX, "facilities": "name,cost\nS,1\nU,2"}, ["row 3", '"U" is not in']),
    ],
)
def test_bad_distance_tables(given, phrases):
    message = refusal(**given)
    assert all(phrase in message for phrase in phrases), message


@pytest.mark.parametrize(
    "text",
    [
        " 2 3\n 50 10.\n 50 20.\n 7\n 1.5 4\n 8\n 2 5\n 9\n 3 6\n",
        "2 3\r\ncapacity 10\r\ncapacity 20\r\n7 1.5\r\n4 8 2 5 9\r\n3 6",
        "FILE: tiny\n2 3 0\n1 10 1.5 2 3\n2 20 4 5 6\n",
        "2 3 0\n1 10 1.5 2 3\n2 20 4 5 6\n",
    ],
)
def test_benchmark_files(text):
    instance = load(text)
    assert instance.distances.tolist() == VALUES
    assert [site.cost for site in instance.facilities] == [10, 20]
    assert (instance.model, instance.k) == (Model.URFL, 3)
    assert load(text, model="scrfl", k=2).model is Model.SCRFL


def test_broken_benchmark_files():
    assert "needs 10 numbers, but it has only 9" in refusal("FILE: t\n2 3 0\n1 1 1 2 3\n2 2 4 5")
    assert '"x"' in refusal("FILE: t\n1 1 0\n1 1 x")
    assert "limit" in refusal("FILE: t\n999999 999999 0\n1 1 1")
