"""CSV and its relatives, with the separator found by trial."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_FILE_BYTES
from rflviz.formats.cells.numerals import parse_numeral
from rflviz.formats.tables.grid import to_table
from rflviz.formats.tables.table import MAX_COLUMNS, Table, check_extent

_GAP = "  "  # columns lined up with spaces, where a name may hold single ones
_SEPARATORS = ("\t", ";", "|", ",", _GAP, " ")  # ties go to the one least likely inside a cell
_SAMPLE_CHARS = 1_000_000
_SAMPLE_ROWS = 100
_END = "\x00"  # decoded text never holds this

# One WKT polygon is often longer than the csv module allows by default.
csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))


def read_delimited(text: str, source: str, title: str) -> Table:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_extent(source, rows=text.count("\n"))
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        text = _unwrapped(text)
        separator = max(_SEPARATORS, key=lambda choice: _fit(text[:_SAMPLE_CHARS], choice))
    if separator not in _SEPARATORS and separator not in ":^~":
        raise InputError(f"{source}, row 1: {separator!r} cannot separate cells. Use a comma.")
    _check_long_lines(text, separator, source)
    rows = _quoted_rows(text, separator, source) if '"' in text else _rows(_lines(text), separator)
    return to_table(rows, source, title, separator)


def _unwrapped(text: str) -> str:
    """Undo what a spreadsheet does to a CSV file that it took for one column."""
    lines = text[:_SAMPLE_CHARS].splitlines()[:5]
    wrapped = re.compile(r'"(?:[^"]|"")*+"')
    if len(lines) > 1 and all(wrapped.fullmatch(line) for line in lines):
        unwrapped = re.sub(r'(?m)^"|"$', "", text).replace('""', '"')
        if any(separator in lines[0] for separator in ",;\t"):
            return unwrapped
    return text


def _rows(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    if separator == _GAP:
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if separator == " ":
        lines = (line.strip().removeprefix("# ").replace("\t", " ") for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _lines(text: str) -> Iterator[str]:
    # StringIO would hold four bytes a character.
    return io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline=None)


def _fit(sample: str, separator: str) -> float:
    """Higher where the rows split alike, and into cells that are numbers."""
    filled = (row for row in _rows(_lines(sample), separator) if "".join(row).strip())
    rows = [row for row in islice(filled, _SAMPLE_ROWS) if not row[0].startswith("# ")]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0.01 if separator == "," else 0.0
    numeric = sum(any(parse_numeral(cell.strip()) for cell in row[:20]) for row in rows)
    alike = widths.most_common(1)[0][1] + widths.total()
    torn = sum(any(_is_torn(cell, separator) for cell in row[:20]) for row in rows)
    return (alike + 0.5 * numeric - torn) / len(rows) - (0.6 if separator.startswith(" ") else 0)


def _is_torn(cell: str, separator: str) -> bool:
    """Whether the cell shows that some other character is the real separator."""
    if separator in ("\t", ";", "|"):
        return False
    return "\t" in cell or cell.endswith(",") or bool(re.search(r"\d;|;[-\d]", cell[:100]))


def _quoted_rows(text: str, separator: str, source: str) -> Iterator[list[str]]:
    """The csv module lets an open quote swallow the rest of a file, so look for the end."""
    guarded = '="' in text
    for number, row in enumerate(_rows(chain(_lines(text), [_END]), separator), 1):
        if row and row[-1].endswith(_END):
            if row != [_END]:
                raise InputError(
                    f'{source}, row {number}: a quote (") opens and never closes. '
                    "Close it or remove it."
                )
            return
        # Spreadsheets are told to keep leading zeros by ="007".
        yield [re.sub(r'^="(.*)"$', r"\1", cell) for cell in row] if guarded else row


def _check_long_lines(text: str, separator: str, source: str) -> None:
    for line in (line for line in _lines(text) if len(line) > MAX_COLUMNS):
        outside_quotes = re.sub(r'"[^"]+"', "q", line) if line.count('"') < 10**6 else line
        cells = outside_quotes.split(separator.strip(" ") or None, MAX_COLUMNS)
        check_extent(source, columns=len(cells))
