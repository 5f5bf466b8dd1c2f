"""Positions for junctions that have none, so that a road is drawn about as long as it is.

Classical scaling on a few pivots gives a start, and stress majorisation refines it. Junctions
that do have coordinates keep them.
"""

from weakref import WeakKeyDictionary

import numpy as np

from rflviz.core.arrays import Floats, Ints, Mask
from rflviz.core.network import Network

_MOST_PIVOTS = 120
_FEWEST_PIVOTS = 8
_MOST_SWEEPS = 300
# Budgets in work and not in time, so that the result repeats.
_PIVOT_CELLS = 400_000
_TERMS_SWEPT = 4_000_000
_NO_ROUTE = 1.2  # times the longest route
_DRAWN: WeakKeyDictionary[Network, Floats] = WeakKeyDictionary()


def is_made_up(network: Network) -> bool:
    """Whether too few junctions have coordinates to say where the network lies."""
    known = network.points[~np.isnan(network.points[:, 0])]
    return len(known) < len(network.ids) and (not len(known) or not np.ptp(known, axis=0).any())


def junction_points(network: Network) -> Floats:
    """One (x, y) row a junction."""
    known = ~np.isnan(network.points[:, 0])
    if known.all():
        return network.points
    if network not in _DRAWN:
        points = _sketch(network)
        _DRAWN[network] = points if is_made_up(network) else _pinned(network, points, known)
    return _DRAWN[network]


def _sketch(network: Network) -> Floats:
    pivots, reach = _pivots(network)
    lengths = network.measured[network.measured > 0]
    typical = float(np.median(lengths)) if len(lengths) else 1.0
    reach = np.minimum(reach, _NO_ROUTE * reach[np.isfinite(reach)].max(initial=typical)) / typical
    squares = reach.T**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(squares.T @ squares)
    # Without a nudge, junctions that start on one line or on one spot could never leave it.
    points = np.random.default_rng(0).normal(scale=0.02, size=(len(squares), 2))
    for axis, column in enumerate(np.argsort(-values)[:2]):
        stretch = (len(squares) / len(pivots) / max(values[column], 1e-9)) ** 0.25
        points[:, axis] += squares @ vectors[:, column] * stretch / 2**0.5
    points = _relaxed(points, network, pivots, reach, typical)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # screens are wide
    points *= np.where(points[0] > 0, -1, 1)  # an eigenvector's sign varies between machines
    return np.asarray(points.round(4) * typical)


def _pivots(network: Network) -> tuple[Ints, Floats]:
    """Junctions that lie far apart, and the distance from each to every junction."""
    size = len(network.ids)
    pivots, reach, nearest = [0], [], np.full(size, np.inf)
    for _ in range(min(size, _MOST_PIVOTS, max(_FEWEST_PIVOTS, _PIVOT_CELLS // size))):
        reach.append(network.reach(pivots[-1]))
        nearest = np.minimum(nearest, reach[-1])
        pivots.append(int(nearest.argmax()))
    return np.array(pivots[:-1]), np.array(reach)


def _relaxed(points: Floats, network: Network, pivots: Ints, reach: Floats, unit: float) -> Floats:
    """Move each junction to the weighted mean of where neighbours and pivots would have it."""
    size = len(points)
    movers = np.concatenate([np.tile(np.arange(size), len(pivots)), *network.ends.T])
    anchors = np.concatenate([np.repeat(pivots, size), *network.ends.T[::-1]])
    targets = np.concatenate([reach.ravel(), np.tile(network.measured / unit, 2)])
    weights = (targets + 0.2) ** -2.0
    totals = np.bincount(movers, weights)
    spots = np.asarray(points @ (1, 1j))
    for _ in range(min(_MOST_SWEEPS, _TERMS_SWEPT // len(targets))):
        gaps = spots[movers] - spots[anchors]
        wanted = weights * (spots[anchors] + gaps * (targets / np.maximum(np.abs(gaps), 1e-9)))
        spots = (np.bincount(movers, wanted.real) + 1j * np.bincount(movers, wanted.imag)) / totals
    return np.column_stack([spots.real, spots.imag])


def _pinned(network: Network, sketch: Floats, known: Mask) -> Floats:
    """Turn and scale the sketch onto the known junctions, and spread what is left along roads."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import spsolve

    truth = network.points[known] @ (1, 1j)
    fits = []
    for mirror in (1j, -1j):
        terms = np.column_stack([sketch @ (1, mirror), np.ones(len(sketch))])
        fits.append(terms @ np.linalg.lstsq(terms[known], truth)[0])
    spots = min(fits, key=lambda fit: float(np.abs(fit[known] - truth).sum()))
    springs = network.graph.copy()
    springs.data = 1 / (springs.data / (springs.data.max(initial=0) or 1) + 1e-3)
    # The small extra term holds a part of the network that has no known junction.
    pulls = (diags_array(springs.sum(axis=1) + 1e-6) - springs).tocsr()[~known]
    errors = truth - spots[known]
    shifts = spsolve(pulls[:, ~known].tocsc().astype(complex), -(pulls[:, known] @ errors))
    points = network.points.copy()
    spots = spots[~known] + shifts
    points[~known] = np.column_stack([spots.real, spots.imag])
    if network.geographic:
        points[:, 1] = points[:, 1].clip(-90, 90)
    return points
