"""Bounds on the true optimum and on its LP relaxation, and the plan worth buying."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats, top_sum
from rflviz.core.bounds import Bounds, check_order, ordered
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.plan import Attack, Plan, Service
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION
from rflviz.core.transport import NO_LIMIT, OutOfTime, cheapest_flows
from rflviz.paper.policy import StaticPolicy
from rflviz.search.adversary.proof import outline
from rflviz.search.optimum.capacitated import search_capacitated
from rflviz.search.optimum.result import Optimum
from rflviz.search.optimum.rounding import pooled
from rflviz.search.optimum.uncapacitated import search_uncapacitated

__all__ = ["Optimum", "search_optimum"]


def search_optimum(
    problem: Problem,
    static: StaticPolicy,
    paper: Plan | None,
    budget: Budget,
    start: Optimum | None = None,
) -> Iterator[Optimum]:
    """Ever better bounds and plans, at least one, until the budget's gap or its end.

    None is worse than `paper`, or than `start`, an earlier result for the same problem.
    """
    for found in _search(problem, static, paper, budget, start):
        yield _with_static_lp(found, static) if problem.model is Model.URFL else found


def _search(
    problem: Problem,
    static: StaticPolicy,
    paper: Plan | None,
    budget: Budget,
    start: Optimum | None,
) -> Iterator[Optimum]:
    best = start or _first(problem, static, budget)
    if static.total < best.lp.upper:
        best = best.with_plan(_plan(problem, static.supply, static.second_stage))
    if paper is not None:
        best = best.with_plan(paper)
    # Where clients never compete for supply, a static policy loses nothing (Theorem 1).
    uncontested = problem.model is Model.URFL or problem.k == 1
    best = best.above(lp=static.lower if uncontested else _alone(problem))
    yield best
    if budget.expired or (best.integer.exact and (uncontested or best.lp.exact)):
        return
    if uncontested:
        yield from search_uncapacitated(problem, static.supply, best, budget)
    elif problem.k < problem.m:
        yield from search_capacitated(problem, static.supply, best, budget)
    else:
        with suppress(OutOfTime):
            yield _everyone(problem, budget)


def _first(problem: Problem, static: StaticPolicy, budget: Budget) -> Optimum:
    """The static LP's supply, and the better of two roundings of it."""
    unbounded = problem.limits is None and problem.floor is None
    if problem.model is Model.SCRFL and problem.k == problem.m and unbounded:
        return _everyone(problem, NO_LIMIT)
    # The static policy's bound holds only for a supply that has all of the policy's own.
    whole = _plan(problem, np.ceil(static.supply - PRECISION) + 0.0, static.second_stage)
    fractional = _plan(problem, static.supply, static.second_stage)
    lp = Bounds(0.0, min(static.total, fractional.total.upper))
    best = Optimum(lp, Bounds(0.0, whole.total.upper), whole, fractional).with_plan(whole)
    if problem.unrouted(static.assignment):
        # No static policy exists, but `pose` has shown that full stocks serve every day.
        full = outline(problem, problem.most_useful, NO_LIMIT, problem.longest_day)
        best = best.with_plan(full.plan(problem))
    with suppress(OutOfTime):
        best = best.with_plan(
            outline(problem, pooled(problem, static.supply), budget).plan(problem)
        )
    return best


def _plan(problem: Problem, supply: Floats, second_stage: float) -> Plan:
    return outline(problem, supply, NO_LIMIT, second_stage).plan(problem)


def _alone(problem: Problem) -> float:
    """Any k clients need a unit each, and no client can do better than its own best facility."""
    offers = (problem.costs * (problem.least == 0))[:, None] + problem.distances
    dearest = top_sum(offers[problem.most_useful > 0].min(axis=0), problem.k)
    return problem.cost_of(problem.least) + float(dearest)


def _everyone(problem: Problem, budget: Budget) -> Optimum:
    """With k = m there is one scenario, so both stages are one transport problem."""
    # Each facility is two sources: the units that it must keep, which are paid for, and new ones.
    units = np.append(problem.least, problem.most_useful - problem.least)
    sources = np.flatnonzero(units)
    places = sources % problem.n
    offers = (problem.costs[places] * (sources >= problem.n))[:, None] + problem.distances[places]
    flow = np.zeros_like(problem.distances)
    np.add.at(flow, places, cheapest_flows(offers[None], units[sources], budget)[0].round())
    service = Service(tuple(range(problem.m)), flow, float((flow * problem.distances).sum()))
    supply = np.maximum(flow.sum(axis=1), problem.least)
    plan = Plan(supply, problem.cost_of(supply), Attack(service, service.cost))
    return Optimum(plan.total, plan.total, plan, plan)


def _with_static_lp(found: Optimum, static: StaticPolicy) -> Optimum:
    """URFL's relaxation is the static LP. Rounding must not put a plan's bound below it."""
    plan = found.recommended
    check_order(static.lower, plan.total.upper)
    while (short := static.lower - plan.total.upper) > 0:
        upper = plan.attack.upper + max(short, math.ulp(static.lower))
        plan = replace(plan, attack=replace(plan.attack, upper=upper))
    integer = ordered(max(found.integer.lower, static.lower), plan.total.upper)
    return replace(found, lp=static.bounds, integer=integer, recommended=plan)
