"""An upper bound on the adversary's value over a box of prices.

Split each client j among the facilities by any shares y_j, and let a_j and b_j be what it then
pays at the box's low and high corners. For any level μ, the k dearest clients pay at most
kμ + Σ_j (payment_j − μ)⁺. Each hinge lies below its chord from a_j to b_j, of slope h_j, so

    value(u) ≤ kμ + Σ_j (a_j − μ)⁺ − x·low + Σ_i (Σ_j h_j y_ij − x_i) (u_i − low_i).

Every choice of y and μ gives a true bound. A good one loads no facility beyond its supply, so y is
a soft minimum at prices that a few of Sinkhorn's steps move toward that balance.
"""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Mask, kth_largest
from rflviz.search.adversary.boxes import Boxes, Market

_SOFTNESS = 0.07  # as a share of the box's mean width
_BALANCING_STEPS = 4
_LEVEL_STEPS = 3
_STRIDE = 1.5
_TINY = 1e-200
_CANCELLATION = 4e-15  # of the two large sums whose difference is the bound


@dataclass(frozen=True, eq=False)
class Survey:
    """Bounded boxes, each with its most promising prices and the doubt along each side."""

    boxes: Boxes
    prices: Floats
    doubt: Floats


@dataclass(frozen=True, eq=False)
class _Shares:
    """y_ij = weight_i × kernel_ij × scale_j, with a_j as `least` and b_j − a_j as `spread`."""

    kernel: Floats
    weight: Floats
    scale: Floats
    least: Floats
    spread: Floats

    def load(self, per_client: Floats) -> Floats:
        return self.weight * (self.kernel @ (per_client * self.scale)[:, :, None])[:, :, 0]

    def mean(self, per_facility: Floats) -> Floats:
        return _mix(self.weight * per_facility, self.kernel) * self.scale


def survey(market: Market, boxes: Boxes, possible: Mask, to_beat: float) -> Survey:
    """Bound each box, and trim away the parts of it where the value cannot pass `to_beat`."""
    stock, low, width = market.stock, boxes.low, boxes.high - boxes.low
    softness = _SOFTNESS * width.mean(axis=1, keepdims=True) + _TINY
    wanted = possible.any(axis=0)
    at_low, possible = market.distances[:, wanted] + low[:, :, None], possible[:, wanted]
    kernel = _soft_minimum(at_low + width[:, :, None] / 2, softness)
    at_low *= kernel
    tilt, reach = np.zeros_like(low), width / 2 / softness
    for step in range(_BALANCING_STEPS, 0, -1):
        weight = np.exp(-tilt)
        scale = possible / _mix(weight, kernel)
        least, spread = _mix(weight, at_low) * scale, _mix(weight * width, kernel) * scale
        shares = _Shares(kernel, weight, scale, least, spread + _TINY)
        level = kth_largest(least + spread / 2, market.k)[:, None]
        slopes = _slopes(shares, level)
        load = shares.load(slopes)
        if step > 1:
            push = np.log(load / stock + _TINY).clip(-2, 2)
            tilt = (tilt + _STRIDE * push).clip(-reach, reach)
    doubt = 1 + 4 * shares.load(slopes * (1 - slopes))
    trimmed = _best_level(market, boxes, shares, level, to_beat)
    return Survey(trimmed, low + width / 2 + tilt * softness, doubt)


def _best_level(
    market: Market, boxes: Boxes, shares: _Shares, level: Floats, to_beat: float
) -> Boxes:
    """Bisect for the level at which the box's worst corner has k clients above it."""
    k, width = market.k, boxes.high - boxes.low
    low, high, bound = boxes.low, boxes.high, boxes.bound
    under = kth_largest(shares.least, k)[:, None]
    over = kth_largest(shares.least + shares.spread, k)[:, None]
    for _ in range(_LEVEL_STEPS):
        slopes = _slopes(shares, level)
        excess = shares.load(slopes) - market.stock
        at_low = k * level[:, 0] + (shares.least - level).clip(0).sum(axis=1)
        value = at_low - boxes.low @ market.stock + (excess.clip(0) * width).sum(axis=1)
        value += _CANCELLATION * (at_low + boxes.high @ market.stock)
        bound = np.minimum(bound, value)
        leeway = (value - to_beat).clip(0)[:, None] / (np.abs(excess) + _TINY)
        low = np.where(excess > 0, np.maximum(low, boxes.high - leeway), low)
        high = np.where(excess < 0, np.minimum(high, boxes.low + leeway), high)
        risen = shares.mean((excess > 0) * width) / shares.spread
        above = np.where((slopes > 0) & (slopes < 1), risen, slopes).sum(axis=1, keepdims=True)
        under, over = np.where(above > k, level, under), np.where(above > k, over, level)
        level = (under + over) / 2
    return Boxes(low, high, np.where((low <= high).all(axis=1), bound, -np.inf))


def _soft_minimum(offers: Floats, softness: Floats) -> Floats:
    offers -= offers.min(axis=1, keepdims=True)
    offers *= -1 / softness[:, :, None]
    return np.exp(np.maximum(offers, -80.0, out=offers), out=offers)


def _slopes(shares: _Shares, level: Floats) -> Floats:
    return (1 + (shares.least - level) / shares.spread).clip(0, 1)


def _mix(per_facility: Floats, table: Floats) -> Floats:
    return (per_facility[:, None] @ table)[:, 0]
