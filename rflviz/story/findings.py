"""Everything computed for one map, from which its story is told."""

from dataclasses import dataclass

from rflviz.analysis.curve import CurvePoint
from rflviz.analysis.pipeline import Analysis
from rflviz.analysis.robustness import Robustness
from rflviz.analysis.today import Today
from rflviz.core.plan import Plan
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
