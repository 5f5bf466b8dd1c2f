"""Small files of each binary kind, made from rows."""

import io
import struct
import tempfile
import zipfile
from html import escape
from pathlib import Path

import numpy as np
import shapely

MARKUP = ["<b>bold</b>", "=1+1", "$5 or *6* & more", "</script>"]


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def strict(workbook):
    """An .xlsx workbook as Excel saves it under Strict Open XML."""
    old, new = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    return zipped(
        {
            name: part.replace(old + b"spreadsheetml/2006/", new + b"spreadsheetml/")
            .replace(old + b"officeDocument/2006/", new + b"officeDocument/")
            .replace(b"<workbook ", b'<workbook conformance="strict" ')
            for name, part in unzipped(workbook).items()
        }
    )


def ods(row_marks=None, **sheets):
    """`row_marks` maps a row's index to more attributes for it."""

    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    def row(i, cells):
        marks = (row_marks or {}).get(i, "")
        return f"<table:table-row {marks}>{''.join(map(cell, cells))}</table:table-row>"

    tables = "".join(
        f'<table:table table:name="{title}">'
        f"{''.join(map(row, range(len(rows)), rows))}</table:table>"
        for title, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def xls(rows, hidden=()):
    """One sheet, as BIFF8 records in the one stream of a compound file."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def cell(i, j, value):
        if isinstance(value, str):
            text = struct.pack("<HB", len(value), 1) + value.encode("utf-16-le")
            return record(0x204, struct.pack("<3H", i, j, 0) + text)
        return record(0x203, struct.pack("<3Hd", i, j, 0, value))

    stream = begin(5) + record(0x85, struct.pack("<IHBB", 41, 0, 5, 0) + b"Sheet") + record(0xA)
    stream += begin(0x10) + b"".join(record(0x208, struct.pack("<H10xI", i, 0x120)) for i in hidden)
    stream += b"".join(cell(i, j, v) for i, row in enumerate(rows) for j, v in enumerate(row) if v)
    stream += record(0xA)
    sectors = max(8, -(-len(stream) // 512))
    assert sectors < 126, "one sector lists them all"
    head = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16)
    head += struct.pack("<5H10x9i", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    chain = struct.pack(f"<{sectors + 2}i", -3, -2, *range(3, sectors + 2), -2)

    def entry(name, kind, child, start, size):
        label = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBB3i36xiQ", label, len(label), kind, 1, -1, -1, child, start, size)

    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 512 * sectors)
    tables = head.ljust(512, b"\xff") + chain.ljust(512, b"\xff") + folder.ljust(512, b"\0")
    return tables + stream.ljust(512 * sectors, b"\0")


def kml(extra="", **folders):
    """As Google My Maps writes it. A place is a name, a longitude, a latitude and any cost."""

    def placemark(name, x, y, *costs):
        data = "".join(f'<Data name="cost"><value>{cost}</value></Data>' for cost in costs)
        return (
            f"<Placemark><name>{escape(name)}</name><styleUrl>#icon-1899</styleUrl>"
            f"<ExtendedData>{data}</ExtendedData>"
            f"<Point><coordinates>\n  {x},{y},0\n</coordinates></Point></Placemark>"
        )

    body = "".join(
        f"<Folder><name>{title}</name>{''.join(placemark(*place) for place in places)}</Folder>"
        for title, places in folders.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">'
        f"<Document><name>My map</name>{extra}{body}</Document></kml>"
    )


def map_files(suffix, crs="EPSG:4326", encoding=None, **layers):
    """GeoPackage layers or shapefiles, by file name. A place is a name, and x and y or a shape."""
    from pyogrio.raw import write

    with tempfile.TemporaryDirectory() as folder:
        for title, places in layers.items():
            shapes = [shapely.Point(at) if len(at) == 2 else at[0] for _, *at in places]
            write(
                str(Path(folder, (title if suffix == ".shp" else "map") + suffix)),
                shapely.to_wkb(shapes),
                [np.array([name for name, *_ in places], dtype=object)],
                ["name"],
                layer=title,
                crs=crs,
                encoding=encoding,
                geometry_type=shapes[0].geom_type,
            )
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def geopackage(**layers):
    return map_files(".gpkg", **layers)["map.gpkg"]
