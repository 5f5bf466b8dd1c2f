"""The public names and signatures are a promise: add to them, but change none."""

import inspect
import subprocess
import sys
from dataclasses import fields

import pytest

import rflviz
from rflviz.api import results

SIGNATURES = {
    "load": "(file=None, *, facilities=None, clients=None, distances=None, roads=None, "
    "model=None, k=None, cost=None, distance_cost=None, columns=None, clients_per=None, "
    "currency=None, distance_unit=None, keep_stock=None, sheets=None, encoding=None, crs=None)",
    "save": "(instance, file)",
    "solve": "(instance, *, quick=False, time_limit=10.0, gap=0.001)",
    "attack": "(instance, supply, *, time_limit=10.0, gap=0.001)",
    "split": "(instance, *, alpha=None, radius_factor=None, time_limit=10.0)",
    "Facility": "(id, x, y, cost, max_supply=None, stock=None, *, at=None)",
    "Client": "(id, x, y, *, at=None)",
    "Bounds": "(lower, upper)",
    "Instance": "(facilities, clients, k, *, model=<Model.SCRFL: 'scrfl'>, "
    "metric=<Metric.EUCLIDEAN: 'euclidean'>, distances=None, network=None, "
    "distance_cost=1.0, name='', "
    "description='', currency='', distance_unit='', geographic=False, alpha=None, "
    "radius_factor=None, notes=(), keep_stock=False)",
}
FIELDS = {
    "Solution": "notes model k facilities clients static_lp plans lp_optimum optimum",
    "StaticLP": "lower upper supply",
    "Plans": "paper recommended today",
    "Plan": "supply supply_cost worst_case",
    "WorstCase": "lower upper clients",
    "Attack": "notes clients lower upper",
    "Split": "notes source supply second_stage radius alpha radius_factor rounds",
    "Round": "centre level class_ clients",
}


def signature(function):
    parts = inspect.signature(function).parameters.values()
    return str(inspect.Signature([part.replace(annotation=part.empty) for part in parts]))


def test_the_names():
    others = {"InputError", "SolverError", "Solution", "Plan", "Attack", "Split"}
    assert set(rflviz.__all__) == {*SIGNATURES, *others}
    assert issubclass(rflviz.SolverError, RuntimeError)
    assert all(getattr(rflviz, name).__name__ == name for name in rflviz.__all__)
    assert issubclass(rflviz.InputError, ValueError)
    assert not hasattr(rflviz, "Problem")


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_signatures(name):
    assert signature(getattr(rflviz, name)) == SIGNATURES[name]


def test_the_constructors():
    assert signature(rflviz.Instance.from_points) == (
        "(facilities, clients, *, costs, k, model='scrfl', metric='euclidean')"
    )
    assert signature(rflviz.Instance.from_distances) == "(distances, *, costs, k, model='scrfl')"


@pytest.mark.parametrize("name", FIELDS)
def test_the_results_fields(name):
    public = [f.name for f in fields(getattr(results, name)) if not f.name.startswith("_")]
    assert public == FIELDS[name].split()


@pytest.mark.parametrize(
    ("code", "unneeded"),
    [
        ("from rflviz.cli import run; run(['--help'])", "numpy"),
        (
            "from rflviz.cli import run; run(['attack', 'crowd', '--supply', 'F1=2'])",
            "cvxpy plotly openpyxl shapely streamlit",
        ),
        (
            "from rflviz.cli import run; run(['solve', 'crowd', '--time-limit', '1'])",
            "cvxpy plotly openpyxl shapely streamlit",
        ),
    ],
)
def test_light_commands_leave_heavy_libraries_alone(code, unneeded):
    script = f"{code}; import sys; print(*sys.modules, file=sys.stderr)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout
    assert not set(unneeded.split()) & set(done.stderr.split())
