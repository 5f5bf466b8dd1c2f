"""A valid static policy and a true lower bound at once, without a solver."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats, fill_nearest, top_sum
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.paper.policy import StaticPolicy, policy_of, rivals
from rflviz.static.tie_break import prefer_short_trips


def first_policy(problem: Problem) -> StaticPolicy:
    """The better of two extremes: all clients share one stock, or each has a unit of its own."""
    policies = [policy_of(problem, np.outer(one_pool(problem), np.ones(problem.m)))]
    private = policy_of(problem, _private(problem))
    if problem.limits is None or (private.supply <= problem.limits).all():
        policies.append(private)
    best = min(policies, key=lambda policy: policy.total)
    return policy_of(problem, prefer_short_trips(problem, best.assignment)).proven(
        _lower_bound(problem)
    )


def one_pool(problem: Problem) -> Floats:
    """A split for all clients alike: the facilities that do best alone, each up to its limit."""
    bought = np.maximum(rivals(problem) - problem.least, 0.0)
    alone = bought * problem.costs + top_sum(problem.distances, problem.k)
    caps = np.ones(problem.n) if problem.limits is None else problem.limits / problem.k
    return fill_nearest(alone[:, None], caps)[:, 0]


def _private(problem: Problem) -> Floats:
    shares = np.zeros_like(problem.distances)
    shares[(problem.costs[:, None] + problem.distances).argmin(axis=0), np.arange(problem.m)] = 1.0
    return shares


def _lower_bound(problem: Problem) -> float:
    """What one scenario would cost if it were known beforehand, or less."""
    if problem.floor is not None:
        unbound = replace(problem, floor=None)
        free = replace(unbound, costs=np.where(problem.floor > 0, 0.0, problem.costs))
        return max(_lower_bound(unbound), problem.cost_of(problem.floor) + _lower_bound(free))
    delivered = (problem.costs[:, None] + problem.distances).min(axis=0)
    if problem.model is Model.SCRFL:
        return float(top_sum(delivered, problem.k))
    travel = float(top_sum(problem.distances.min(axis=0), problem.k))
    return max(float(delivered.max()), float(problem.costs.min()) + travel)
