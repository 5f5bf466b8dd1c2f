"""A table of facilities, of clients or of both, as a list of places."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import ChooseColumns, InputError, SetOption
from rflviz.core.wording import listed
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.names import unescaped
from rflviz.formats.cells.vocabulary import is_one_of
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.places.columns import Guess, guess_columns
from rflviz.formats.places.kinds import Kind, read_kinds
from rflviz.formats.places.misfits import refuse_addresses, refuse_journeys
from rflviz.formats.places.notes import column_notes, name_rows, remarks_notes
from rflviz.formats.places.positions import Frame, Positions, read_positions
from rflviz.formats.tables.header import names_coordinates
from rflviz.formats.tables.roles import Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table, check_places

_LONGEST_NAME = 200


@dataclass(frozen=True, eq=False)
class Places:
    """The rows of one side, facilities or clients. `names` may still repeat."""

    table: Table
    columns: dict[Role, Column]
    names: list[str]
    positions: Positions

    def take(self, rows: Sequence[int]) -> "Places":
        table = self.table.take(rows)
        return Places(
            table,
            {role: table.column(column.name) for role, column in self.columns.items()},
            [self.names[row] for row in rows],
            Positions(self.positions.points[list(rows)], self.positions.frame),
        )


def read_places(
    table: Table,
    topic: Topic,
    picks: Picks,
    needs_positions: bool,
    notes: list[str],
    model: str | None = None,
) -> dict[Topic, Places]:
    """The table's facilities, its clients, or both."""
    check_places(table.source, len(table))
    guess = guess_columns(table, topic, picks, model)
    _check_guess(table, guess, needs_positions)
    notes += column_notes(table, guess, picks, topic)
    table = table.take(_rows_of_data(table, guess, needs_positions, notes))
    guess = Guess({role: table.column(column.name) for role, column in guess.columns.items()})
    positions = read_positions(table, guess, picks, notes)
    places = Places(table, guess.columns, _names(table, guess, topic, notes), positions)
    if needs_positions:
        places = places.take(_rows_with_positions(places, notes))
    return _sides(places, topic, notes)


def _check_guess(table: Table, guess: Guess, needs_positions: bool) -> None:
    refuse_journeys(table, guess)
    for role, rivals in guess.rivals.items():
        names = all_quoted([column.name for column in rivals])
        cause = f"{table.source}: {names} could each be the {role}."
        raise InputError(cause, ChooseColumns("Choose one", (role,)))
    form = guess.position_form
    missing = tuple(role for role in form if role not in guess.columns)
    if missing or (needs_positions and not form):
        if not missing:
            refuse_addresses(table)
        wanted = missing or (Role.LATITUDE, Role.LONGITUDE)
        raise InputError(
            f"{table.source} has no column of {listed(wanted, 'or')} that can be recognised. Its "
            f"columns are {all_quoted([column.name for column in table.columns])}.",
            ChooseColumns("Choose the right ones", wanted),
            *([] if missing else [SetOption("give it as distances", "distances")]),
        )


def _rows_of_data(table: Table, guess: Guess, needs_positions: bool, notes: list[str]) -> list[int]:
    """Leave out totals, footnotes, rows of units and the header when it is repeated."""
    axes = [guess.columns[role] for role in guess.position_form]
    headings = [column.heading for column in table.columns[:60]]
    kept, bare, asides = [], [], []
    for row in range(len(table)):
        cells = [column.cells[row] for column in table.columns[:60]]
        numberless = not any(re.search(r"\d", axis.cells[row]) for axis in axes)
        if numberless and axes and cells != headings and _starts_a_table(cells):
            raise InputError(
                f"{table.where(row)}: a second table starts here. Put each table in its own file "
                "or sheet, or use one table with a column that says facility or client."
            )
        first = next(filter(None, cells), "")
        # A place may be called Total, but then it has a position of its own.
        total = is_one_of(first, terms.TOTAL) and (numberless or _is_a_sum(axes, row))
        if total or cells == headings or first.startswith("# "):
            asides.append(row)
        elif numberless and needs_positions:
            bare.append(row)
        else:
            kept.append(row)
    _note_left_out(table, bare, kept, notes)
    if asides:
        reason = "as a total, a comment or a header"
        notes.append(f"{table.source}: {name_rows(table, asides)} left out, {reason}.")
    return kept


def _starts_a_table(cells: list[str]) -> bool:
    return names_coordinates(cells) and any(is_one_of(cell, terms.LABEL) for cell in cells)


def _is_a_sum(axes: list[Column], row: int) -> bool:
    if len(axes) != 2 or row < 2:
        return False
    try:
        values = np.array([[cell.replace(",", ".") for cell in a.cells[: row + 1]] for a in axes])
        numbers: Floats = values.astype(float)
    except ValueError:
        return False
    return bool(np.allclose(numbers[:, :-1].sum(axis=1), numbers[:, -1], rtol=1e-3))


def _rows_with_positions(places: Places, notes: list[str]) -> list[int]:
    missing = np.isnan(places.positions.points[:, 0])
    kept = np.flatnonzero(~missing).tolist()
    _note_left_out(places.table, np.flatnonzero(missing).tolist(), kept, notes)
    at_zero = np.flatnonzero((places.positions.points == 0).all(axis=1))
    if len(at_zero) and places.positions.frame is Frame.DEGREES:
        notes.append(
            f"{places.table.source}: {name_rows(places.table, at_zero.tolist())} kept at latitude "
            "0 and longitude 0, though that often stands for an unknown position."
        )
    return kept


def _note_left_out(table: Table, rows: list[int], kept: list[int], notes: list[str]) -> None:
    if not kept:
        refuse_addresses(table)
        raise InputError(f"{table.source}: no {table.row_word} has a position. Fill them in.")
    if rows:
        notes.append(f"{table.source}: {name_rows(table, rows)} left out, having no position.")


def tidy_name(cell: str) -> str:
    """A name on one line, without control characters, and short enough to show."""
    return re.sub(r"[\x00-\x1f\x7f-\xa0]+", " ", unescaped(cell[:_LONGEST_NAME])).strip()


def loose_name(name: str) -> str:
    """A name without its case, spacing, or the zeros that a spreadsheet drops."""
    text = " ".join(unicodedata.normalize("NFKC", tidy_name(name)).casefold().split())
    if number := re.fullmatch(r"(\d+)(?:[.,](\d*))?", text):
        return f"{number[1].lstrip('0')}.{(number[2] or '').rstrip('0')}"
    return text


def _names(table: Table, guess: Guess, topic: Topic, notes: list[str]) -> list[str]:
    column = guess.columns.get(Role.ID)
    if column is None:
        letter = {Topic.FACILITIES: "F", Topic.CLIENTS: "c"}.get(topic, "P")
        notes.append(f"{table.source} has no names, so {letter}1, {letter}2, … are used.")
        notes += remarks_notes(table, guess)
        return [f"{letter}{number}" for number in range(1, len(table) + 1)]
    names = [tidy_name(cell) for cell in column.cells]
    if blank := [row for row, name in enumerate(names) if not name]:
        notes.append(f"{table.source}: {name_rows(table, blank)} nameless, and numbered.")
    if any(len(cell) > _LONGEST_NAME for cell in column.cells):
        notes.append(f"{table.source}: long names are cut to {_LONGEST_NAME} characters.")
    return [name or f"{table.row_word} {table.row_numbers[row]}" for row, name in enumerate(names)]


def _sides(places: Places, topic: Topic, notes: list[str]) -> dict[Topic, Places]:
    source = places.table.source
    wanted = [topic] if topic is not Topic.PLACES else [Topic.FACILITIES, Topic.CLIENTS]
    if Role.KIND not in places.columns:
        if topic is Topic.PLACES:
            notes.append(f"{source} is one list, so each point is both a site and a client.")
        return dict.fromkeys(wanted, places)
    kinds = read_kinds(places.table, places.columns[Role.KIND], notes)
    sides = {}
    for side in wanted:
        kind = Kind.FACILITY if side is Topic.FACILITIES else Kind.CLIENT
        rows = [row for row, each in enumerate(kinds) if kind in each]
        if not rows:
            name = quoted(places.columns[Role.KIND].name)
            raise InputError(f"{source}: {name} marks no {side}. Mark at least one row.")
        if topic is not Topic.PLACES and len(rows) < len(kinds):
            notes.append(f"{source}: only the rows marked as {side} are taken as {side}.")
        sides[side] = places.take(rows)
    return sides
