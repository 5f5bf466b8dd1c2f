"""The commands' JSON, held against values from an independent solver."""

import pytest

from rflviz.core.problem import pose
from tests import brute
from tests.examples import CASES, EXPECTED, case

WITH_OPTIMA = [
    (name, model)
    for name, values in EXPECTED.items()
    for model in ("scrfl", "urfl")
    if "optimum" in values.get(model, ())
]
QUICK_KEYS = {"model", "k", "facilities", "clients", "notes", "static_lp", "plans"}


def limits(bounds):
    return bounds["lower"], bounds["upper"]


def check_plan(instance, plan):
    problem, worst = pose(instance), plan["worst_case"]
    assert {type(units) for units in plan["supply"].values()} == {int}
    supply = [plan["supply"].get(facility.id, 0) for facility in instance.facilities]
    clients = [j for j, client in enumerate(instance.clients) if client.id in worst["clients"]]
    assert len(clients) == problem.k
    assert plan["supply_cost"] == pytest.approx(problem.costs @ supply)
    assert worst["lower"] == pytest.approx(brute.service_cost(problem, supply, clients))
    assert worst["lower"] <= worst["upper"]


@pytest.mark.parametrize(("name", "model"), WITH_OPTIMA)
def test_solve_brackets_every_known_optimum_to_a_tenth_of_a_percent(answer, name, model):
    result = answer("solve", CASES / f"{name}.json", "--model", model, "--time-limit", 60)
    expected = EXPECTED[name][model]
    assert set(result) == QUICK_KEYS | {"lp_optimum", "optimum"}
    assert limits(result["static_lp"]) == pytest.approx([expected["static_lp"]] * 2, abs=1e-4)
    for key in ("lp_optimum", "optimum"):
        lower, upper = limits(result[key])
        assert lower - 1e-4 <= expected.get(key, expected["static_lp"]) <= upper + 1e-4
        assert upper - lower <= 1.0001e-3 * upper
    for plan in filter(None, result["plans"].values()):
        check_plan(case(name, model=model), plan)
        assert (
            result["optimum"]["upper"] <= plan["supply_cost"] + plan["worst_case"]["upper"] + 1e-9
        )
    ours = result["plans"]["recommended"]
    assert result["optimum"]["upper"] == ours["supply_cost"] + ours["worst_case"]["upper"]
    assert (result["plans"]["paper"] is None) == (name == "hard-limits") == bool(result["notes"])


def test_quick_leaves_out_the_search(answer):
    result = answer("solve", CASES / "random-15x60.json", "--quick")
    assert (set(result), set(result["plans"])) == (QUICK_KEYS, {"paper"})
    assert (result["model"], result["facilities"], result["clients"]) == ("scrfl", 15, 60)
    assert limits(result["static_lp"]) == pytest.approx([611.1844] * 2, abs=1e-4)


def test_with_no_time_the_bounds_hold_and_a_note_says_why_they_are_apart(answer):
    result = answer("solve", CASES / "random-8x30.json", "--time-limit", 0)
    for key, value in EXPECTED["random-8x30"]["scrfl"].items():
        assert 0 <= result[key]["lower"] <= value + 1e-4 <= result[key]["upper"] + 2e-4
    check_plan(case("random-8x30"), result["plans"]["recommended"])
    assert "time limit cut short the search for the optimum" in result["notes"][-1]


def test_attack_finds_the_crowd(answer):
    result = answer("attack", CASES / "crowd.json", "--supply", "F1=1", "--supply", "F2=1")
    cost = pytest.approx(EXPECTED["crowd"]["attack"]["cost"], abs=1e-4)
    assert result == {"clients": ["c1", "c2"], "lower": cost, "upper": cost, "notes": []}


def test_split_shows_all_three_classes(answer):
    result = answer("split", CASES / "three-classes.json")
    expected = EXPECTED["three-classes"]["split"]
    assert result["source"] in ("static_lp", "search")
    for key in ("second_stage", "radius", "alpha"):
        assert result[key] == pytest.approx(expected[key], abs=1e-4)
    sizes = [len(each.pop("clients")) for each in result["rounds"]]
    rounds = [{**each, "size": size} for each, size in zip(result["rounds"], sizes, strict=True)]
    assert rounds == expected["rounds"]


def test_options_override_the_file(answer):
    options = ("-k", "all", "--cost", 3, "--distance-cost", 2)
    result = answer("solve", CASES / "crowd.json", *options)
    # When every client calls, each is simply served from its own best facility.
    total = (3 + 2 * pose(case("crowd")).distances).min(axis=0).sum()
    assert (result["k"], result["optimum"]["upper"]) == (3, pytest.approx(total))
