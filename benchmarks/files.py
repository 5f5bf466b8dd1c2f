"""How soon a workbook past a limit is refused: python -m benchmarks.files [NAME…]

The figure is CPU time, with that of the reader's own process.
"""

import io
import os
import sys
import zipfile
from collections.abc import Callable, Iterable, Sequence

import openpyxl
from openpyxl.utils import get_column_letter

from rflviz.core.errors import InputError
from rflviz.formats.reading import read
from rflviz.formats.request import Inputs, Upload

Rows = Iterable[Sequence[object]]

_SPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_SHEET, _TEXTS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"


def matrix(n: int, m: int) -> Rows:
    yield ["site", *(f"c{j}" for j in range(m))]
    for i in range(n):
        yield [f"F{i}", *((i * 7919 + j * j) % 99_991 / 100 for j in range(m))]


def pairs(n: int, m: int) -> Rows:
    yield ["from", "to", "km"]
    for i in range(n):
        yield from ([f"F{i}", f"c{j}", (i * 7919 + j * j) % 99_991 / 100] for j in range(m))


def places(m: int, extras: int) -> Rows:
    yield ["name", "lat", "lon", *(f"extra {i}" for i in range(extras))]
    yield from ([f"c{j}", 40 + j / m, j / m, *range(extras)] for j in range(m))


WORKBOOKS: dict[str, Callable[[], Rows]] = {
    "matrix-2001x1000": lambda: matrix(2001, 1000),
    "matrix-1415x1415": lambda: matrix(1415, 1415),
    "matrix-3000x600": lambda: matrix(3000, 600),
    "matrix-50x10001": lambda: matrix(50, 10_001),
    "pairs-2001x500": lambda: pairs(2001, 500),
    "pairs-100x10001": lambda: pairs(100, 10_001),
    "places-20000x40": lambda: places(20_000, 37),
    "places-250000x3": lambda: places(250_000, 0),
}


def workbook(rows: Rows) -> bytes:
    """As Excel writes it, with shared texts. openpyxl would take minutes."""
    texts: dict[str, int] = {}
    letters = [get_column_letter(j) for j in range(1, 16_385)]

    def cell(place: str, value: object) -> str:
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{texts.setdefault(value, len(texts))}</v></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    def row(i: int, values: Sequence[object]) -> str:
        cells = (cell(f"{letter}{i}", v) for letter, v in zip(letters, values, strict=False))
        return f'<row r="{i}">{"".join(cells)}</row>'

    body = "".join(row(i, values) for i, values in enumerate(rows, 1))
    empty, packed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(empty)
    with zipfile.ZipFile(empty) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    parts[_SHEET] = f'<worksheet xmlns="{_SPACE}"><dimension ref="A1"/><sheetData>{body}'
    parts[_SHEET] += "</sheetData></worksheet>"
    parts[_TEXTS] = f'<sst xmlns="{_SPACE}">{"".join(f"<si><t>{t}</t></si>" for t in texts)}</sst>'
    if _TEXTS not in parts["[Content_Types].xml"]:
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        listing = f'<Override PartName="/{_TEXTS}" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", listing)
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name, part in parts.items():
            target.writestr(name, part)
    return packed.getvalue()


def main(names: Sequence[str]) -> None:
    for name in names or WORKBOOKS:
        upload = Upload(f"{name}.xlsx", workbook(WORKBOOKS[name]()))
        start = sum(os.times()[:4])
        try:
            outcome = repr(read(Inputs(upload)))
        except InputError as error:
            outcome = str(error)
        print(f"{sum(os.times()[:4]) - start:5.1f} s  {outcome}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
