"""What one file holds, known by its content and not by its name."""

import re
from dataclasses import replace

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.files.benchmarks import read_benchmark
from rflviz.formats.files.decoding import decode
from rflviz.formats.files.delimited import read_delimited
from rflviz.formats.files.records import read_records
from rflviz.formats.files.workbook import read_workbook
from rflviz.formats.json_text import parse_json
from rflviz.formats.messages import located
from rflviz.formats.request import Upload
from rflviz.formats.saved.instance_file import from_document
from rflviz.formats.tables.split_angles import with_whole_angles
from rflviz.formats.tables.table import Table

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook. Save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"%PDF": "a PDF. Save the data as CSV",
    b"PAR1": "a Parquet file. Save it as CSV",
    b"\x00\x00\x27\x0a": "a shapefile. Export it as GeoJSON",
    b"SQLite format": "a database or a GeoPackage. Export it as CSV or GeoJSON",
}
_JSON = re.compile(r'\s*(\{\s*(["\'/}]|$)|\[\s*([\[\]{"]|$))')
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|kml|gpx|table)", re.I)


def open_upload(upload: Upload) -> Instance | list[Table]:
    """A whole instance, or at least one table."""
    notes: list[str] = []
    content = _content(upload.data, upload.name, notes)
    if isinstance(content, Instance):
        return replace(content, notes=(*notes, *content.notes)) if notes else content
    return [with_whole_angles(replace(table, notes=(*notes, *table.notes))) for table in content]


def _content(data: bytes, name: str, notes: list[str]) -> Instance | list[Table]:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_workbook(data, name, notes)
    for signature, verdict in _UNREADABLE.items():
        if data.startswith(signature):
            raise InputError(f"{name} is {verdict}.")
    text = _unfenced(decode(data, name, notes))
    if _MARKUP.match(text):
        raise InputError(f"{name} is a web page or XML. Save the data as CSV or GeoJSON.")
    if not _JSON.match(text):
        return read_benchmark(text, name) or [read_delimited(text, name, name)]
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
