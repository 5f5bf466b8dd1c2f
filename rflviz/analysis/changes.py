"""The changes that lead from one supply to another, greedily: at each turn, what helps most.

A change moves all that it can from one site to another, or adds at one site, or removes at one.
Units are added or removed only as far as the two supplies differ in size.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rflviz.analysis.standing import Shortfall, shortfall_of, standings
from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.core.transport import serve

MOST_CHANGES = 5


@dataclass(frozen=True)
class Move:
    units: int
    source: int | None  # None if the units are new
    target: int | None  # None if they are given up

    def applied(self, supply: Floats) -> Floats:
        after = supply.copy()
        if self.source is not None:
            after[self.source] -= self.units
        if self.target is not None:
            after[self.target] += self.units
        return after


@dataclass(frozen=True, eq=False)
class Change:
    move: Move
    supply: Floats  # after this change and all before it
    after: Plan | Shortfall
    thorough: bool  # it is proven that no other move would do better in its place


def greedy_changes(problem: Problem, start: Floats, goal: Plan, budget: Budget) -> Iterator[Change]:
    """The first few changes. The fewest units lacking wins, and then the least proven total."""
    supply, days = start, [goal.attack.service.clients]
    for turn in range(MOST_CHANGES):
        if not (options := moves(supply, goal.supply)):
            return
        time = budget.within(budget.remaining / min(len(options), MOST_CHANGES - turn, 2))
        change = _best(problem, supply, options, goal, days, time)
        yield change
        supply = change.supply
        if budget.expired:
            return


def moves(supply: Floats, goal: Floats) -> list[Move]:
    """Every next change on the way to `goal`, the largest first."""
    wanted = (goal - supply).round().astype(int)
    net = int(wanted.sum())
    gains = {int(i): int(wanted[i]) for i in np.flatnonzero(wanted > 0)}
    losses = {int(i): -int(wanted[i]) for i in np.flatnonzero(wanted < 0)}
    found = [Move(min(a, b), i, t) for i, a in losses.items() for t, b in gains.items()]
    found += [Move(min(units, net), None, t) for t, units in gains.items() if net > 0]
    found += [Move(min(units, -net), i, None) for i, units in losses.items() if net < 0]
    return sorted(found, key=lambda move: -move.units)


def _best(
    problem: Problem,
    supply: Floats,
    options: list[Move],
    goal: Plan,
    days: list[tuple[int, ...]],
    budget: Budget,
) -> Change:
    """`days` gathers the worst days found, which rule out most moves without an attack."""
    tried: list[tuple[Move, Plan | Shortfall]] = []
    thorough, best = True, (np.inf, np.inf)
    for move in options:
        if tried and budget.expired:
            thorough = False
            break
        trial = move.applied(supply)
        after: Plan | Shortfall | None = shortfall_of(problem, trial, budget)
        if np.array_equal(trial, goal.supply):
            after = goal
        elif after is None:
            if best[0] == 0 and _loses(problem, trial, days, best[1]):
                continue
            time = replace(budget.within(budget.remaining / 4), gap=0.0)
            after = deque(standings(problem, trial, time), maxlen=1)[0]
        if isinstance(after, Plan) and after.attack.service.clients not in days:
            days.append(after.attack.service.clients)
        tried.append((move, after))
        best = min(best, _rank(after))
    move, after = min(tried, key=lambda pair: _rank(pair[1]))
    if isinstance(after, Plan):
        rivals = (plan for _, plan in tried if isinstance(plan, Plan) and plan is not after)
        thorough &= all(Bounds(plan.total.lower, after.total.upper).exact for plan in rivals)
    return Change(move, move.applied(supply), after, thorough)


def _loses(problem: Problem, supply: Floats, days: list[tuple[int, ...]], total: float) -> bool:
    allowed = total - problem.cost_of(supply)
    return any(serve(problem, supply, day).cost >= allowed for day in reversed(days))


def _rank(after: Plan | Shortfall) -> tuple[float, float]:
    return (after.units, np.inf) if isinstance(after, Shortfall) else (0, after.total.upper)
