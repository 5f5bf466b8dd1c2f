"""The instance file, links and options, with a file and a link that must open for ever."""

import base64
import json
import re
import zlib
from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance, Model
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.request import Upload
from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import from_json, to_json
from tests.formats.support import HERE, assert_same, load, noted, refusal

FIXTURES = HERE / "fixtures"
SITE, HOME = {"id": "F1", "x": 0, "y": 0, "cost": 1}, {"id": "c1", "x": 0, "y": 5}
EVERY_KEY = Instance(
    (Facility("Dépôt", 2.5, 48.5, 12.5, 3), Facility("=1+1", 3, 47, 0)),
    (Client("007", 1.25, 49), Client("c27", None, None)),
    2,
    metric="matrix",
    distances=np.array([[1.5, 2], [0.1, 4e6]]),
    distance_cost=0.25,
    name="Every key",
    description="Never edit this file.",
    currency="€",
    distance_unit="min",
    geographic=True,
    alpha=2.5,
    radius_factor=4.5,
    notes=("A note.",),
)


def document(**changes):
    base = {"format": "rflviz", "version": 1, "k": 1, "metric": "euclidean"}
    return json.dumps({**base, "facilities": [SITE], "clients": [HOME], **changes})


def test_a_version_1_file_still_opens():
    assert_same(load(FIXTURES / "version-1.json"), EVERY_KEY)


def test_a_version_1_link_still_opens():
    instance, settings = link.decode((FIXTURES / "version-1.link").read_text(encoding="ascii"))
    assert_same(instance, EVERY_KEY)
    assert settings == {"plan": "recommended", "picks": ["c27"]}


def test_a_saved_file_has_one_place_a_line():
    assert '  {"id": "007", "x": 1.25, "y": 49},' in to_json(EVERY_KEY).splitlines()


def test_numpy_numbers_can_be_saved():
    site = Facility("F", np.float32(0.5), np.int64(1), np.float64(2), np.int32(3))
    assert from_json(to_json(Instance((site,), (), 1))).facilities == (site,)


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        (document(version=2), "newer rflviz"),
        (document(version="1"), '"version"'),
        (document(format="other"), "not an instance file"),
        (document(k=None), "k is missing"),
        (document(k=1.5), "whole number"),
        (document(k=True), "not a number"),
        (document(metric="taxi"), "euclidean, manhattan"),
        (document(clients=[{**HOME, "demand": 3}]), '"demand" of a client'),
        (document(clients=[{**HOME, "Weight": 3}]), '"Weight"'),
        (document(facilities=[{**SITE, "capacity": 3}]), '"capacity" of a facility'),
        (document(facilities=[{**SITE, "max_suply": 3}]), '"max_suply"'),
        (document(facilities=[{**SITE, "maxUnits": 3}]), '"maxUnits"'),
        (document(modell="urfl"), '"modell"'),
        (document(facilities=[{**SITE, "cost": -1}]), "0 or more"),
        (document(facilities=[{**SITE, "x": float("nan")}]), "not a number"),
        (document(clients=[HOME, HOME]), "appears twice"),
        (document(clients=3), "list of objects"),
        (document(distances=[[1]]), 'metric is "euclidean"'),
        (document(metric="matrix", distances=[[1, 2]]), "Row 1"),
        (document(metric="matrix", distances=[["1"]]), "Give a number"),
        (document(procedure={"alpha": 1}), "above 1"),
        (document()[:-1] + ', "k": 2}', "appears twice"),
        (document()[:-9], "line 1"),
    ],
)
def test_a_bad_file_gets_a_message(text, phrase):
    message = refusal(text)
    assert message.startswith("file.csv")
    assert phrase in message


def test_harmless_keys_get_a_note():
    instance = load(document(author="x", clients=[{**HOME, "id": 7, "country": "FR"}], k=1.0))
    assert noted(instance, '"author"')
    assert noted(instance, '"country"')
    assert (instance.clients[0].id, instance.k) == ("7", 1)


def test_options_override_the_file():
    text = document(clients=[HOME, {**HOME, "id": "c2"}])
    instance = load(text, model="urfl", k="all", cost=9, distance_cost=2, currency="€")
    assert (instance.model, instance.k, instance.facilities[0].cost) == (Model.URFL, 2, 9)
    assert (instance.distance_cost, instance.currency) == (2, "€")
    assert "whole instance" in refusal(text, columns={"x": "a"})
    assert "whole instance" in refusal(facilities=text, clients=text)
    assert "The cost is -1" in refusal(text, cost=-1)
    assert "in km" in refusal(document(metric="great-circle"), distance_unit="mi")


def test_a_link_is_url_safe_and_holds_an_example():
    token = link.encode(replace(load_sample("three-classes"), notes=("é",)), {"step": 3})
    assert re.fullmatch(r"[\w.-]+", token, re.ASCII)
    assert len(token) < link.MAX_LINK_CHARS


@pytest.mark.parametrize(("named", "shown"), [(None, 5), (0.7, 0.7)])
def test_an_older_link_opens_at_the_radius_factor_that_it_showed(named, shown):
    instance = replace(load_sample("crowd"), radius_factor=named)
    content = {"instance": json.loads(to_json(instance)), "settings": {}}
    older = base64.urlsafe_b64encode(zlib.compress(json.dumps(content).encode() + b"\n"))
    assert link.decode(f"1.{older.decode().rstrip('=')}")[0].radius_factor == shown
    assert link.decode(link.encode(instance, {}))[0].radius_factor == named


def test_a_link_that_is_cut_or_newer_gets_a_message():
    token = link.encode(EVERY_KEY, {})
    for length in range(len(token)):
        with pytest.raises(InputError, match="cut short"):
            link.decode(token[:length])
    with pytest.raises(InputError, match="newer"):
        link.decode("2" + token[1:])


def test_paths_that_are_no_files(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        Upload.from_path(tmp_path / "none.csv")
    with pytest.raises(InputError, match="is a folder"):
        Upload.from_path(tmp_path)
