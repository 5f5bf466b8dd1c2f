"""The plan to adopt, and the plan that it is measured against."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from rflviz.analysis.changes import Change
from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.analysis.robustness import Robustness
from rflviz.analysis.standing import Shortfall
from rflviz.analysis.today import Today
from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Plan
from rflviz.core.problem import stock_of
from rflviz.story.findings import Findings

NOISE = 1e-7
OURS = "Recommended"


class Verdict(Enum):
    ALONE = auto()  # the other plan is not worked out yet
    SAME = auto()  # there is nothing to change
    SHORT = auto()  # today's stock is not known to serve every day
    SAVES = auto()
    UNPROVEN = auto()  # the bounds on the two worst days overlap


@dataclass(frozen=True, eq=False)
class Side:
    """One of the two plans. `days` are its totals on sampled days."""

    name: str
    supply: Floats
    standing: Plan | Shortfall
    days: Floats | None = None

    @property
    def plan(self) -> Plan | None:
        return self.standing if isinstance(self.standing, Plan) else None


@dataclass(frozen=True, eq=False)
class Comparison:
    """`plan` is the recommended one, or today's stock if the search has found nothing better.

    `other` is today's stock if any is given, and else the plan for an average day.
    """

    analysis: Analysis
    plan: Plan
    days: Floats | None = None
    other: Side | None = None
    average: Robustness | None = None
    changes: tuple[Change, ...] | None = None

    @property
    def instance(self) -> Instance:
        return self.analysis.instance

    @property
    def opens(self) -> bool:
        """Whether sites are opened, rather than stocked."""
        return self.instance.model is Model.URFL

    @property
    def best(self) -> Bounds:
        """From the least that any plan can cost on its worst day, to the most that this can."""
        upper = self.plan.total.upper
        return Bounds(min(optimum_of(self.analysis).integer.lower, upper), upper)

    @property
    def saving(self) -> Bounds | None:
        theirs = self.other.plan if self.other else None
        return None if theirs is None else saved(theirs.total, self.plan.total)

    @property
    def verdict(self) -> Verdict:
        if self.other is None:
            return Verdict.ALONE
        if np.array_equal(self.other.supply, self.plan.supply):
            return Verdict.SAME
        if self.saving is None:
            return Verdict.SHORT
        proven = self.saving.lower > NOISE * self.plan.total.upper
        return Verdict.SAVES if proven else Verdict.UNPROVEN

    @property
    def sides(self) -> list[Side]:
        """What there is to show: the other plan first, unless it is the same."""
        ours = Side(OURS, self.plan.supply, self.plan, self.days)
        if self.other is None:
            return [ours]
        if self.verdict is Verdict.SAME:
            return [self.other if self.instance.has_stock else ours]
        return [self.other, ours]


def saved(before: Bounds, after: Bounds) -> Bounds:
    if before.exact and after.exact:
        return Bounds(before.upper - after.upper, before.upper - after.upper)
    return Bounds(before.lower - after.upper, before.upper - after.lower)


def compare(findings: Findings) -> Comparison:
    """Results that belong to another stock or to an earlier recommendation are passed over."""
    analysis, today, average = findings.analysis, findings.today, findings.robustness
    plan, stock = optimum_of(analysis).recommended, stock_of(analysis.instance)
    if stock is not None:
        if today is not None and np.array_equal(today.supply, stock):
            return _with_today(analysis, plan, today)
    elif average is not None and np.array_equal(average.recommended.supply, plan.supply):
        other = Side("Average plan", average.average.supply, average.average, average.average_days)
        return Comparison(analysis, plan, average.recommended_days, other, average)
    return Comparison(analysis, plan)


def _with_today(analysis: Analysis, plan: Plan, today: Today) -> Comparison:
    current = today.target is not None and np.array_equal(today.target, plan.supply)
    ours = theirs = None
    if current and today.days is not None:
        ours, theirs = today.days[:, 0], today.days[:, -1] if today.plan else None
    if np.array_equal(today.supply, plan.supply):
        return Comparison(analysis, plan, ours, Side("Today", plan.supply, plan, ours), changes=())
    other = Side("Today", today.supply, today.standing, theirs)
    if today.plan and today.plan.total.upper <= plan.total.upper * (1 + NOISE):
        return Comparison(analysis, today.plan, theirs, other, changes=())
    return Comparison(analysis, plan, ours, other, changes=today.changes if current else None)
