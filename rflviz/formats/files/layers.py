"""KML, shapefiles and GeoPackage, by GDAL, with one table a layer."""

import re
import sqlite3
import struct
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZipFile

from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_FILE_BYTES
from rflviz.formats.cells.shapes import wkb_centre
from rflviz.formats.files.archive import check_size_unpacked, check_unpacked, damaged
from rflviz.formats.files.decoding import decode
from rflviz.formats.files.native.call import read_apart
from rflviz.formats.files.records import Centre, located_table
from rflviz.formats.messages import only_addresses, quoted
from rflviz.formats.request import GEOPACKAGE, SHAPEFILE, SHAPEFILE_PARTS, Upload
from rflviz.formats.tables.table import (
    MAX_PLACE_ROWS,
    Table,
    as_sheets,
    check_extent,
    check_places,
    told_apart,
)

MAX_LAYERS = 100

# What GDAL adds to every KML layer, about how to draw it.
_KML_DRAWING = ("altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon")
_BYTE_FOR_BYTE = "ISO-8859-1"

Layer = dict[str, Any]


def read_kml(text: str, source: str) -> list[Table]:
    if "<!ENTITY" in text:  # entities can expand without bound, or name other files
        raise damaged(source)
    check_places(source, len(re.findall(r"<(?:\w+:)?Placemark\b", text)))
    check_unpacked(source, len(re.findall(r"<(?:\w+:)?Folder\b", text)), MAX_LAYERS, "layers")
    if "Placemark" not in text and "NetworkLink" in text:
        raise InputError(
            f"{source} holds only a link to a map, and links are not followed. Export the map "
            "again with its data, and not as a network link."
        )
    if "address>" in text and "coordinates>" not in text:
        raise only_addresses(source)
    data = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode(errors="replace")
    layers = _layers("LIBKML", {"map.kml": data}, [{"name": "map.kml"}], source)
    for layer in layers:
        fields = layer["fields"].items()
        layer["fields"] = {k: cells for k, cells in fields if any(cells) and k not in _KML_DRAWING}
    return _tables([layer for layer in layers if layer["rows"] or len(layers) > 2], source)


def read_geopackage(data: bytes, source: str) -> list[Table]:
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # Bytes 18 and 19 may ask for a log file beside it, which a copy in memory cannot have.
            database.deserialize(data := data[:18] + b"\1\1" + data[20:])
            kinds = database.execute("SELECT name, rootpage FROM sqlite_master").fetchall()
    except sqlite3.Error:
        raise damaged(source) from None
    # A view or a virtual table has no pages of its own. It is a program, and may read elsewhere.
    stored = [name for name, page in kinds if page]
    if "gpkg_contents" not in stored:
        raise InputError(f"{source} is a database, but no GeoPackage. Export the table as CSV.")
    layers = _layers("GPKG", {"map.gpkg": data}, [{"name": "map.gpkg", "layers": stored}], source)
    return _tables([layer for layer in layers if layer["title"] != "layer_styles"], source)


def read_shapefiles(uploads: Sequence[Upload], source: str, encoding: str | None) -> list[Table]:
    files, requests, notes = dict[str, bytes](), [], list[str]()
    for number, upload in enumerate(uploads):
        parts = {_suffix(part.name): part.data for part in upload.neighbours}
        _check_whole(upload.data, parts, source)
        parts.pop(".shx", None)  # only an index, which GDAL makes again
        files |= {f"{number}{end}": data for end, data in {**parts, ".shp": upload.data}.items()}
        declared = ".cpg" in parts or parts.get(".dbf", bytes(30))[29] not in (0, 0x57)
        is_utf8 = b"utf" in parts.get(".cpg", b"").lower()
        guess = not declared or (encoding and not is_utf8)
        requests.append({"name": f"{number}.shp", "encoding": _BYTE_FOR_BYTE if guess else None})
        if missing := [end for end in (".dbf", ".prj") if end not in parts]:
            lost = {".dbf": "names and other columns", ".prj": "coordinate system"}
            notes += [
                f"{upload.name} comes without its {e}, so it has no {lost[e]}." for e in missing
            ]
    layers = _layers("ESRI Shapefile", files, requests, source)
    for layer, upload, request in zip(layers, uploads, requests, strict=True):
        layer["title"] = PurePosixPath(upload.name).stem
        if request["encoding"]:
            layer["fields"] = _decoded(layer["fields"], source, notes, encoding)
    return [replace(table, notes=(*notes, *table.notes)) for table in _tables(layers, source)]


def read_zipped_map(archive: ZipFile, source: str, encoding: str | None) -> list[Table] | None:
    """The layers of a KMZ, or of zipped shapefiles or a GeoPackage. None if it holds no map."""
    wanted = (".shp", ".kml", ".gpkg", *SHAPEFILE_PARTS)
    parts = [
        part
        for part in archive.infolist()
        if _suffix(part.filename) in wanted and not re.search(r"(^|/)\._", part.filename)
    ]
    check_size_unpacked(source, parts, MAX_FILE_BYTES)
    uploads = with_neighbours([Upload(part.filename, archive.read(part)) for part in parts])
    if shapefiles := [upload for upload in uploads if upload.data.startswith(SHAPEFILE)]:
        check_unpacked(source, len(shapefiles), MAX_LAYERS, "layers")
        return read_shapefiles(shapefiles, source, encoding)
    maps = [upload for upload in uploads if _suffix(upload.name) in (".kml", ".gpkg")]
    if len(maps) > 1:
        raise InputError(f"{source} holds {len(maps)} maps. Unpack it, and give the one you need.")
    if maps and maps[0].data.startswith(GEOPACKAGE):
        return read_geopackage(maps[0].data, source)
    return read_kml(decode(maps[0].data, source, [], encoding), source) if maps else None


def with_neighbours(uploads: Sequence[Upload]) -> list[Upload]:
    """The files, with the parts of each shapefile gathered under its .shp."""
    parts: dict[str, list[Upload]] = {_stem(u): [] for u in uploads if u.data.startswith(SHAPEFILE)}
    mains: list[Upload] = []
    for upload in uploads:
        is_part = _suffix(upload.name) in (*SHAPEFILE_PARTS, ".sbn", ".sbx", ".qix", ".qmd", ".xml")
        (parts[_stem(upload)] if is_part and _stem(upload) in parts else mains).append(upload)
    return [
        replace(main, neighbours=tuple(parts[_stem(main)]))
        if main.data.startswith(SHAPEFILE)
        else main
        for main in mains
    ] or list(uploads[:1])


def _stem(upload: Upload) -> str:
    return upload.name.lower().removesuffix(".xml").rpartition(".")[0]


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _check_whole(shapes: bytes, parts: dict[str, bytes], source: str) -> None:
    """GDAL reads what there is of a file that is cut short, and says nothing."""
    for end in parts.keys() - set(SHAPEFILE_PARTS):
        del parts[end]
    if len(shapes) < 100 or len(shapes) < 2 * int.from_bytes(shapes[24:28]):
        raise damaged(source)
    if (columns := parts.get(".dbf")) is not None:
        rows, start, width = struct.unpack_from("<IHH", columns.ljust(12), 4)
        if len(columns) < max(32, start + rows * width):
            raise damaged(f"{source}: its .dbf")


def _decoded(
    fields: dict[str, list[str]], source: str, notes: list[str], encoding: str | None
) -> dict[str, list[str]]:
    """Columns that were read byte for byte, in the encoding that they turn out to have."""
    lines = ("\t".join(" ".join(re.split("[\t\n]", c)) for c in (k, *v)) for k, v in fields.items())
    text = decode("\n".join(lines).encode(_BYTE_FOR_BYTE), source, notes, encoding)
    columns = (line.split("\t") for line in text.split("\n") if fields)
    return {name: cells for name, *cells in columns}


def _layers(
    driver: str, files: Mapping[str, bytes], requests: Sequence[Mapping[str, object]], source: str
) -> list[Layer]:
    layers: list[Layer] = read_apart(
        "layers", files, source, driver=driver, files=requests, most_rows=MAX_PLACE_ROWS
    )
    check_unpacked(source, len(layers), MAX_LAYERS, "layers")
    for layer in layers:
        check_places(source, layer["rows"])
        check_extent(source, cells=layer["cells"])
    return layers


def _tables(layers: list[Layer], source: str) -> list[Table]:
    titles = told_apart([layer["title"] for layer in layers])
    tables = {}
    for title, layer in zip(titles, layers, strict=True):
        if layer["rows"]:
            label = source if len(layers) == 1 else f"{source}, layer {quoted(title)}"
            table = located_table(layer["fields"], _centres(layer, label), label, layer["crs"])
            tables[title] = replace(table, title=title if len(layers) > 1 else f"{source} {title}")
    if not tables:
        raise InputError(f"{source} holds no places. Export a layer that has some.")
    return as_sheets(tables, source, titles, "empty layers")


def _centres(layer: Layer, source: str) -> list[Centre | None]:
    centres = []
    for number, shape in enumerate(layer["shapes"] or [None] * layer["rows"], 1):
        try:
            centres.append(wkb_centre(shape) if shape else None)
        except ValueError:
            raise InputError(
                f"{source}, feature {number}: its shape is not valid. Mend it or remove it."
            ) from None
    return centres
