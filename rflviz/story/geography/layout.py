"""Where each place is drawn."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.distances import Metric
from rflviz.core.instance import Instance, coordinates
from rflviz.core.network import Network
from rflviz.story.geography.junctions import is_made_up, junction_points
from rflviz.story.geography.sketch import sketch

_CENTRE_STEP = 10  # degrees; a coarse centre stays put while points are edited


class LayoutKind(StrEnum):
    PLANE = "plane"  # the coordinates as they are
    GLOBE = "globe"  # longitude and latitude
    SKETCH = "sketch"  # made up from distances alone, so that near things are near


@dataclass(frozen=True, eq=False)
class Layout:
    """One (x, y) row a place. On a globe, x may pass 180 so that neighbours stay together."""

    kind: LayoutKind
    facilities: Floats
    clients: Floats
    junctions: Floats | None = None


def lay_out(instance: Instance) -> Layout:
    if instance.network is not None:
        return _on_roads(instance, instance.network)
    n = len(instance.facilities)
    points = coordinates([*instance.facilities, *instance.clients])
    if instance.distances is not None and np.isnan(points).any():
        return Layout(LayoutKind.SKETCH, *sketch(instance.distances))
    beside_matrix = instance.geographic and instance.metric is Metric.MATRIX
    if not (beside_matrix or instance.metric is Metric.GREAT_CIRCLE):
        return Layout(LayoutKind.PLANE, points[:n], points[n:])
    return Layout(LayoutKind.GLOBE, *np.split(_kept_together(points), [n]))


def _on_roads(instance: Instance, network: Network) -> Layout:
    kind, points = LayoutKind.PLANE, junction_points(network)
    if is_made_up(network):
        kind = LayoutKind.SKETCH
    elif network.geographic:
        kind, points = LayoutKind.GLOBE, _kept_together(points)
    sites, homes = instance.junctions(network)
    return Layout(kind, points[sites], points[homes], points)


def _kept_together(points: Floats) -> Floats:
    turns = np.round((points[:, 0] - _centre_longitude(points[:, 0])) / 360)
    return np.column_stack([points[:, 0] - 360 * turns, points[:, 1]])


def _centre_longitude(longitudes: Floats) -> float:
    """A meridian opposite the widest gap between the points, so that the map is cut there."""
    if not len(longitudes):
        return 0.0
    around = np.sort(longitudes % 360)
    gaps = np.diff(around, append=around[0] + 360)
    centre = float(around[gaps.argmax()] + gaps.max() / 2 - 180)
    # Of the centre's many names, take the one that leaves the first place's longitude as it is.
    centre += 360 * round(float(longitudes[0] - centre) / 360)
    if gaps.max() > _CENTRE_STEP:
        return float(_CENTRE_STEP * round(centre / _CENTRE_STEP))
    return centre
