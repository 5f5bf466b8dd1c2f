"""Inputs past each limit and just within them. Run one: python -m tests.formats.oversized NAME"""

import base64
import io
import sys
import zipfile
import zlib

import numpy as np
import openpyxl

from rflviz.core.errors import InputError
from rflviz.formats.reading import read
from rflviz.formats.request import Inputs, Upload
from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import to_json

MEMORY_CAP = 1_000_000_000
MB = 1_000_000
HEAD = b'{"format": "rflviz", "version": 1, "k": 1, "facilities": [], "clients": ['
HEADER_ROW = (
    b'<row><c t="inlineStr"><is><t>x</t></is></c><c t="inlineStr"><is><t>y</t></is></c></row>'
)


def sheet(body, times=1, part="xl/worksheets/sheet1.xml"):
    """A workbook with `body`, repeated, as the rows of its sheet."""
    empty, packed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(empty)
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in set(source.namelist()) - {part}:
            target.writestr(name, source.read(name))
        with target.open(part, "w") as stream:
            stream.write(
                b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            )
            stream.write(b'<dimension ref="A1:XFD1048576"/><sheetData>' + HEADER_ROW)
            for _ in range(times):
                stream.write(body)
            stream.write(b"</sheetData></worksheet>")
    return packed.getvalue()


def link_bomb():
    packer = zlib.compressobj()
    block = packer.compress(bytes(10 * MB)) + packer.flush(zlib.Z_FULL_FLUSH)
    again = packer.compress(bytes(10 * MB)) + packer.flush(zlib.Z_FULL_FLUSH)
    return "1." + base64.urlsafe_b64encode(block + again * 200).decode()


def pair_rows(n, m):
    tails = [f"c{j},{j * 7 % 1000}.25\n" for j in range(m)]
    return ("from,to,km\n" + "".join(f"F{i},".join(["", *tails]) for i in range(n))).encode()


def matrix(n, m):
    row = ",".join(map(repr, np.random.default_rng(0).uniform(0, 100, m).tolist()))
    return "\n".join(
        [",c".join(["", *map(str, range(m))]), *(f"F{i},{row}" for i in range(n))]
    ).encode()


# The input, and the words that must name the limit.
PAST = {
    "bytes": (lambda: bytes(50 * MB + 1), "50 MB"),
    "nesting": (lambda: b"[" * (40 * MB), "32 levels"),
    "json-values": (lambda: HEAD + b"0.5," * (10 * MB) + b"0]}", "5,000,000"),
    "json-lists": (lambda: HEAD + b"[[[]]]," * MB + b"0]}", "2,500,000"),
    "json-clients": (lambda: HEAD + b"{}," * MB + b"{}]}", "10,000"),
    "rows": (lambda: b"x,y\n" + b"1,2\n" * (10 * MB), "2,100,000"),
    "columns": (lambda: b"x,y\n" + b"12," * (15 * MB), "16,384"),
    "ragged": (lambda: b"x,y," + b"z," * 16_000 + b"\n" + b"1,2\n" * MB, "12,600,000"),
    "clients": (lambda: b"x,y\n" + b"1,2\n" * 500_000, "10,000"),
    "pairs": (lambda: b"x,y\n" + b"1,2\n" * 1_500, "2,000,000"),
    "sparse-pairs": (
        lambda: b"from,to,km\n" + b"".join(b"F%d,c%d,1\n" % (i, i) for i in range(10**5)),
        "2,000",
    ),
    "or-library": (lambda: b"FILE: x\n2000 10000 0\n1 1 1", "2,000,000"),
    "zip-bomb": (lambda: sheet(b" " * MB, 260), "250 MB"),
    "sheet-cells": (lambda: sheet(b"<row><c/><c/></row>" * 10_000, 400), "10,000,000"),
    "sheet-clients": (
        lambda: sheet(b"<row><c><v>1</v></c><c><v>2</v></c></row>" * 1000, 500),
        "10,000",
    ),
    "sheet-matrix": (
        lambda: sheet(b"<row>" + b"<c><v>1</v></c>" * 1500 + b"</row>", 1500),
        "2,100,000 cells",
    ),
    "sheet-texts": (
        lambda: sheet(b"<si><t>a</t></si>" * 1000, 400, "xl/sharedStrings.xml"),
        "300,000 different texts",
    ),
    "sheet-row": (lambda: sheet(b"<c/>" * MB), "300,000"),
    "sheet-far-row": (lambda: sheet(b'<row r="999999999"><c><v>1</v></c></row>'), "2,100,000"),
    "sheet-far-column": (
        lambda: sheet(b'<row><c r="XFD1"><v>1</v></c></row>', 2_000),
        "12,600,000",
    ),
    "link": (link_bomb, "50 MB"),
}
# The input, and its numbers of facilities and clients.
WITHIN = {
    "matrix": (lambda: matrix(200, 10_000), (200, 10_000)),
    "pair-rows": (lambda: pair_rows(2_000, 1_000), (2_000, 1_000)),
    "long-cells": (
        lambda: b"x,y,remark\n" + (b"1,2," + b"a" * 20_000 + b"\n") * 1_000,
        (1_000, 1_000),
    ),
    "declared-size": (lambda: sheet(b"<row><c><v>1</v></c><c><v>2</v></c></row>"), (1, 1)),
}


def opened(data):
    if isinstance(data, str):
        return link.decode(data)[0]
    return read(Inputs(Upload("input", data)))


def main(name):
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    try:
        instance = opened((PAST | WITHIN)[name][0]())
    except InputError as error:
        print(error)
        return
    if name == "matrix":  # the largest file and link that can be saved must open again
        instance = opened(link.encode(opened(to_json(instance).encode()), {}))
    print((len(instance.facilities), len(instance.clients)))


if __name__ == "__main__":
    main(sys.argv[1])
