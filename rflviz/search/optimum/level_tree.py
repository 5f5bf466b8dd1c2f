"""A lower bound on SCRFL for maps where most of the cost is in having a first unit nearby.

There the master LP is weak: nine tenths of a unit at each site looks nearly as good as a whole one.
URFL's branching on the level μ has no such weakness, and the master's cuts add the competition.
"""

import heapq
import math
from dataclasses import replace

from rflviz.core.arrays import UNIT_TOLERANCE
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.search.optimum.level_lp import LevelLP, Point
from rflviz.search.optimum.level_nodes import LevelNode, divide, root
from rflviz.search.optimum.master import Master
from rflviz.search.optimum.openings import supply_of, total_cost
from rflviz.search.optimum.rounding import pooled
from rflviz.search.optimum.shortlist import Shortlist

_UNCONTESTED = 0.95  # the part of the best plan's cost that it would have with no competition
_BREACH = 2e-4
_STEEPEST = 1e3
_ROWS_AT_ONCE = 12
_PROBES_A_NODE = 2


class LevelTree:
    """The open nodes, lowest bound first. `nodes` is None until the tree is worth starting."""

    def __init__(
        self, master: Master, shortlist: Shortlist, nodes: tuple[LevelNode, ...] | None
    ) -> None:
        self.nodes = None if nodes is None else list(nodes)
        self._master, self._shortlist = master, shortlist
        self._lp: LevelLP | None = None
        self._in_hand: LevelNode | None = None
        self._probes = 0
        self._ceiling = math.inf  # the lowest bound of a node that is not worth dividing

    def lower(self, upper: float) -> float:
        """A bound on the optimum, given a plan that costs at most `upper`."""
        if self.nodes is None:
            return 0.0
        return min(upper, self.nodes[0].bound if self.nodes else math.inf)

    def promising(self, known: Bounds) -> bool:
        if self.nodes is not None:
            return bool(self.nodes) and self.nodes[0].bound < self._ceiling
        leader, estimate = self._shortlist.leader()
        # The LP's tolerances are relative to the upper bound, so that must not be vast.
        return known.upper <= 2 * known.lower and total_cost(
            self._master.problem, leader > 0
        ) >= max(_UNCONTESTED * estimate, known.lower)

    def grow(self, known: Bounds, budget: Budget) -> None:
        """Solve the lowest node's LP once more. It keeps its place and bound until it is done."""
        problem = self._master.problem
        if self.nodes is None:
            leader = self._shortlist.leader()[0]
            self.nodes = [root(problem, supply_of(problem, leader > 0), known)]
        node = self.nodes[0]
        lp = self._lp_for(node, known.upper)
        point = lp.step(known.upper, budget)
        if point is None:
            return
        if point.bound >= known.upper:
            heapq.heappop(self.nodes)
        elif point.solved and not self._cut_off(lp, point, known.upper, budget):
            node = replace(node, bound=max(node.bound, point.bound), hint=point.opening)
            heapq.heappop(self.nodes)
            for child in self._children(node, point, known.upper):
                heapq.heappush(self.nodes, child)
            self._offer(point, budget)

    def _lp_for(self, node: LevelNode, upper: float) -> LevelLP:
        problem, lp = self._master.problem, self._lp
        if lp is None or (lp.floor, lp.roof) != (node.floor, node.roof):
            self._lp = lp = LevelLP(problem, node.floor, node.roof, upper)
        if node is not self._in_hand:
            self._in_hand, self._probes = node, 0
            lp.confine(supply_of(problem, node.opened), supply_of(problem, node.allowed), node.hint)
        return lp

    def _cut_off(self, lp: LevelLP, point: Point, upper: float, budget: Budget) -> bool:
        """Give the LP the master's cuts that its point breaks, if there are any to be had."""
        supply, limit = point.opening + point.further, point.worst_day + _BREACH * upper
        if self._master.cuts.at(supply).max(initial=0) <= limit and self._probes < _PROBES_A_NODE:
            self._probes += 1
            self._master.probe(supply, 4, 1, budget)
        cuts = self._master.cuts.highest(supply, _ROWS_AT_ONCE)
        cuts = cuts[(cuts.at(supply) > limit) & (cuts.values < _STEEPEST * upper)]
        if len(cuts):
            lp.hold(cuts)
        return bool(len(cuts))

    def _children(self, node: LevelNode, point: Point, upper: float) -> list[LevelNode]:
        children = divide(self._master.problem, node, point, upper)
        same_levels = all((c.floor, c.roof) == (node.floor, node.roof) for c in children)
        if children and not (same_levels and point.doubt.max() <= UNIT_TOLERANCE):
            return children
        # What is left of the gap lies in the further units, which the other tree decides.
        self._ceiling = min(self._ceiling, node.bound)
        return [node]

    def _offer(self, point: Point, budget: Budget) -> None:
        supply = pooled(self._master.problem, point.opening + point.further)
        good = self._master.estimate(supply) < self._shortlist.leader()[1]
        if good and supply not in self._shortlist:
            self._shortlist.enter(supply, budget)
            self._ceiling = math.inf
