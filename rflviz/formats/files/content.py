"""What one file holds, known by its content and not by its name."""

import re
from dataclasses import replace

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.files.archive import ZIP, damage_refused, open_archive
from rflviz.formats.files.benchmarks import read_benchmark
from rflviz.formats.files.decoding import check_encoding, decode
from rflviz.formats.files.delimited import read_delimited
from rflviz.formats.files.layers import (
    GEOPACKAGE,
    read_geopackage,
    read_kml,
    read_shapefiles,
    read_zipped_map,
)
from rflviz.formats.files.records import read_records
from rflviz.formats.files.tsplib import read_tsplib
from rflviz.formats.files.workbooks.other import XLS, is_ods, read_ods, read_xls
from rflviz.formats.files.workbooks.xlsx import is_xlsx, read_xlsx
from rflviz.formats.json_text import parse_json
from rflviz.formats.messages import located
from rflviz.formats.request import SHAPEFILE, Upload
from rflviz.formats.saved.instance_file import from_document
from rflviz.formats.tables.split_angles import with_whole_angles
from rflviz.formats.tables.table import Table

_UNREADABLE = {
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "compressed. Unpack it first",
    rb"%PDF": "a PDF. Save the data as CSV",
    rb"PAR1": "a Parquet file. Save it as CSV",
    rb"[\x03\x04\x30\x83\x8b\xf5].[\0-\x0c][\0-\x1f]...\0": (
        "a .dbf, which holds a shapefile's columns but not its positions. Give the .shp with the "
        "files beside it, or a zip of them all. If it is a table of its own, save it as CSV"
    ),
    rb"(PROJCS|GEOGCS)\[": "a shapefile's projection. Give the .shp with the files beside it",
}
_JSON = re.compile(r'\s*(\{\s*(["\'/}]|$)|\[\s*([\[\]{"]|$))')
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|kml|gpx|table)", re.I)
_KML = re.compile(r"<(\w+:)?kml[\s>]")


def open_upload(upload: Upload, encoding: str | None = None) -> Instance | list[Table]:
    """A whole instance, or at least one table. `encoding` is for text that is not Unicode."""
    notes: list[str] = []
    if encoding:
        check_encoding(encoding)
    content = _binary(upload, encoding) or _text(upload.data, upload.name, notes, encoding)
    if isinstance(content, Instance):
        return replace(content, notes=(*notes, *content.notes)) if notes else content
    return [with_whole_angles(replace(table, notes=(*notes, *table.notes))) for table in content]


def _binary(upload: Upload, encoding: str | None) -> list[Table] | None:
    data, name = upload.data, upload.name
    if data.startswith(ZIP):
        with damage_refused(name):
            return _archive(data, name, encoding)
    if data.startswith(XLS):
        return read_xls(data, name)
    if data.startswith(GEOPACKAGE):
        return read_geopackage(data, name)
    if data.startswith(SHAPEFILE) and name.lower().endswith(".shx"):
        raise InputError(f"{name} is a shapefile's index. Give the .shp with the files beside it.")
    if data.startswith(SHAPEFILE):
        return read_shapefiles([upload], name, encoding)
    for signature, verdict in _UNREADABLE.items():
        if re.match(signature, data, re.S):
            raise InputError(f"{name} is {verdict}.")
    return None


def _archive(data: bytes, name: str, encoding: str | None) -> list[Table]:
    with open_archive(data, name) as archive:
        if is_xlsx(archive):
            return read_xlsx(data, archive, name)
        if is_ods(archive):
            return read_ods(data, archive, name)
        if layers := read_zipped_map(archive, name, encoding):
            return layers
    raise InputError(
        f"{name} is an archive, but holds no workbook, shapefile or map that can be read. "
        "Unpack it, or save the data as .xlsx, CSV or GeoJSON."
    )


def _text(data: bytes, name: str, notes: list[str], encoding: str | None) -> Instance | list[Table]:
    text = _unfenced(decode(data, name, notes, encoding))
    if _MARKUP.match(text):
        if _KML.search(text[:10_000]):
            return read_kml(text, name)
        raise InputError(f"{name} is a web page or XML. Save the data as CSV or GeoJSON.")
    if not _JSON.match(text):
        known = read_tsplib(text, name) or read_benchmark(text, name)
        return known or [read_delimited(text, name, name)]
    with located(name):
        document = parse_json(_as_one_value(text))
        if _claims_to_be_an_instance(document):
            return from_document(document)
    return read_records(document, name, notes)


def _unfenced(text: str) -> str:
    """Without the Markdown fence or the comment that pasted text often starts with."""
    opening = re.match(r"\s*(```|//)[^\r\n]*", text)
    return text[opening.end() :].rstrip().removesuffix("```") if opening else text


def _as_one_value(text: str) -> str:
    """JSON Lines, with one object a line, as a list."""
    if re.match(r"\{[^\n]*\}\r?\n\{", text[:100_000]):
        return "[" + text.strip().replace("\n{", "\n,{") + "]"
    return text


def _claims_to_be_an_instance(document: object) -> bool:
    return isinstance(document, dict) and (
        document.get("format") == "rflviz"
        or ("facilities" in document and not document.keys().isdisjoint({"format", "version", "k"}))
    )
