"""The worst k clients for any supply: a scenario at once, and an upper bound that closes."""

import math
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.plan import Attack
from rflviz.core.problem import Problem
from rflviz.core.transport import NO_LIMIT, OutOfTime
from rflviz.search.adversary.prices import corners
from rflviz.search.adversary.proof import Proof, advance, climbed, outline

# Sizes are stocked facilities times clients: those who call, and all of them.
_MOST_CLIMBED_AT_ONCE = 10_000
_MOST_PROVEN_AT_ONCE = 600
# A few batches of boxes often make a small answer exact, at the start or once the gap is met.
_SPARE_EFFORT = 6


def first_attack(problem: Problem, supply: Floats) -> Attack:
    """A good scenario at once, with a cheap proven bound. Where a proof is cheap, it is exact."""
    return _first_proof(problem, supply).attack


def attacks(problem: Problem, supply: Floats, budget: Budget) -> Iterator[Attack]:
    """Ever better attacks, at least one, until the budget's gap or its end."""
    proof = _first_proof(problem, supply)
    known = proof.attack
    yield known
    with suppress(OutOfTime):
        for later in _closing(problem, proof, budget):
            if later.attack.bounds != known.bounds:
                known = later.attack
                yield known


def worst_attack(problem: Problem, supply: Floats, budget: Budget) -> Attack:
    """The last of `attacks`."""
    return deque(attacks(problem, supply, budget), maxlen=1)[0]


def _first_proof(problem: Problem, supply: Floats) -> Proof:
    proof, stocked = outline(problem, supply, NO_LIMIT), np.count_nonzero(supply)
    if stocked * problem.k <= _MOST_CLIMBED_AT_ONCE:
        whole = np.array_equal(supply, np.round(supply))
        proof = _from_corners(problem, proof, 24 if whole else 6, NO_LIMIT)
    if stocked * problem.m <= _MOST_PROVEN_AT_ONCE:
        *_, proof = proof, *_steps(problem, proof, Budget(gap=0.0), _SPARE_EFFORT)
    return proof


def _closing(problem: Problem, proof: Proof, budget: Budget) -> Iterator[Proof]:
    if proof.boxes is None and not proof.within(budget.gap) and not budget.expired:
        proof = _from_corners(problem, proof, 24, budget)
        yield proof
    latest = proof
    for latest in _steps(problem, proof, budget, math.inf):
        yield latest
    yield from _steps(problem, latest, replace(budget, gap=0.0), _SPARE_EFFORT)


def _from_corners(problem: Problem, proof: Proof, how_many: int, budget: Budget) -> Proof:
    if proof.within(0):
        return proof
    starts = corners(proof.market(problem).distances, how_many)
    return climbed(problem, proof, starts, budget)


def _steps(problem: Problem, proof: Proof, budget: Budget, effort: float) -> Iterator[Proof]:
    end = proof.effort + effort
    while proof.effort < end and not proof.within(budget.gap) and not budget.expired:
        proof = advance(problem, proof, budget)
        yield proof
