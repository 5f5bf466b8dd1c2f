"""How any whole supply stands: its worst day, or the units that it lacks to serve every day."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.budget import Budget
from rflviz.core.plan import Attack, Plan
from rflviz.core.problem import Problem
from rflviz.core.shortage import Undecided, least_supply
from rflviz.core.solver import Entries, Program, Status
from rflviz.search.adversary.attacks import attacks

_LEAST_SECONDS_FOR_ROUTES = 1.0


@dataclass(frozen=True)
class Shortfall:
    """The fewest units to add so that every day can be served. In URFL, the sites to open."""

    units: int
    exact: bool = True  # if not, time ran out, and `units` is a lower bound that may be 0
    stranded: tuple[int, ...] = ()  # callers whom missing routes leave short on one day


def standings(problem: Problem, supply: Floats, budget: Budget) -> Iterator[Plan | Shortfall]:
    """What the supply lacks, or else the supply under ever better attacks."""
    if (lacking := shortfall_of(problem, supply, budget)) is not None:
        yield lacking
        return
    for attack in attacks(problem, supply, budget):
        if problem.routes is not None:
            attack = Attack.of(attack.service, min(attack.upper, problem.longest_day))
        yield Plan(supply, problem.cost_of(supply), attack)


def shortfall_of(problem: Problem, supply: Floats, budget: Budget) -> Shortfall | None:
    """None if it is proven that this supply can serve every day."""
    units = max(0, problem.callers - int(supply.sum()))
    if problem.routes is None:
        return Shortfall(units) if units else None
    time = Budget.of(max(budget.remaining / 2, _LEAST_SECONDS_FOR_ROUTES), gap=0.0)
    return _top_up(problem, problem.routes, supply, units, time)


def _top_up(
    problem: Problem, routes: Mask, supply: Floats, units: int, budget: Budget
) -> Shortfall | None:
    """Add the fewest units that mend each shortage found so far, until none is left."""
    program, topped = Program(), supply
    room = np.maximum(problem.most_useful - supply, 0.0)
    extra = program.add_columns(np.ones(problem.n), upper=room)
    program.make_whole(extra)
    stranded: tuple[int, ...] = ()
    with suppress(Undecided):
        while (shortage := problem.shortage(topped, budget)) is not None:
            sites, stranded = shortage.facilities, stranded or shortage.clients
            need = least_supply(routes, sites, problem.callers) - supply[sites].sum()
            units = max(units, int(need))
            program.add_rows(1, need, math.inf, Entries.of((0, extra[sites], 1.0)))
            solution = program.solve(budget)
            if solution.status is not Status.OPTIMAL or solution.values is None:
                raise Undecided
            added = solution.values[extra].round()
            topped, units = supply + added, max(units, int(added.sum()))
        return Shortfall(units, True, stranded) if units else None
    return Shortfall(units, False, stranded)
