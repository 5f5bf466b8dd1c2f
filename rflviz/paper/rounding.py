"""From a static policy to whole units, by the appendix that fits the model."""

from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.paper.appendix_a import BallRounding, round_by_balls
from rflviz.paper.appendix_b import FilterRounding, round_by_filtering
from rflviz.paper.policy import StaticPolicy

Rounding = BallRounding | FilterRounding


def round_policy(problem: Problem, policy: StaticPolicy) -> Rounding | None:
    """The paper's rounding, or None under hard limits, which it would overrun."""
    if problem.limits is not None:
        return None
    if problem.model is Model.URFL:
        return round_by_balls(problem, policy)
    return round_by_filtering(problem, policy)
