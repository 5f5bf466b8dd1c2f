"""One instance in the forms that real files take, and public files with published answers."""

import numpy as np
import pytest

from rflviz.core.distances import Metric
from tests.formats.support import UNTIDY, ids, load, noted, refusal, static_cost
from tests.public import PUBLIC, needs_public

STATIC_LP = 1151.4651


def tables(folder):
    return {part: UNTIDY / folder / f"{part}.csv" for part in ("facilities", "clients")}


@pytest.mark.parametrize(
    "form",
    [
        *("clean", "european-spreadsheet", "unicode-text", "pair-in-one-cell", "wkt"),
        *("extra-columns", "missing-coordinates", "one-table.csv", "points.geojson"),
    ],
)
def test_every_form_gives_the_same_instance(form):
    instance = load(UNTIDY / form, k=3) if "." in form else load(**tables(form), k=3)
    clean = load(**tables("clean"))
    assert (instance.facilities, instance.clients) == (clean.facilities, clean.clients)
    assert {"007", "Orléans"} <= set(ids(instance.clients))
    assert instance.distance_unit == "km"
    assert static_cost(instance) == pytest.approx(STATIC_LP, abs=1e-4)


def test_clean_files_with_every_choice_made_need_no_note():
    assert load(**tables("clean"), k=3, distance_cost=1).notes == ()


def test_what_is_skipped_is_noted():
    assert noted(load(**tables("extra-columns")), "population", "each client needs one unit")
    assert noted(load(**tables("missing-coordinates")), "row 5", "Not placed yet")
    assert noted(load(**tables("european-spreadsheet")), "cp1252")


def test_repeated_names_are_kept_and_told_apart():
    instance = load(**tables("repeated-names"), k=3)
    assert ids(instance.clients) == ["Corner shop", *(f"Corner shop ({n})" for n in range(2, 8))]
    assert static_cost(instance) == pytest.approx(STATIC_LP, abs=1e-4)


def test_markup_stays_text():
    names = ids(load(**tables("markup-in-names")).clients)
    assert names[:4] == ["<b>bold</b>", "=1+1", "$5 or *6* for $7", "</script>"]


def test_an_impossible_latitude_names_the_file_the_row_and_the_value():
    assert refusal(**tables("impossible-latitude")).startswith(
        'clients.csv, row 6: "latitude" is "143.84"'
    )


def test_one_list_is_both_sites_and_clients():
    instance = load(UNTIDY / "clean" / "clients.csv", k=3, cost=400)
    assert noted(instance, "both a site and a client")
    assert static_cost(instance) == pytest.approx(2255.5173, abs=1e-4)


@needs_public
@pytest.mark.parametrize("with_places", [False, True])
def test_san_francisco_has_its_published_p_centre(with_places):
    clients, distances, facilities = sorted(PUBLIC.glob("SF_*.csv"))
    places = {"facilities": facilities, "clients": clients} if with_places else {}
    instance = load(distances=distances, **places)
    rows = [ids(instance.facilities).index(f"Store_{n}") for n in (7, 11, 13, 15)]
    assert np.max(instance.distances[rows].min(axis=0)) == pytest.approx(7403.0638, abs=1e-4)
    assert "060750479.01" in ids(instance.clients)
    assert (instance.metric, instance.geographic) == (Metric.MATRIX, with_places)
