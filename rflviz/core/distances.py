"""Distances between points."""

from enum import StrEnum

import numpy as np

from rflviz.core.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


class Metric(StrEnum):
    EUCLIDEAN = "euclidean"
    MANHATTAN = "manhattan"
    GREAT_CIRCLE = "great-circle"
    MATRIX = "matrix"
    ROADS = "roads"


def pairwise(metric: Metric, rows: Floats, columns: Floats) -> Floats:
    """The distance from each (x, y) in `rows` to each in `columns`."""
    return apart(metric, rows[:, None], columns[None, :])


def apart(metric: Metric, starts: Floats, stops: Floats) -> Floats:
    """The distance from each (x, y) in `starts` to its partner in `stops`."""
    dx = starts[..., 0] - stops[..., 0]
    dy = starts[..., 1] - stops[..., 1]
    if metric is Metric.MANHATTAN:
        return np.asarray(np.abs(dx) + np.abs(dy))
    if metric is Metric.GREAT_CIRCLE:
        narrowing = np.cos(np.radians(starts[..., 1])) * np.cos(np.radians(stops[..., 1]))
        haversine = np.sin(np.radians(dy) / 2) ** 2 + narrowing * np.sin(np.radians(dx) / 2) ** 2
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))
    return np.asarray(np.hypot(dx, dy))
