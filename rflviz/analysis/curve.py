"""The best possible cost against k, as ranges that tighten."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rflviz.analysis.pipeline import Analysis, share, static_in_time
from rflviz.core.arrays import top_sum
from rflviz.core.bounds import Bounds, ordered
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.paper.policy import StaticPolicy
from rflviz.search.optimum.search import Optimum, search_optimum

_POINTS = 12
_FIRST_TURN_SECONDS = 0.2
_SECONDS_TO_TEST_ROUTES = 1.0


@dataclass(frozen=True)
class CurvePoint:
    """Bounds on the integer optimum at one k, and how many turns of search they have had."""

    k: int
    bounds: Bounds
    turns: int = 0


def cost_curve(
    analysis: Analysis, budget: Budget, start: Sequence[CurvePoint] = ()
) -> Iterator[tuple[CurvePoint, ...]]:
    """A rough curve at once, then a tighter one after each turn of search at one k.

    The points take turns, each twice as long as its last. `start` is an earlier curve for the same
    map, at any k.
    """
    problem = analysis.problem
    known = list(start)
    if analysis.optimum is not None:
        known.append(CurvePoint(problem.k, analysis.optimum.integer))
    turns = {point.k: point.turns for point in start}
    rough = [CurvePoint(k, _rough_bounds(problem, k), turns.get(k, 0)) for k in _values(problem)]
    curve = _tightened(rough, known)
    yield curve
    searches = {problem.k: _Search(analysis.static, analysis.optimum)}
    while not budget.expired and (loose := [p for p in curve if p.bounds.gap > budget.gap]):
        point = min(loose, key=lambda p: (p.turns, -p.bounds.gap))
        turn = budget.within(_FIRST_TURN_SECONDS * 2 ** min(point.turns, 10))
        static, optimum = _search(replace(problem, k=point.k), searches.get(point.k), turn)
        searches[point.k] = _Search(static, optimum)
        counted = [replace(p, turns=p.turns + 1) if p is point else p for p in curve]
        curve = _tightened(counted, [CurvePoint(point.k, optimum.integer)])
        yield curve


@dataclass(frozen=True)
class _Search:
    static: StaticPolicy
    optimum: Optimum | None


def _search(problem: Problem, last: _Search | None, turn: Budget) -> tuple[StaticPolicy, Optimum]:
    if last is not None and last.static.bounds.gap <= turn.gap:
        static = last.static
    else:
        static = static_in_time(problem, share(turn, 0.6))
    *_, optimum = search_optimum(problem, static, None, turn, last.optimum if last else None)
    return static, optimum


def _values(problem: Problem) -> list[int]:
    """Evenly spaced values from 1 to twice k, or to 12, as far as clients and limits allow."""
    most = problem.m if problem.limits is None else int(min(problem.m, problem.limits.sum()))
    top = min(most, max(2 * problem.k, _POINTS))
    values = np.unique(np.linspace(1, top, _POINTS).round().astype(int))
    values[np.abs(values - problem.k).argmin()] = problem.k
    budget = Budget.of(_SECONDS_TO_TEST_ROUTES)
    return [
        k for k in values.tolist() if k <= problem.k or _has_plan(replace(problem, k=k), budget)
    ]


def _has_plan(problem: Problem, budget: Budget) -> bool:
    return problem.surely_serves(problem.most_useful, budget)


def _tightened(curve: Sequence[CurvePoint], known: Sequence[CurvePoint]) -> tuple[CurvePoint, ...]:
    """The optimum rises with k, so each bound also holds on one side of its own point."""
    facts = [*curve, *known]
    points = []
    for point in curve:
        lower = max(fact.bounds.lower for fact in facts if fact.k <= point.k)
        upper = min(fact.bounds.upper for fact in facts if fact.k >= point.k)
        points.append(replace(point, bounds=ordered(lower, upper)))
    return tuple(points)


def _rough_bounds(problem: Problem, k: int) -> Bounds:
    bounds = _pooled_bounds(problem, k)
    if problem.floor is not None:
        kept = problem.cost_of(problem.floor)
        bounds = Bounds(max(bounds.lower, kept), bounds.upper + kept)
    if problem.routes is None:
        return bounds
    full = replace(problem, k=k)
    upper = problem.cost_of(full.most_useful) + full.longest_day
    return Bounds(bounds.lower, min(bounds.upper, upper))


def _pooled_bounds(problem: Problem, k: int) -> Bounds:
    """Below, each caller at its own best facility. Above, the supply in as few places as may be."""
    costs, distances = problem.costs, problem.distances
    alone = (costs[:, None] + distances).min(axis=0)
    if problem.model is Model.URFL:
        lower = max(alone.max(), costs.min() + top_sum(distances.min(axis=0), k))
        return Bounds(float(lower), float((costs + top_sum(distances, k)).min()))
    lower = top_sum(alone, k)
    if problem.limits is None:
        return Bounds(float(lower), float((k * costs + top_sum(distances, k)).min()))
    dearest = costs + distances.max(axis=1)
    order = np.argsort(dearest)
    units = np.diff(np.minimum(np.cumsum(problem.limits[order]), k), prepend=0.0)
    return Bounds(float(lower), float(units @ dearest[order]))
