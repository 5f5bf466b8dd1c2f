"""Coordinates spread over columns of degrees, minutes, seconds and hemisphere."""

from dataclasses import replace

from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import mentions, words
from rflviz.formats.messages import all_quoted
from rflviz.formats.tables.table import Column, Table

_MINUTES = frozenset({"m", "min", "mins", "minute", "minutes", "latm", "lonm", "longm"})
_SECONDS = frozenset({"s", "sec", "secs", "second", "seconds", "lats", "lons", "longs"})
_SIDES = frozenset({"w", "west", "s", "south"})
_MOST_COLUMNS_JUDGED = 100


def with_whole_angles(table: Table) -> Table:
    """The table with each run of such columns joined into one."""
    for name, axis, signs in (
        ("latitude", terms.LATITUDE, {"N", "S"}),
        ("longitude", terms.LONGITUDE, {"E", "W"}),
    ):
        for start, column in enumerate(table.columns[:_MOST_COLUMNS_JUDGED]):
            if mentions(column.heading, axis) and column.holds_numbers:
                table = _joined(table, _run(table.columns[start : start + 4], signs), name)
                break
    return table


def _run(columns: tuple[Column, ...], signs: set[str]) -> list[Column]:
    run, rest = [columns[0]], list(columns[1:])
    in_whole_degrees = all(cell.lstrip("-").isdecimal() for cell in columns[0].sample)
    for unit in (_MINUTES, _SECONDS):
        if not (in_whole_degrees and rest and unit.intersection(words(rest[0].heading)[-1:])):
            break
        run.append(rest.pop(0))
    if rest and rest[0].sample and {cell.upper() for cell in rest[0].sample} <= signs:
        run.append(rest[0])
    return run


def _joined(table: Table, run: list[Column], name: str) -> Table:
    if len(run) == 1:
        return table
    cells = [
        " ".join(parts) if parts[0] else "" for parts in zip(*(c.cells for c in run), strict=True)
    ]
    joined = Column(
        run[0].name, run[0].heading if mentions(run[0].heading, _SIDES) else name, cells
    )
    columns = tuple(joined if c is run[0] else c for c in table.columns if c not in run[1:])
    note = f"{table.source}: {all_quoted([c.name for c in run])} together give the {name}."
    return replace(table, columns=columns, notes=(*table.notes, note))
