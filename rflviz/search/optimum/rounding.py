"""Whole supplies near a fractional one, judged by a static policy and so proven at any size."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE, Floats, round_up, top_sum
from rflviz.core.instance import Model
from rflviz.core.problem import Problem


@dataclass(frozen=True, eq=False)
class Proven:
    """A whole supply, and a bound on its cost in both stages."""

    supply: Floats
    total: float


def pooled(problem: Problem, supply: Floats) -> Floats:
    """Round by handing the smallest fraction to its nearest neighbours, again and again.

    Each facility gets its own supply rounded up or down, so hard limits and floors still hold.
    """
    whole = np.floor(supply + UNIT_TOLERANCE)
    places = np.flatnonzero(supply - whole > UNIT_TOLERANCE)
    parts, profiles = (supply - whole)[places], problem.distances[places, :: 1 + problem.m // 32]
    while len(loose := np.flatnonzero((parts > 0) & (parts < 1))) > 1:
        giver = loose[parts[loose].argmin()]
        others = loose[loose != giver]
        taker = others[np.abs(profiles[others] - profiles[giver]).sum(axis=1).argmin()]
        both = parts[giver] + parts[taker]
        parts[taker], parts[giver] = min(both, 1.0), max(both - 1, 0.0)
    whole[places] += round_up(parts)
    needed = 1 if problem.model is Model.URFL else problem.k
    return whole if whole.sum() >= needed else np.ceil(supply)


def static_descent(problem: Problem, supply: Floats, places: Floats) -> Iterator[Proven]:
    """Move ever fewer units at a time, to cheapen the policy that caps each share at x_i / k.

    Only facilities where `places` is positive take part. The best supply so far and its proven
    total come after each few trials, so that the caller can stop at any time.
    """
    used = np.flatnonzero((places > 0) | (supply > 0))
    order = np.argsort(problem.distances[used], axis=0)
    steps = np.diff(np.take_along_axis(problem.distances[used], order, axis=0), axis=0)
    nearest, k = problem.distances[used].min(axis=0), problem.k
    fewest, most = problem.least[used], problem.most_useful[used]

    def total(units: Floats) -> float:
        if units.sum() < k or (units < fewest).any() or (units > most).any():
            return np.inf
        unmet = (k - units[order[:-1]].cumsum(axis=0)).clip(0)
        paid = nearest + np.einsum("ij,ij->j", unmet, steps) / k
        return float(problem.costs[used] @ units + top_sum(paid, k))

    def everywhere(units: Floats) -> Floats:
        return np.bincount(used, units, problem.n).astype(float)

    units = supply[used]
    least, trials, step = total(units), 0, max(1, k // (4 * int(np.count_nonzero(units))))
    while step:
        before = least
        for move in _moves(problem.distances[used, :: 1 + problem.m // 32]):
            if (cost := total(units + step * move)) < least * (1 - 1e-9):
                units, least = units + step * move, cost
            trials += 1
            if trials % (1 + 2_000_000 // (order.size + 10_000)) == 0:
                yield Proven(everywhere(units), least)
        if least > before * (1 - 1e-4):
            step //= 2
    yield Proven(everywhere(units), least)


def _moves(profiles: Floats) -> Iterator[Floats]:
    """At each facility: drop a unit, add one, or move one to a near neighbour."""
    one = np.eye(len(profiles))
    for source, profile in enumerate(profiles):
        yield from (-one[source], one[source])
        for target in np.argsort(np.abs(profiles - profile).sum(axis=1), kind="stable")[1:9]:
            yield one[target] - one[source]
