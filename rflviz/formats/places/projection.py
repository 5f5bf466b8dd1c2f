"""A declared coordinate system to longitude and latitude."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import InputError, Message, SetOption
from rflviz.formats.messages import quoted
from rflviz.formats.tables.table import Table

if TYPE_CHECKING:
    from pyproj import CRS

_DEGREES = ("EPSG:4326", "EPSG:4979", "OGC:CRS84", "OGC:CRS84H", "4326")
_MARGIN = 10  # degrees round a system's area, within which it is often used all the same
_ANOTHER = SetOption("Give the code of the right one, such as EPSG:2154", "crs")


def is_projected(table: Table, crs: str) -> bool:
    return crs.upper() not in _DEGREES and _system(table.source, crs).is_projected


def is_on_earth(table: Table, crs: str) -> bool:
    """False for a system of a drawing or a building, which is tied to no place."""
    return crs.upper() in _DEGREES or _system(table.source, crs).geodetic_crs is not None


def to_degrees(table: Table, crs: str, points: Floats, notes: list[str]) -> Floats:
    """`points` are east, then north, whichever order the system itself names them in."""
    if crs.upper() in _DEGREES:
        return points
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    system = _system(table.source, crs)
    name = quoted(crs if system.name == "unknown" else system.name)
    try:
        transformer = Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        raise InputError(f"{table.source}: {name} gives no place on Earth.", _ANOTHER) from None
    given = ~np.isnan(points).any(axis=1)
    degrees = np.full_like(points, np.nan)
    degrees[given] = np.column_stack(transformer.transform(*points[given].T.tolist()))
    if len(lost := np.flatnonzero(given & ~(np.abs(degrees) <= (360, 90)).all(axis=1))):
        raise InputError(f"{table.where(lost[0])}: this is no place in {name}.", _ANOTHER)
    notes.append(f"{table.source} is converted from {name} to longitude and latitude.")
    if _mostly_outside(system, degrees[given]):
        cause = f"{table.source} lies outside the area that {name} is meant for."
        notes.append(Message(f"{cause} Are x and y swapped, or is it another system?", _ANOTHER))
    return degrees


@lru_cache(maxsize=16)
def _system(source: str, crs: str) -> "CRS":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        system = CRS.from_user_input(f"EPSG:{crs}" if crs.isdecimal() else crs)
    except (CRSError, ValueError):
        raise InputError(
            f"{source}: {quoted(crs)} is no known coordinate system.", _ANOTHER
        ) from None
    if system.is_geocentric or (system.is_vertical and not system.is_compound):
        raise InputError(f"{source}: {quoted(crs)} is no system for a map.", _ANOTHER)
    return system


def _mostly_outside(system: "CRS", degrees: Floats) -> bool:
    area = system.area_of_use
    if area is None or not len(degrees):
        return False
    x, y = degrees.T
    width = (area.east - area.west) % 360 or 360
    across = (x - area.west + _MARGIN) % 360 <= width + 2 * _MARGIN
    return bool((across & (area.south - _MARGIN <= y) & (y <= area.north + _MARGIN)).mean() < 0.5)
