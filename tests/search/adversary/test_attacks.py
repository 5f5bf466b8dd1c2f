from itertools import combinations, pairwise

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.core.problem import pose
from rflviz.core.transport import NO_LIMIT
from rflviz.formats.examples.generate import towns, uniform
from rflviz.search.adversary.attacks import attacks, first_attack, worst_attack
from rflviz.search.adversary.proof import advance, outline
from tests import brute
from tests.examples import case
from tests.search.problems import awkward, holds, stopping_after, tight_supply


def check(problem, supply, attack, truth):
    clients = attack.service.clients
    assert len(set(clients)) == problem.k
    assert attack.service.cost == pytest.approx(brute.service_cost(problem, supply, clients))
    assert holds(attack.bounds, truth)


@pytest.mark.parametrize("spare", [0, 1], ids=["tight", "slack"])
@pytest.mark.parametrize("seed", [*range(35), 361])  # the last has a worst case of 0
def test_whole_supply_meets_the_brute_force(seed, spare):
    problem = awkward(seed, n=5, m=10)
    supply = tight_supply(problem, seed) + spare
    truth, found = brute.worst_case(problem, supply), list(attacks(problem, supply, Budget(gap=0)))
    for attack in found:
        check(problem, supply, attack, truth)
    for one, later in pairwise(found):
        assert one.service.cost <= later.service.cost
        assert later.upper <= one.upper
    assert found[-1].bounds.exact


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("seed", range(14))
def test_fractional_supply_meets_the_brute_force(seed, model):
    problem = awkward(seed, model=model)
    supply = tight_supply(problem, seed, whole=False)
    attack = worst_attack(problem, supply, Budget(gap=0))
    check(problem, supply, attack, brute.worst_case(problem, supply))
    assert attack.bounds.exact


@pytest.mark.parametrize("seed", range(35))
def test_the_boxes_alone_find_the_worst_case_and_are_true_at_every_step(seed):
    """The first guess is nearly always right, which would hide a box that was wrongly dropped."""
    problem = awkward(seed, n=6, m=12)
    supply = tight_supply(problem, seed)
    truth, proof = brute.worst_case(problem, supply), outline(problem, supply, NO_LIMIT)
    while not proof.within(0):
        assert holds(proof.attack.bounds, truth)
        proof = advance(problem, proof, Budget(gap=0))
    assert proof.attack.service.cost == pytest.approx(truth)


@pytest.mark.parametrize("generate", [uniform, towns])
def test_a_proof_that_is_cut_short_is_true(generate):
    problem = pose(generate(12, 160, 6, seed=3))
    supply = tight_supply(problem, 0)
    proven = worst_attack(problem, supply, Budget(gap=0))
    cut = [worst_attack(problem, supply, stopping_after(polls)) for polls in (0, 1, 3, 6, 12, 25)]
    for attack in cut:
        check(problem, supply, attack, proven.service.cost)
    assert proven.bounds.exact
    assert not cut[0].bounds.exact


def test_a_crowd_costs_more_than_the_farthest_clients():
    problem, supply = pose(case("crowd")), np.ones(2)
    farthest = np.argsort(-problem.distances.min(axis=0))[:2]
    costs = {pair: brute.service_cost(problem, supply, pair) for pair in combinations(range(3), 2)}
    assert first_attack(problem, supply).service.clients == max(costs, key=costs.get) == (0, 1)
    assert costs[tuple(sorted(farthest))] < costs[0, 1] / 4


def test_too_little_supply_is_explained_with_numbers():
    with pytest.raises(InputError, match=r"adds up to 1, but 2 clients.*at least 1 unit"):
        first_attack(pose(case("crowd")), np.array([1.0, 0.0]))
