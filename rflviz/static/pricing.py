"""From a master LP's duals: the columns worth adding, and a lower bound on the whole LP.

With an offer a_j and a weight h_j, client j bids p_ij = (a_j − h_j d_ij)⁺ for facility i. The duals
are feasible when no facility gets a bid above c_i, nor bids that sum to more than its pool costs.
"""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.instance import Model
from rflviz.core.problem import Problem
from rflviz.paper.policy import rivals
from rflviz.static.master_lp import Pairs, Prices

_WORTHWHILE = 1e-8
_BISECTIONS = 12


@dataclass(frozen=True, eq=False)
class Pricing:
    lower: float
    pools: Ints
    private: Pairs


def price(problem: Problem, prices: Prices, present: Ints) -> Pricing:
    """Price every column. `present` lists the facilities that have a pool already."""
    bidders = np.flatnonzero(prices.offers > 0)
    offers, costs = prices.offers[bidders], problem.costs + prices.rents
    travel = prices.weights[bidders] * problem.distances[:, bidders]
    private = Pairs(bidders[:0], bidders[:0])
    if problem.model is Model.SCRFL:
        delivered = costs[:, None] + travel
        best = delivered.min(axis=0)
        outbid = offers > best + _WORTHWHILE
        private = Pairs(delivered[:, outbid].argmin(axis=0), bidders[outbid])
        offers = np.minimum(offers, best)
    bids, pool_costs = np.maximum(offers - travel, 0.0), rivals(problem) * costs
    wanted = np.flatnonzero(bids.sum(axis=1) > pool_costs)
    lower = _repaired_value(offers, travel[wanted], pool_costs[wanted])
    if problem.limits is not None:
        rented = prices.rents > 0
        lower -= float(prices.rents[rented] @ problem.limits[rented])
    lower -= float(np.minimum(prices.rents, 0.0) @ problem.least)
    absent = np.setdiff1d(wanted, present)
    chosen = _spread_out(bids[absent], pool_costs[absent], max(10, len(present) // 5))
    return Pricing(lower, absent[chosen], private)


def _repaired_value(offers: Floats, travel: Floats, pool_costs: Floats) -> float:
    """The best bound from scaling the offers down. No η exceeds 1, so an excess counts once.

    The bound is true at every scale and concave in it, so bisect on its slope.
    """
    best, low, high, scale = 0.0, 0.0, 1.0, 1.0
    for _ in range(_BISECTIONS):
        bids = np.maximum(scale * offers - travel, 0.0)
        excess = bids.sum(axis=1) - pool_costs
        best = max(best, float(scale * offers.sum() - excess[excess > 0].sum()))
        if offers @ (bids[excess > 0] > 0).sum(axis=0) > offers.sum():
            high = scale
        else:
            low = scale
        scale = (low + high) / 2
    return best


def _spread_out(bids: Floats, pool_costs: Floats, most: int) -> list[int]:
    """The rows that gain most. Each uses up some bids, lest its neighbours all follow it."""
    chosen: list[int] = []
    while len(bids) and len(chosen) < most:
        gains = bids.sum(axis=1) - pool_costs
        best = int(gains.argmax())
        if gains[best] <= _WORTHWHILE:
            break
        chosen.append(best)
        bids = np.maximum(bids - bids[best] * gains[best] / bids[best].sum(), 0.0)
        bids[best] = 0.0
    return chosen
