"""Whole supplies that have been probed, and moves of single units from the best of them."""

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.solver import PRECISION
from rflviz.search.optimum.master import Master
from rflviz.search.optimum.wander import wander

_SCREEN = 2_000_000


class Shortlist:
    """Each supply with an estimate of its total cost, which new cuts can only raise."""

    def __init__(self, master: Master, supplies: tuple[Floats, ...]) -> None:
        self._master = master
        self._estimates = {_key(supply): 0.0 for supply in supplies}

    def __contains__(self, supply: Floats) -> bool:
        return _key(supply) in self._estimates

    def best(self, how_many: int) -> tuple[Floats, ...]:
        keys = sorted(self._estimates, key=self._estimates.__getitem__)[:how_many]
        return tuple(np.frombuffer(key) for key in keys)

    def estimate(self, supply: Floats) -> float:
        key = _key(supply)
        self._estimates[key] = max(self._estimates.get(key, 0.0), self._master.estimate(supply))
        return self._estimates[key]

    def leader(self) -> tuple[Floats, float]:
        """The supply that looks cheapest, and its estimate."""
        while True:
            key = min(self._estimates, key=self._estimates.__getitem__)
            supply, stale = np.frombuffer(key), self._estimates[key]
            if self.estimate(supply) <= stale * (1 + 1e-12):
                return supply, stale

    def enter(self, supply: Floats, budget: Budget) -> None:
        """Probe a supply, and the harder the better it looks."""
        to_beat = self.leader()[1]
        self._master.probe(supply, 12, 2, budget)
        if self._master.estimate(supply) < to_beat:
            self._master.probe_widely(supply, 24, budget)
        self.estimate(supply)

    def next_move(self) -> Floats | None:
        """The most promising new supply within one unit of the leader: added, dropped or moved."""
        problem, (supply, to_beat) = self._master.problem, self.leader()
        # One more place, with no price and no cost, stands for a unit that is not bought.
        units, costs = np.append(supply, 1.0), np.append(problem.costs, 0.0)
        sources = np.flatnonzero(units > np.append(problem.least, 0.0))
        cuts = self._master.cuts.highest(
            supply, 1 + min(200, _SCREEN // (len(sources) * len(units)))
        )
        prices = np.column_stack([cuts.prices, np.zeros(len(cuts))])
        without = cuts.at(supply)[:, None] + prices[:, sources]
        totals = (without[:, :, None] - prices[:, None]).max(axis=0, initial=0)
        totals += problem.cost_of(supply) - costs[sources, None] + costs
        totals[:, :-1][:, supply >= problem.most_useful] = np.inf
        if supply.sum() <= problem.k:
            totals[:-1, -1] = np.inf
        promising = np.flatnonzero(totals < to_beat * (1 - PRECISION))
        for place in promising[np.argsort(totals.flat[promising], kind="stable")]:
            moved = units.copy()
            moved[sources[place // len(units)]] -= 1
            moved[place % len(units)] += 1
            if moved[:-1] not in self and self._master.estimate(moved[:-1]) < to_beat:
                return moved[:-1]
        return None

    def farther_move(self, seed: int) -> Floats | None:
        """The most promising new supply on a walk from the leader, if any looks better."""
        master, (leader, to_beat) = self._master, self.leader()
        walk = (s for s in wander(master.problem, master.cuts, leader, seed) if s not in self)
        best = min(walk, key=master.estimate, default=leader)
        return best if master.estimate(best) < to_beat * (1 - PRECISION) else None


def _key(supply: Floats) -> bytes:
    return (supply + 0.0).tobytes()
