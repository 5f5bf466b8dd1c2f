"""What the paper's proofs assume, and whether a map breaks it."""

from weakref import WeakKeyDictionary

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.problem import Problem
from rflviz.core.wording import number
from rflviz.paper.balls import within

_AFFORDABLE_COMPARISONS = 20_000_000
_TESTED: WeakKeyDictionary[Problem, bool] = WeakKeyDictionary()


def breaks_metric(problem: Problem) -> bool:
    """Whether a breach of d_ij ≤ d_ip + d_ap + d_aj is found. A large matrix is only sampled."""
    if problem.metric is not Metric.MATRIX:
        return False
    if problem not in _TESTED:
        _TESTED[problem] = _test_matrix(problem)
    return _TESTED[problem]


def _test_matrix(problem: Problem) -> bool:
    # The inequality reads the same for the transpose, so pair up the shorter side.
    rows = problem.distances if problem.n <= problem.m else problem.distances.T
    tried = min(len(rows), max(1, _AFFORDABLE_COMPARISONS // rows.size))
    for row in rows[np.linspace(0, len(rows) - 1, tried).round().astype(int)]:
        apart = (row + rows).min(axis=1, keepdims=True)
        if not within(row, rows + apart).all():
            return True
    return False


def metric_lapse(problem: Problem) -> str | None:
    return "the distances are no metric" if breaks_metric(problem) else None


def radius_lapse(radius_factor: float) -> str | None:
    if radius_factor > 4:
        return None
    return f"the radius factor is {number(radius_factor)}, and the proof needs more than 4"


def limits_lapse(problem: Problem) -> str | None:
    return None if problem.limits is None else "the construction ignores the hard limits"
