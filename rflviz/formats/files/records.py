"""GeoJSON features, and plain lists of JSON objects, as tables."""

from dataclasses import replace
from typing import Any

from rflviz.core.errors import InputError
from rflviz.core.wording import count
from rflviz.formats.cells.shapes import geometry_centre
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.header import lists_places
from rflviz.formats.tables.table import Table, check_extent, check_places, named_columns


def read_records(document: Any, source: str, notes: list[str]) -> list[Table]:
    match document:
        case {"type": "FeatureCollection", "features": list(features)}:
            return [_features(features, source)]
        case {"type": "Feature"}:
            return [_features([document], source)]
        case [{"type": "Feature"}, *_]:
            return [_features(document, source)]
        case {"type": "MultiPoint", "coordinates": list(points)}:
            check_places(source, len(points))
            shapes = [{"type": "Point", "coordinates": point} for point in points]
            return [_features([{"geometry": shape} for shape in shapes], source)]
        case {"type": "Topology"}:
            raise InputError(f"{source} is TopoJSON. Convert it to GeoJSON.")
        case list() if _are_records(document):
            return [_table(document, source, source)]
        case dict() if keys := [key for key, value in document.items() if _are_records(value)][:20]:
            if unused := [key for key in document if key not in keys]:
                notes.append(f"{source}: these keys are not used: {all_quoted(unused[:100])}.")
            return [_table(document[key], f"{source}, list {quoted(key)}", key) for key in keys]
    raise InputError(
        f"{source} is JSON, but holds no places. Give an instance file (which has "
        '"format": "rflviz"), GeoJSON, or a list with one object a place.'
    )


def _are_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _features(features: list[Any], source: str) -> Table:
    check_places(source, len(features))
    if not _are_records(features):
        raise InputError(f"{source} has no features, or some that are not objects.")
    centres = [_centre(feature, f"{source}, feature {i}") for i, feature in enumerate(features, 1)]
    records, shapes = [], 0
    for feature, centre in zip(features, centres, strict=True):
        point = f"POINT ({centre[0]!r} {centre[1]!r})" if centre else ""
        records.append({"id": feature.get("id"), **_properties(feature), "geometry": point})
        shapes += centre is not None and feature["geometry"]["type"] != "Point"
    note = f"{source}: a shape counts as its centre ({count(shapes, 'shape')})."
    # Projected geometry gives way to any properties that hold longitude and latitude.
    in_degrees = any(centre and abs(centre[1]) <= 90 for centre in centres)
    return replace(
        _table(records, source, source),
        row_word="feature",
        shape_column="geometry" if in_degrees else "",
        notes=(note,) if shapes else (),
    )


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    return properties if isinstance(properties, dict) else {}


def _centre(feature: dict[str, Any], where: str) -> tuple[float, float] | None:
    try:
        return geometry_centre(feature.get("geometry"))
    except ValueError:
        raise InputError(
            f"{where}: the geometry {quoted(feature['geometry'])} is not valid GeoJSON. "
            "Mend it or remove the feature."
        ) from None


def _table(records: list[dict[str, Any]], source: str, title: str) -> Table:
    check_extent(source, rows=len(records))
    if lists_places(list(_flattened(records[0]))):
        check_places(source, len(records))
    flat = [_flattened(record) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    check_extent(source, len(flat), len(keys))
    if not keys:
        raise InputError(f"{source} holds only empty objects.")
    cells = [[_text(record.get(key)) for record in flat] for key in keys]
    columns = named_columns([_text(key) for key in keys], cells)
    return Table(source, title, columns, range(1, len(flat) + 1), row_word="item")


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
