"""Notes on which of a table's columns and rows were used."""

from collections.abc import Sequence

from rflviz.core.errors import ChooseColumns, Message
from rflviz.core.wording import listed
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import is_one_of, mentions
from rflviz.formats.messages import MOST_LISTED, all_quoted, quoted
from rflviz.formats.places.columns import Guess
from rflviz.formats.tables.roles import ROLES, Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table

_SELF_EVIDENT = frozenset().union(
    *(terms.LATITUDE, terms.LONGITUDE, terms.X, terms.Y, terms.POINT),
    *(terms.LABEL, terms.UNIT_COST, terms.MAX_SUPPLY, terms.STOCK),
)
_AS_COUNT = ChooseColumns(
    "To let a place stand for several clients, choose a column as the count", (Role.COUNT,)
)
_AS_LIMIT = ChooseColumns("To limit it, choose a column as max_supply", (Role.MAX_SUPPLY,))
_EXPECTED = {
    Role.COUNT: (terms.DEMAND, "since each client needs one unit", _AS_COUNT),
    Role.MAX_SUPPLY: (terms.CAPACITY, "so supply has no limit", _AS_LIMIT),
}


def column_notes(table: Table, guess: Guess, picks: Picks, topic: Topic) -> list[str]:
    notes = []
    if guessed := [
        f"the {role} from {quoted(column.name)}"
        for role, column in guess.columns.items()
        if role not in picks
        and role is not Role.KIND
        and not is_one_of(column.heading, _SELF_EVIDENT)
    ]:
        notes.append(f"{table.source} gives {listed(guessed)}.")
    costs = [column for column in table.columns if mentions(column.heading, terms.COST)]
    for column in costs:
        if topic is not Topic.CLIENTS and not column.sample:
            notes.append(
                f"{table.source}: {quoted(column.name)} is empty. If it holds formulas, save the "
                "file from a spreadsheet program, which stores their values."
            )
    return notes + unused_notes(table, list(guess.columns.values()), topic)


def remarks_notes(table: Table, guess: Guess) -> list[str]:
    """Why a column of text, in a table without names, does not give them."""
    for column in table.columns[:60]:
        rows = [f"{table.row_word} {table.row_numbers[i]}" for i, c in enumerate(column.cells) if c]
        unused = column not in guess.columns.values() and not column.holds_numbers
        if unused and 0 < 2 * len(rows) <= len(table):
            cause = (
                f"{table.source}: {quoted(column.name)} is filled only in {listed(rows, most=3)}."
            )
            return [
                Message(cause, ChooseColumns("For names from it, choose it as the id", (Role.ID,)))
            ]
    return []


def unused_notes(table: Table, used: Sequence[Column], topic: Topic) -> list[str]:
    """Say which columns are not used, and why not where one might be expected to be."""
    taken = set(used)
    unused = [column for column in table.columns if column not in taken and any(column.cells)]
    notes: list[str] = []
    for role, named in expected_columns(unused, topic).items():
        _, reason, remedy = _EXPECTED[role]
        unused = [column for column in unused if column not in named]
        notes.append(Message(f"{table.source}: {_are(named)} not used, {reason}.", remedy))
    return [*notes, f"{table.source}: {_are(unused)} not used."] if unused else notes


def expected_columns(unused: Sequence[Column], topic: Topic) -> dict[Role, list[Column]]:
    """The columns of demand and of capacity, by the role that each could be given."""
    found = {
        role: [c for c in unused if mentions(c.heading, vocabulary) and c.holds_numbers]
        for role, (vocabulary, _, _) in _EXPECTED.items()
        if role in ROLES[topic] or topic is Topic.DISTANCES
    }
    return {role: columns for role, columns in found.items() if columns}


def _are(columns: list[Column]) -> str:
    return f"{all_quoted([column.name for column in columns])} {'are' if columns[1:] else 'is'}"


def name_rows(table: Table, rows: list[int]) -> str:
    """'row 5 ("Lyon") is', with the row's first words to know it by."""
    texts = [column for column in table.columns[:60] if not column.holds_numbers]
    texts.sort(key=lambda column: not mentions(column.heading, terms.NAME))
    described = []
    for row in rows:
        label = next((c.cells[row] for c in (*texts, table.columns[0]) if c.cells[row]), "")
        number = f"{table.row_word} {table.row_numbers[row]}"
        described.append(f"{number} ({quoted(label)})" if label else number)
    return f"{listed(described, most=MOST_LISTED)} {'are' if rows[1:] else 'is'}"
