"""Measure an .xlsx workbook from its bare XML, which is many times quicker than reading it."""

import re
from dataclasses import dataclass
from zipfile import BadZipFile, ZipFile, ZipInfo

from rflviz.formats.files.archive import check_size_unpacked, check_unpacked

MAX_UNPACKED_BYTES = 250_000_000
MAX_ELEMENTS = 10_000_000  # of XML; a cell takes two or three
MAX_ELEMENTS_AT_ONCE = 300_000  # rows and strings are streamed, and all else is held whole
# Reading more would take many seconds, only to end at the limit on clients or on pairs.
MAX_TEXTS = 300_000
MAX_WIDE_CELLS = 2_100_000

_WIDE = 100
_BLOCK_BYTES = 500_000
_NEVER_READ = re.compile(r"xl/(media/|pivotCache/|embeddings/|externalLinks/|calcChain)|.*\.bin$")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*hidden="(?:1|true)"[^<>]*(?<!/)>(?!</)')


@dataclass
class Extent:
    """What one part of the workbook holds."""

    elements: int = 0
    values: int = 0
    filled_rows: int = 0  # at least: a row that ends in an empty cell is not counted
    hidden_rows: int = 0


def survey(archive: ZipFile, source: str) -> dict[str, Extent]:
    """The extent of each part that will be read, once all are known to be within the limits."""
    check_size_unpacked(source, archive.infolist(), MAX_UNPACKED_BYTES)
    extents, elements = {}, 0
    for part in archive.infolist():
        if not _NEVER_READ.match(part.filename):
            extents[part.filename] = _extent(archive, part, source)
            elements += extents[part.filename].elements
            check_unpacked(source, elements, MAX_ELEMENTS, "XML elements")
    return extents


def _extent(archive: ZipFile, part: ZipInfo, source: str) -> Extent:
    extent, rest = Extent(), b""
    held = texts = rows = 0
    with archive.open(part) as stream:
        while block := rest + (fresh := stream.read(_BLOCK_BYTES)):
            # Blocks end with a row where they can, so that no tag is counted in halves.
            end = block.rfind(b"</row>") + 6 if fresh and b"</row>" in block else len(block)
            block, rest = block[:end], block[end:]
            if b"<!ENTITY" in block:
                raise BadZipFile("entities can expand without bound")
            elements = block.count(b"<") - block.count(b"</")
            extent.elements += elements
            held = 0 if re.search(rb"<(\w+:)?(row|si)[ >]", block) else held + elements
            check_unpacked(source, held, MAX_ELEMENTS_AT_ONCE, "XML elements in one piece")
            texts += block.count(b"</si>")
            check_unpacked(source, texts, MAX_TEXTS, "different texts")
            rows += block.count(b"</row>")
            extent.values += block.count(b"</v>")
            if rows and extent.values > _WIDE * rows:
                what = f"cells in over {_WIDE} columns"
                check_unpacked(source, extent.values, MAX_WIDE_CELLS, what)
            extent.filled_rows += block.count(b"</c></row>") - block.count(b"</f><v></v></c></row>")
            if b"hidden=" in block:
                extent.hidden_rows += len(_HIDDEN_ROW.findall(block))
    return extent
