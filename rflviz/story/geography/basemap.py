"""Coasts, lakes and borders round a layout, from Natural Earth (public domain)."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
import shapely

from rflviz.core.arrays import Floats, Ints
from rflviz.story.geography.layout import Layout, LayoutKind

DATA_FILE = Path(__file__).with_name("outlines.npz")  # made by scripts/make_outlines.py
GRID = 0.002  # degrees between the stored points' possible positions
MAX_JSON_BYTES = 150_000

_REACH = 5  # how far the outlines extend from a region's centre, in sizes of the region
_STEPS_ACROSS = 1024
# Below these sizes in degrees, a layer's errors would put places in the water or over a border.
_SMALLEST_FOR_COASTS = 0.25
_SMALLEST_FOR_LAKES = 4

Lines = list[list[float]]


@dataclass(frozen=True)
class Outlines:
    """Flat [lon, lat, lon, lat, …] lists. Land is filled by the even-odd rule."""

    land: Lines
    lakes: Lines
    borders: Lines


@dataclass(frozen=True)
class Region:
    """A square round the points, snapped so that a small edit seldom changes it."""

    longitude: float
    latitude: float
    size: float

    @property
    def corners(self) -> tuple[Floats, Floats]:
        """The box that the outlines fill."""
        centre = np.array([self.longitude, self.latitude])
        reach = np.array([min(_REACH * self.size, 360), _REACH * self.size])
        return centre - reach, centre + reach

    def coarsening(self, points: Floats) -> Floats:
        """How many times coarser than at the centre the outlines may be at each point."""
        away = np.abs(points - (self.longitude, self.latitude)).max(axis=1)
        return np.asarray(np.clip(away / min(0.6 * self.size, 180), 1, 5) ** 2)


@dataclass(frozen=True, eq=False)
class _Layer:
    points: Floats
    tolerances: Floats  # a point matters at this tolerance and below
    starts: Ints
    lows: Floats  # each line's bounding box
    highs: Floats


def region(layout: Layout) -> Region | None:
    """All that the outlines depend on. None where there are no outlines."""
    if layout.kind is not LayoutKind.GLOBE:
        return None
    points = np.concatenate([layout.facilities, layout.clients])
    if not len(points):
        return Region(0.0, 0.0, 512.0)
    low, high = points.min(axis=0), points.max(axis=0)
    size = 2.0 ** math.ceil(math.log2((high - low).max() or _SMALLEST_FOR_LAKES))
    if size < _SMALLEST_FOR_COASTS:
        return None
    step = min(size / 2, 16)
    longitude, latitude = (step * np.round((low + high) / 2 / step)).tolist()
    return Region(longitude, latitude, size)


def outlines(layout: Layout) -> Outlines:
    """Finest near the points and coarser farther out. The result is shared: do not change it."""
    area = region(layout)
    return _outlines(area) if area else Outlines([], [], [])


@lru_cache(maxsize=32)
def _outlines(area: Region) -> Outlines:
    inland = area.size >= _SMALLEST_FOR_LAKES
    tolerance = area.size / _STEPS_ACROSS
    while True:
        land = _lines("land", area, tolerance, closed=True)
        lakes = _lines("lakes", area, tolerance, closed=True) if inland else []
        borders = _lines("countries", area, tolerance, closed=False)
        if inland and area.size <= 64:
            borders += _lines("states", area, tolerance, closed=False)
        if len(json.dumps([land, lakes, borders])) <= MAX_JSON_BYTES:
            return Outlines(land, lakes, borders)
        tolerance *= 2


def _lines(name: str, area: Region, tolerance: float, *, closed: bool) -> Lines:
    low, high = area.corners
    decimals = min(3, math.ceil(math.log10(_STEPS_ACROSS / area.size)))
    result = []
    for line, tolerances in _lines_in_sight(_layer(name), area, tolerance):
        kept = line[tolerances >= tolerance * area.coarsening(line)]
        if len(kept) > 1 + 2 * closed:
            pieces = clip(kept, low, high, closed=closed)
            result += [piece.round(decimals).ravel().tolist() for piece in pieces if len(piece)]
    return result


def clip(line: Floats, low: Floats, high: Floats, *, closed: bool) -> list[Floats]:
    """The pieces of a line or a ring that lie inside a box."""
    if ((line >= low) & (line <= high)).all():
        return [line]
    whole = shapely.Polygon(line) if closed else shapely.LineString(line)
    # A coarsened ring may cross itself, and would then be clipped inside out.
    whole = shapely.make_valid(whole, method="structure", keep_collapsed=False)
    pieces = shapely.get_parts(shapely.clip_by_rect(whole, *low, *high))
    return list(map(shapely.get_coordinates, shapely.get_rings(pieces) if closed else pieces))


def _lines_in_sight(
    layer: _Layer, area: Region, tolerance: float
) -> Iterator[tuple[Floats, Floats]]:
    """The lines that reach into the area and are large enough to show, on any turn of the globe."""
    low, high = area.corners
    extents = layer.tolerances[layer.starts[:-1]]
    for turn in range(-3, 4):
        shift = np.array([360.0 * turn, 0.0])
        lows, highs = layer.lows + shift, layer.highs + shift
        nearest = np.clip((low + high) / 2, lows, highs)
        shows = extents >= 2 * tolerance * area.coarsening(nearest)
        for i in np.flatnonzero(shows & ((lows < high) & (highs > low)).all(axis=1)):
            span = slice(layer.starts[i], layer.starts[i + 1])
            yield layer.points[span] + shift, layer.tolerances[span]


@cache
def _layer(name: str) -> _Layer:
    with np.load(DATA_FILE) as data:
        points = GRID * data[f"{name}_steps"].cumsum(axis=1).T
        starts = np.concatenate([[0], data[f"{name}_lengths"].cumsum()])
        lows, highs = (edge.reduceat(points, starts[:-1]) for edge in (np.minimum, np.maximum))
        return _Layer(points, GRID * 2.0 ** data[f"{name}_levels"], starts, lows, highs)
