"""Instances and solved analyses that the tests of the upper layers share."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.core.instance import Client, Facility, Instance
from rflviz.formats.saved.instance_file import from_json

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
KINDS = ("scrfl", "urfl", "limited")
AWKWARD_NAMES = ("=1+1", "<b>x</b>", "007", "$5 or *6*", "#N/A", "Orléans", 'a,"b"', "東京")


def case(name, **changes):
    return replace(from_json((CASES / f"{name}.json").read_text(encoding="utf-8")), **changes)


def small(kind, seed, k=3):
    """Three facilities and six clients: few enough to enumerate every plan and scenario."""
    rng = np.random.default_rng(seed)
    points, costs = rng.uniform(0, 100, (9, 2)), rng.uniform(0, 25, 3)
    model = "urfl" if kind == "urfl" else "scrfl"
    instance = Instance.from_points(points[:3], points[3:], costs=costs, k=k, model=model)
    if kind != "limited":
        return instance
    limits = zip(instance.facilities, (2, 1, 2), strict=True)
    return replace(instance, facilities=[replace(f, max_supply=most) for f, most in limits])


def islands(names, **changes):
    """One facility and one client of each name, so far from the rest that each must be stocked."""
    facilities = [Facility(name, 100 * i, 0, 2) for i, name in enumerate(names)]
    clients = [Client(name, 100 * i, 3) for i, name in enumerate(names)]
    return replace(Instance(facilities, clients, len(names)), **changes)


def solved(instance):
    return solve_fully(instance, Budget.of(60, gap=0))


@cache
def awkward():
    """A solved instance in which every text that a user can set looks like markup or a formula."""
    texts = dict.fromkeys(("name", "currency", "distance_unit"), "<i>$u$</i>")
    return solved(islands(AWKWARD_NAMES, notes=("=2+2 <script>",), **texts))
