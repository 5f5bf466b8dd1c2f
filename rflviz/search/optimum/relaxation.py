"""Cutting planes for LP-SCRFL, steadied by probing between the LP's vertex and the best point."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.transport import usable_supply
from rflviz.search.optimum.master import Master, Region

_STRIDE = 0.3
_STARTS = 4


@dataclass(frozen=True, eq=False)
class Relaxation:
    """How far the cutting planes have got."""

    centre: Floats  # a good supply, from which the probes do not stray far
    lower: float
    level: float = -math.inf  # the master's value at the centre, if that is its vertex
    rounds: int = 0

    def settled(self, master: Master, tolerance: float) -> bool:
        """Whether no known scenario is a reason to move, so that the centre deserves a proof."""
        return master.estimate(self.centre) <= self.level * (1 + tolerance)


def cut(master: Master, state: Relaxation, tolerance: float, budget: Budget) -> Relaxation:
    """One round: solve the master, then probe ever nearer to its vertex until that is cut off."""
    if not state.rounds:
        master.probe_widely(state.centre, 2 * _STARTS, budget)
    vertex = master.solve(Region.of(master.problem), budget)
    state = replace(state, lower=max(state.lower, vertex.bound), rounds=state.rounds + 1)
    if vertex.supply is None:
        return state
    problem, centre = master.problem, state.centre
    supply = np.maximum(usable_supply(problem, vertex.supply, problem.k), problem.least)
    level = master.estimate(supply)
    if master.estimate(centre) > level * (1 + max(tolerance, 1e-3)):
        between = centre + _STRIDE * (supply - centre)
        master.probe(between, _STARTS, 1, budget)
        if state.rounds % 4 == 0:
            master.probe_widely(between, _STARTS, budget)
        centre = min(between, centre, key=master.estimate)
        return replace(state, centre=centre, level=-math.inf)
    master.probe(supply, 2 * _STARTS, 2, budget)
    if master.estimate(supply) <= level * (1 + tolerance):
        master.probe_widely(supply, 2 * _STARTS, budget)
    if master.estimate(supply) <= level * (1 + tolerance):
        return replace(state, centre=supply, level=level)
    return replace(state, centre=min(supply, centre, key=master.estimate), level=-math.inf)
