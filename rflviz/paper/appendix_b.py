"""Appendix B: round Static-SCRFL by filtering, rounding up, merging and doubling."""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE, Floats, round_up
from rflviz.core.problem import Problem
from rflviz.paper.balls import cheapest, members, rising
from rflviz.paper.policy import NOISE, StaticPolicy, fill_within, without_noise

KEPT_SHARE = 1 / 2  # this appendix's α


@dataclass(frozen=True, eq=False)
class Merge:
    """The small stocks V that serve one client move to the cheapest facility among them."""

    client: int
    facilities: tuple[int, ...]  # V
    target: int
    gathered: float  # the supply of V
    units: int  # the same, rounded up
    supply: Floats  # everywhere, after the merge


@dataclass(frozen=True, eq=False)
class FilterRounding:
    """The supply after each stage, in order."""

    radii: Floats  # g: how far each client goes for the nearer half of its unit
    filtered_supply: Floats  # 2x
    filtered_assignment: Floats  # 2y up to the facility that completes that half, then 0
    rounded_supply: Floats  # stocks of ½ or more rounded up
    small: tuple[int, ...]  # F̂ before any merge: the stocks below ½
    merges: tuple[Merge, ...]
    dropped: tuple[int, ...]  # F̂ after the last merge
    whole_supply: Floats  # before the doubling
    whole_assignment: Floats  # what each client keeps on that supply: ½ or more
    supply: Floats
    assignment: Floats  # a static policy that fits in the final supply


def round_by_filtering(problem: Problem, policy: StaticPolicy) -> FilterRounding:
    radii, filtered = _filter(problem.distances, policy.assignment)
    scaled = policy.supply / KEPT_SHARE
    small = (scaled > 0) & (scaled < 1 / 2 - UNIT_TOLERANCE)
    rounded = np.where(small, scaled, round_up(scaled))
    supply, shares, left = rounded, filtered.copy(), small.copy()
    merges = []
    # A merge only takes facilities out of F̂, so a client that has left Ĉ never returns to it.
    for j in rising(radii):
        if shares[left, j].sum() >= 1 / 2 - NOISE:
            merge = _merge(problem, supply, j, members(left & (shares[:, j] > 0)))
            merges.append(merge)
            supply, moved = merge.supply, list(merge.facilities)
            rerouted = shares[moved].sum(axis=0)
            shares[moved], left[moved] = 0.0, False
            shares[merge.target] = rerouted
    whole = np.where(left, 0.0, supply)
    shares[left] = 0.0
    return FilterRounding(
        radii=radii,
        filtered_supply=scaled,
        filtered_assignment=filtered,
        rounded_supply=rounded,
        small=members(small),
        merges=tuple(merges),
        dropped=members(left),
        whole_supply=whole,
        whole_assignment=shares,
        supply=2 * whole,
        assignment=without_noise(fill_within(problem.distances, 2 * shares)),
    )


def _filter(distances: Floats, assignment: Floats) -> tuple[Floats, Floats]:
    """The appendix's Claim: keep each client's nearest facilities, until they hold half of it."""
    near = fill_within(distances, assignment / KEPT_SHARE) > NOISE
    radii = np.where(near, distances, 0.0).max(axis=0)
    return radii, np.where(near, assignment / KEPT_SHARE, 0.0)


def _merge(problem: Problem, supply: Floats, client: int, facilities: tuple[int, ...]) -> Merge:
    target, moved = cheapest(problem.costs, facilities), list(facilities)
    gathered = supply[moved].sum()
    after = supply.copy()
    after[moved] = 0.0
    after[target] = round_up(gathered)
    return Merge(client, facilities, target, float(gathered), int(after[target]), after)
