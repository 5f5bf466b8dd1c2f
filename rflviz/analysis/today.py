"""Today's stock as a plan, and the way from it to the recommended one."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rflviz.analysis.average import costs_on
from rflviz.analysis.changes import Change, greedy_changes
from rflviz.analysis.pipeline import share
from rflviz.analysis.robustness import fresh_days
from rflviz.analysis.standing import Shortfall, standings
from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.core.wording import count


@dataclass(frozen=True, eq=False)
class Today:
    """`target` is the recommended supply that `days` and `changes` were worked out for."""

    supply: Floats
    standing: Plan | Shortfall
    target: Floats | None = None
    days: Floats | None = None  # a row a sampled day: the target's total, then today's if a plan
    changes: tuple[Change, ...] | None = None

    @property
    def plan(self) -> Plan | None:
        return self.standing if isinstance(self.standing, Plan) else None


def weigh_today(
    problem: Problem, stock: Floats, recommended: Plan | None, budget: Budget
) -> Iterator[Today]:
    """Today's worst day. With a recommended plan, then sampled days and the order of changes."""
    if recommended is not None and np.array_equal(stock, recommended.supply):
        today = Today(stock, recommended)
    else:
        for standing in standings(problem, stock, share(budget, 0.4 if recommended else 1)):
            today = Today(stock, standing)
            yield today
    if recommended is None:
        return
    supplies = [recommended.supply, stock] if today.plan else [recommended.supply]
    days = costs_on(problem, supplies, fresh_days(problem), share(budget, 0.3))
    today = replace(today, target=recommended.supply, days=days)
    yield today
    yield replace(today, changes=tuple(greedy_changes(problem, stock, recommended, budget)))


def today_in_full(
    problem: Problem, stock: Floats, recommended: Plan | None, budget: Budget
) -> Today:
    """The last of `weigh_today`."""
    return deque(weigh_today(problem, stock, recommended, budget), maxlen=1)[0]


def lacking(short: Shortfall, model: Model) -> str:
    """'2 units', or 'at least 1 open site'."""
    amount = count(short.units, "open site" if model is Model.URFL else "unit")
    return amount if short.exact else f"at least {amount}"


def shortfall_note(short: Shortfall, model: Model) -> str:
    if not short.units:
        return "Time ran out before it was known whether today's stock can serve every day."
    return f"Today's stock cannot serve every day: it falls short by {lacking(short, model)}."
