"""An upper bound on the adversary's value over a box of prices.

In the box client j pays at most P_j, and facility i at its low price would save it s_ij of that.
Let j book shares y_ij of the facilities, at most 1 in all. Then at any prices u in the box it pays
at most P_j − Σ_i y_ij s_ij + Σ_i y_ij (u_i − low_i), and so

    value(u) ≤ (the k largest of P_j − Σ_i y_ij s_ij) − x·low + Σ_i (Σ_j y_ij − x_i) (u_i − low_i).

Every y gives a true bound. `booking.py` finds a good one.
"""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, kth_largest, top_sum
from rflviz.search.adversary.booking import Game, book
from rflviz.search.adversary.boxes import Boxes, Market
from rflviz.search.adversary.rules import Narrowed

_TINY = 1e-200
_CANCELLATION = 4e-15  # of the two large sums whose difference is the bound
_FAR = 1e4  # in mean widths: a client so far from the k-th dearest is surely in, or surely out


@dataclass(frozen=True, eq=False)
class Survey:
    """Bounded boxes, each with its most promising prices and the doubt along each side."""

    boxes: Boxes
    prices: Floats
    doubt: Floats


def survey(market: Market, narrowed: Narrowed, to_beat: float) -> Survey:
    """Bound each box, and trim away the parts of it where the value cannot pass `to_beat`."""
    boxes, stock, k = narrowed.boxes, market.stock, market.k
    low, width, n = boxes.low, boxes.high - boxes.low, len(stock)
    wanted = np.flatnonzero(narrowed.possible.any(axis=0))
    most = narrowed.most.take(wanted, axis=1)
    savings = most[:, None] - market.distances.take(wanted, axis=1)
    savings -= low[:, :, None]
    np.maximum(savings, 0.0, out=savings)
    unit = (width.mean(axis=1) + _CANCELLATION * most.max(axis=1) + _TINY)[:, None]
    above = ((most - kth_largest(most, k)[:, None]) / unit).clip(-_FAR, _FAR)
    game = Game.of(savings / unit[:, :, None], above, width / unit, stock, k)
    booking = book(game, boxes.guess[:, :n], boxes.guess.take(n + wanted, axis=1))
    guess = np.zeros_like(boxes.guess)
    guess[:, :n], guess[:, n + wanted] = booking.rise, booking.calls

    shares = booking.shares.astype(float)
    # Single precision may have booked a little more than a whole client.
    cut = 1 / np.maximum(shares.sum(axis=1), 1.0)
    excess = (shares @ cut[:, :, None])[:, :, 0] - stock
    value = top_sum(most - np.einsum("bij,bij->bj", shares, savings) * cut, k) - low @ stock
    value += (excess.clip(0) * width).sum(axis=1)
    value += _CANCELLATION * (top_sum(most, k) + boxes.high @ stock)

    leeway = (value - to_beat).clip(0)[:, None] / (np.abs(excess) + _TINY)
    trimmed = Boxes(
        np.where(excess > 0, np.maximum(low, boxes.high - leeway), low),
        np.where(excess < 0, np.minimum(boxes.high, low + leeway), boxes.high),
        np.fmin(boxes.bound, value),
        guess,
    )
    return Survey(trimmed, low + booking.rise * width, booking.doubt.astype(float))
