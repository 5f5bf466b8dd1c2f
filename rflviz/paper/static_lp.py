"""Static-URFL and Static-SCRFL: the cheapest static policy."""

from collections import deque
from collections.abc import Iterator

from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.paper.dense_lp import solve_dense
from rflviz.paper.first_policy import first_policy
from rflviz.paper.policy import StaticPolicy, policy_of, pulled_nearer
from rflviz.paper.scaling import rescaled


def solve_static(problem: Problem, budget: Budget) -> StaticPolicy:
    """The best static policy, or a valid one with true bounds if time runs out."""
    return deque(static_policies(problem, budget), maxlen=1)[0]


def static_policies(problem: Problem, budget: Budget) -> Iterator[StaticPolicy]:
    """Valid policies with ever closer bounds. At everyday sizes there is one: the best."""
    first = first_policy(problem)
    scaled, unit = rescaled(problem, first)
    solved = solve_dense(scaled, budget)
    if solved is None:
        yield first
        return
    shares, value = solved
    yield policy_of(problem, pulled_nearer(problem, shares)).proven(value * unit)
