"""Cheap upper bounds on a worst case, from static policies that fit in the supply."""

import numpy as np

from rflviz.core.arrays import Floats, fill_nearest, top_sum
from rflviz.core.solver import PRECISION


def capped_policy_costs(distances: Floats, stock: Floats, k: int) -> Floats:
    """What each client pays under a policy that caps shares only where a facility could run out."""
    capped = np.bincount(distances.argmin(axis=0), minlength=len(stock)).clip(0, k) > stock
    if not capped.any():
        return np.asarray(distances.min(axis=0))
    for _ in range(min(4, 500_000 // distances.size)):
        shares = fill_nearest(distances, np.where(capped, stock / k, 1.0))
        drained = ~capped & (top_sum(shares, k) > stock + PRECISION)
        if not drained.any():
            return np.asarray((shares * distances).sum(axis=0))
        capped |= drained
    return np.asarray((fill_nearest(distances, stock / k) * distances).sum(axis=0))
