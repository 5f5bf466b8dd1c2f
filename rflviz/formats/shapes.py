"""The centre of a shape, given as GeoJSON geometry or as well-known text (WKT)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.limits import MAX_NUMBER

WKT = re.compile(
    r"(?:SRID=\d+; ?)?(?:MULTI)?(POINT|LINESTRING|POLYGON) ?(?:ZM|Z|M)? ?(?=\(|EMPTY)", re.I
)
_WKT_RING = re.compile(r"(\(\s*)?\(([^()]*)\)")


@dataclass(frozen=True, eq=False)
class _Piece:
    points: Floats
    dimension: int  # 0 for points, 1 for a line, 2 for a polygon's ring
    hole: bool = False


def geometry_centre(geometry: Any) -> tuple[float, float] | None:
    """None for an empty geometry. Raises ValueError for a malformed one."""
    try:
        return _centre(list(_geometry_pieces(geometry)))
    except (TypeError, KeyError, OverflowError) as error:
        raise ValueError("malformed geometry") from error


def wkt_centre(text: str) -> tuple[float, float] | None:
    """None for an empty shape. Raises ValueError for a malformed one."""
    match = WKT.match(text)
    if match is None or text.count("(") != text.count(")"):
        raise ValueError("malformed WKT")
    dimension = ("POINT", "LINESTRING", "POLYGON").index(match[1].upper())
    return _centre(
        [
            _piece([pair.split() for pair in ring[2].split(",")], dimension, hole=not ring[1])
            for ring in _WKT_RING.finditer(text)
        ]
    )


def _geometry_pieces(geometry: Any) -> Iterator[_Piece]:
    if geometry is None:
        return
    kind = geometry["type"]
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _geometry_pieces(member)
        return
    dimension = ("Point", "LineString", "Polygon").index(str(kind).removeprefix("Multi"))
    parts = geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]
    for part in filter(None, parts):
        for number, ring in enumerate(([[part]], [part], part)[dimension]):
            yield _piece(ring, dimension, hole=number > 0)


def _piece(positions: Any, dimension: int, hole: bool) -> _Piece:
    points = np.array([position[:2] for position in positions], dtype=float)
    if points.shape[1:] != (2,) or not (np.abs(points) <= MAX_NUMBER).all():
        raise ValueError("malformed positions")
    return _Piece(points, dimension, hole and dimension == 2)


def _centre(pieces: list[_Piece]) -> tuple[float, float] | None:
    """The centre of area, or failing that of length, or failing that of the points."""
    if not pieces:
        return None
    origin = pieces[0].points[0]
    everything = np.concatenate([piece.points for piece in pieces])
    if len(everything) == 1:
        return float(origin[0]), float(origin[1])
    straddles = _straddles_date_line(everything)
    moments = np.zeros((3, 3))
    for piece in pieces:
        # Offsets keep their precision where a small shape lies far from (0, 0).
        offsets = piece.points - origin
        if straddles:
            offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
        moments += _moments(offsets, piece)
    mass, *moment = next(row for row in moments[::-1] if row[0] > 1e-18)
    x, y = origin + np.array(moment) / mass
    return float((x + 180) % 360 - 180 if straddles else x), float(y)


def _straddles_date_line(points: Floats) -> bool:
    x, y = np.abs(points).T
    return bool(x.min() > 10 and x.max() <= 180.01 and y.max() <= 90 and np.ptp(points[:, 0]) > 300)


def _moments(points: Floats, piece: _Piece) -> Floats:
    """A row of (mass, x moment, y moment) for each of count, length and area."""
    moments = np.zeros((3, 3))
    moments[0] = len(points), *points.sum(axis=0)
    if piece.dimension == 1:
        lengths = np.hypot(*np.diff(points, axis=0).T)
        moments[1] = lengths.sum(), *(lengths @ (points[1:] + points[:-1]) / 2)
    if piece.dimension == 2:
        following = np.concatenate([points[1:], points[:1]])
        areas = (points[:, 0] * following[:, 1] - following[:, 0] * points[:, 1]) / 2
        areas *= np.sign(areas.sum()) * (-1 if piece.hole else 1)
        moments[2] = areas.sum(), *(areas @ (points + following) / 3)
    return moments
