"""Array types, and the small array operations that several algorithms share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Units of supply closer than this count as equal: a solver's 2.0000001 is 2, not 3.
UNIT_TOLERANCE = 1e-6


def round_up(units: Floats) -> Floats:
    """Round up to whole units, forgiving a solver's noise."""
    return np.ceil(units - UNIT_TOLERANCE) + 0.0


def top_sum(values: Floats, k: int) -> Floats:
    """Sum the k largest values along the last axis."""
    rest = values.shape[-1] - k
    return np.asarray(np.partition(values, rest, axis=-1)[..., rest:].sum(axis=-1))


def kth_largest(values: Floats, k: int) -> Floats:
    """The k-th largest value along the last axis."""
    # Shares are full of ties, on which np.partition is many times slower than a sort.
    return np.sort(values, axis=-1)[..., -k]


def fill_nearest(distances: Floats, caps: Floats) -> Floats:
    """Give each client one unit from its nearest facilities, at most caps[i] from facility i.

    Ties go by file order. Clients are left short if the caps sum to less than 1.
    """
    order = np.argsort(distances, axis=0, kind="stable")
    reached = np.minimum(np.cumsum(caps[order], axis=0), 1.0)
    shares = np.empty_like(distances)
    np.put_along_axis(shares, order, np.diff(reached, axis=0, prepend=0.0), axis=0)
    return shares
