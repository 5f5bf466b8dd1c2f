"""Any bytes give an instance or our own error, and saving then opening changes nothing."""

import base64
import io
import json
import random
import zipfile
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance, Model
from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import from_json, to_json
from tests.formats.support import HERE, UNTIDY, assert_same, load, workbook

pytestmark = pytest.mark.filterwarnings("error")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)

ROUNDS = 60
SEEDS = [
    *(path.read_bytes() for path in sorted(UNTIDY.glob("*/facilities.csv"))),
    *(path.read_bytes() for path in sorted(UNTIDY.glob("[op]*.*"))),
    (HERE / "fixtures" / "version-1.json").read_bytes(),
    b",a,b,cost\nS,1.5,2,3\nT,4,5,6\n",
    b"from,to,km\nA,B,1\nA,C,2\nB,C,3\n",
    b'name;wkt\nA;"POLYGON ((0 0, 4 0, 4 4, 0 0), (1 1, 2 1, 2 2, 1 1))"\n',
    b"1 2 3\n4 5 6\n",
    b" 2 2\n 5 10.\n 5 20.\n 7\n 1.5 4\n 8\n 2 5\n",
    b"FILE: t\n2 2 0\n1 10 1.5 2\n2 20 4 5\n",
]
CELLS = [
    *(
        "",
        "",
        "0",
        "1",
        "2",
        "-3",
        "1.5",
        "1,200",
        "1e999",
        "nan",
        "9" * 30,
        "5 km",
        "$5",
        "²",
        "٣",
    ),
    *("name", "id", "lat", "lon", "x", "y", "cost", "type", "from", "to", "km", "max_supply"),
    *("facility", "client", "store", "both", "Total", "A", "B", "N", "48N", "(1.5, 2.5)", "# a"),
    *(
        "POINT (1 2)",
        "POINT (1e9 2)",
        "POINT EMPTY",
        '"',
        "{",
        "[",
        "\n",
        "\r",
        "\x00",
        "é",
        "sep=",
    ),
]
JSON_VALUES = [None, True, 0, -1, 1.5, 10**400, "", "a", "\ud800", [], {}, [[]], [1], {"a": 1}]


def check(**given):
    """Whatever opens must also save, and open again the same."""
    try:
        instance = load(**given)
    except InputError as error:
        assert str(error).encode()
    else:
        assert_same(from_json(to_json(instance).encode().decode()), instance)


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        patch = rng.choice([b"", rng.randbytes(1), rng.choice(CELLS).encode(), b",", data[:9]])
        data[at : at + rng.choice([0, 1, 1, 9])] = patch
    return bytes(data)


def spoiled(value, rng):
    if not (value and isinstance(value, dict | list)) or rng.random() < 0.15:
        return rng.choice(JSON_VALUES)
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value[key] = spoiled(value[key], rng)
    return value


def random_table(rng):
    width, separator = rng.randint(1, 5), rng.choice(",;\t ")
    head = rng.choice(
        [["name", "x", "y", "cost"], ["lat", "lon", "type"], ["from", "to", "km"], []]
    )
    pool = rng.choice([CELLS, CELLS[:7], ["A", "B", "1", "2"]])
    rows = [rng.choices(pool, k=len(head) or width) for _ in range(rng.randint(1, 4))]
    return "\n".join(separator.join(row) for row in [head or rng.choices(CELLS, k=width), *rows])


@seeded
@given(st.binary(max_size=100) | st.text(max_size=100))
def test_any_bytes(data):
    check(file=data)
    check(distances=data)


@pytest.mark.parametrize("number", range(len(SEEDS)))
def test_damaged_files(number):
    rng = random.Random(number)
    for _ in range(ROUNDS):
        check(**{rng.choice(["file", "file", "distances"]): mutated(SEEDS[number], rng)})


def test_tables_of_random_cells():
    rng = random.Random(0)
    roles = ["id", "x", "lat", "point", "cost", "count", "role", "facility", "client", "distance"]
    for _ in range(10 * ROUNDS):
        parts = rng.choice(
            [["file"], ["distances"], ["facilities", "clients"], ["distances", "clients"]]
        )
        columns = {
            rng.choice(roles): rng.choice(["1", "2", "3", ""]) for _ in range(rng.randrange(3))
        }
        check(**{part: random_table(rng) for part in parts}, columns=columns)


@pytest.mark.parametrize("path", [UNTIDY / "points.geojson", HERE / "fixtures" / "version-1.json"])
def test_json_with_values_of_the_wrong_type(path):
    rng = random.Random(0)
    for _ in range(3 * ROUNDS):
        check(file=json.dumps(spoiled(json.loads(path.read_bytes()), rng)))


def test_damaged_workbooks():
    rng = random.Random(0)
    book = workbook(Sites=[["name", "x", "y"], ["A", 1, 2]])
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(ROUNDS):
        check(file=mutated(book, rng))
        victim, stream = rng.choice(list(parts)), io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, data in parts.items():
                archive.writestr(name, mutated(data, rng) if name == victim else data)
        check(file=stream.getvalue())


def test_damaged_links():
    rng = random.Random(0)
    token = (HERE / "fixtures" / "version-1.link").read_text(encoding="ascii").strip()
    payload = zlib.decompress(base64.urlsafe_b64decode(token[2:] + "=="))
    for _ in range(5 * ROUNDS):
        repacked = base64.urlsafe_b64encode(zlib.compress(mutated(payload, rng))).decode()
        for damaged in ("1." + repacked, mutated(token.encode(), rng).decode("latin-1")):
            try:
                instance, _ = link.decode(damaged)
            except InputError:
                continue
            assert_same(link.decode(link.encode(instance, {}))[0], instance)


@st.composite
def instances(draw):
    metric = draw(st.sampled_from([metric for metric in Metric if metric is not Metric.ROADS]))
    amount = st.floats(0, 1e15)
    spot = st.tuples(st.floats(-180, 180), st.floats(-90, 90))
    if metric is Metric.MATRIX:
        spot |= st.just((None, None))
    names = st.lists(st.text(min_size=1, max_size=6), unique=True, max_size=3)
    limit = st.none() | st.integers(0, 9)
    sites = [Facility(name, *draw(spot), draw(amount), draw(limit)) for name in draw(names)]
    homes = [Client(name, *draw(spot)) for name in draw(names)]
    matrix = np.array([draw(amount) for _ in sites for _ in homes]).reshape(len(sites), len(homes))
    return Instance(
        sites,
        homes,
        draw(st.integers(1, 99)),
        model=draw(st.sampled_from(Model)),
        metric=metric,
        distances=matrix if metric is Metric.MATRIX else None,
        distance_cost=draw(st.floats(1e-9, 1e9)),
        geographic=draw(st.booleans()),
        alpha=draw(st.none() | st.floats(1.1, 9)),
        radius_factor=draw(st.none() | st.floats(0.1, 9)),
        notes=tuple(draw(names)),
        **{key: draw(st.text(max_size=6)) for key in ("name", "description", "currency")},
    )


@seeded
@given(instances())
def test_saving_then_opening_changes_nothing(instance):
    assert_same(from_json(to_json(instance)), instance)
    opened, kept = link.decode(link.encode(instance, {"picks": ["c1"], "speed": 1.5}))
    assert_same(opened, instance)
    assert kept == {"picks": ["c1"], "speed": 1.5}
