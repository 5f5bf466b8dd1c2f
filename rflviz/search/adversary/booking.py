"""Good shares for the bound of `box_bound.py`, in many boxes at once and with no LP solver.

The best shares solve an LP. Its dual lets each client call in part, z_j in [0, 1] with Σ z = k, and
raises each price by v_i within the box. A client books facility i where z_j s_ij − v_i is greatest,
if that is above 0. Made soft, this choice is smooth in z and v, which climb by turns: v as in
Sinkhorn's method, and z by Newton's. A few steps are enough, since a box starts where its parent
ended. Nothing here needs to be exact, so it runs in single precision.

Arrays are [box, facility, client], and money is counted in each box's mean width.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rflviz.core.arrays import Floats

Singles = NDArray[np.float32]

_SOFTNESS = np.geomspace(0.04, 0.02, 8).tolist()  # one a step
# With few facilities and clients, cutting a box again is quicker than bounding it well.
_SMALL = 700
_SOFTNESS_IF_SMALL = [0.06, 0.04, 0.03]
_STRIDE = 1.2
_MOMENTUM = 0.6
_LONGEST_STEP = 2.0  # in the exponent of the soft choice
_LEVEL_STEP = 0.05
_FLATTEST = 0.05
_LEAST_DOUBT = 0.05
_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class Game:
    savings: Singles
    most: Singles  # less any amount that is the same for all of a box's clients
    width: Singles
    stock: Singles
    k: int

    @classmethod
    def of(cls, savings: Floats, most: Floats, width: Floats, stock: Floats, k: int) -> "Game":
        single = np.float32
        return cls(
            savings.astype(single),
            most.astype(single),
            width.astype(single),
            stock.astype(single),
            k,
        )


@dataclass(frozen=True, eq=False)
class Booking:
    shares: Singles
    rise: Singles  # v, as a part of each side
    calls: Singles  # z
    doubt: Singles  # how much each price earns from clients who call only in part


def book(game: Game, rise: NDArray[np.float16], guessed: NDArray[np.float16]) -> Booking:
    """Climb from a guess at v and z."""
    savings, width = game.savings, game.width
    prices, calls = rise * width, guessed.astype(np.float32)
    useful, widest = (savings > 0).astype(np.float32), savings.max(axis=1) + _TINY
    flattest = _FLATTEST * widest**2 + 1e-6
    price_drift, call_drift = np.zeros_like(prices), np.zeros_like(calls)
    schedule = _SOFTNESS if savings[0].size > _SMALL else _SOFTNESS_IF_SMALL
    for done, softness in enumerate(schedule, 1):
        left = len(schedule) - done
        odds, unbooked = _odds(savings, useful, calls / softness, prices / softness)
        load = _per_facility(odds, 1 / (_per_client(np.ones_like(prices), odds) + unbooked))
        push = _between(np.log(load / game.stock + _TINY), -_LONGEST_STEP, _LONGEST_STEP)
        step = _between(push * (softness * (_STRIDE if left else 1)), -prices, width - prices)
        weight = np.exp(step / -softness)
        prices, booked, gains = prices + step, _per_client(weight, odds), odds * savings
        saved, whole = _per_client(weight, gains), booked + unbooked
        mean = saved / whole
        if done == 1:
            level = _first_level(game.most - mean, calls, game.k)
        if not left:
            break
        gains *= savings
        pace = softness / (_per_client(weight, gains) / whole - mean**2 + flattest)
        reach = _LONGEST_STEP * softness / widest
        change, level = _call_step(game.most - mean, calls, level, pace, reach, game.k)
        calls = calls + change
        if left > 1:
            price_drift = _MOMENTUM * (price_drift + step)
            call_drift = _MOMENTUM * (call_drift + change)
            prices = _between(prices + price_drift, 0, width)
            calls = _between(calls + call_drift, 0, 1)
    # Each client books just enough to bring it down to the level, and no facility is overbooked
    # unless its price is at the top of its side.
    need = _between((game.most - level) / (saved + 1e-20), 0, 1 / (booked + 1e-20))
    load = weight * _per_facility(odds, need)
    doubt = prices * weight * _per_facility(odds, need * (1 - calls)) + _LEAST_DOUBT
    weight *= np.where(prices < width * 0.999, game.stock / np.maximum(load, game.stock), 1)
    odds *= need[:, None]
    odds *= weight[:, :, None]
    return Booking(odds, _between(prices / (width + _TINY), 0, 1), calls, doubt)


def _odds(
    savings: Singles, useful: Singles, calls: Singles, prices: Singles
) -> tuple[Singles, Singles]:
    """The odds that each client books each facility, and that it books none."""
    odds = savings * calls[:, None]
    odds -= prices[:, :, None]
    best = odds.max(axis=1, initial=0)
    odds -= best[:, None]
    # Numbers near underflow are slow to work with.
    np.exp(np.maximum(odds, -30, out=odds), out=odds)
    odds *= useful
    return odds, np.exp(-np.minimum(best, 30))


def _first_level(costs: Singles, calls: Singles, k: int) -> Singles:
    """Clients who call in part all cost about the level. If there are none, the k-th does."""
    part = calls * (1 - calls)
    total = (part * costs).sum(axis=1) + 1e-3 * np.sort(costs, axis=1)[:, -k]
    return np.asarray(total / (part.sum(axis=1) + 1e-3))[:, None]


def _call_step(
    costs: Singles, calls: Singles, level: Singles, pace: Singles, reach: Singles, k: int
) -> tuple[Singles, Singles]:
    """Clients above the level call more, and the level moves so that k call in all."""
    down, up = -np.minimum(reach, calls), np.minimum(reach, 1 - calls)
    wish = pace * (costs - level)
    change = _between(wish, down, up)
    shift = ((calls + change).sum(axis=1) - k) / ((pace * (change == wish)).sum(axis=1) + _TINY)
    level = level + _between(shift, -_LEVEL_STEP, _LEVEL_STEP)[:, None]
    return _between(pace * (costs - level), down, up), level


def _between(values: Singles, low: Singles | float, high: Singles | float) -> Singles:
    """As np.clip, which takes several times as long on small arrays."""
    return np.minimum(np.maximum(values, low), high)


def _per_client(weights: Singles, table: Singles) -> Singles:
    return (weights[:, None] @ table)[:, 0]


def _per_facility(table: Singles, weights: Singles) -> Singles:
    return (table @ weights[:, :, None])[:, :, 0]
