"""Excel workbooks, measured before they are unpacked."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from itertools import count
from typing import Any

from rflviz.core.errors import InputError
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.grid import NoDataError, to_table
from rflviz.formats.tables.table import Table, check_extent

MAX_UNPACKED_BYTES = 250_000_000
MAX_SHEETS = 100
MAX_ELEMENTS = 10_000_000  # of XML; a cell takes two or three
MAX_ELEMENTS_AT_ONCE = 300_000  # rows and strings are streamed, and all else is held whole
# Reading more would take many seconds, only to end at the limit on clients or on pairs.
MAX_TEXTS = 300_000
MAX_WIDE_CELLS = 2_100_000

_WIDE = 100
_MAX_PARTS = 10_000
_BLOCK_BYTES = 500_000
_NEVER_READ = re.compile(r"xl/(media/|pivotCache/|embeddings/|externalLinks/|calcChain)|.*\.bin$")


def read_workbook(data: bytes, source: str, notes: list[str]) -> list[Table]:
    """One table for each visible sheet that holds one."""
    import openpyxl

    try:
        _check_archive(data, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            return _tables(book.worksheets, source, notes)
    except InputError:
        raise
    except Exception as error:  # zipfile, XML and openpyxl raise almost anything on damage
        raise InputError(
            f"{source} is damaged, or is not an Excel workbook. Save it again as .xlsx or CSV."
        ) from error


def _check_archive(data: bytes, source: str) -> None:
    _check_limit(source, data.count(b"PK\x01\x02"), _MAX_PARTS, "parts")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        # zipfile never yields more than the size that a part declares.
        unpacked = sum(part.file_size for part in parts)
        _check_limit(source, unpacked / 1e6, MAX_UNPACKED_BYTES // 10**6, "MB")
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts):
            raise InputError(
                f"{source} is an archive, but not an .xlsx workbook. Unpack it, or save the data "
                "as .xlsx, CSV or GeoJSON."
            )
        elements = 0
        for part in parts:
            if not _NEVER_READ.match(part.filename):
                elements += _count_elements(archive, part, source)
                _check_limit(source, elements, MAX_ELEMENTS, "XML elements")


def _count_elements(archive: zipfile.ZipFile, part: zipfile.ZipInfo, source: str) -> int:
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("other methods unpack without bound")
    total = held = texts = rows = values = 0
    with archive.open(part) as stream:
        while block := stream.read(_BLOCK_BYTES):
            if b"<!ENTITY" in block:
                raise zipfile.BadZipFile("entities can expand without bound")
            elements = block.count(b"<") - block.count(b"</")
            total += elements
            held = 0 if re.search(rb"<(\w+:)?(row|si)[ >]", block) else held + elements
            _check_limit(source, held, MAX_ELEMENTS_AT_ONCE, "XML elements in one piece")
            texts += block.count(b"</si>")
            rows += block.count(b"</row>")
            values += block.count(b"</v>")
            _check_limit(source, texts, MAX_TEXTS, "different texts")
            if rows and values > _WIDE * rows:
                _check_limit(source, values, MAX_WIDE_CELLS, f"cells in over {_WIDE} columns")
    return total


def _check_limit(source: str, amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(
            f"{source} unpacks to more than the limit of {limit:,} {what}. "
            "Save the sheets that are needed as CSV."
        )


def _tables(sheets: list[Any], source: str, notes: list[str]) -> list[Table]:
    _check_limit(source, len(sheets), MAX_SHEETS, "sheets")
    tables, skipped, rows_so_far = [], [], count(1)
    for sheet in sheets:
        label = source if len(sheets) == 1 else f"{source}, sheet {quoted(sheet.title)}"
        title = sheet.title if len(sheets) > 1 else f"{source} {sheet.title}"
        try:
            if sheet.sheet_state == "visible":
                tables.append(to_table(_rows(sheet, label, rows_so_far), label, title))
                continue
        except NoDataError:
            pass
        skipped.append(sheet.title)
    if not tables:
        raise InputError(f"{source} has no visible sheet with a header and rows of data.")
    if skipped:
        notes.append(f"{source}: hidden or empty sheets are not used: {all_quoted(skipped)}.")
    return tables


def _rows(sheet: Any, source: str, rows_so_far: Iterator[int]) -> Iterator[list[str]]:
    """`rows_so_far` counts through the whole workbook, so that the limit covers all its sheets."""
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    cells = 0
    for row, number in zip(sheet.iter_rows(), rows_so_far, strict=False):
        cells += len(row)
        if row or not number % 10_000:
            check_extent(source, rows=number, cells=cells)
        texts = ["" if cell.value is None else _text(cell) for cell in row]
        while texts and not texts[-1]:
            texts.pop()
        yield texts


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # a postcode, shown with its zeros
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return str(value)
