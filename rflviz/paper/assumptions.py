"""What the paper's proofs assume, and whether a map breaks it."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.problem import Problem
from rflviz.core.wording import number
from rflviz.paper.balls import within

_AFFORDABLE_COMPARISONS = 20_000_000


@dataclass(frozen=True)
class MetricTest:
    """Whether a detour beats a direct distance. A large matrix is only sampled."""

    broken: bool
    complete: bool


_TESTED: WeakKeyDictionary[Problem, MetricTest] = WeakKeyDictionary()


def metric_test(problem: Problem) -> MetricTest:
    """Look for a breach of d_ij ≤ d_ip + d_ap + d_aj. The answer is kept with the problem."""
    if problem.metric is not Metric.MATRIX:
        return MetricTest(broken=False, complete=True)
    if problem not in _TESTED:
        _TESTED[problem] = _test_matrix(problem)
    return _TESTED[problem]


def _test_matrix(problem: Problem) -> MetricTest:
    # The inequality reads the same for the transpose, so pair up the shorter side.
    rows = problem.distances if problem.n <= problem.m else problem.distances.T
    tried = min(len(rows), max(1, _AFFORDABLE_COMPARISONS // rows.size))
    for row in rows[np.linspace(0, len(rows) - 1, tried).round().astype(int)]:
        apart = (row + rows).min(axis=1, keepdims=True)
        if not within(row, rows + apart).all():
            return MetricTest(broken=True, complete=True)
    return MetricTest(broken=False, complete=tried == len(rows))


def metric_lapse(problem: Problem) -> str | None:
    return "the distances are no metric" if metric_test(problem).broken else None


def radius_lapse(radius_factor: float) -> str | None:
    if radius_factor > 4:
        return None
    return f"the radius factor is {number(radius_factor)}, and the proof needs more than 4"


def limits_lapse(problem: Problem) -> str | None:
    return None if problem.limits is None else "the construction ignores the hard limits"
