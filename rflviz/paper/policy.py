"""A static policy, equation (1): each client's unit is split the same way in every scenario."""

from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, fill_nearest, top_sum
from rflviz.core.bounds import Bounds, check_order
from rflviz.core.problem import Problem

NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class StaticPolicy:
    """The paper's x and y, with their costs. No static policy costs less than `lower`."""

    supply: Floats
    assignment: Floats  # one row a facility, one column a client; each column sums to 1
    first_stage: float
    second_stage: float
    lower: float
    client_costs: Floats

    @property
    def total(self) -> float:
        return self.first_stage + self.second_stage

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.lower, self.total)

    def proven(self, lower: float) -> "StaticPolicy":
        """The same policy, with another lower bound taken into account."""
        lower = max(lower, self.lower)
        check_order(lower, self.total)
        return replace(self, lower=self.total if lower >= self.total * (1 - NOISE) else lower)


def policy_of(problem: Problem, shares: Floats) -> StaticPolicy:
    """The policy that splits each client so, with the least supply that this needs or must keep."""
    assignment = without_noise(shares)
    needed = needed_supply(problem, assignment)
    supply = np.where(np.abs(needed - needed.round()) < 1e-12, needed.round(), needed)
    if problem.limits is not None:
        grazing = supply < problem.limits * (1 + NOISE) + NOISE
        supply = np.where(grazing, np.minimum(supply, problem.limits), supply)
    supply = np.maximum(supply, problem.least)
    costs = np.einsum("ij,ij->j", problem.distances, assignment)
    first_stage, second_stage = problem.cost_of(supply), float(top_sum(costs, problem.k))
    return StaticPolicy(supply, assignment, first_stage, second_stage, 0.0, costs)


def without_noise(shares: Floats) -> Floats:
    """Drop a solver's specks, and make each client's shares sum to 1."""
    kept = np.where(shares > NOISE, shares, 0.0)
    kept /= kept.sum(axis=0)
    return kept


def needed_supply(problem: Problem, assignment: Floats) -> Floats:
    """The most that any scenario draws from each facility."""
    return np.asarray(np.sort(assignment)[:, -rivals(problem) :].sum(axis=1))


def rivals(problem: Problem) -> int:
    """How many clients' shares add up at a facility. In URFL they do not compete."""
    return problem.callers


def fill_within(distances: Floats, caps: Floats) -> Floats:
    """Fill each client from its nearest facilities, with a cap on every single share."""
    used = np.flatnonzero(caps.any(axis=1))
    rows, clients = (
        used[np.argsort(distances[used], axis=0, kind="stable")],
        np.arange(caps.shape[1]),
    )
    reached = np.minimum(caps[rows, clients].cumsum(axis=0), 1.0)
    shares = np.zeros_like(distances)
    shares[rows, clients] = np.diff(reached, axis=0, prepend=0.0)
    return shares


def filled_from(distances: Floats, caps: Floats) -> Floats:
    """`fill_nearest` without its specks, for caps that sum to 1 or more and are mostly 0."""
    used = np.flatnonzero(caps > 0)
    shares = np.zeros_like(distances)
    shares[used] = without_noise(fill_nearest(distances[used], caps[used]))
    return shares
