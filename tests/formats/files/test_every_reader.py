"""What holds for each reader: names stay text, and a cut-off or oversized file gets a message."""

import pytest

from tests.formats.files.makers import (
    MARKUP,
    geopackage,
    kml,
    map_files,
    ods,
    strict,
    unzipped,
    xls,
    zipped,
)
from tests.formats.support import load, refusal, spots, workbook

PLACES = [(name, 2.5 + i, 48.25 - i) for i, name in enumerate([*MARKUP, "007", "Orléans"])]
CROWD = [("a", 2, 48)] * 24_001
TSP = "NAME: <b>\nTYPE: TSP\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{}EOF"


def rows(places):
    return [("name", "lon", "lat"), *places]


WRITERS = {
    "xls": lambda places: xls(rows(places)),
    "ods": lambda places: ods(Shops=rows(places)),
    "strict": lambda places: strict(workbook(Shops=rows(places))),
    "kml": lambda places: kml(Shops=places).encode(),
    "kmz": lambda places: zipped({"doc.kml": kml(Shops=places), "images/icon.png": "png"}),
    "shapefile": lambda places: zipped(map_files(".shp", shops=places)),
    "geopackage": lambda places: geopackage(shops=places),
}


def padded(kind, name, size):
    return zipped({**unzipped(WRITERS[kind](PLACES)), name: b" " * size})


OVERSIZED = {
    "xls": (lambda: xls([[1], *[[]] * 65_000, [0] * 255 + [1]]), "12,600,000"),
    "ods": (lambda: ods({1: 'table:number-rows-repeated="30000"'}, S=rows(PLACES)), "10,000"),
    "ods-unpacked": (lambda: padded("ods", "content.xml", 251_000_000), "250 MB"),
    "strict": (lambda: padded("strict", "xl/styles.xml", 251_000_000), "250 MB"),
    "kml": (lambda: WRITERS["kml"](CROWD), "10,000 clients"),
    "kmz": (lambda: padded("kmz", "doc.kml", 51_000_000), "50 MB"),
    "shapefile": (lambda: WRITERS["shapefile"](CROWD), "10,000 clients"),
    "shapefile-unpacked": (lambda: padded("shapefile", "shops.dbf", 51_000_000), "50 MB"),
    "geopackage": (lambda: WRITERS["geopackage"](CROWD), "10,000 clients"),
    "tsplib": (lambda: TSP.format(85_900, "1 0 0\n"), "10,000"),
    "tsplib-matrix": (lambda: TSP.format(1_415, "").replace("EUC_2D", "EXPLICIT"), "2,000,000"),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_names_stay_text_and_places_stay_put(kind):
    assert spots(load(WRITERS[kind](PLACES)).clients) == PLACES


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("share", [0.3, 0.9])
def test_a_file_that_is_cut_off(kind, share):
    data = WRITERS[kind](PLACES)
    assert refusal(data[: int(share * len(data))]).startswith("file.csv is cut short")


@pytest.mark.parametrize("part", ["shops.shp", "shops.dbf"])
def test_a_shapefile_with_one_part_cut_off(part):
    parts = map_files(".shp", shops=PLACES)
    assert "cut short" in refusal(zipped({**parts, part: parts[part][:-28]}))


def test_a_workbook_on_which_its_reader_fails_leaves_this_process_alive():
    data = WRITERS["xls"](PLACES)
    assert "damaged" in refusal(data[:512] + bytes(512) + data[1024:])


@pytest.mark.parametrize("kind", OVERSIZED)
def test_an_oversized_file(kind):
    make, limit = OVERSIZED[kind]
    message = refusal(make())
    assert "limit" in message
    assert limit in message


def test_tsplib_cut_off_or_with_markup():
    whole = TSP.format(3, "1 0 0\n2 3 4\n3 5 6\n")
    assert spots(load(whole).clients) == [("1", 0, 0), ("2", 3, 4), ("3", 5, 6)]
    assert "9 numbers in NODE_COORD_SECTION, but there are only 7" in refusal(whole[:-8])
    assert "no DIMENSION" in refusal(whole[:22])
    assert 'Value 4 of NODE_COORD_SECTION is "<b>"' in refusal(whole.replace("\n2 ", "\n<b> "))
