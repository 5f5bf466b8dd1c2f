"""GeoJSON, the centres of shapes, and plain JSON records."""

import json

import pytest

from rflviz.core.distances import Metric
from rflviz.formats.cells.shapes import geometry_centre, wkt_centre
from tests.formats.support import ids, load, noted, refusal, spots

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]
HOLE = [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]]


def collection(*geometries, **properties):
    features = [
        {"type": "Feature", "geometry": g, "properties": properties or None} for g in geometries
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def shape(kind, coordinates):
    return {"type": kind, "coordinates": coordinates}


@pytest.mark.parametrize(
    ("geometry", "centre"),
    [
        (shape("Point", [1, 2, 300]), (1, 2)),
        (shape("MultiPoint", [[0, 0], [2, 4]]), (1, 2)),
        (shape("LineString", [[0, 0], [1, 0], [10, 0]]), (5, 0)),
        (shape("Polygon", [[[0, 0], [1, 0], [2, 0], *SQUARE[1:]]]), (2, 2)),
        (shape("Polygon", [SQUARE[::-1], HOLE]), (7 / 3, 7 / 3)),
        (shape("MultiPolygon", [[SQUARE], [[[x + 10, y] for x, y in HOLE]]]), (3.8, 1.8)),
        (shape("Polygon", [[[178, 0], [-176, 0], [-176, 2], [178, 2], [178, 0]]]), (-179, 1)),
        ({"type": "GeometryCollection", "geometries": [shape("Polygon", [SQUARE])]}, (2, 2)),
    ],
)
def test_a_shape_counts_as_its_centre(geometry, centre):
    assert geometry_centre(geometry) == pytest.approx(centre)


def test_wkt_has_holes_and_parts():
    ring, hole = "(0 0, 4 0, 4 4, 0 4, 0 0)", "(0 0, 2 0, 2 2, 0 2, 0 0)"
    assert wkt_centre(f"POLYGON ({ring}, {hole})") == pytest.approx((7 / 3, 7 / 3))
    assert wkt_centre(f"MULTIPOLYGON (({ring}), ({hole}))") == pytest.approx((1.8, 1.8))


@pytest.mark.parametrize(
    "text",
    [
        "SRID=4326;POINT(2 2)",
        "POINT (2\N{NO-BREAK SPACE}2)",
        "point zm (2 2 7 8)",
        "MULTIPOINT (0 0, 4 4)",
        "POLYGON ((0 0, 4 0, 4 4, 0 4))",
    ],
)
def test_wkt_as_programs_write_it(text):
    assert wkt_centre(text) == (2, 2)


def test_heights_and_open_rings_do_not_matter():
    assert geometry_centre(shape("Polygon", [[[0, 0, 1, 9], [4, 0], [4, 4, 1], [0, 4]]])) == (2, 2)


@pytest.mark.parametrize("text", ["POINT (1)", "POINT (1e999 2)", "POLYGON ((0 0, 4 0, 4"])
def test_malformed_wkt(text):
    with pytest.raises(ValueError, match="malformed"):
        wkt_centre(text)


def test_features_without_properties_or_geometry():
    instance = load(collection(shape("Polygon", [SQUARE]), None, shape("Point", [5, 6])))
    assert [spot[1:] for spot in spots(instance.clients)] == [(2, 2), (5, 6)]
    assert noted(instance, "feature 2", "left out")
    assert noted(instance, "centre")


def test_geometry_wins_over_properties_unless_it_is_projected():
    assert load(collection(shape("Point", [5, 6]), lat=1, lon=2)).clients[0].x == 5
    projected = shape("Point", [650000, 6860000])
    assert load(collection(projected, lat=1, lon=2)).clients[0].x == 2
    assert load(collection(projected)).metric is Metric.EUCLIDEAN


def test_lists_of_objects():
    lists = {"customers": [{"id": "c", "x": 1, "y": 2}], "depots": [{"id": "d", "x": 3, "y": 4}]}
    instance = load(json.dumps(lists))
    assert (ids(instance.facilities), ids(instance.clients)) == (["d"], ["c"])


def test_bad_json():
    assert "feature 1" in refusal(collection(shape("Point", ["a", 1])))
    assert "no features" in refusal(collection())
    assert "holds no places" in refusal('{"a": 1}')
    assert "line 2" in refusal('{"a":\n')
