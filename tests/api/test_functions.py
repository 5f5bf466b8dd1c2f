import json
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import rflviz
from tests.examples import case, islands


def test_from_arrays_to_results_in_ids():
    instance = rflviz.Instance.from_points([(0, 0), (90, 0)], [(0, 3), (90, 4)], costs=2, k=1)
    solution = rflviz.solve(instance, gap=0)
    plan = solution.plans.recommended
    assert (plan.supply, plan.supply_cost) == ({"F1": 1, "F2": 1}, 4)
    assert plan.worst_case.clients == ("c2",)
    assert (solution.optimum.lower, solution.optimum.upper) == pytest.approx((8, 8))
    assert rflviz.attack(instance, plan.supply).lower == pytest.approx(4)


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (rflviz.solve, "Recommended plan"),
        (lambda instance: rflviz.solve(instance, quick=True), "Paper's plan"),
        (lambda instance: rflviz.attack(instance, {"F1": np.int64(1), "F2": 1.5}), "No scenario"),
        (rflviz.split, "C1 has 3 clients"),
    ],
)
def test_a_result_reads_draws_and_travels(job, words):
    result = pickle.loads(pickle.dumps(job(case("crowd"))))
    assert words in repr(result) == str(result)
    assert "A crowd beats distance" in result.figure().layout.title.text
    assert json.loads(json.dumps(result.to_dict())) == result.to_dict()


def test_a_summary_carries_the_currency_and_no_control_character():
    summary = str(rflviz.solve(islands(["a\x1b[2Jb"], currency="EUR")))
    assert "Cost (EUR)" in summary
    assert "a\\x1b[2Jb" in summary
    assert "\x1b" not in summary


def test_split_takes_its_constants_from_the_call_then_the_instance_then_the_paper():
    plain = case("crowd")
    own = replace(plain, alpha=2, radius_factor=1)
    results = rflviz.split(plain), rflviz.split(own), rflviz.split(own, alpha=3, radius_factor=6)
    assert [(r.alpha, r.radius_factor) for r in results] == [(math.e, 5), (2, 1), (3, 6)]
    assert ["promises it only" in str(r.notes) for r in results] == [False, True, False]


def test_saving_and_loading_keep_the_instance(tmp_path):
    instance = islands(["Orléans", "007"], currency="€")
    rflviz.save(instance, tmp_path / "map.json")
    again = rflviz.load(tmp_path / "map.json", k=1)
    assert (again.facilities, again.clients) == (instance.facilities, instance.clients)
    assert (again.k, again.currency) == (1, "€")


def test_a_file_comes_before_an_example_of_the_same_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(rflviz.load("crowd").clients) == 3
    rflviz.save(islands(["a"]), "crowd")
    assert len(rflviz.load("crowd").clients) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda crowd: rflviz.solve("crowd.json"), "An Instance is needed, not a str"),
        (lambda crowd: rflviz.solve(crowd, time_limit="9"), "time limit"),
        (lambda crowd: rflviz.solve(crowd, gap=math.nan), "gap is nan"),
        (lambda crowd: rflviz.attack(crowd, [1, 1]), "map ids to units"),
        (lambda crowd: rflviz.attack(crowd, {"F1": "2"}), "must be a number"),
        (lambda crowd: rflviz.save(crowd, "no/such/folder.json"), "cannot be written"),
    ],
)
def test_a_wrong_call_gets_our_own_error(call, message):
    with pytest.raises(rflviz.InputError, match=message):
        call(case("crowd"))
