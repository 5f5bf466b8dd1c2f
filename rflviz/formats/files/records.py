"""GeoJSON features, and plain lists of JSON objects, as tables."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rflviz.core.errors import InputError
from rflviz.core.wording import count
from rflviz.formats.cells.shapes import geometry_centre
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.header import lists_places
from rflviz.formats.tables.table import Table, as_sheets, check_extent, check_places, named_columns

Centre = tuple[float, float, bool]  # x, y, and whether the shape is only that point


def read_records(document: Any, source: str, notes: list[str]) -> list[Table]:
    match document:
        case {"type": "FeatureCollection", "features": list(features)}:
            return [_features(features, source, _declared_system(document))]
        case {"type": "Feature"}:
            return [_features([document], source, _declared_system(document))]
        case [{"type": "Feature"}, *_]:
            return [_features(document, source)]
        case {"type": "MultiPoint", "coordinates": list(points)}:
            check_places(source, len(points))
            shapes = [{"type": "Point", "coordinates": point} for point in points]
            return [
                _features([{"geometry": s} for s in shapes], source, _declared_system(document))
            ]
        case {"type": "Topology"}:
            raise InputError(f"{source} is TopoJSON. Convert it to GeoJSON.")
        case list() if _are_records(document):
            return [_table(document, source, source)]
        case dict() if keys := [key for key, value in document.items() if _are_records(value)][:20]:
            if unused := [key for key in document if key not in keys]:
                notes.append(f"{source}: these keys are not used: {all_quoted(unused[:100])}.")
            lists = {
                key: _table(document[key], f"{source}, list {quoted(key)}", key) for key in keys
            }
            return as_sheets(lists, source, keys, "")
    raise InputError(
        f"{source} is JSON, but holds no places. Give an instance file (which has "
        '"format": "rflviz"), GeoJSON, or a list with one object a place.'
    )


def _are_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _declared_system(document: dict[str, Any]) -> str | None:
    """The code in the "crs" of GeoJSON as it was before 2016. A link there is not followed."""
    match document.get("crs"):
        case {"properties": {"name": str(name)}} | str(name):
            code = re.search(r"(?i)(EPSG|ESRI|IGNF|OGC)(?:[:/][\d.]*)?[:/](\w+)$", name[-100:])
            return f"{code[1]}:{code[2]}" if code else None
        case {"properties": {"code": int(number)}}:
            return f"EPSG:{number}"
    return None


def _features(features: list[Any], source: str, crs: str | None = None) -> Table:
    check_places(source, len(features))
    if not _are_records(features):
        raise InputError(f"{source} has no features, or some that are not objects.")
    centres = [_centre(feature, f"{source}, feature {i}") for i, feature in enumerate(features, 1)]
    records = [{"id": feature.get("id"), **_properties(feature)} for feature in features]
    return located_table(_fields(records, source), centres, source, crs)


def located_table(
    fields: Mapping[str, list[str]], centres: Sequence[Centre | None], source: str, crs: str | None
) -> Table:
    """A map's features as a table, with the centres of their shapes in a last column."""
    fields = {**fields, "geometry": [f"POINT ({c[0]!r} {c[1]!r})" if c else "" for c in centres]}
    shapes = sum(not centre[2] for centre in centres if centre)
    note = f"{source}: a shape counts as its centre ({count(shapes, 'shape')})."
    # Geometry in an unknown projection gives way to properties that hold longitude and latitude.
    in_degrees = any(centre and abs(centre[1]) <= 90 for centre in centres)
    return Table(
        source,
        source,
        named_columns(list(fields), [list(map(_text, cells)) for cells in fields.values()]),
        range(1, len(centres) + 1),
        row_word="feature",
        shape_column="geometry" if in_degrees or (crs and any(centres)) else "",
        crs=crs or "",
        notes=(note,) if shapes else (),
    )


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    return properties if isinstance(properties, dict) else {}


def _centre(feature: dict[str, Any], where: str) -> Centre | None:
    try:
        centre = geometry_centre(feature.get("geometry"))
        return centre and (*centre, feature["geometry"]["type"] == "Point")
    except ValueError:
        raise InputError(
            f"{where}: the geometry {quoted(feature['geometry'])} is not valid GeoJSON. "
            "Mend it or remove the feature."
        ) from None


def _table(records: list[dict[str, Any]], source: str, title: str) -> Table:
    fields = _fields(records, source)
    if not fields:
        raise InputError(f"{source} holds only empty objects.")
    columns = named_columns(list(fields), list(fields.values()))
    return Table(source, title, columns, range(1, len(records) + 1), row_word="item")


def _fields(records: list[dict[str, Any]], source: str) -> dict[str, list[str]]:
    check_extent(source, rows=len(records))
    if lists_places(list(_flattened(records[0]))):
        check_places(source, len(records))
    flat = [_flattened(record) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    check_extent(source, len(flat), len(keys))
    return {_text(key): [_text(record.get(key)) for record in flat] for key in keys}


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat.update(_flattened(value, f"{prefix}{key[:100]}."))
        elif value is not None:
            flat[prefix + key] = value
    return flat


def _text(value: object) -> str:
    return "" if value is None else str(value).strip().encode(errors="replace").decode()
