"""Bounds on the true optimum and on its LP relaxation, and the plan worth buying."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from rflviz.core.arrays import Floats, round_up
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.plan import Attack, Plan
from rflviz.core.problem import Problem
from rflviz.core.solver import Entries, Program, unit_of
from rflviz.search.adversary import first_attack, worst_attack

if TYPE_CHECKING:
    from rflviz.paper.policy import StaticPolicy


@dataclass(frozen=True, eq=False)
class Optimum:
    """What is known so far about the best supply."""

    lp: Bounds
    integer: Bounds
    recommended: Plan
    fractional: Plan


def search_optimum(
    problem: Problem,
    static: "StaticPolicy",
    paper: Plan | None,
    budget: Budget,
    start: Optimum | None = None,
) -> Iterator[Optimum]:
    """Ever better bounds and plans, until the budget's gap or deadline."""

    def plan(supply: Floats, attack: Attack) -> Plan:
        return Plan(supply, float(problem.costs @ supply), attack)

    def best(*plans: Plan | None) -> Plan:
        return min((p for p in plans if p), key=lambda p: p.total.upper)

    def state() -> Optimum:
        lp = Bounds(min(lowers[0], plans[0].total.upper), plans[0].total.upper)
        integer = Bounds(min(max(lowers), plans[1].total.upper), plans[1].total.upper)
        return Optimum(static.bounds if urfl else lp, integer, plans[1], plans[0])

    urfl, n, k = problem.model is Model.URFL, problem.n, problem.k
    attack = first_attack(problem, static.supply)
    attack = replace(attack, upper=max(attack.service.cost, min(attack.upper, static.second_stage)))
    whole = round_up(static.supply)
    first = best(plan(whole, first_attack(problem, whole)), paper, start and start.recommended)
    plans = [best(plan(static.supply, attack), first, start and start.fractional), first]
    lowers = [start.lp.lower, start.integer.lower] if start else [static.lower if urfl else 0, 0]
    yield state()
    unit, program = unit_of(static.bounds.upper / k), Program()
    x = program.add_columns(
        problem.costs / unit, 0, k if problem.limits is None else problem.limits
    )
    theta = program.add_columns([1.0])
    for stage in (0, 1):
        share = budget.within(budget.remaining / (2 - stage))
        while not share.expired and (stage or not urfl) and n * k < 20_000:
            y = program.add_columns(np.zeros((n, k)))
            d = problem.distances[:, attack.service.clients] / unit
            rows = np.arange(n * k).reshape(n, k) if urfl else np.arange(n)[:, None]
            program.add_rows(
                rows.size, -np.inf, 0, Entries.of((rows, y, 1), (rows, x[:, None], -1))
            )
            program.add_rows(k, 1, 1, Entries.of((np.arange(k), y, 1)))
            program.add_rows(1, -np.inf, 0, Entries.of((0, y, d), (0, theta, -1)))
            solution = program.solve(replace(share, gap=0))
            lowers[stage] = max(lowers[stage], solution.bound * unit)
            if solution.values is None:
                break
            supply = solution.values[x].round(0 if stage else 10) + 0.0
            attack = worst_attack(problem, supply, replace(share.within(0.3), gap=budget.gap / 4))
            plans[stage] = best(plans[stage], plan(supply, attack))
            plans[0] = best(*plans)
            yield state()
            if plan(supply, attack).total.lower <= lowers[stage] * (1 + 1e-8):
                break
        program.make_whole(x)
    yield state()
