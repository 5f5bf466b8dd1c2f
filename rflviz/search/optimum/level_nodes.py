"""Branching on which facilities are open, and on the level μ."""

from dataclasses import dataclass, field, replace

import numpy as np

from rflviz.core.arrays import Floats, Mask, fill_nearest, kth_largest
from rflviz.core.bounds import Bounds
from rflviz.core.problem import Problem
from rflviz.search.optimum.level_lp import Point


@dataclass(frozen=True, order=True)
class LevelNode:
    """The plans with μ between floor and roof that open `opened` and nothing outside `allowed`."""

    bound: float
    floor: float = field(compare=False)
    roof: float = field(compare=False)
    opened: Mask = field(compare=False)
    allowed: Mask = field(compare=False)
    hint: Floats = field(compare=False)


def root(problem: Problem, guide: Floats, known: Bounds) -> LevelNode:
    """μ is the k-th largest distance that a plan leaves, and may be 0 when k = m."""
    allowed, floor, roof = problem.most_useful > 0, 0.0, 0.0
    if problem.k < problem.m:
        floor = kth_largest(problem.distances[allowed].min(axis=0), problem.k).item()
        farthest = kth_largest(problem.distances[allowed], problem.k).max()
        roof = max(floor, min(farthest, known.upper / problem.k))
    return LevelNode(known.lower, floor, roof, problem.least > 0, allowed, guide)


def divide(problem: Problem, node: LevelNode, point: Point, upper: float) -> list[LevelNode]:
    """Split the range of μ where that would close much of the gap, and else decide a facility."""
    if not point.solved:
        return [node]
    opening, used = point.opening, point.opening > 0
    near = np.minimum(problem.distances[used], upper)
    above = (fill_nearest(near, opening[used]) * (near - point.level).clip(0)).sum()
    gain = problem.cost_of(opening) + problem.k * point.level + above - point.bound
    if gain > 0.3 * (upper - node.bound) and node.floor < node.roof:
        return _divide_levels(problem, node, point.level)
    undecided = node.allowed & ~node.opened
    if not undecided.any():
        return []
    chosen = np.arange(problem.n) == np.where(undecided, point.doubt, -1).argmax()
    shut = replace(node, allowed=node.allowed & ~chosen)
    return [replace(node, opened=node.opened | chosen), shut]


def _divide_levels(problem: Problem, node: LevelNode, level: float) -> list[LevelNode]:
    """μ is one of the distances, so each part of its range shrinks to those that it holds."""
    distances, margin = problem.distances, (node.roof - node.floor) / 5
    levels = distances[(distances >= node.floor) & (distances <= node.roof)]
    lower = levels < min(max(level, node.floor + margin), node.roof - margin)
    parts = levels[lower | (levels == node.floor)], levels[~lower & (levels > node.floor)]
    return [replace(node, floor=part.min(), roof=part.max()) for part in parts if len(part)]
