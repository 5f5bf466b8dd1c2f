"""Positions made up from facility-to-client distances, so that near things are near.

Classical scaling on a few landmarks gives a start, and stress majorisation refines it.
"""

import numpy as np

from rflviz.core.arrays import Floats

_SIDE = 100
_LANDMARKS = 20
_NO_ROUTE = 1.5  # times the longest route
_MOST_SWEEPS = 200
_PAIRS_SWEPT = 10_000_000  # a budget in work and not in time, so that the result repeats


def sketch(distances: Floats) -> tuple[Floats, Floats]:
    """The facilities' and the clients' positions, centred in a 100 × 100 square."""
    n, m = distances.shape
    # Without a nudge, points that start on one line could never leave it.
    points = np.random.default_rng(0).normal(scale=0.05, size=(n + m, 2))
    if distances.any():
        targets = _in_typical_units(distances)
        points += _classical_scaling(targets)
        weights = (targets + 0.2) ** -2.0
        pulls = weights * targets
        for _ in range(min(_MOST_SWEEPS, _PAIRS_SWEPT // targets.size)):
            points[n:] = _settle(points[n:], points[:n], weights.T, pulls.T)
            points[:n] = _settle(points[:n], points[n:], weights, pulls)
    points = _framed(points)
    return points[:n], points[n:]


def _in_typical_units(distances: Floats) -> Floats:
    """Distances over their median. Far outliers are drawn in, or they would squash the rest.

    A pair with no route is drawn as if it were a little farther apart than any other.
    """
    known = distances[np.isfinite(distances) & (distances > 0)]
    typical = max(float(np.median(known)), 1e-100) if len(known) else 1.0
    scaled = np.minimum(distances, _NO_ROUTE * known.max(initial=typical)) / typical
    return np.asarray(np.minimum(scaled, 2.5) + 0.25 * np.log1p(np.maximum(scaled - 2.5, 0)))


def _classical_scaling(targets: Floats) -> Floats:
    landmarks, reach = [0], []
    nearest = np.full(len(targets), np.inf)
    for _ in range(min(_LANDMARKS, len(targets))):
        row = targets[landmarks[-1]]
        through_a_client = (targets + row).min(axis=1)
        through_a_client[landmarks[-1]] = 0.0
        reach.append(np.concatenate([through_a_client, row]))
        nearest = np.minimum(nearest, through_a_client)
        landmarks.append(int(nearest.argmax()))
    squares = np.array(reach) ** 2
    among = squares[:, landmarks[:-1]]
    centring = np.eye(len(among)) - 1 / len(among)
    values, vectors = np.linalg.eigh(-0.5 * centring @ among @ centring)
    axes = np.zeros((len(among), 2))
    for axis, index in enumerate(np.argsort(-values)[:2]):
        if values[index] > 1e-3:
            axes[:, axis] = vectors[:, index] / np.sqrt(values[index])
    return np.asarray(-0.5 * (squares.T - among.mean(axis=1)) @ axes)


def _settle(movers: Floats, anchors: Floats, weights: Floats, pulls: Floats) -> Floats:
    """Move each point to the weighted mean of the spots where the anchors would have it."""
    squares = (movers**2).sum(axis=1)[:, None] + (anchors**2).sum(axis=1) - 2 * movers @ anchors.T
    stretch = pulls / np.sqrt(np.maximum(squares, 1e-12))
    wanted = weights @ anchors - stretch @ anchors + movers * stretch.sum(axis=1)[:, None]
    return np.asarray(wanted / weights.sum(axis=1)[:, None])


def _framed(points: Floats) -> Floats:
    """Turn the long axis level, as screens are wide, and fit the square."""
    if len(points) < 2:
        return np.full_like(points, _SIDE / 2)
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    points *= np.where(points[0] > 0, -1, 1)  # an eigenvector's sign varies between machines
    low, high = points.min(axis=0), points.max(axis=0)
    scale = _SIDE / max(float((high - low).max()), 1e-12)
    return np.asarray(((points - (low + high) / 2) * scale + _SIDE / 2).round(2))
