"""Everything computed for one map, from which its story is told."""

from dataclasses import dataclass

from rflviz.analysis.curve import CurvePoint
from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.analysis.robustness import Robustness, compare_with_average
from rflviz.analysis.today import Today, today_in_full
from rflviz.core.budget import Budget
from rflviz.core.plan import Plan
from rflviz.core.problem import stock_of
from rflviz.paper.policy import StaticPolicy


@dataclass(frozen=True, eq=False)
class Findings:
    """Only the analysis is needed. A step whose result is missing says that it is on its way."""

    analysis: Analysis
    robustness: Robustness | None = None
    curve: tuple[CurvePoint, ...] = ()
    whole: StaticPolicy | None = None  # the best policy with one facility a client
    challenge: Plan | None = None  # the viewer's own supply, attacked
    today: Today | None = None


def compared(analysis: Analysis, budget: Budget) -> Findings:
    """With what Decide compares against: today's stock, or else the plan for an average day."""
    if (stock := stock_of(analysis.instance)) is None:
        return Findings(analysis, compare_with_average(analysis, budget))
    recommended = optimum_of(analysis).recommended
    return Findings(analysis, today=today_in_full(analysis.problem, stock, recommended, budget))
