"""The examples, as shipped and as spreadsheets and Windows would save them."""

import csv
import io
from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.distances import Metric
from rflviz.core.errors import InputError
from rflviz.core.problem import pose
from rflviz.formats.examples import generate
from rflviz.formats.examples.gallery import load_sample, sample_folder, sample_names
from rflviz.formats.saved.instance_file import to_json
from rflviz.static.solve import solve_static
from tests.formats.support import assert_same, ids, load, noted, static_cost, workbook

CITY_SAMPLES = ("hurricane-season", "pacific-cyclones")


def sheets(instance):
    axes = ["Longitude", "Latitude"] if instance.metric is Metric.GREAT_CIRCLE else ["x", "y"]
    sites = [[f.id, f.x, f.y, f.cost, f.max_supply, f.stock] for f in instance.facilities]
    tables = {
        "facilities": [["Name", *axes, "Cost", "Max supply", "Stock"], *sites],
        "clients": [["Name", *axes], *([c.id, c.x, c.y] for c in instance.clients)],
    }
    if instance.distances is not None:
        rows = zip(ids(instance.facilities), instance.distances.tolist(), strict=True)
        tables["distances"] = [[None, *ids(instance.clients)], *([f, *row] for f, row in rows)]
    if network := instance.network:
        roads = zip(network.ends.tolist(), network.measured.tolist(), strict=True)
        rows = ([network.ids[a], network.ids[b], length] for (a, b), length in roads)
        tables["roads"] = [["From", "To", "Length"], *rows]
        for side in ("facilities", "clients"):
            junctions = ["Junction", *(place.at for place in getattr(instance, side))]
            tables[side] = [[*row, at] for row, at in zip(tables[side], junctions, strict=True)]
    return tables


def as_text(rows, separator, mark, encoding):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(
        [str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    return stream.getvalue().encode(encoding)


def test_the_gallery_starts_with_the_lecture_and_opens_only_its_own_names():
    assert sample_names()[0] == "town-and-country"
    with pytest.raises(InputError, match="no example"):
        load_sample("../tests/cases/crowd")


@pytest.mark.parametrize("name", sample_names())
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sample_saved_by_notepad(name, encoding):
    sample = replace(load_sample(name), name="", description="")
    opened = load(to_json(sample).replace("\n", "\r\n").encode(encoding))
    assert_same(replace(opened, notes=sample.notes), sample)


@pytest.mark.parametrize("name", sample_names())
@pytest.mark.parametrize(
    "style", [None, (",", ".", "utf-8-sig"), (";", ",", "cp1252"), ("\t", ",", "utf-16")]
)
def test_a_sample_saved_by_a_spreadsheet(name, style):
    sample = load_sample(name)
    tables = sheets(sample)
    if style:
        opened = load(**{part: as_text(rows, *style) for part, rows in tables.items()})
    else:
        opened = load(workbook(**tables))
    assert (opened.facilities, opened.clients) == (sample.facilities, sample.clients)
    assert opened.metric is sample.metric
    assert np.array_equal(opened.distances, sample.distances)


@pytest.mark.parametrize("name", CITY_SAMPLES)
def test_a_city_sample_says_what_it_is(name):
    sample = load_sample(name)
    assert len(sample.description) <= 260
    assert "made up" in sample.description


def test_avarua_is_costly():
    sample = load_sample("pacific-cyclones")
    without = replace(sample, clients=[c for c in sample.clients if c.id != "Avarua"])
    assert static_cost(without) < 0.95 * static_cost(sample)


def test_the_shipped_tables_are_the_hurricane_example():
    folder, sample = sample_folder(), load_sample("hurricane-season")
    opened = load(facilities=folder / "depots.csv", clients=folder / "cities.csv")
    assert (opened.facilities, opened.clients) == (sample.facilities, sample.clients)
    assert (opened.k, opened.currency) == (sample.k, sample.currency)


@pytest.mark.parametrize("model", ["scrfl", "urfl"])
@pytest.mark.parametrize("make", [generate.uniform, generate.towns])
def test_the_default_cost_and_k_spread_the_supply_without_filling_every_site(make, model):
    for seed in range(3):
        tables = sheets(make(15, 60, 1, seed))
        tables["facilities"] = [row[:3] for row in tables["facilities"]]
        instance = load(workbook(**tables), model=model)
        assert instance.k == 8
        assert noted(instance, "No cost was given")
        supply = solve_static(pose(instance), Budget()).supply
        most = 15 if model == "urfl" else 60
        assert (supply > 0.01).sum() >= 2
        assert supply.sum() < 0.7 * most


def test_the_default_cost_follows_the_cost_of_distance():
    text = "x,y\n0,0\n0,200"
    assert load(text).facilities[0].cost == 10
    assert load(text, distance_cost=3).facilities[0].cost == 30
