"""A table of roads, with one row a road: from, to and length."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.core.limits import check_roads
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.numerals import distance_unit_in, is_blank
from rflviz.formats.cells.vocabulary import is_one_of, mentions, words
from rflviz.formats.messages import all_quoted, located, quoted
from rflviz.formats.places.lists import loose_name, tidy_name
from rflviz.formats.places.notes import name_rows, unused_notes
from rflviz.formats.tables.quantities import cell_error, read_lengths
from rflviz.formats.tables.roles import PAIR_ROLES, Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table

_FROM, _TO, _LENGTH = PAIR_ROLES
_STARTS = terms.ORIGIN | {"u", "tail", "fromnode", "fnode", "anode", "initnode"}
_STOPS = terms.DESTINATION | {"v", "head", "tonode", "tnode", "bnode", "termnode"}
_AXES = terms.LATITUDE | terms.LONGITUDE | terms.X | terms.Y
_ROAD_NAMES = frozenset({"id", "fid", "road", "edge", "link", "street", "segment", "index"})


@dataclass(frozen=True, eq=False)
class RoadList:
    table: Table  # one row a road
    length_column: Column | None
    names: list[str]  # of the junctions
    ends: Ints
    lengths: Floats  # NaN where none is given
    unit: str


def road_columns(table: Table, picks: Picks) -> dict[Role, Column]:
    """The columns of from, to and length, as far as they can be told."""
    found = {role: column for role in PAIR_ROLES if (column := picks.get(role))}

    def fill(role: Role, candidates: list[Column]) -> None:
        free = [column for column in candidates if column not in found.values()]
        if free and role not in picks:
            found.setdefault(role, free[0])

    columns = [
        c for c in table.columns[:60] if not (mentions(c.heading, _AXES) and c.holds_numbers)
    ]
    numeric = [column for column in columns if column.holds_numbers]
    for matches in (is_one_of, mentions):
        fill(_LENGTH, [c for c in numeric if matches(c.heading, terms.DISTANCE)])
    for matches in (is_one_of, mentions):
        fill(_FROM, [c for c in columns if matches(c.heading, _STARTS)])
        fill(_TO, [c for c in columns if matches(c.heading, _STOPS)])
    fill(
        _LENGTH, [c for c in numeric if mentions(c.heading, terms.TRAVEL | {"weight", "len", "w"})]
    )
    if len(columns) > 3 and (columns[0].counts_rows or mentions(columns[0].heading, _ROAD_NAMES)):
        columns = columns[1:]  # the roads' own names or numbers
    fill(_FROM, columns)
    fill(_TO, columns)
    rest = [column for column in columns if column not in found.values()]
    if len(rest) == 1 and (rest[0].holds_numbers or not table.headed):
        fill(
            _LENGTH,
            [c for c in rest if not (c.heading and len(table.columns) > 3 and c.counts_rows)],
        )
    return found


def read_roads(table: Table, picks: Picks, notes: list[str]) -> RoadList:
    with located(table.source):
        check_roads(0, len(table) - 1)  # with room for a total; the exact check comes later
    found = road_columns(table, picks)
    _check_columns(table, found)
    measure = f"{quoted(found[_LENGTH].name)} long" if _LENGTH in found else "straight"
    notes.append(
        f"{table.source} has one row a road: it runs both ways between {quoted(found[_FROM].name)} "
        f"and {quoted(found[_TO].name)}, and is {measure}."
    )
    notes += unused_notes(table, list(found.values()), Topic.ROADS)
    table = _only_roads(table, found, notes)
    starts, stops = (table.column(found[role].name) for role in (_FROM, _TO))
    column = table.column(found[_LENGTH].name) if _LENGTH in found else None
    lengths, unit = np.full(len(table), np.nan), ""
    if column is not None:
        amounts = read_lengths(table, column, notes)
        lengths, unit = amounts.values, amounts.unit or distance_unit_in(words(column.heading))
    cells = [cell for pair in zip(starts.cells, stops.cells, strict=True) for cell in pair]
    spelt = _spellings(table, cells, notes)
    index = {name: number for number, name in enumerate(dict.fromkeys(spelt.values()))}
    ends = np.array([index[spelt[cell]] for cell in cells], dtype=np.intp).reshape(-1, 2)
    return RoadList(table, column, list(index), ends, lengths, unit)


def _check_columns(table: Table, found: dict[Role, Column]) -> None:
    has = f"Its columns are {all_quoted([column.name for column in table.columns])}."
    remedy = ChooseColumns("Choose the two ends and the length", PAIR_ROLES)
    if _FROM not in found or _TO not in found:
        raise InputError(f"{table.source}: a road needs a column for each end. {has}", remedy)
    spare = [c for c in table.columns if c.holds_numbers and c not in found.values()]
    named = mentions(found[_FROM].heading, _STARTS) and mentions(found[_TO].heading, _STOPS)
    if _LENGTH not in found and len(spare) > 1 and not named:
        raise InputError(f"{table.source} does not look like a list of roads. {has}", remedy)


def _only_roads(table: Table, found: dict[Role, Column], notes: list[str]) -> Table:
    """The table without a first line of counts, totals, footnotes and repeats of the header."""
    starts, stops, lengths = found[_FROM], found[_TO], found.get(_LENGTH)
    skipped = []
    for row, (start, stop) in enumerate(zip(starts.cells, stops.cells, strict=True)):
        if start and stop:
            skipped += [row] * (start == starts.heading and stop == stops.heading)
            continue
        unmeasured = lengths is not None and is_blank(lengths.cells[row])
        if (start or stop) and not (unmeasured or is_one_of(start or stop, terms.TOTAL)):
            raise cell_error(table, stops if start else starts, row, "Name the junction.")
        skipped.append(row)
    if len(skipped) == len(table):
        raise InputError(f"{table.source}: no row names both ends of a road.")
    if skipped:
        notes.append(f"{table.source}: {name_rows(table, skipped)} left out, naming no road.")
    if _starts_with_counts(table, starts, stops):
        notes.append(f"{table.source}: the first line counts junctions and roads, and is no road.")
        skipped.append(0)
    return table.take(sorted(set(range(len(table))).difference(skipped))) if skipped else table


def _starts_with_counts(table: Table, starts: Column, stops: Column) -> bool:
    """OR-Library's networks begin with their sizes."""
    if table.headed or stops.cells[0] != str(len(table) - 1):
        return False
    names = {*starts.cells[1:], *stops.cells[1:]}
    return starts.cells[0] == str(len(names)) and stops.cells[0] not in names


def _spellings(table: Table, cells: list[str], notes: list[str]) -> dict[str, str]:
    """One name for each junction, or a slip would pass for a dead end."""
    uses = Counter(cells)
    tidy = {cell: re.sub(r"^(\d+)[.,]0$", r"\1", tidy_name(cell)) or "?" for cell in uses}
    usual: dict[str, str] = {}
    mended = {
        cell: usual.setdefault(loose_name(name).rstrip("."), name)
        for cell, _ in uses.most_common()
        if len(name := tidy[cell]) > 2 and not name[0].isdecimal()  # A is not a, nor 1.10 1.1
    }
    if slip := next((cell for cell in mended if mended[cell] != tidy[cell]), None):
        notes.append(
            f"{table.source}: names that differ only in spelling are taken as one junction, "
            f"as {quoted(slip)} and {quoted(mended[slip])}."
        )
    return tidy | mended
