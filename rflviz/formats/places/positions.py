"""A table's coordinates, and whether they lie on a plane or on the globe."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import ChooseColumns, InputError, Message
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.degrees import parse_angle, parse_pair
from rflviz.formats.cells.numerals import is_blank
from rflviz.formats.cells.shapes import WKT
from rflviz.formats.cells.vocabulary import mentions, words
from rflviz.formats.messages import quoted
from rflviz.formats.places.columns import Guess
from rflviz.formats.tables.quantities import cell_error, read_quantities, refuse_rows
from rflviz.formats.tables.roles import Picks, Role
from rflviz.formats.tables.table import Column, Table


class Frame(Enum):
    DEGREES = auto()
    PLANE = auto()
    UNSTATED = auto()  # x and y, which mapping programs also call longitude and latitude


@dataclass(frozen=True, eq=False)
class Positions:
    points: Floats  # one (x, y) row a row of the table, with NaN where it has none
    frame: Frame


def unplaced(count: int) -> Positions:
    return Positions(np.full((count, 2), np.nan), Frame.UNSTATED)


def read_positions(table: Table, guess: Guess, picks: Picks, notes: list[str]) -> Positions:
    form = guess.position_form
    if not form:
        return unplaced(len(table))
    columns = [guess.columns[role] for role in form]
    if Role.LATITUDE in form:
        positions = _degrees(table, *columns)
    elif Role.X in form:
        positions = _plane(table, columns, Role.X in picks or Role.Y in picks, notes)
    else:
        positions = _pairs(table, columns[0], Role.LON_LAT in form, notes)
    positions.points[np.isnan(positions.points).any(axis=1)] = np.nan
    if positions.frame is Frame.DEGREES and (positions.points[:, 0] > 180).any():
        notes.append(f"{table.source}: longitudes above 180 are taken to run on east, up to 360.")
    return positions


def fit_the_globe(points: Floats) -> bool:
    return not (np.abs(points) > (180, 90)).any()


def look_like_degrees(points: Floats) -> bool:
    """Real places have many decimals and lie far from (0, 0); made-up points start near it."""
    points = points[~np.isnan(points).any(axis=1)]
    if not len(points) or not fit_the_globe(points):
        return False
    precise = (points.round(3) != points).mean() > 0.5
    away = np.abs(np.clip(0, points.min(axis=0), points.max(axis=0))).max()
    worldwide = points.min() < 0 and np.abs(points[:, 0]).max() > 110
    return bool(precise and (worldwide or away > max(5, np.ptp(points, axis=0).max() / 2)))


def _degrees(table: Table, latitude: Column, longitude: Column) -> Positions:
    y, x = _angles(table, latitude, "NS"), _angles(table, longitude, "EW")
    _check_range(table, latitude, longitude, np.column_stack([x, y]))
    return Positions(np.column_stack([x, y]), Frame.DEGREES)


def _angles(table: Table, column: Column, hemispheres: str) -> Floats:
    values = np.full(len(table), np.nan)
    for row, cell in enumerate(column.cells):
        if is_blank(cell):
            continue
        angle = parse_angle(cell)
        if angle is None:
            raise cell_error(table, column, row, "Give degrees, such as 48.85 or 48°51'N.")
        if angle.hemisphere not in hemispheres:
            raise cell_error(table, column, row, "Are latitude and longitude swapped?")
        values[row] = angle.value
    # A heading such as "Longitude (°W)" gives the sign of the whole column.
    flipped = ("s", "south") if hemispheres == "NS" else ("w", "west")
    if words(column.heading)[-1:] in [(word,) for word in flipped] and not (values < 0).any():
        return -values
    return values


def _check_range(table: Table, latitude: Column, longitude: Column, points: Floats) -> None:
    x, y = np.abs(points).T
    hint = "Correct it, or remove the row."
    if fit_the_globe(points[:, ::-1]):
        hint = "Correct it. Are latitude and longitude swapped?"
    elif (y > 360).mean() > 0.5:
        hint = "If these are projected coordinates, choose the columns as x and y."
    refuse_rows(table, latitude, y > 90, f"A latitude lies from −90 to 90. {hint}")
    # Some sources count longitudes from 0 to 360, but then none is negative.
    most = 180.5 if (points[:, 0] < 0).any() or (x > 180).sum() == 1 < (x < 90).sum() else 360
    refuse_rows(table, longitude, x > most, f"A longitude lies from −180 to 180. {hint}")


def _plane(table: Table, columns: list[Column], chosen: bool, notes: list[str]) -> Positions:
    points = np.column_stack([read_quantities(table, column, notes).values for column in columns])
    if chosen:
        return Positions(points, Frame.PLANE)
    if not table.headed and look_like_degrees(points[:, ::-1]):
        notes.append(
            f"{table.source} has no header, so its numbers are taken as latitude, then longitude."
        )
        return Positions(points[:, ::-1], Frame.DEGREES)
    return Positions(points, Frame.UNSTATED)


def _pairs(table: Table, column: Column, longitude_first: bool, notes: list[str]) -> Positions:
    points, loose = np.full((len(table), 2), np.nan), np.zeros(len(table), dtype=bool)
    for row, cell in enumerate(column.cells):
        if pair := parse_pair(cell):
            points[row], loose[row] = (pair.first, pair.second), not pair.ordered
        elif any(char.isdecimal() for char in cell) and "\n" not in cell:
            raise cell_error(table, column, row, 'Give a point, such as "48.85, 2.35".')
    label = f"{table.source}: {quoted(column.name)}"
    if any((shape := WKT.match(cell)) and shape[1].upper() != "POINT" for cell in column.cells):
        notes.append(f"{label} holds shapes. Each counts as its centre.")
    if (np.abs(points) > 180).any(axis=1).sum() > np.isfinite(points[:, 0]).sum() / 2 and (
        np.nanmax(np.abs(points)) > 360 or np.nanmax(np.abs(points[:, 1])) > 90
    ):
        notes.append(f"{label} is not in degrees, so it is taken as x and y on a plane.")
        return Positions(points, Frame.PLANE)
    if loose.any() and not longitude_first:
        if (
            mentions(column.heading, terms.X | {"xy"})
            or _are_whole(points)
            or np.nanmax(np.abs(points)) <= 1
        ):
            return Positions(points, Frame.UNSTATED)
        if _latitude_is_first(column, points[loose], label, notes):
            points[loose] = points[loose, ::-1]
    _check_range(table, column, column, points)
    return Positions(points, Frame.DEGREES)


def _are_whole(points: Floats) -> bool:
    return not (points % 1 > 0).any()


def _latitude_is_first(column: Column, pairs: Floats, label: str, notes: list[str]) -> bool:
    for word in words(column.heading):
        if word in terms.LONGITUDE | terms.LONGITUDE_FIRST:
            return False
        if word.startswith("lat"):
            return True
    if (np.abs(pairs[:, 0]) > 90).mean() > 0.2 and fit_the_globe(pairs):
        notes.append(f"{label} is read as longitude, then latitude, since only that order fits.")
        return False
    remedy = ChooseColumns("For the other order, choose it as lon_lat", (Role.LON_LAT,))
    notes.append(Message(f"{label} is read as latitude, then longitude.", remedy))
    return True


def settle_frame(sources: list[str], parts: list[Positions], notes: list[str]) -> Frame:
    """One frame, DEGREES or PLANE, for all the tables."""
    frames = {part.frame for part in parts}
    points = np.concatenate([part.points for part in parts])
    if Frame.DEGREES in frames:
        for source, part in zip(sources, parts, strict=True):
            if part.frame is Frame.DEGREES or np.isnan(part.points).all():
                continue
            if part.frame is Frame.PLANE or not fit_the_globe(part.points):
                raise InputError(
                    f"{source} has x and y on a plane, but the other table has latitude and "
                    "longitude. Give both in the same coordinates."
                )
            notes.append(f"{source}: x is taken as longitude and y as latitude.")
        return Frame.DEGREES
    if Frame.PLANE in frames or np.isnan(points).all():
        return Frame.PLANE
    if look_like_degrees(points):
        advice = "If they lie on a plane, choose the columns as x and y"
        remedy = ChooseColumns(advice, (Role.X, Role.Y))
        notes.append(Message("x and y look like longitude and latitude, and are taken so.", remedy))
        return Frame.DEGREES
    if (fit_the_globe(points) or look_like_degrees(points[:, ::-1])) and not _are_whole(points):
        advice = "If they are degrees, choose the columns as longitude and latitude"
        remedy = ChooseColumns(advice, (Role.LONGITUDE, Role.LATITUDE))
        notes.append(Message("x and y are taken as points on a plane.", remedy))
    return Frame.PLANE
