"""The sheets of any workbook, as tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from rflviz.core.errors import InputError
from rflviz.core.wording import count
from rflviz.formats.files.archive import check_unpacked
from rflviz.formats.messages import quoted
from rflviz.formats.tables.grid import NoDataError, to_table
from rflviz.formats.tables.table import Table, as_sheets

MAX_SHEETS = 100


@dataclass(frozen=True)
class Sheet:
    title: str
    hidden: bool
    rows: Iterable[list[str]]
    hidden_rows: int = 0


def to_tables(sheets: Sequence[Sheet], source: str) -> list[Table]:
    """One table for each visible sheet that holds one."""
    check_unpacked(source, len(sheets), MAX_SHEETS, "sheets")
    tables = {}
    for sheet in (sheet for sheet in sheets if not sheet.hidden):
        label = source if len(sheets) == 1 else f"{source}, sheet {quoted(sheet.title)}"
        title = sheet.title if len(sheets) > 1 else f"{source} {sheet.title}"
        try:
            table = to_table(sheet.rows, label, title)
        except NoDataError:
            continue
        if sheet.hidden_rows:
            hidden = count(sheet.hidden_rows, "hidden row is", "hidden rows are")
            table = replace(table, notes=(*table.notes, f"{label}: {hidden} read like the rest."))
        tables[sheet.title] = table
    if not tables:
        raise InputError(f"{source} has no visible sheet with a header and rows of data.")
    return as_sheets(tables, source, [sheet.title for sheet in sheets], "hidden or empty sheets")
