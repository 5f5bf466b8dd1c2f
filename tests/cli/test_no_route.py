"""Missing routes and vast distances, through the command line. Values are from brute force."""

import json
from itertools import combinations

import pytest

from rflviz.cli import run
from tests.examples import ROOT

FAULTS = ROOT / "tests" / "faults"
NULLS = FAULTS / "no-route-null.json"


def written(folder, distances, k, limit=None, **more):
    facilities = [{"id": f"F{i + 1}", "cost": 1} for i in range(len(distances))]
    document = {
        "format": "rflviz",
        "version": 1,
        "k": k,
        "metric": "matrix",
        "facilities": [{**each, "max_supply": limit} if limit else each for each in facilities],
        "clients": [{"id": f"c{j + 1}"} for j in range(len(distances[0]))],
        "distances": distances,
    }
    path = folder / "map.json"
    path.write_text(json.dumps(document | more), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "source",
    [
        [FAULTS / "no-route-marker.json"],
        [NULLS],
        ["--distances", FAULTS / "no-route-blank.csv", "-k", 3],
        ["--distances", FAULTS / "no-route-inf.csv", "-k", 3],
    ],
)
def test_every_way_to_say_no_route_has_the_same_optimum(answer, source):
    result = answer("solve", *source, "--gap", 0)
    assert result["optimum"] == pytest.approx({"lower": 7.03, "upper": 7.03})
    assert result["plans"]["recommended"]["supply"] == {"F1": 1, "F2": 1, "F3": 1}
    counted = "2 pairs have no route: F1 to c1 and F1 to c2." in result["notes"]
    assert counted == ("marker" not in str(source))


def test_a_one_way_road_is_named(answer):
    result = answer(
        "solve", "--distances", FAULTS / "one-way.csv", "-k", 2, "--cost", 4, "--gap", 0
    )
    assert result["optimum"] == pytest.approx({"lower": 12, "upper": 12})
    assert "1 pair has no route: Cedar to Birch." in result["notes"]


def test_an_attack_names_the_day_that_cannot_be_served(refusal):
    message = refusal("attack", NULLS, "--supply", "F1=2", "--supply", "F2=1")
    assert "If c1 and c2 call, they can reach only 1 unit between them" in message
    assert "F2 or F3" in message
    assert "If c1 calls, it can reach no supply" in refusal("attack", NULLS, "--supply", "F1=3")


def test_a_client_with_no_route_is_named(refusal):
    assert "route to the client c1." in refusal("solve", FAULTS / "unreachable.json")


def test_limits_that_leave_no_plan_are_explained(refusal, tmp_path):
    message = refusal("solve", written(tmp_path, [[1, 1, 1], [None, None, 1]], k=2, limit=1))
    assert "If c1 and c2 call, they can reach only 1 unit between them" in message
    assert "Raise max_supply at F1" in message


@pytest.fixture
def no_static(tmp_path):
    """Any three of the six clients can be served, but a fixed split needs 3/2 at some facility."""
    pairs = list(combinations(range(4), 2))
    distances = [[1 if i in pair else None for pair in pairs] for i in range(4)]
    return written(tmp_path, distances, k=3, limit=1)


def test_a_plan_is_found_where_no_static_policy_exists(answer, no_static):
    result = answer("solve", no_static, "--gap", 0)
    assert result["static_lp"] is None
    assert "No static policy" in str(result["notes"])
    assert result["optimum"] == pytest.approx({"lower": 7, "upper": 7})
    assert answer("solve", no_static, "--quick")["static_lp"] is None
    assert answer("split", no_static)["second_stage"] == pytest.approx(3)


def test_the_text_leaves_out_a_static_lp_that_has_no_value(capsys, no_static):
    assert run(["solve", str(no_static)]) == 0
    assert "Static LP" not in capsys.readouterr().out


def test_the_papers_plan_is_null_if_it_would_strand_a_client(answer, tmp_path):
    # The ball of c1 holds both sites, and opens the first, which c2 cannot reach.
    result = answer("solve", written(tmp_path, [[1, None], [1, 2]], k=2, model="urfl"))
    assert result["plans"]["paper"] is None
    assert "The paper's rounding takes every route for granted" in str(result["notes"])
    assert result["plans"]["recommended"]["supply"] == {"F2": 1}
