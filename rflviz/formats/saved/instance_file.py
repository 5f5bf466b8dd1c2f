"""The instance file, version 1. docs/formats.md lists its keys."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance
from rflviz.core.limits import check_size
from rflviz.core.network import Network
from rflviz.formats.cells.vocabulary import words
from rflviz.formats.json_text import parse_json
from rflviz.formats.messages import all_quoted, located, quoted
from rflviz.formats.saved.roads import (
    JUNCTION_KEYS,
    ROAD_KEYS,
    read_network,
    read_river,
    write_network,
)

VERSION = 1

_TEXT_KEYS = ("name", "description", "currency", "distance_unit")
_PROCEDURE_KEYS = ("alpha", "radius_factor")
_CLIENT_KEYS = ("id", "at", "x", "y")
_FACILITY_KEYS = (*_CLIENT_KEYS, "cost", "max_supply", "stock")
_TOP_KEYS = (
    *_TEXT_KEYS,
    *("format", "version", "k", "model", "metric", "geographic", "distance_cost", "procedure"),
    *("keep_stock", "notes", "facilities", "clients", "distances", "junctions", "roads", "river"),
)
_DISTANCE_TYPES = {int, float, type(None)}
_CHANGES_THE_ANSWER = re.compile(
    r"demand|capacit|weight|cost|price|suppl|stock|penalt|probab|budget|scenario|distance|radius"
    r"|alpha|limit|quantit|forbid|exclud|requir|constrain|objective|fixed|existing"
    r"|one ?way|directed|speed|toll"
    r"|(?<![a-z])(min|max|minimum|maximum|cap|count|units|open|closed|p|k|z|gamma)(?![a-z])"
)


def to_json(instance: Instance) -> str:
    """The text of the instance's file, with one place a line."""
    document = to_document(instance)
    if instance.distances is not None:
        matrix = instance.distances.astype(object)
        matrix[np.isinf(instance.distances)] = None
        document["distances"] = matrix.tolist()
    entries = (f' "{key}": {_tidy(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def from_json(text: str, source: str = "The file") -> Instance:
    """Read an instance file. `source` names it in messages."""
    with located(source):
        return from_document(parse_json(text))


def to_document(instance: Instance) -> dict[str, Any]:
    """Everything in the file except the distances, which are large and stored in two ways."""
    document: dict[str, Any] = {
        "format": "rflviz",
        "version": VERSION,
        **{key: getattr(instance, key) or None for key in _TEXT_KEYS},
        "model": instance.model.value,
        "k": instance.k,
        "metric": instance.metric.value,
        "geographic": bool(instance.geographic) or None,
        "distance_cost": None if instance.distance_cost == 1 else _plain(instance.distance_cost),
        "procedure": _fields(instance, _PROCEDURE_KEYS) or None,
        "keep_stock": bool(instance.keep_stock) or None,
        "notes": list(instance.notes) or None,
        "facilities": [_fields(place, _FACILITY_KEYS) for place in instance.facilities],
        "clients": [_fields(place, _CLIENT_KEYS) for place in instance.clients],
    }
    if instance.network is not None:
        for place in (*document["facilities"], *document["clients"]):
            for axis in place.keys() & {"x", "y"}:  # the junction holds them
                del place[axis]
        document |= write_network(instance.network)
    return {key: value for key, value in document.items() if value is not None}


def from_document(document: object, distances: Floats | None = None) -> Instance:
    """Build from a parsed file. `distances` stands in for the key of that name."""
    fields = _checked_header(document)
    sites, homes = _objects(fields, "facilities"), _objects(fields, "clients")
    check_size(len(sites), len(homes))
    procedure = fields.get("procedure", {})
    if not isinstance(procedure, dict):
        raise InputError('"procedure" must be an object, such as {"alpha": 2}.')
    if distances is None and "distances" in fields:
        distances = _matrix(fields["distances"], len(sites), len(homes))
    notes = [
        *_notes(fields.get("notes", [])),
        *_unknown_keys([fields], _TOP_KEYS, "the file"),
        *_unknown_keys([procedure], _PROCEDURE_KEYS, '"procedure"'),
        *_unknown_keys(sites, _FACILITY_KEYS, "a facility"),
        *_unknown_keys(homes, _CLIENT_KEYS, "a client"),
    ]
    network = _network(fields, [*sites, *homes], notes)
    if "metric" not in fields:
        fields["metric"] = "roads" if network else "euclidean" if distances is None else "matrix"
        notes.append(f'The file names no metric, so "{fields["metric"]}" is used.')
    texts: dict[str, Any] = {
        key: _text(fields[key], f'"{key}"')
        for key in (*_TEXT_KEYS, "model", "metric")
        if key in fields
    }
    return Instance(
        tuple(_facility(site) for site in sites),
        tuple(Client(_id(home), home.get("x"), home.get("y"), at=_at(home)) for home in homes),
        _whole(fields.get("k")),
        distances=distances,
        network=network,
        distance_cost=fields.get("distance_cost", 1.0),
        geographic=_flag(fields, "geographic"),
        keep_stock=_flag(fields, "keep_stock"),
        alpha=procedure.get("alpha"),
        radius_factor=procedure.get("radius_factor"),
        notes=tuple(notes),
        **texts,
    )


def _fields(record: object, keys: Iterable[str]) -> dict[str, Any]:
    return {key: _plain(value) for key in keys if (value := getattr(record, key)) is not None}


def _plain(value: object) -> object:
    return value.item() if isinstance(value, np.generic) else value


def _tidy(value: object) -> str:
    if not (isinstance(value, list) and value):
        return json.dumps(value, ensure_ascii=False)
    # Without spaces, a matrix at the limit on pairs stays within the limit on bytes.
    separators = (",", ":") if isinstance(value[0], list) else None
    lines = (json.dumps(item, ensure_ascii=False, separators=separators) for item in value)
    return "[\n  " + ",\n  ".join(lines) + "\n ]"


def _checked_header(document: object) -> dict[str, Any]:
    if not isinstance(document, dict) or document.get("format") != "rflviz":
        raise InputError('This is not an instance file: it lacks "format": "rflviz".')
    version = document.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f'"version" is missing or is not a version. Write "version": {VERSION}.')
    if version > VERSION:
        raise InputError(
            f"This is a version {version} file, from a newer rflviz. "
            f"This one reads version {VERSION}. Update rflviz to open it."
        )
    return {key: value for key, value in document.items() if value is not None}


def _objects(fields: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = fields.get(key)
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        sample = '"from": "A", "to": "B"' if key == "roads" else '"id": "A", "x": 0, "y": 0'
        raise InputError(f'"{key}" must be a list of objects, such as [{{{sample}}}].')
    return items


def _facility(site: dict[str, Any]) -> Facility:
    cost: Any = site.get("cost")
    limit, stock = _whole(site.get("max_supply")), _whole(site.get("stock"))
    return Facility(_id(site), site.get("x"), site.get("y"), cost, limit, stock, at=_at(site))


def _network(
    fields: dict[str, Any], places: list[dict[str, Any]], notes: list[str]
) -> Network | None:
    if "roads" not in fields and "junctions" not in fields:
        return None
    junctions, roads = (_objects({key: []} | fields, key) for key in ("junctions", "roads"))
    notes += _unknown_keys(junctions, JUNCTION_KEYS, "a junction")
    notes += _unknown_keys(roads, ROAD_KEYS, "a road")
    network = read_network(junctions, roads, places, _flag(fields, "geographic"))
    return replace(network, river=read_river(fields["river"])) if "river" in fields else network


def _at(place: dict[str, Any]) -> str | None:
    return None if place.get("at") is None else _id({"id": place["at"]})


def _id(place: dict[str, Any]) -> str:
    name = place.get("id", "")
    return str(name) if type(name) is int else _text(name, "An id")


def _whole(value: Any) -> Any:
    """Some programs write 2 as 2.0. Instance rejects whatever is still not whole."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} is {quoted(value)}. It must be text, in quotes.")
    # JSON can spell half of a character, which no file or terminal can then hold.
    return value.encode(errors="replace").decode()


def _flag(fields: dict[str, Any], key: str) -> bool:
    value = fields.get(key, False)
    if not isinstance(value, bool):
        raise InputError(f'"{key}" is {quoted(value)}. It must be true or false.')
    return value


def _notes(value: object) -> list[str]:
    return [_text(note, "A note") for note in (value if isinstance(value, list) else [value])]


def _matrix(rows: object, n: int, m: int) -> Floats:
    if not isinstance(rows, list) or len(rows) != n:
        raise InputError(f'"distances" must be a list of {n} rows, one a facility.')
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != m:
            raise InputError(f'Row {number} of "distances" must list {m} numbers, one a client.')
        if not set(map(type, row)) <= _DISTANCE_TYPES:
            odd = next(value for value in row if type(value) not in _DISTANCE_TYPES)
            raise InputError(
                f'Row {number} of "distances" holds {quoted(odd)}. '
                "Give a number, or null for no route."
            )
    try:
        return np.array(rows, dtype=float).reshape(n, m)
    except OverflowError:
        raise InputError('"distances" holds a number that is too large.') from None


def _unknown_keys(records: list[dict[str, Any]], known: tuple[str, ...], owner: str) -> list[str]:
    """Refuse a key that looks as if it should change the answer, and note the others."""
    unknown = list(dict.fromkeys(key for record in records for key in record if key not in known))
    if len(unknown) > 100:
        raise InputError(f"There are {len(unknown):,} unknown keys, and the limit is 100.")
    for key in unknown:
        spelt = key[:100].lower()
        if _CHANGES_THE_ANSWER.search(" ".join(words(key))) or get_close_matches(
            spelt, known, 1, 0.85
        ):
            raise InputError(
                f"The key {quoted(key)} of {owner} is not supported, and ignoring it could change "
                f"the answer. Remove or rename it. The keys of {owner} are: {', '.join(known)}."
            )
    return [f"Unknown keys of {owner} are not used: {all_quoted(unknown)}."] if unknown else []
