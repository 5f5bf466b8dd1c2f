"""The keys "junctions" and "roads" of an instance file."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_NUMBER, check_roads
from rflviz.core.network import Network
from rflviz.formats.messages import quoted

JUNCTION_KEYS = ("id", "x", "y")
ROAD_KEYS = ("from", "to", "length")

Record = dict[str, Any]


def write_network(network: Network) -> Record:
    ids, ends = network.ids, network.ends.tolist()
    junctions = [
        {"id": name} if math.isnan(x) else {"id": name, "x": x, "y": y}
        for name, (x, y) in zip(ids, network.points.tolist(), strict=True)
    ]
    roads: list[Record] = [{"from": ids[start], "to": ids[stop]} for start, stop in ends]
    for road, length in zip(roads, network.lengths.tolist(), strict=True):
        if not math.isnan(length):
            road["length"] = length
    river = {"river": [list(bend) for bend in network.river]} if network.river else {}
    return {"junctions": junctions, "roads": roads, **river}


def read_network(
    junctions: Sequence[Record], roads: Sequence[Record], places: Sequence[Record], on_earth: bool
) -> Network:
    """A junction that is only named by a road exists too. A place may lend it coordinates."""
    check_roads(len(junctions), len(roads))
    ids = _column(junctions, "Junction", "id", _name)
    starts, stops = (_column(roads, "Road", key, _name) for key in ("from", "to"))
    listed = set(ids)
    ids += [name for name in dict.fromkeys(starts + stops) if name not in listed]
    index = {name: number for number, name in enumerate(ids)}
    points = np.full((len(ids), 2), np.nan)
    for axis, key in enumerate("xy"):
        points[: len(junctions), axis] = _column(junctions, "Junction", key, _number)
    for place in places:
        at, spot = index.get(_junction_of(place)), [place.get("x"), place.get("y")]
        if at is not None and np.isnan(points[at]).all() and all(map(_is_number, spot)):
            points[at] = spot
    ends = np.array([[index[name] for name in names] for names in (starts, stops)], dtype=np.intp)
    lengths = np.array(_column(roads, "Road", "length", _number), dtype=float)
    return Network(tuple(ids), points, ends.T.copy(), lengths, on_earth)


def read_river(bends: object) -> tuple[tuple[float, float], ...]:
    if not isinstance(bends, list) or not all(
        isinstance(bend, list) and len(bend) == 2 and all(map(_is_number, bend)) for bend in bends
    ):
        raise InputError('"river" must be a list of points, such as [[0, 0], [1, 5]].')
    return tuple((float(x), float(y)) for x, y in bends)


def _junction_of(place: Record) -> str:
    """A place without "at" stands at the junction of its own name."""
    at = place.get("at")
    return str(place.get("id") if at is None else at).encode(errors="replace").decode()


def _column(
    records: Sequence[Record], kind: str, key: str, read: Callable[[Any], Any]
) -> list[Any]:
    values = []
    for number, record in enumerate(records, 1):
        try:
            values.append(read(record.get(key)))
        except ValueError as wanted:
            found = "missing" if record.get(key) is None else quoted(record[key])
            raise InputError(f'{kind} number {number}: "{key}" is {found}. {wanted}') from None
    return values


def _name(value: object) -> str:
    if type(value) not in (str, int) or value == "":
        raise ValueError("It must name a junction, as text.")
    # JSON can spell half of a character, which no file or terminal can then hold.
    return str(value).encode(errors="replace").decode()


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= MAX_NUMBER


def _number(value: Any) -> float:
    if value is None:
        return math.nan
    if not _is_number(value):
        raise ValueError(f"It must be a number, of at most {MAX_NUMBER:g}.")
    return float(value)
