"""KML, shapefiles and GeoPackage."""

import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import shapely

from tests.formats.files.makers import geopackage, kml, map_files, zipped
from tests.formats.support import HERE, UNTIDY, ids, load, noted, refusal, spots

DEPOTS = [("S", 2.5, 48.5), ("T", 3, 47)]
SHOPS = [("a", 4, 46), ("b", 5, 45.5), ("c", 6, 44)]


def test_my_maps_with_a_layer_for_each_side_and_a_column_of_costs():
    instance = load(kml(Shops=SHOPS, Depots=[(*DEPOTS[0], 7), (*DEPOTS[1], 9.5)]))
    assert (spots(instance.facilities), spots(instance.clients)) == (DEPOTS, SHOPS)
    assert [site.cost for site in instance.facilities] == [7, 9.5]
    assert noted(instance, 'layer "Depots" is taken as the facilities')
    assert not noted(instance, "not used")


@pytest.mark.parametrize(
    "write", [kml, geopackage, lambda **layers: zipped(map_files(".shp", **layers))]
)
def test_layers_are_chosen_as_sheets_are(write):
    data = write(Depots=DEPOTS, East=SHOPS, West=SHOPS[:2])
    assert "could each be the clients. Choose one (--sheet clients=NAME)" in refusal(data)
    instance = load(data, sheets={"clients": "West"})
    assert ids(instance.clients) == ["a", "b"]
    assert noted(instance, "Not used", 'layer "East"')


def test_a_shapefile_is_read_with_its_neighbours(tmp_path):
    for name, data in map_files(".shp", "EPSG:3857", shops=[("a", 1113194.9079, 0)]).items():
        (tmp_path / name.upper()).write_bytes(data)
    assert spots(load(tmp_path / "SHOPS.SHP").clients) == [("a", pytest.approx(10), 0)]
    assert "Give the .shp with the files beside it" in refusal(tmp_path / "SHOPS.DBF")
    assert "Give the .shp" in refusal(tmp_path / "SHOPS.SHX")
    assert "Give the .shp" in refusal(tmp_path / "SHOPS.PRJ")
    for lost in ("SHX", "DBF", "PRJ"):
        (tmp_path / f"SHOPS.{lost}").unlink()
    alone = load(tmp_path / "SHOPS.SHP")
    assert spots(alone.clients) == [("P1", 1113194.9079, 0)]
    assert noted(alone, "without its .prj")


@pytest.mark.parametrize(
    ("page", "name", "declared", "told"),
    [
        ("cp1251", "Москва", True, None),
        ("utf-8", "Łódź", False, None),
        ("gbk", "中店", False, "gbk"),
    ],
)
def test_the_encoding_of_a_shapefile(page, name, declared, told):
    parts = map_files(".shp", encoding=page, shops=[(name, 1, 2)])
    if not declared:
        del parts["shops.cpg"]
    parts["__MACOSX/._shops.shp"] = b"\0\5\x16\7"
    assert ids(load(zipped(parts), encoding=told).clients) == [name]


def test_a_shape_counts_as_its_centre():
    instance = load(geopackage(zones=[("a", shapely.box(0, 40, 2, 44))]))
    assert spots(instance.clients) == [("a", 1, 42)]
    assert noted(instance, "its centre")


def test_maps_without_positions():
    pin = "<Placemark><name>a</name><address>1 High St</address></Placemark>"
    assert "must first be turned into coordinates" in refusal(kml(pin))
    assert "holds no places" in refusal(kml())
    assert "no workbook, shapefile or map" in refusal(zipped({"a.txt": "a"}))
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE a (b)")
        assert "no GeoPackage" in refusal(database.serialize())


@pytest.fixture
def listener():
    """The address of a server of our own, and the paths that it has been asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_no_link_in_a_map_is_followed(listener, tmp_path):
    address, asked = listener
    other = tmp_path / "other.kml"
    other.write_text(kml(Other=[("elsewhere", 0, 0)]), encoding="utf-8")
    links = "".join(
        f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>"
        for target in (f"{address}/more.kml", other)
    )
    styled = kml(links, Shops=SHOPS).replace("#icon", f"{address}/styles.kml#icon")
    assert spots(load(styled).clients) == SHOPS
    assert "links are not followed" in refusal(kml(links))
    assert asked == []


def test_no_other_driver_gets_the_file(tmp_path):
    other = tmp_path / "other.csv"
    other.write_text("name,x,y\nelsewhere,1,2\n", encoding="utf-8")
    pointer = (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    assert "damaged" in refusal(zipped({"doc.kml": pointer}))
    assert spots(load(kml(f"<!-- {pointer} -->", Shops=SHOPS)).clients) == SHOPS


def test_a_view_in_a_geopackage_is_not_run(tmp_path):
    path = tmp_path / "map.gpkg"
    path.write_bytes(geopackage(shops=SHOPS))
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            "CREATE VIEW depots AS SELECT fid, name FROM shops;"
            "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('depots', 'attributes');"
            "PRAGMA journal_mode = WAL;"
        )
    assert spots(load(path).facilities) == SHOPS


def test_a_csv_file_loads_no_library_for_other_kinds():
    script = (
        "import sys, rflviz; rflviz.load(sys.argv[1]); "
        "print({'pyogrio', 'pyproj', 'python_calamine', 'openpyxl', 'sqlite3'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, UNTIDY / "clean" / "clients.csv"]
    assert subprocess.check_output(command, cwd=HERE.parents[1], text=True).strip() == "set()"
