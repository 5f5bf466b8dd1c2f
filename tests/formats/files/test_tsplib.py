import pytest

from rflviz.core.distances import Metric
from tests.formats.support import ids, load, noted, refusal, spots

MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
LAYOUTS = {
    "FULL_MATRIX": "9999 1 2 3\n1 9999 4 5 2 4\n9999 6 3 5 6 9999",
    "UPPER_ROW": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_COL": "1 2 4 3 5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
}


def tsp(kind, n, body):
    return (
        f"NAME : a\nCOMMENT : (b: c)\nTYPE : TSP\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE : {kind}\n{body}"
    )


def explicit(layout):
    body = f"EDGE_WEIGHT_FORMAT: {layout} \nEDGE_WEIGHT_SECTION\n{LAYOUTS[layout]}\n"
    return tsp("EXPLICIT", 4, body)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_of_a_matrix(layout):
    instance = load(explicit(layout))
    assert instance.distances.tolist() == MATRIX
    assert ids(instance.facilities) == ids(instance.clients) == ["1", "2", "3", "4"]


def test_a_matrix_is_drawn_by_its_display_data():
    instance = load(explicit("UPPER_ROW") + "DISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 0 2\n4 5 5\nEOF")
    assert instance.distances.tolist() == MATRIX
    assert spots(instance.clients)[2] == ("3", 0, 2)


@pytest.mark.parametrize("kind", ["EUC_2D", "CEIL_2D", "ATT"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\t\n", "\r"])
def test_points_stay_on_a_plane_even_if_they_look_like_degrees(kind, end):
    body = "NODE_COORD_SECTION\n1 4.51234e+01 50.12345\n2\t46.54321\t51.54321\n"
    instance = load(tsp(kind, 2, body).replace("\n", end))
    assert instance.metric is Metric.EUCLIDEAN
    assert spots(instance.clients)[0] == ("1", 45.1234, 50.12345)
    assert noted(instance, kind, "not rounded")


def test_geo_is_degrees_and_minutes():
    instance = load(tsp("GEO", 2, "NODE_COORD_SECTION\n1 -33.45 151.30\n2 0.15 -0.30\nEOF\n"))
    assert spots(instance.clients) == [("1", 151.5, -33.75), ("2", -0.5, 0.25)]
    assert instance.metric is Metric.GREAT_CIRCLE


def test_demands_are_used_only_when_asked():
    text = tsp("EUC_2D", 2, "NODE_COORD_SECTION\n1 0 0\n2 1 1\nDEMAND_SECTION\n1 0\n2 3\n")
    assert noted(load(text), '"demand" is not used')
    assert ids(load(text, columns={"count": "demand"}).clients) == ["2", "2 (2)", "2 (3)"]


def test_another_kind_of_distance_is_named():
    assert '"EUC_3D". Those that can be read' in refusal(tsp("EUC_3D", 1, ""))
