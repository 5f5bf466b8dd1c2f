"""What the least prices u of a worst scenario obey, since otherwise some could be lowered.

1. The facilities with u_i > 0 hold less than k units between them.
2. Where u_i > 0, more than x_i of the scenario's clients find no better offer than facility i's.

The rules feed each other. By the second, a high price pulls up its neighbours'. By the first, that
leaves fewer units to be priced elsewhere, so every client has a free facility nearer by. That caps
what the client pays, and so, by the second again, the prices around it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import binom

from rflviz.core.arrays import Floats, Mask, kth_largest
from rflviz.core.solver import PRECISION
from rflviz.search.adversary.boxes import ROUNDING, Boxes, Market, paid

# With less spare supply than this share of k, raising all prices together costs next to nothing.
_TIGHT = 0.15
_MOST_ANCHORS = 60
_MOST_COMPARED = 30_000_000
_PULLS = 2


@dataclass(frozen=True, eq=False)
class Narrowed:
    """Boxes, with the most that each client pays in each, and who may be among the k."""

    boxes: Boxes
    most: Floats
    possible: Mask
    choices: Floats  # the ways to choose the k


def first_boxes(market: Market, bound: float) -> Boxes:
    """One box around all least prices, or on tight supply one for each choice of a free place."""
    stock = market.stock
    high = _headroom(market).max(axis=1).clip(0)[None]
    if stock.sum() < market.k * (1 + _TIGHT) and len(stock) <= _MOST_ANCHORS:
        high = high * (1 - np.eye(len(stock)))
    return Boxes.of(market, np.zeros_like(high), high, bound)


def pulls(market: Market) -> Floats | None:
    """A table such that u_a ≥ u_i + table[i, a] wherever u_i > 0, unless it would take too long."""
    distances, n = market.distances, len(market.stock)
    noise = ROUNDING * distances.max()
    served = _headroom(market) >= -noise
    if served.sum() * n > _MOST_COMPARED:
        return None
    table = np.full((n, n), -np.inf)
    for i, rank in enumerate(market.stock.astype(int)):
        near = distances[:, served[i]]
        if rank < near.shape[1]:
            # Rounding must not lift a price off 0, which the first rule would count against it.
            table[i] = np.sort(near[i] - near, axis=1)[:, rank] - noise
    return table


def narrow(market: Market, boxes: Boxes, pull: Floats | None) -> Narrowed:
    """Apply the rules, and drop the boxes that they empty."""
    distances, stock, k = market.distances, market.stock, market.k
    low = boxes.low if pull is None else _pulled(boxes.low, pull)
    least = paid(market, low)
    most = np.minimum(paid(market, boxes.high), _free_within(market, low > 0))
    possible = most >= kth_largest(least, k)[:, None] * (1 - ROUNDING)
    sure = (least > kth_largest(most, k)[:, None]).sum(axis=1)
    choices = binom(possible.sum(axis=1) - sure, k - sure)
    offers = np.where(possible, most, -np.inf) - distances[:, None]
    offers.sort(axis=2)
    rank = np.minimum(stock.astype(int) + 1, k)
    limit = np.where(stock < k, offers[np.arange(len(stock)), :, -rank].T, 0.0)
    high = np.minimum(boxes.high, limit.clip(0))
    noise = ROUNDING * most.max(axis=1, keepdims=True)
    alive = (low <= high + noise).all(axis=1) & ((low > 0) @ stock < k - PRECISION)
    alive &= possible.sum(axis=1) >= k
    narrowed = replace(boxes, low=low, high=np.maximum(high, low))[alive]
    most = np.minimum(most[alive], paid(market, narrowed.high))
    return Narrowed(narrowed, most, possible[alive], choices[alive])


def _pulled(low: Floats, pull: Floats) -> Floats:
    for _ in range(_PULLS):
        priced = np.flatnonzero(low.any(axis=0))
        sources = np.where(low > 0, low, -np.inf).T[priced]
        low = np.maximum(low, (sources[:, :, None] + pull[priced, None]).max(axis=0, initial=0))
    return low


def _free_within(market: Market, priced: Mask) -> Floats:
    """For each row of facilities known to have a price, how near each client has one with none."""
    nearest, clients = market.nearest, np.arange(market.distances.shape[1])
    units = (~priced * market.stock).T[nearest[:-1]].cumsum(axis=0)
    place = (units < market.k - PRECISION - priced @ market.stock).sum(axis=0).T
    return np.asarray(market.distances[nearest, clients][place, clients])


def _headroom(market: Market) -> Floats:
    """The highest price at which each facility could be each client's best offer."""
    nobody = np.zeros((1, len(market.stock)), dtype=bool)
    return _free_within(market, nobody) - market.distances
