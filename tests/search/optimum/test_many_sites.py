"""The jobs that only maps with many stocked sites call for, forced on where brute force can go."""

from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.search.adversary.prices import Cuts
from rflviz.search.optimum.level_tree import LevelTree
from rflviz.search.optimum.master import Master
from rflviz.search.optimum.search import search_optimum
from rflviz.search.optimum.shortlist import Shortlist
from rflviz.search.optimum.wander import wander
from rflviz.static.solve import solve_static
from tests import brute
from tests.search.problems import awkward, floored, stopping_after


def towns_that_stock_themselves(n, k, seed, costs):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (n, 2))
    return Problem(rng.uniform(*costs, n), np.linalg.norm(points[:, None] - points, axis=2), k)


def level_bounds(problem, upper):
    """The tree's bound after each step, whether or not the search would think it promising."""
    master = Master(problem, upper / 2, Cuts.none(problem.n))
    shortlist = Shortlist(master, (problem.most_useful,))
    shortlist.enter(problem.most_useful, Budget())
    tree, known, bounds = LevelTree(master, shortlist, None), Bounds(0, upper), []
    while not bounds or tree.promising(known):
        tree.grow(known, Budget())
        bounds.append(tree.lower(upper))
    return bounds


@pytest.mark.parametrize("kept", [False, True], ids=["empty", "kept stock"])
@pytest.mark.parametrize("seed", range(28))
def test_the_level_tree_never_passes_the_optimum(seed, kept):
    problem = awkward(seed, m=6)
    if problem.k == 1:
        problem = replace(problem, k=2, limits=None)
    problem = floored(problem, seed) if kept else problem
    truth = brute.optimum(problem)
    assert max(level_bounds(problem, 1.5 * truth or 1.0)) <= truth * (1 + 1e-7) + 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_the_level_tree_closes_most_of_what_the_relaxation_leaves_open(seed):
    problem = towns_that_stock_themselves(6, 2, seed, costs=(10, 30))
    relaxed, truth = brute.lp_optimum(problem), brute.optimum(problem)
    assert relaxed < 0.97 * truth
    assert (relaxed + truth) / 2 < level_bounds(problem, 1.5 * truth)[-1] <= truth * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(14))
def test_a_walk_keeps_to_the_floor_the_limits_and_k(seed):
    problem = floored(awkward(seed), seed)
    master = Master(problem, problem.longest_day, Cuts.none(problem.n))
    master.probe_widely(problem.most_useful, 8, Budget())
    for supply in wander(problem, master.cuts, problem.most_useful, seed):
        assert np.array_equal(supply, supply.round().clip(problem.least, problem.most_useful))
        assert supply.sum() >= problem.k


def test_a_walk_gets_past_a_tie_that_no_single_move_breaks():
    """Two days cost 10 each. A unit, at 3, ends one of them, so only two units pay."""
    problem = Problem(np.array([0.0, 3, 3]), np.zeros((3, 2)), 2)
    cuts = Cuts(np.array([[0.0, 10, 0], [0, 0, 10]]), np.array([10.0, 10]))
    shortlist = Shortlist(Master(problem, 10, cuts), (np.array([2.0, 0, 0]),))
    assert shortlist.next_move() is None
    assert shortlist.farther_move(seed=0)[1:].tolist() == [1, 1]


@pytest.mark.parametrize("polls", [200, 600])
def test_the_plans_worst_day_is_never_cheaper_than_the_lower_bound_implies(polls):
    rng = np.random.default_rng(0)
    sites, clients = rng.uniform(0, 100, (24, 1, 2)), rng.uniform(0, 100, (120, 2))
    problem = Problem(rng.uniform(0.5, 2, 24), np.linalg.norm(sites - clients, axis=2), 15)
    static = solve_static(problem, Budget())
    *_, found = search_optimum(problem, static, None, stopping_after(polls, gap=1e-3))
    assert found.integer.gap > 0.01
    assert found.recommended.total.lower >= found.integer.lower
