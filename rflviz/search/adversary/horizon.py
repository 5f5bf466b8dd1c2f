"""How far a supply must ever reach, so that a proof can cut vast distances down to size.

If routes no longer than T can serve every day, no cheapest flow uses a route longer than kT: a
chain of at most k short ones could replace it. Distances beyond that can be capped without changing
any day's cost, and then no sum mixes 10¹⁵ with 0.01.
"""

import math
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, top_sum
from rflviz.core.budget import Budget
from rflviz.core.shortage import Undecided, find_shortage

_LEAP = 300.0
_SECONDS = 2.0


@dataclass(frozen=True)
class Horizon:
    cap: float = math.inf  # on distances; no day's cost changes
    upper: float = math.inf  # on any day's cost
    stranded: tuple[int, ...] = ()  # clients who together force a vast distance, if any do


def horizon(distances: Floats, stock: Floats, k: int, callers: int, budget: Budget) -> Horizon:
    """`distances` are those of the stocked facilities, and `callers` clients compete for them."""
    longest, stranded = distances.max(), tuple[int, ...]()
    needed = distances.min(axis=0).max() or least_positive(distances)
    while longest > _LEAP * (k + 1) * needed:
        short = distances <= _LEAP * needed
        try:
            shortage = find_shortage(short, stock, callers, budget.within(_SECONDS))
        except Undecided:
            break
        if shortage is None:
            farthest = np.where(short, distances, 0.0).max(axis=0)
            cap = (k + 1) * max(farthest.max(), needed)
            return Horizon(float(cap), float(top_sum(farthest, k)), stranded)
        needed, stranded = distances[~short].min(), shortage.clients
    return Horizon(stranded=stranded)


def least_positive(values: Floats) -> float:
    """The least value above 0, or 0 if there is none."""
    return float(values.min(initial=values.max(), where=values > 0))
