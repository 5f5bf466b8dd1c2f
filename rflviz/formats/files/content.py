"""What one file holds, known by its content and not by its name."""

import re
from dataclasses import replace

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.files.benchmarks import read_benchmark
from rflviz.formats.files.decoding import check_encoding, decode
from rflviz.formats.files.delimited import read_delimited
from rflviz.formats.files.records import read_records
from rflviz.formats.files.tsplib import read_tsplib
from rflviz.formats.json_text import parse_json
from rflviz.formats.messages import located
from rflviz.formats.request import GEOPACKAGE, SHAPEFILE, XLS, ZIP, Upload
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


def open_upload(
    upload: Upload, encoding: str | None = None, *, alone: bool = False
) -> Instance | list[Table]:
    """A whole instance, or at least one table. `encoding` is for text that is not Unicode.

    `alone` says that no other file and no choice of columns will bear on this one, which lets a
    workbook past a limit be refused sooner.
    """
    notes: list[str] = []
    if encoding:
        check_encoding(encoding)
    content = _binary(upload, encoding, alone) or _text(upload.data, upload.name, notes, encoding)
    if isinstance(content, Instance):
        return replace(content, notes=(*notes, *content.notes)) if notes else content
    return [with_whole_angles(replace(table, notes=(*notes, *table.notes))) for table in content]


def _binary(upload: Upload, encoding: str | None, alone: bool) -> list[Table] | None:
    if upload.data.startswith((*ZIP, XLS, GEOPACKAGE, SHAPEFILE)):
        # Only now, so that a text file does not wait for all these readers to load.
        from rflviz.formats.files.binary import read_binary

        return read_binary(upload, encoding, alone)
    for signature, verdict in _UNREADABLE.items():
        if re.match(signature, upload.data, re.S):
            raise InputError(f"{upload.name} is {verdict}.")
    return None


def _text(data: bytes, name: str, notes: list[str], encoding: str | None) -> Instance | list[Table]:
    text = _unfenced(decode(data, name, notes, encoding))
    if _MARKUP.match(text):
        if _KML.search(text[:10_000]):
            from rflviz.formats.files.layers import read_kml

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
