"""The exact optimum where clients do not compete for supply: in URFL, and at k = 1.

This is branch and bound on the paper's compact LP with binary x. It branches on the level μ too.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rflviz.core.arrays import UNIT_TOLERANCE, Floats, Mask
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION
from rflviz.core.transport import NO_LIMIT
from rflviz.search.adversary.proof import outline
from rflviz.search.optimum.level_lp import LevelLP
from rflviz.search.optimum.level_nodes import LevelNode, divide, root
from rflviz.search.optimum.openings import improvements, supply_of, total_cost
from rflviz.search.optimum.result import Optimum, Progress, apart
from rflviz.search.optimum.rounding import pooled

# Once the gap is met, this many more nodes often make a small answer exact.
_POLISH = 60
_MOST_POLISHED_PAIRS = 10_000
_WORTH_IMPROVING = 1.02


@dataclass(frozen=True, eq=False)
class _Saved(Progress):
    nodes: tuple[LevelNode, ...]


def search_uncapacitated(
    problem: Problem, guide: Floats, best: Optimum, budget: Budget
) -> Iterator[Optimum]:
    """Improvements on `best`, then the last again with its progress. `guide` is a good opening."""
    saved, best = best.progress, replace(best, progress=None)
    if not isinstance(saved, _Saved):
        for opened in improvements(problem, best.recommended.supply > 0, budget):
            best = _with_opening(problem, best, opened)
            yield best
    nodes = list(saved.nodes) if isinstance(saved, _Saved) else [root(problem, guide, best.integer)]
    spare = _POLISH if problem.distances.size <= _MOST_POLISHED_PAIRS else 0
    lp, tried = None, set[bytes]()
    while nodes and apart(best.integer) and not budget.expired:
        if best.integer.gap <= budget.gap and (spare := spare - 1) < 0:
            break
        node, before = heapq.heappop(nodes), best.integer
        if lp is None or (lp.floor, lp.roof) != (node.floor, node.roof):
            lp = LevelLP(problem, node.floor, node.roof, before.upper)
        enough = before.upper * (1 - PRECISION)
        low, high = supply_of(problem, node.opened), supply_of(problem, node.allowed)
        point = lp.solve(low, high, node.hint, enough, budget)
        node = replace(node, bound=max(node.bound, point.bound), hint=point.opening)
        if point.solved:
            best = _rounded(problem, best, point.opening, tried, budget)
        if node.bound < best.integer.upper * (1 - PRECISION):
            for child in divide(problem, node, point, best.integer.upper):
                heapq.heappush(nodes, child)
        # The plan in hand may lie in a node that is closed, and so below all the open ones.
        best = best.above(integer=min([best.integer.upper, *(left.bound for left in nodes[:1])]))
        if best.integer != before:
            yield best
    yield replace(best, progress=_Saved(tuple(nodes)))


def _rounded(
    problem: Problem, best: Optimum, opening: Floats, tried: set[bytes], budget: Budget
) -> Optimum:
    opened = pooled(problem, opening) > UNIT_TOLERANCE
    if opened.tobytes() in tried:
        return best
    tried.add(opened.tobytes())
    if len(tried) < 4 or total_cost(problem, opened) < best.integer.upper * _WORTH_IMPROVING:
        *_, opened = opened, *improvements(problem, opened, budget)
    return _with_opening(problem, best, opened)


def _with_opening(problem: Problem, best: Optimum, opened: Mask) -> Optimum:
    if total_cost(problem, opened) >= best.integer.upper:
        return best
    return best.with_plan(outline(problem, supply_of(problem, opened), NO_LIMIT).plan(problem))
