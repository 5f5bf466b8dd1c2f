"""Branch and bound over the master LP, for whole supplies. The lowest bound goes first."""

import heapq
import math
from dataclasses import dataclass, field, replace

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE, Floats
from rflviz.core.budget import Budget
from rflviz.search.optimum.master import Master, Region
from rflviz.search.optimum.shortlist import Shortlist

_MOST_NODES = 200_000


@dataclass(frozen=True, slots=True)
class Branch:
    """One limit on one variable."""

    variable: int
    upward: bool
    limit: float


@dataclass(frozen=True, order=True, slots=True)
class Node:
    bound: float
    path: tuple[Branch, ...] = field(compare=False, default=())
    push: float = field(compare=False, default=0.0)  # by the last branch; 0 once it is solved


class Tree:
    """The open nodes, and what each variable's branches have gained so far."""

    def __init__(self, master: Master, shortlist: Shortlist, nodes: list[Node]) -> None:
        self.nodes = nodes
        self._master, self._shortlist, self._root = master, shortlist, Region.of(master.problem)
        self._gains, self._trials = np.zeros((2, 2, master.problem.n + 1))

    @property
    def lower(self) -> float:
        return self.nodes[0].bound if self.nodes else math.inf

    @property
    def full(self) -> bool:
        return len(self.nodes) > _MOST_NODES

    def grow(self, enough: float, budget: Budget) -> None:
        """Work on the lowest node. One that reaches `enough` stays, in case the target rises."""
        node = heapq.heappop(self.nodes)
        region = self._region(node)
        vertex = self._master.solve(region, budget, enough)
        node = self._recorded(node, max(node.bound, vertex.bound), enough)
        if vertex.supply is None or node.bound >= enough:
            self._keep(node)
            return
        values = np.append(vertex.supply, vertex.supply.sum())
        whole = values.round()
        if np.abs(values - whole).max() > UNIT_TOLERANCE:
            self._divide(node, self._most_telling(values), values)
        elif whole[:-1] not in self._shortlist:
            self._keep(node)
            self._shortlist.enter(whole[:-1], budget)
        elif (region.low < region.high)[:-1].any():
            # Rounding in the LP hides this supply's cost, so corner it.
            variable = int((region.low < region.high).argmax())
            self._divide(node, variable, whole + np.where(whole < region.high, 0.5, -0.5))
        else:
            self._keep(replace(node, bound=self._shortlist.estimate(whole[:-1])))

    def _region(self, node: Node) -> Region:
        low, high = self._root.low.copy(), self._root.high.copy()
        for branch in node.path:
            (low if branch.upward else high)[branch.variable] = branch.limit
        return Region(low, high)

    def _recorded(self, node: Node, bound: float, enough: float) -> Node:
        if node.push:
            place = int(node.path[-1].upward), node.path[-1].variable
            self._gains[place] += (min(bound, enough) - node.bound) / max(node.push, 0.01)
            self._trials[place] += 1
        return Node(bound, node.path)

    def _most_telling(self, values: Floats) -> int:
        """The variable whose two branches promise most. One not yet tried is given the benefit."""
        usual = self._gains.sum() / max(self._trials.sum(), 1) or 1.0
        rates = np.where(self._trials > 0, self._gains / np.maximum(self._trials, 1), 3 * usual)
        down = values % 1
        promise = (rates[0] * down + usual / 100) * (rates[1] * (1 - down) + usual / 100)
        return int(np.where(np.minimum(down, 1 - down) > UNIT_TOLERANCE, promise, -1).argmax())

    def _divide(self, node: Node, variable: int, values: Floats) -> None:
        below, part = divmod(float(values[variable]), 1)
        self._keep(Node(node.bound, (*node.path, Branch(variable, False, below)), part))
        self._keep(Node(node.bound, (*node.path, Branch(variable, True, below + 1)), 1 - part))

    def _keep(self, node: Node) -> None:
        if node.bound < math.inf:
            heapq.heappush(self.nodes, node)
