"""Units of length and of time, and durations such as 1:25 and 1 h 25 min."""

import re
from collections.abc import Collection

CLOCK = "h:mm"  # minutes, written as hours and minutes
_METRES = {"km": 1000.0, "mi": 1609.344, "m": 1.0, "ft": 0.3048}
_SECONDS = {"min": 60.0, CLOCK: 60.0, "h": 3600.0, "s": 1.0}
_CLOCK = re.compile(r"(?:(\d{1,3}) days?,? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_SPELT = re.compile(
    r"(?:(\d{1,3}) ?d(?:ays?)? ?)?(?:(\d{1,4}) ?h(?:ours?|rs?)? ?)?"
    r"(?:(\d{1,2}) ?(?:m(?:in(?:ute)?s?)?|$) ?)?(?:(\d{1,2}) ?s(?:ec(?:ond)?s?)?)?"
)


def parse_duration(cell: str) -> tuple[float, str] | None:
    """The minutes in a duration of several parts, with CLOCK or "min" as their unit."""
    match = _CLOCK.fullmatch(cell) or _SPELT.fullmatch(cell.lower())
    if match is None or match.groups().count(None) > 2:
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    return 1440 * days + 60 * hours + minutes + seconds / 60, CLOCK if ":" in cell else "min"


def common_unit(units: Collection[str]) -> str | None:
    """The one to convert all these to. None unless all are lengths or all are times."""
    if all(unit in _SECONDS for unit in units):
        return "min"
    if all(unit in _METRES for unit in units):
        return next(unit for unit in _METRES if unit in units)
    return None


def converted(value: float, unit: str, to: str) -> float:
    sizes = _METRES | _SECONDS
    return value if unit in ("", to) else value * sizes[unit] / sizes[to]
