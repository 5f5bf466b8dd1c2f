"""Old Excel workbooks and OpenDocument spreadsheets, by calamine, which knows no number formats."""

import re
import struct
from collections import Counter
from zipfile import ZipFile

from rflviz.core.errors import InputError
from rflviz.formats.files.archive import check_size_unpacked, damaged
from rflviz.formats.files.native.call import read_apart
from rflviz.formats.files.workbooks.sheets import Sheet, to_tables
from rflviz.formats.files.workbooks.survey import MAX_UNPACKED_BYTES
from rflviz.formats.tables.table import Table, check_extent

_ODS_TAG = re.compile(
    rb'<table:table |<table:table-row [^<>]*table:visibility="(?:collapse|filter)"[^<>]*'
)
# A worksheet's first record, or that of a row whose flags say hidden.
_XLS_RECORD = re.compile(rb"(\x09\x08\x10\x00\x00\x06\x10\x00)|\x08\x02\x10\x00.{12}(.)\x01", re.S)


def read_xls(data: bytes, source: str) -> list[Table]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(f"{source} is protected by a password. Save it without one.")
    if len(data) < 512 or len(data) % 2 ** struct.unpack_from("<H", data, 30)[0]:
        raise damaged(source)
    if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book", "WORKBOOK")):
        raise InputError(f"{source} is cut short, or is no workbook. Save the data as CSV.")
    hidden, sheet = Counter[int](), -1
    for record in _XLS_RECORD.finditer(data):
        sheet += bool(record[1])
        hidden[sheet] += bool(record[2] and record[2][0] & 0x20)
    return _read("book.xls", data, source, hidden)


def is_ods(archive: ZipFile) -> bool:
    return {"mimetype", "content.xml"} <= set(archive.namelist())


def read_ods(data: bytes, archive: ZipFile, source: str) -> list[Table]:
    check_size_unpacked(source, archive.infolist(), MAX_UNPACKED_BYTES)
    if b"spreadsheet" not in archive.read("mimetype"):
        raise InputError(f"{source} is a document, and no spreadsheet. Save the data as CSV.")
    hidden, sheet = Counter[int](), -1
    for tag in _ODS_TAG.finditer(archive.read("content.xml")):
        if tag[0] == b"<table:table ":
            sheet += 1
        else:
            repeats = re.search(rb'rows-repeated="(\d{1,7})"', tag[0])
            hidden[sheet] += int(repeats[1]) if repeats else 1
    return _read("book.ods", data, source, hidden)


def _read(name: str, data: bytes, source: str, hidden_rows: Counter[int]) -> list[Table]:
    found = read_apart("sheets", {name: data}, source, name=name)
    check_extent(source, cells=sum(sheet["cells"] for sheet in found))
    sheets = [
        Sheet(sheet["title"], sheet["hidden"], sheet["rows"], hidden_rows[i])
        for i, sheet in enumerate(found)
    ]
    return to_tables(sheets, source)
