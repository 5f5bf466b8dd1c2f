"""A table's coordinates, and whether they lie on a plane or on the globe."""

import re
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.errors import ChooseColumns, InputError, Message, SetOption
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.degrees import names_hemisphere, parse_angle, parse_pair
from rflviz.formats.cells.numerals import is_blank
from rflviz.formats.cells.shapes import WKT
from rflviz.formats.cells.vocabulary import mentions, words
from rflviz.formats.messages import quoted
from rflviz.formats.places.columns import Guess
from rflviz.formats.places.projection import is_on_earth, is_projected, to_degrees
from rflviz.formats.tables.quantities import cell_error, read_quantities, refuse_rows
from rflviz.formats.tables.roles import Picks, Role
from rflviz.formats.tables.table import PLANE, Column, Table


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
    east_first = columns[::-1] if Role.LATITUDE in form else columns
    crs = table.crs or _system_in(columns[0])
    if crs and crs != PLANE and not is_on_earth(table, crs):
        crs = PLANE
    if crs and (declared := _on_a_grid(table, east_first, form, crs, notes)):
        positions = declared
    elif Role.LATITUDE in form:
        positions = _degrees(table, columns, picks, notes)
    elif Role.X in form:
        positions = _plane(table, columns, Role.X in picks or Role.Y in picks, notes)
    else:
        positions = _pairs(table, columns[0], Role.LON_LAT in form, notes)
    positions.points[np.isnan(positions.points).any(axis=1)] = np.nan
    if crs not in ("", PLANE) and not is_projected(table, crs):
        positions = Positions(to_degrees(table, crs, positions.points, notes), Frame.DEGREES)
        _check_range(table, east_first[-1], east_first[0], positions.points)
    if positions.frame is Frame.DEGREES and (positions.points[:, 0] > 180).any():
        notes.append(f"{table.source}: longitudes above 180 are taken to run on east, up to 360.")
    return positions


def _system_in(column: Column) -> str:
    """The code in extended WKT, as in SRID=2154;POINT (…)."""
    code = re.match(r"(?i)SRID=([1-9]\d*);", column.sample[0]) if column.sample else None
    return code[1] if code else ""


def _on_a_grid(
    table: Table, columns: list[Column], form: tuple[Role, ...], crs: str, notes: list[str]
) -> Positions | None:
    """The positions in a flat system. None if the system or the numbers are in degrees."""
    if crs != PLANE and not is_projected(table, crs):
        return None
    if len(columns) == 1:
        points = _cell_pairs(table, columns[0], notes)[0]
    elif Role.LATITUDE in form and (crs == PLANE or _are_degrees(columns[1])):
        return None
    else:
        points = np.column_stack([read_quantities(table, c, notes).values for c in columns])
    if crs == PLANE:
        return Positions(points, Frame.PLANE)
    if fit_the_globe(points):
        notes.append(f"{table.source} is in degrees already, and is not converted.")
        return None
    return Positions(to_degrees(table, crs, points, notes), Frame.DEGREES)


def _are_degrees(latitude: Column) -> bool:
    angles = [angle for cell in latitude.sample if (angle := parse_angle(cell))]
    return 2 * sum(abs(angle.value) <= 180 for angle in angles) >= len(latitude.sample)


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


def _degrees(table: Table, columns: list[Column], picks: Picks, notes: list[str]) -> Positions:
    latitude, longitude = columns
    y = _angles(table, latitude, Role.SOUTH, longitude, picks, notes)
    x = _angles(table, longitude, Role.WEST, latitude, picks, notes)
    _check_range(table, latitude, longitude, np.column_stack([x, y]))
    return Positions(np.column_stack([x, y]), Frame.DEGREES)


def _angles(
    table: Table, column: Column, side: Role, partner: Column, picks: Picks, notes: list[str]
) -> Floats:
    """`side` is the hemisphere that is negative, unless the user or the heading says otherwise."""
    values, bare = np.full(len(table), np.nan), np.zeros(len(table), dtype=bool)
    hemispheres = "NS" if side is Role.SOUTH else "EW"
    for row, cell in enumerate(column.cells):
        if is_blank(cell):
            continue
        angle = parse_angle(cell)
        if angle is None:
            raise cell_error(table, column, row, "Give degrees, such as 48.85 or 48°51'N.")
        if angle.hemisphere not in hemispheres:
            raise cell_error(table, column, row, "Are latitude and longitude swapped?")
        values[row], bare[row] = angle.value, not angle.hemisphere
    if not picks.get(side):
        if not (bare.any() and names_hemisphere(column.heading, side, partner.heading)):
            return values
        label = f"{table.source}: {quoted(column.name)}"
        if not (values[bare] > 0).any():
            notes.append(f"{label} is negative throughout, so it has its sign for {side} already.")
            return values
        notes.append(f"{label} counts {side} as positive, as its heading says.")
    return np.where(bare, -values, values) + 0.0


def _check_range(table: Table, latitude: Column, longitude: Column, points: Floats) -> None:
    x, y = np.abs(points).T
    hint = "Correct it, or remove the row."
    if fit_the_globe(points[:, ::-1]):
        hint = "Correct it. Are latitude and longitude swapped?"
    elif (y > 360).mean() > 0.5:
        hint = "If they are projected, choose the columns as x and y, or name their system."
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


def _cell_pairs(table: Table, column: Column, notes: list[str]) -> tuple[Floats, Mask]:
    """The two numbers in each cell, and which cells do not say what order they are in."""
    points, loose = np.full((len(table), 2), np.nan), np.zeros(len(table), dtype=bool)
    for row, cell in enumerate(column.cells):
        if pair := parse_pair(cell):
            points[row], loose[row] = (pair.first, pair.second), not pair.ordered
        elif any(char.isdecimal() for char in cell) and "\n" not in cell:
            raise cell_error(table, column, row, 'Give a point, such as "48.85, 2.35".')
    if any((shape := WKT.match(cell)) and shape[1].upper() != "POINT" for cell in column.cells):
        notes.append(
            f"{table.source}: {quoted(column.name)} holds shapes. Each counts as its centre."
        )
    return points, loose


def _pairs(table: Table, column: Column, longitude_first: bool, notes: list[str]) -> Positions:
    points, loose = _cell_pairs(table, column, notes)
    label = f"{table.source}: {quoted(column.name)}"
    if (np.abs(points) > 180).any(axis=1).sum() > np.isfinite(points[:, 0]).sum() / 2 and (
        np.nanmax(np.abs(points)) > 360 or np.nanmax(np.abs(points[:, 1])) > 90
    ):
        cause = f"{label} is not in degrees, so it is taken as x and y on a plane."
        notes.append(Message(cause, SetOption("To put it on the globe, give its system", "crs")))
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
                    "longitude.",
                    SetOption("Give both in the same coordinates, or name its system", "crs"),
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
