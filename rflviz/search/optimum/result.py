"""What a search for the optimum knows."""

from dataclasses import dataclass, field, replace

import numpy as np

from rflviz.core.bounds import Bounds, ordered
from rflviz.core.plan import Attack, Plan
from rflviz.core.solver import PRECISION


class Progress:
    """A search's working notes, which only that search reads. They can be pickled."""


@dataclass(frozen=True, eq=False)
class Optimum:
    """Proven bounds on the LP relaxation and on the integer problem, and the best supply for each.

    `integer.upper` is the recommended plan's `total.upper`. Only the last item of a search has
    `progress`, from which a later search goes on without repeating itself.
    """

    lp: Bounds
    integer: Bounds
    recommended: Plan
    fractional: Plan
    progress: Progress | None = field(default=None, repr=False)

    def with_plan(self, plan: Plan) -> "Optimum":
        """Take this plan wherever it is proven to be no worse."""
        if np.array_equal(plan.supply, self.recommended.supply):
            plan = _joined(plan, self.recommended)
        best, upper = self, plan.total.upper
        if upper <= self.fractional.total.upper:
            best = replace(best, fractional=plan, lp=_below(self.lp, upper))
        if upper <= self.integer.upper and np.array_equal(plan.supply, plan.supply.round()):
            best = replace(best, recommended=plan, integer=_below(self.integer, upper))
        return best

    def above(self, lp: float = 0.0, integer: float = 0.0) -> "Optimum":
        """Take these lower bounds wherever they are higher."""
        relaxed = _above(self.lp, lp)
        return replace(self, lp=relaxed, integer=_above(self.integer, max(integer, relaxed.lower)))


def apart(bounds: Bounds, gap: float = 0.0) -> bool:
    """Whether bounds are wider than `gap`, and than the solver's precision lets a search close."""
    return bounds.gap > max(gap, 10 * PRECISION)


def _joined(one: Plan, other: Plan) -> Plan:
    """All that two attacks on one supply know: the worse day, and the tighter bound."""
    worse = max(one.attack, other.attack, key=lambda attack: attack.service.cost)
    return replace(one, attack=Attack.of(worse.service, min(one.attack.upper, other.attack.upper)))


def _below(bounds: Bounds, upper: float) -> Bounds:
    return ordered(bounds.lower, min(bounds.upper, upper))


def _above(bounds: Bounds, lower: float) -> Bounds:
    return ordered(max(bounds.lower, lower), bounds.upper)
