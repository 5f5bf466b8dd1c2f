"""The centre of a shape, given as GeoJSON geometry, or as well-known text or binary."""

import re
from typing import Any

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.limits import MAX_NUMBER

WKT = re.compile(
    r"(?:SRID=\d+; ?)?(?:MULTI)?(POINT|LINESTRING|POLYGON) ?(?:ZM|Z|M)? ?(?=\(|EMPTY)", re.I
)


def geometry_centre(geometry: Any) -> tuple[float, float] | None:
    """None for an empty geometry. Raises ValueError for a malformed one."""
    import shapely

    if geometry is None:
        return None
    try:
        return _centre(shapely.geometry.shape(_tidied(geometry)))
    except (TypeError, LookupError, AttributeError, OverflowError, shapely.errors.ShapelyError):
        raise ValueError("malformed geometry") from None


def wkt_centre(text: str) -> tuple[float, float] | None:
    """None for an empty shape. Raises ValueError for a malformed one."""
    import shapely

    bare = re.sub(r"(?i)^SRID=\d+|[^!-~]|;", " ", text)  # shapely takes plain ASCII, and no SRID
    with np.errstate(all="ignore"):  # a number that overflows is refused below
        shape = shapely.from_wkt(bare, on_invalid="fix")
    if shape is None:
        raise ValueError("malformed WKT")
    return _centre(shape)


def wkb_centre(digits: str) -> tuple[float, float, bool] | None:
    """The centre of a shape in hexadecimal WKB, and whether the shape is a point."""
    import shapely

    with np.errstate(all="ignore"):
        shape = shapely.from_wkb(digits, on_invalid="fix")
    if shape is None:
        raise ValueError("malformed WKB")
    centre = _centre(shape)
    return centre and (*centre, shape.geom_type == "Point")


def _tidied(value: Any) -> Any:
    """Shapely takes no empty piece, no fourth number, and no height on only some positions."""
    if isinstance(value, dict):
        return {key: _tidied(each) for key, each in value.items()}
    if not isinstance(value, list):
        return value
    is_position = bool(value) and not isinstance(value[0], list | dict)
    return value[:2] if is_position else [_tidied(each) for each in value if each]


def _centre(shape: Any) -> tuple[float, float] | None:
    import shapely

    points = shapely.get_coordinates(shape)
    if not len(points):
        return None
    if not (np.abs(points) <= MAX_NUMBER).all():
        raise ValueError("malformed positions")
    if not _straddles_date_line(points):
        return shape.centroid.x, shape.centroid.y
    centre = shapely.transform(shape, lambda xy: np.c_[xy[:, 0] % 360, xy[:, 1]]).centroid
    return (centre.x + 180) % 360 - 180, centre.y


def _straddles_date_line(points: Floats) -> bool:
    x, y = np.abs(points).T
    return bool(x.min() > 10 and x.max() <= 180.01 and y.max() <= 90 and np.ptp(points[:, 0]) > 300)
