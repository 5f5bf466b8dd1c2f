"""Lists of places that are easy to misread: their costs, signs, systems, names and scripts."""

import json

import pytest

from rflviz.core.distances import Metric
from tests.formats.support import ids, load, noted, refusal, spots

SITES = "name,lat,lon\nS,40,-75\nT,41,-74"
# By the definition of the two systems: the origin of Lambert-93, and a UTM zone's on the equator.
LAMBERT, UTM = "700000,6600000", "500000,0"


def spot(text, **given):
    client = load(text, **given).clients[0]
    return pytest.approx((client.x, client.y), abs=1e-6)


@pytest.mark.parametrize(
    ("unit", "fixed"),
    [
        ("unit cost", "fixed cost"),
        ("Cost per unit ($)", "Opening cost ($)"),
        ("variable_cost", "setup_cost"),
        ("cost", "FixedCost"),
        ("unit cost", "cost"),
        ("Holding cost", "Annual fixed cost"),
        ("Stückkosten", "Fixkosten"),
    ],
)
def test_each_model_takes_its_own_cost(unit, fixed):
    for given in (
        {"file": f"name,x,y,{unit},{fixed}\nS,0,0,2,900"},
        {"file": f"name,x,y,{fixed},{unit}\nS,0,0,900,2"},
        {"distances": f"site,{unit},{fixed},a\nS,2,900,5"},
    ):
        for model, cost in (("scrfl", 2), ("urfl", 900)):
            instance = load(**given, model=model)
            assert (instance.facilities[0].cost, len(instance.clients)) == (cost, 1)


def test_a_cost_of_the_other_model_gets_a_note():
    assert noted(load("x,y,opening cost\n0,0,9"), "on every unit", "URFL")
    assert noted(load("x,y,unit cost\n0,0,9", model="urfl"), "once", "SCRFL")
    assert not noted(load("x,y,opening cost\n0,0,9", model="urfl"), "SCRFL")
    assert not noted(load("x,y,cost\n0,0,9"), "URFL")
    two_years = "x,y,unit cost,fixed cost 2025,fixed cost 2026\n0,0,1,2,3"
    assert "could each be the cost" in refusal(two_years, model="urfl")


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Latitude (N);Longitude (W)", (-73.75, 40.25)),
        ("lat;W longitude", (-73.75, 40.25)),
        ("LatN;LongW", (-73.75, 40.25)),
        ("lat;lon (deg west of Greenwich)", (-73.75, 40.25)),
        ("lat;Longitude (west positive, east negative)", (-73.75, 40.25)),
        ("lat;lon (+W, -E)", (-73.75, 40.25)),
        ("North;West", (-73.75, 40.25)),
        ("Degrees South;Degrees East", (73.75, -40.25)),
        ("Latitud sur;Longitud oeste", (-73.75, -40.25)),
        ("Latitude (N/S);Longitude (E/W)", (73.75, 40.25)),
        ("lat;Longitude (west negative)", (73.75, 40.25)),
        ("lat (+N, -S);lon (+E, -W)", (73.75, 40.25)),
        ("lat;lon (negative = west)", (73.75, 40.25)),
        ("lat_s;lon_s", (73.75, 40.25)),
        ("Shop's latitude;longitude", (73.75, 40.25)),
    ],
)
def test_a_heading_that_names_a_hemisphere_is_followed(headings, expected):
    assert spot(f"name;{headings}\nA;40.25;73.75") == expected


def test_a_cell_that_has_its_own_sign_keeps_it():
    assert spot("lat,lon (W)\n40,-73") == (-73, 40)
    assert spot("lat,lon (W)\n40,2 E\n40,73") == (2, 40)
    assert spot("lat,lat min,lon (W),lon min\n40,30,73,45") == (-73.75, 40.5)


def test_the_roles_west_and_south():
    assert spot("a,b\n40,73", columns={"south": "a", "west": "b"}) == (-73, -40)
    homes = "name,lat,lon\na,40,74"
    (note,) = (n for n in load(facilities=SITES, clients=homes).notes if "km from" in n)
    assert note.remedies[0].roles == ("west",)
    mended = load(facilities=SITES, clients=homes, columns={"clients.west": "lon"})
    assert (mended.facilities[0].x, mended.clients[0].x) == (-75, -74)


@pytest.mark.parametrize(
    ("text", "crs", "expected"),
    [
        (f"x,y\n{LAMBERT}", "EPSG:2154", (3, 46.5)),
        (f"lon,lat\n{LAMBERT}", "2154", (3, 46.5)),
        ('name,xy\nA,"(700000, 6600000)"', "epsg:2154", (3, 46.5)),
        (f"Easting,Northing\n{UTM}", "+proj=utm +zone=18 +datum=WGS84", (-75, 0)),
        ("name,wkt\nA,SRID=32618;POINT (500000 0)", "", (-75, 0)),
        ("x,y\n3,46", "EPSG:4326", (3, 46)),
        ("lat,lon\n46,3", "EPSG:2154", (3, 46)),
    ],
)
def test_a_declared_system_is_converted(text, crs, expected):
    assert spot(text, crs={"": crs}) == expected
    assert load(text, crs={"": crs}).metric is Metric.GREAT_CIRCLE


def geojson(crs, *point):
    shape = {"type": "Point", "coordinates": point}
    return json.dumps({"type": "Feature", "crs": crs, "geometry": shape})


def test_geojson_in_another_system():
    for name in ("EPSG:32618", "urn:ogc:def:crs:EPSG:6.6:32618"):
        text = geojson({"type": "name", "properties": {"name": name}}, 500000, 0)
        assert spot(text) == (-75, 0)
        assert spot(text, crs={"": "EPSG:32619"}) == (-75, 0)
        assert spot(text, crs={"places": "EPSG:32619"}) == (-69, 0)
    linked = geojson({"type": "link", "properties": {"href": "other.prj"}}, 500000, 0)
    assert noted(load(linked), "on a plane", "give its system")


def test_a_wrong_system_is_said():
    assert '"EPSG:1" is no known' in refusal(f"x,y\n{UTM}", crs={"": "EPSG:1"})
    assert "row 2: this is no place in" in refusal("x,y\n9e9,9e9", crs={"": "32618"})
    assert noted(load("y,x\n700000,6600000", crs={"": "2154"}), "outside the area")
    assert "--crs" in refusal(facilities=SITES, clients=f"x,y\n{UTM}")
    assert "no table of them" in refusal(f"x,y\n{UTM}", crs={"clients": "2154"})


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Note", ["", "Shut", ""]), ("Other", ["Ring first", "", ""]), ("Remarks", ["a", "b", "c"])],
)
def test_remarks_are_no_names(heading, cells):
    text = "\n".join([f"x,y,{heading}", *(f"{i},1,{cell}" for i, cell in enumerate(cells))])
    assert ids(load(text).clients) == ["P1", "P2", "P3"]
    assert set(cells) - {""} <= set(ids(load(text, columns={"id": heading}).clients))


@pytest.mark.parametrize(
    ("page", "name"), [("gbk", "东店"), ("cp949", "서울"), ("big5", "臺北"), ("cp1251", "Уфа")]
)
def test_an_encoding_counts_only_for_files_that_are_not_unicode(page, name):
    homes = f"name,x,y\n{name},1,2".encode(page)
    for form in ("utf-8", "utf-16"):
        sites = "name,x,y\nDépôt,0,0".encode(form)
        instance = load(facilities=sites, clients=homes, encoding=page)
        assert ids([*instance.facilities, *instance.clients]) == ["Dépôt", name]


def test_a_wrong_encoding_is_said():
    text = "name,x,y\nÉ,1,2".encode("cp1252")
    assert "line 2: this is not gbk text" in refusal(text, encoding="gbk")
    for name in ("klingon", "hex", "rot13", "idna"):
        assert "is not an encoding" in refusal(text, encoding=name)


def test_a_blank_count_gives_no_client():
    instance = load("name,x,y,n\nA,0,0,2\nB,1,1,\nC,2,2,n/a", columns={"count": "n"})
    assert spots(instance.clients) == [("A", 0, 0), ("A (2)", 0, 0)]
    assert noted(instance, 'row 3 ("B") and row 4 ("C") are left out')


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        ("Name,Address,City,ZIP\nA,1 High St,Troy,12180", "addresses"),
        ("Kunde;Straße;PLZ;Ort\nA;Ring 1;01067;Dresden", "addresses"),
        ("name,address,lat,lon\nA,1 High St,,", "addresses"),
        ("pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,km\n40,-73,41,-74,9", "journeys"),
        ("trip,from_x,from_y,to_x,to_y\n1,0,0,3,4", "journeys"),
        ("trip,Origin lat,Origin lon,Destination lat,Destination lon\n1,0,0,3,4", "journeys"),
    ],
)
def test_a_table_of_something_else_is_called_what_it_is(text, seems):
    assert seems in refusal(text)
    assert seems in refusal(facilities=SITES, clients=text)
