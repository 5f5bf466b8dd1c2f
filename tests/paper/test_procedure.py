import math

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.problem import pose
from rflviz.formats.examples.generate import towns
from rflviz.paper.procedure import Verdict, default_alpha, judge, run_procedure
from rflviz.static.solve import solve_static
from tests.paper.maps import EXPECTED, case, grown, on_a_line


def split(problem, **options):
    policy = solve_static(problem, Budget())
    return run_procedure(problem, policy.supply, policy.second_stage, **options)


def literal_procedure(problem, x, r, alpha):
    """The pseudo-code on plain sets."""
    clients, facilities, rounds = set(range(problem.m)), set(range(problem.n)), []
    while clients:
        j, level, verdict = min(clients), 0, None
        apart = problem.from_client(j)
        while verdict is None:
            level += 1
            internal = {p for p in clients if apart[p] <= (2 * level - 1) * r}
            external = {p for p in clients if apart[p] <= (2 * level + 1) * r}
            medium = {i for i in facilities if problem.distances[i, j] <= 2 * level * r}
            supply = round(sum(x[i] for i in medium), 9)
            if len(internal) >= problem.k:
                verdict, taken = "C1", internal
            elif supply < len(internal) / 2:
                verdict, taken = "C2", internal
            elif supply >= len(external) / (2 * alpha):
                verdict, taken = "C3", external
                facilities -= medium
        clients -= taken
        rounds.append((j, level, verdict, tuple(sorted(taken))))
    return rounds


def test_the_known_split():
    trace, known = split(case("three-classes")), EXPECTED["three-classes"]["split"]
    for name in ("second_stage", "radius", "alpha"):
        assert getattr(trace, name) == pytest.approx(known[name], abs=1e-4)
    assert [
        {"centre": f"c{r.centre + 1}", "level": r.level, "class": r.verdict, "size": len(r.clients)}
        for r in trace.rounds
    ] == known["rounds"]
    assert [level.verdict for level in trace.rounds[1].levels] == ["grow", "C3"]
    assert trace.rounds[0].removed == ()
    assert {1, 2} <= set(trace.rounds[1].removed)


def test_it_follows_the_pseudo_code_on_points_and_on_matrices():
    seen = set()
    for seed in range(40):
        problem = pose(towns(8, 30, 12, seed))
        if seed % 2:
            problem = pose(Instance.from_distances(problem.distances, costs=problem.costs, k=12))
        policy = grown(problem)
        factor = (0.2, 0.5, 1)[seed % 3]
        trace = run_procedure(
            problem, policy.supply, policy.second_stage, alpha=1.3, radius_factor=factor
        )
        rounds = [(r.centre, r.level, r.verdict, r.clients) for r in trace.rounds]
        assert rounds == literal_procedure(problem, policy.supply, trace.radius, 1.3)
        seen |= {level.verdict for r in trace.rounds for level in r.levels}
    assert seen == set(Verdict)


@pytest.mark.parametrize(
    ("internal", "supply", "external", "verdict"),
    [(5, 0, 5, "C1"), (4, 1.9, 4, "C2"), (4, 2 - 1e-8, 8, "C3"), (4, 2, 9, "grow")],
)
def test_the_three_tests_at_their_edges(internal, supply, external, verdict):
    assert judge(internal, supply, external, k=5, alpha=2) == verdict


def test_balls_are_closed():
    assert [len(r.clients) for r in split(case("two-towns")).rounds] == [6, 6]
    problem = on_a_line([0], [0, 0.1 + 0.2], 1, k=2)
    trace = run_procedure(problem, np.array([2.0]), 0.6, radius_factor=1)
    assert trace.rounds[0].verdict is Verdict.CROWDED


def test_a_pick_that_is_gone_or_unknown_gives_way_to_the_first_client_left():
    trace = split(case("three-classes"), picks=[39, 39, 400, -1])
    assert [r.centre for r in trace.rounds] == [39, 0, 26, 35]


def test_alpha_is_e_until_the_formula_rises():
    assert {default_alpha(k) for k in range(1, 16)} == {math.e}
    assert math.e < default_alpha(16) < default_alpha(17)


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf])
def test_bad_constants_are_named(value):
    with pytest.raises(InputError, match=r"alpha is .* above 1"):
        split(case("crowd"), alpha=value + 1)
    with pytest.raises(InputError, match=r"radius factor is .* above 0"):
        split(case("crowd"), radius_factor=value)
