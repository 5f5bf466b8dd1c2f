from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.bounds import Bounds
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Attack, Plan, Service
from rflviz.core.problem import pose
from rflviz.formats.examples.generate import towns, uniform
from rflviz.paper.assumptions import breaks_metric
from rflviz.paper.check import each_at_most
from rflviz.paper.checks import (
    construction_checks,
    policy_checks,
    procedure_checks,
    rounding_checks,
    theorem_2_factor,
)
from rflviz.paper.construction import construct
from rflviz.paper.procedure import Verdict, run_procedure
from rflviz.paper.rounding import round_policy
from tests.paper.maps import awkward, case, grown, outposts, ring


class Run:
    """All of the paper on one problem, open to tampering."""

    def __init__(self, problem, **constants):
        self.problem, self.policy, self.lp = problem, grown(problem), Bounds(0, np.inf)
        self.rounding, self.trace = round_policy(problem, self.policy), None
        if problem.model is Model.SCRFL:
            supply, bound = self.policy.supply, self.policy.second_stage
            self.trace = run_procedure(problem, supply, bound, **constants)
            self.construction = construct(problem, self.trace)

    def checks(self):
        checks = policy_checks(self.problem, self.policy, self.lp)
        if self.rounding:
            checks += rounding_checks(self.problem, self.policy, self.rounding)
        if self.trace:
            checks += procedure_checks(self.problem, self.trace)
            checks += construction_checks(self.problem, self.trace, self.construction, self.policy)
        return checks


def metric_map(seed):
    model = "urfl" if seed % 5 == 0 else "scrfl"
    if seed % 4 == 0:
        return ring(seed, model)
    if seed % 4 == 1:
        return pose(replace(towns(5, 14, 1 + seed % 13, seed), model=model))
    return replace(outposts(seed), model=Model(model))


def test_every_check_holds_on_500_metric_maps_that_reach_every_branch():
    reached = Counter()
    for seed in range(500):
        run = Run(metric_map(seed))
        assert [check for check in run.checks() if check.lapsed or not check.holds] == [], seed
        if run.trace:
            reached.update({level.verdict for each in run.trace.rounds for level in each.levels})
            reached["merge"] += bool(run.rounding.merges)
        else:
            reached["dropped ball"] += not all(ball.kept for ball in run.rounding.balls)
    assert min(reached[branch] for branch in [*Verdict, "merge", "dropped ball"]) >= 10, reached


def test_a_check_fails_only_where_an_assumption_has_lapsed():
    for seed in range(150):
        run = Run(awkward(seed, 6, 10), radius_factor=(5, 4.01, 1, 0.1)[seed % 4])
        assert [check for check in run.checks() if not (check.holds or check.lapsed)] == [], seed


def times(part, field, factor):
    def spoil(run):
        whole = getattr(run, part)
        setattr(run, part, replace(whole, **{field: getattr(whole, field) * factor}))

    return spoil


def send_all_to(facility):
    def spoil(run):
        shares = np.zeros_like(run.problem.distances)
        shares[facility] = 1
        run.construction = replace(run.construction, assignment=shares)

    return spoil


def redo_round(number, change):
    def spoil(run):
        rounds = list(run.trace.rounds)
        last = change(rounds[number].levels[-1])
        rounds[number] = replace(rounds[number], levels=(last,))
        run.trace = replace(run.trace, rounds=tuple(rounds))

    return spoil


SPOILERS = [
    ("scrfl", "kμ + Σω", times("policy", "lower", 1.01)),
    ("scrfl", "kμ + Σω", times("policy", "assignment", 0.99)),
    ("scrfl", "Served afresh", times("policy", "supply", 0.5)),
    ("scrfl", "Served afresh", times("policy", "supply", np.array([1e-3, 99, 99, 99, 99]))),
    ("scrfl", "free planner", lambda run: setattr(run, "lp", Bounds(241, 242))),
    ("scrfl", "No facility", times("trace", "rounds", 2)),
    ("scrfl", "exactly one class", redo_round(0, lambda level: replace(level, internal=(0,)))),
    ("scrfl", "The level", redo_round(1, lambda level: replace(level, level=6))),
    ("scrfl", "C2 holds", redo_round(0, lambda level: replace(level, verdict=Verdict.STARVED))),
    ("scrfl", "No C1 client", send_all_to(1)),
    ("scrfl", "C2 as a whole", send_all_to(2)),
    ("scrfl", "No C3 client", send_all_to(2)),
    ("scrfl", "No day asks", times("construction", "supply", 0.1)),
    ("scrfl", "2 + 2α", times("construction", "first_stage", 3)),
    ("scrfl", "no less than", times("policy", "lower", 10)),
    ("scrfl", "proof's bound", times("construction", "second_stage", 100)),
    ("scrfl", "at least ½", times("rounding", "radii", 0.3)),
    ("scrfl", "After the doubling", times("rounding", "supply", 0.2)),
    ("scrfl", "12 times", times("rounding", "supply", 20)),
    ("urfl", "Filling from", times("policy", "supply", np.array([0.5, 1, 1, 1, 1]))),
    ("urfl", "Filling from", times("policy", "lower", 1.01)),
    ("urfl", "The open facilities", times("rounding", "supply", 5)),
    ("urfl", "3 times its radius", times("rounding", "supply", np.array([0, 1, 1, 1, 1]))),
    ("urfl", "4 times the static", times("rounding", "supply", 100)),
]


@pytest.mark.parametrize(("model", "words", "spoil"), SPOILERS, ids=range(len(SPOILERS)))
def test_each_check_fails_on_a_spoiled_input(model, words, spoil):
    run = Run(case("three-classes", model))
    assert [check.holds for check in run.checks() if words in check.statement] == [True]
    spoil(run)
    assert [check.holds for check in run.checks() if words in check.statement] == [False]


@pytest.mark.parametrize("model", ["scrfl", "urfl"])
def test_a_policy_that_agrees_with_itself_but_not_with_the_solver_is_caught(model):
    problem = case("three-classes", model)
    other = grown(replace(problem, distances=problem.distances / 2))
    forged = replace(other, lower=other.total)
    assert not policy_checks(problem, forged)[0].holds


def test_every_statement_has_a_short_check_and_a_spoiler():
    checks = [check for model in Model for check in Run(case("three-classes", model)).checks()]
    names = {f"{kind} {number}" for kind in ("Theorem", "Lemma") for number in range(1, 5)}
    assert {check.name for check in checks} >= names | {"Procedure 1", "Appendix A", "Appendix B"}
    for check in checks:
        assert len(check.statement) <= 70
        assert any(words in check.statement for _, words, _ in SPOILERS)


def test_theorem_2s_factor_on_three_classes():
    assert theorem_2_factor(Run(case("three-classes")).trace) == 20 * 2 + 6


def test_the_tightest_client_is_shown():
    check = each_at_most("", "", np.array([0.0, 5, 2]), np.array([0.0, 10, 3]))
    assert (check.left, check.right, check.holds) == (2, 3, True)
    assert not each_at_most("", "", np.array([1e-9, 5]), np.array([0.0, 10])).holds


def test_an_attack_sharpens_the_roundings_cost():
    run = Run(case("random-6x20"))
    plan = Plan(run.rounding.supply, 100.0, Attack(Service((), np.empty(0), 1.0), 2.0))
    assert rounding_checks(run.problem, run.policy, run.rounding, plan)[-1].left == 102


def test_a_small_radius_is_named_where_the_proof_needs_it():
    checks = Run(pose(uniform(5, 20, 3, seed=0)), radius_factor=0.05).checks()
    assert {check.name for check in checks if check.lapsed} == {"Lemma 3", "Theorem 2"}
    assert "Lemma 3" in {check.name for check in checks if not check.holds}
    first, *later = [check.lapsed for check in checks if check.lapsed]
    assert "radius factor is 0.05" in first
    assert later == ["C2 holds more than k clients"] * 2


def test_once_c2_fits_in_a_day_only_its_size_goes_unpromised():
    (check,) = [check for check in Run(case("crowd"), radius_factor=4).checks() if check.lapsed]
    assert check.holds
    assert check.statement.startswith("C2 holds at most k")


def test_a_matrix_that_is_no_metric_is_named():
    run = Run(pose(Instance.from_distances([[1, 1], [1, 3.1]], costs=1, k=1)))
    lapses = {check.lapsed for check in run.checks() if check.name in ("Lemma 2", "Theorem 4")}
    assert lapses == {"the distances are no metric"}


def test_the_metric_test_equals_its_definition():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        d = rng.integers(1, 6, rng.integers(1, 5, 2)).astype(float)
        detours = d[:, None, None, :] + d[None, None, :, :] + d.T[None, :, :, None]
        broken = bool((d > detours.min(axis=(2, 3))).any())
        problem = pose(Instance.from_distances(d, costs=1, k=1))
        assert breaks_metric(problem) == broken


def test_a_sample_of_a_large_matrix_finds_a_common_breach():
    distances = np.ones((300, 300))
    assert not breaks_metric(pose(Instance.from_distances(distances, costs=1, k=1)))
    distances = distances + 9 * np.eye(300)
    assert breaks_metric(pose(Instance.from_distances(distances, costs=1, k=1)))
