"""Which of a file's sheets or layers has each role: as the user says, or else as is plain."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rflviz.core.errors import ChooseSheet, InputError
from rflviz.core.wording import listed
from rflviz.formats.assembly.topics import Sorting, best_for, sort_out
from rflviz.formats.cells.vocabulary import words
from rflviz.formats.messages import MOST_LISTED, all_quoted, quoted
from rflviz.formats.tables.roles import Topic
from rflviz.formats.tables.table import Table


def all_sheets(
    tables: Sequence[Table], names: Mapping[Topic, str], given: Mapping[Topic, Table]
) -> dict[Topic, Table]:
    """The tables of a file that was given with no role, beside those `given` with one."""
    chosen = {topic: _named(tables, name) for topic, name in names.items()}
    sorting = sort_out(tables, {**chosen, **(given if len(tables) > 1 else {})})
    if question := asked(sorting):
        raise question
    topics = {topic: table for topic, table in sorting.topics.items() if table in tables}
    return with_sheet_notes(topics, tables)


def one_sheet(tables: Sequence[Table], topic: Topic, name: str | None) -> Table:
    """The table of a file that was given for one role."""
    best = [_named(tables, name)] if name is not None else best_for(topic, tables)
    if len(best) > 1:
        raise _tie(topic, best)
    return with_sheet_notes({topic: best[0]}, tables, f" for the {topic}")[topic]


def asked(sorting: Sorting) -> InputError | None:
    """The first question that the user must answer."""
    if sorting.lacking:
        return InputError(
            f"The sheet {quoted(sorting.lacking)} is empty or hidden, which leaves only "
            f"{sorting.ties[Topic.PLACES][0].source}.",
            ChooseSheet(
                "Fill it in, or choose that one list as both sites and clients", Topic.PLACES
            ),
        )
    return next((_tie(topic, tables) for topic, tables in sorting.ties.items()), None)


def with_sheet_notes(
    topics: Mapping[Topic, Table], tables: Sequence[Table], purpose: str = ""
) -> dict[Topic, Table]:
    """The tables in use, with notes that name the sheets used and those left out."""
    notes = [
        f"{table.source} is taken as the {topic}."
        for topic, table in topics.items()
        if table.sheet and (table.unread_sheets or len(tables) > 1) and table.sheet in table.source
    ]
    if unused := [table.source for table in tables if table not in topics.values()]:
        notes.append(f"Not used{purpose}: {listed(unused, most=MOST_LISTED)}.")
    return {topic: replace(table, notes=(*notes, *table.notes)) for topic, table in topics.items()}


def _tie(topic: Topic, tables: Sequence[Table]) -> InputError:
    names = listed([table.source for table in tables], most=MOST_LISTED)
    if len({table.file for table in tables}) == 1:
        names = f"{tables[0].file}: {all_quoted([table.sheet for table in tables])}"
    return InputError(f"{names} could each be the {topic}.", ChooseSheet("Choose one", topic))


def _named(tables: Sequence[Table], name: str) -> Table:
    """By its name, or by its name in any case."""
    exact = (table for table in tables if table.sheet == name != "")
    loose = [table for table in tables if words(table.sheet) == words(name) != ()]
    if found := next(exact, loose[0] if len(loose) == 1 else None):
        return found
    first = tables[0]
    if name in first.unread_sheets:
        raise InputError(
            f"{first.file}: {quoted(name)} is empty or hidden. Fill it in, or show it."
        )
    has = f"It has {all_quoted([t.sheet for t in tables])}" if first.sheet else "It is one table"
    raise InputError(f"{first.file} has no sheet or layer {quoted(name)}. {has}.")
