"""Boxes of prices, which between them hold the least prices of a worst scenario.

Those prices u obey two rules, since otherwise some of them could be lowered:

- the facilities with u_i > 0 hold less than k units between them;
- where u_i > 0, more than x_i of the scenario's clients find no better offer than facility i's.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import binom

from rflviz.core.arrays import Floats, Ints, Mask, kth_largest
from rflviz.core.solver import PRECISION

ROUNDING = 1e-12

# With less spare supply than this share of k, raising all prices together costs next to nothing.
_TIGHT = 0.15
_MOST_ANCHORS = 60
# Most prices are 0, so a side that starts there is cut a little low.
_CUT_AT_ZERO = 0.4


@dataclass(frozen=True, eq=False)
class Market:
    """The part of a problem that the adversary sees: the stocked facilities."""

    distances: Floats
    stock: Floats
    k: int


@dataclass(frozen=True, eq=False)
class Boxes:
    """One box a row. No scenario whose least prices lie in a box costs more than its bound."""

    low: Floats
    high: Floats
    bound: Floats

    def __len__(self) -> int:
        return len(self.bound)

    def __getitem__(self, rows: Ints | Mask | slice) -> "Boxes":
        return Boxes(self.low[rows], self.high[rows], self.bound[rows])

    @classmethod
    def joined(cls, parts: list["Boxes"]) -> "Boxes":
        return cls(
            np.concatenate([part.low for part in parts]),
            np.concatenate([part.high for part in parts]),
            np.concatenate([part.bound for part in parts]),
        )


@dataclass(frozen=True, eq=False)
class Narrowed:
    """Boxes, with the clients who may be among the k in each, and the ways to choose from them."""

    boxes: Boxes
    possible: Mask
    choices: Floats


def first_boxes(market: Market, bound: float) -> Boxes:
    """One box around all least prices, or on tight supply one for each choice of a free place."""
    distances, stock, k = market.distances, market.stock, market.k
    order = np.argsort(distances, axis=0)
    full = (stock[order].cumsum(axis=0) < k - PRECISION).sum(axis=0, keepdims=True)
    # Among a client's nearest k units one is free, so the client pays no more than its distance.
    last = np.take_along_axis(order, np.minimum(full, len(stock) - 1), axis=0)
    high = (np.take_along_axis(distances, last, axis=0) - distances).max(axis=1).clip(0)[None]
    if stock.sum() < k * (1 + _TIGHT) and len(stock) <= _MOST_ANCHORS:
        high = high * (1 - np.eye(len(stock)))
    return Boxes(np.zeros_like(high), high, np.full(len(high), bound))


def paid(market: Market, prices: Floats) -> Floats:
    """What each client pays at each row of prices."""
    return np.asarray((market.distances[:, None] + prices.T[:, :, None]).min(axis=0))


def narrow(market: Market, boxes: Boxes) -> Narrowed:
    """Apply the two rules, and drop the boxes that they empty."""
    distances, stock, k = market.distances, market.stock, market.k
    least, most = paid(market, boxes.low), paid(market, boxes.high)
    possible = most >= kth_largest(least, k)[:, None] * (1 - ROUNDING)
    sure = (least > kth_largest(most, k)[:, None]).sum(axis=1)
    choices = binom(possible.sum(axis=1) - sure, k - sure)
    offers = np.where(possible, most, -np.inf) - distances[:, None]
    offers.sort(axis=2)
    rank = np.minimum(stock.astype(int) + 1, k)
    limit = offers[np.arange(len(stock)), :, -rank].T * (stock < k)
    high = np.minimum(boxes.high, limit.clip(0))
    noise = ROUNDING * most.max(axis=1, keepdims=True)
    alive = (boxes.low <= high + noise).all(axis=1) & ((boxes.low > 0) @ stock < k - PRECISION)
    narrowed = Boxes(boxes.low, np.maximum(high, boxes.low), boxes.bound)
    return Narrowed(narrowed[alive], possible[alive], choices[alive])


def split(boxes: Boxes, doubt: Floats) -> Boxes:
    """Cut each box in two, across the side where width times doubt is greatest."""
    low, high = boxes.low, boxes.high
    side = ((high - low) * doubt).argmax(axis=1)[:, None] == np.arange(low.shape[1])
    middle = np.where(low > 0, (low + high) / 2, high * _CUT_AT_ZERO)
    below = Boxes(low, np.where(side, middle, high), boxes.bound)
    return Boxes.joined([below, Boxes(np.where(side, middle, low), high, boxes.bound)])
