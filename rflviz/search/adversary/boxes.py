"""Boxes of prices, which between them hold the least prices of a worst scenario."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rflviz.core.arrays import Floats, Ints, Mask
from rflviz.core.solver import PRECISION

ROUNDING = 1e-12

# Most prices are 0, so a side that starts there is cut a little low.
_CUT_AT_ZERO = 0.45


@dataclass(frozen=True, eq=False)
class Market:
    """The part of a problem that the adversary sees: the stocked facilities."""

    distances: Floats
    stock: Floats
    k: int

    @cached_property
    def nearest(self) -> Ints:
        """Each client's facilities, nearest first, as far as any client needs to find k units."""
        order = np.argsort(self.distances, axis=0)
        short = self.stock[order].cumsum(axis=0) < self.k - PRECISION
        return order[: short.sum(axis=0).max() + 1]


@dataclass(frozen=True, eq=False)
class Boxes:
    """One box a row. No worst scenario whose least prices lie in a box costs more than its bound.

    `guess` is where the work on a box's bound starts, and nothing depends on its being right: how
    far up its side each price is, and then how likely each client is to call.
    """

    low: Floats
    high: Floats
    bound: Floats
    guess: NDArray[np.float16]

    def __len__(self) -> int:
        return len(self.bound)

    def __getitem__(self, rows: Ints | Mask | slice) -> "Boxes":
        return Boxes(self.low[rows], self.high[rows], self.bound[rows], self.guess[rows])

    @property
    def nbytes(self) -> int:
        return 2 * self.low.nbytes + self.guess.nbytes

    @classmethod
    def of(cls, market: Market, low: Floats, high: Floats, bound: float) -> "Boxes":
        n, m = market.distances.shape
        guess = np.repeat([0.2, market.k / m], [n, m]).astype(np.float16)
        return cls(low, high, np.full(len(low), bound), np.tile(guess, (len(low), 1)))

    @classmethod
    def joined(cls, parts: list["Boxes"]) -> "Boxes":
        return cls(
            np.concatenate([part.low for part in parts]),
            np.concatenate([part.high for part in parts]),
            np.concatenate([part.bound for part in parts]),
            np.concatenate([part.guess for part in parts]),
        )


def paid(market: Market, prices: Floats) -> Floats:
    """What each client pays at each row of prices."""
    return np.asarray((market.distances[:, None] + prices.T[:, :, None]).min(axis=0))


def split(boxes: Boxes, doubt: Floats) -> Boxes:
    """Cut each box in two, across the side where width times doubt is greatest."""
    low, high = boxes.low, boxes.high
    side = ((high - low) * doubt).argmax(axis=1)[:, None] == np.arange(low.shape[1])
    middle = np.where(low > 0, (low + high) / 2, high * _CUT_AT_ZERO)
    below = replace(boxes, high=np.where(side, middle, high))
    return Boxes.joined([below, replace(boxes, low=np.where(side, middle, low))])
