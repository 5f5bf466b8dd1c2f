from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import pose
from rflviz.formats.examples.generate import towns, uniform
from rflviz.static.first_policy import first_policy
from rflviz.static.solve import dense_policy, grown_policies, solve_static, static_policies
from tests import brute
from tests.paper.maps import EXPECTED, assert_valid, awkward, case, grown, on_a_line, static_optimum

KNOWN = [(name, model) for name in EXPECTED for model in Model if model in EXPECTED[name]]


def dense(problem):
    return dense_policy(problem, first_policy(problem), Budget())


def assert_optimal(problem, policy, value):
    assert_valid(problem, policy)
    assert policy.bounds.exact
    assert policy.total == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize(("name", "model"), KNOWN)
def test_known_values(name, model):
    problem = case(name, model)
    for policy in (solve_static(problem, Budget()), grown(problem)):
        assert_valid(problem, policy)
        assert policy.bounds.exact
        assert policy.total == pytest.approx(EXPECTED[name][model]["static_lp"], abs=1e-4)


def test_both_methods_equal_the_lp_over_every_scenario():
    for seed in range(90):
        problem = awkward(seed)
        value = static_optimum(problem)
        assert_optimal(problem, dense(problem), value)
        assert_optimal(problem, grown(problem), value)
        first = first_policy(problem)
        assert_valid(problem, first)
        assert first.lower <= value * (1 + 1e-9)


@pytest.mark.parametrize("k", [1, 8, 40, 70])
@pytest.mark.parametrize("kind", ["scrfl", "urfl", "limits"])
def test_the_growing_lp_equals_the_dense_one_and_is_true_at_every_round(kind, k):
    problem = pose((towns if k == 8 else uniform)(20, 70, k, seed=k))
    if kind == "limits":
        problem = replace(problem, limits=np.full(20, k // 15 + 1.0))
    else:
        problem = replace(problem, model=Model(kind))
    value = dense(problem).total
    policies = list(grown_policies(problem, first_policy(problem), Budget(), pause=0))
    assert_optimal(problem, policies[-1], value)
    for before, after in pairwise(policies):
        assert_valid(problem, before)
        assert before.lower <= value * (1 + 1e-9)
        assert before.lower <= after.lower * (1 + 1e-9)
        assert after.total <= before.total * (1 + 1e-9)


@pytest.mark.parametrize("k", [210, 260])
def test_urfl_started_from_a_sample_of_its_clients_equals_the_dense_lp(k):
    problem = replace(pose(uniform(10, 260, k, seed=0)), model=Model.URFL)
    assert_optimal(problem, grown(problem), dense(problem).total)


@pytest.mark.parametrize("name", ["hard-limits", "random-15x60", "random-100x1000"])
@pytest.mark.parametrize("polls", [0, 8])
def test_a_stopped_solve_gives_a_valid_policy_and_true_bounds(name, polls):
    problem, asked = case(name), count()
    policy = solve_static(problem, Budget(stopped=lambda: next(asked) >= polls))
    value = EXPECTED[name]["scrfl"]["static_lp"]
    assert_valid(problem, policy)
    assert policy.lower - 1e-4 <= value <= policy.total + 1e-4


def test_a_small_problem_gives_one_policy_and_a_large_one_starts_with_a_rough_one():
    assert len(list(static_policies(case("random-15x60"), Budget()))) == 1
    assert not next(static_policies(case("random-100x1000"), Budget())).bounds.exact


def test_the_papers_last_lp_is_not_equivalent():
    problem = case("two-towns")
    n, m, k = problem.n, problem.m, problem.k
    # LP (6) over (η, λ, μ, ω), with x at its least value, kη + Σλ.
    shares = np.hstack([np.repeat(np.eye(n), m, axis=0), np.eye(n * m)]).reshape(n, m, -1)
    paid = np.einsum("ij,ijv->jv", problem.distances, shares)
    rows = np.block([[paid, -np.ones((m, 1)), -np.eye(m)], [-shares.sum(0), np.zeros((m, m + 1))]])
    costs = np.r_[k * problem.costs, np.repeat(problem.costs, m), k, np.ones(m)]
    assert linprog(costs, rows, np.r_[np.zeros(m), -np.ones(m)]).fun == pytest.approx(12)
    assert solve_static(problem, Budget()).total == 4


@pytest.mark.parametrize("seed", range(4))
def test_identities(seed):
    problem = pose(uniform(4, 6, 3, seed))

    def value(**changes):
        return solve_static(replace(problem, **changes), Budget()).total

    by_k = [value(k=k) for k in (1, 3, 6)]
    assert by_k == sorted(by_k)
    assert by_k[0] == pytest.approx(value(k=1, model=Model.URFL))
    assert by_k[0] == pytest.approx(brute.lp_optimum(replace(problem, k=1)))
    assert by_k[1] >= brute.lp_optimum(problem) - 1e-6
    assert by_k[2] == pytest.approx((problem.costs[:, None] + problem.distances).min(0).sum())
    theorem_1 = brute.lp_optimum(replace(problem, model=Model.URFL))
    assert value(model=Model.URFL) == pytest.approx(theorem_1)
    reordered = value(costs=problem.costs[::-1], distances=problem.distances[::-1, ::-1])
    assert reordered == pytest.approx(by_k[1])
    for scale in (1e-9, 1e12):
        scaled = value(costs=scale * problem.costs, distances=scale * problem.distances)
        assert scaled / scale == pytest.approx(by_k[1])


@pytest.mark.parametrize("method", [dense, grown])
@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("cost", [0, 1])
def test_clients_that_the_lp_ignores_use_their_nearest_facility(method, model, cost):
    # The last two clients are so remote that the first four could go anywhere.
    problem = on_a_line([0, 10], [1, 2, 8, 9, -500, 510], cost, k=1, model=model)
    assert method(problem).assignment[0].tolist() == [1, 1, 0, 0, 1, 0]


@pytest.mark.parametrize("method", [dense, grown])
def test_missing_roads_marked_by_huge_distances_are_avoided(method):
    problem = pose(uniform(8, 30, 5, seed=1))
    missing = np.random.default_rng(1).random((8, 30)) < 0.2
    mild = method(replace(problem, distances=np.where(missing, 1e7, problem.distances)))
    policy = method(replace(problem, distances=np.where(missing, 1e15, problem.distances)))
    assert not policy.assignment[missing].any()
    assert policy.bounds.gap < 1e-5
    assert policy.total == pytest.approx(mild.total, rel=1e-4)


def test_threads_do_not_disturb_each_other():
    problems = [pose(uniform(5, 12, 3, seed)) for seed in range(12)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda problem: dense(problem).total, problems))
    assert together == [dense(problem).total for problem in problems]


@pytest.mark.parametrize("generate", [uniform, towns])
@pytest.mark.parametrize("seed", range(4))
def test_an_edit_gets_the_supply_that_the_same_map_gets_when_opened(generate, seed):
    problem = pose(generate(8, 30, 5, seed=seed))
    (edited,) = static_policies(problem, Budget(), direct=True)
    assert edited.supply == pytest.approx(dense(problem).supply, abs=1e-6)
