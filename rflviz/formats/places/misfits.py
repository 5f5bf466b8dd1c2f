"""Tables that are given as places and are something else."""

from rflviz.core.errors import ChooseColumns, InputError
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import mentions, words
from rflviz.formats.messages import all_quoted, only_addresses
from rflviz.formats.places.columns import Guess
from rflviz.formats.tables.roles import POSITION_ROLES
from rflviz.formats.tables.table import Table

_STARTS = terms.ORIGIN - {"i"} | {"pickup", "pick", "departure", "dep", "o", "depart", "home"}
_ENDS = terms.DESTINATION - {"j"} | {"dropoff", "drop", "arrival", "arr", "d", "delivery", "work"}


def refuse_journeys(table: Table, guess: Guess) -> None:
    """A row with a start and an end has two positions, and neither is plainly the place."""
    roles = tuple(role for role in guess.rivals if role in POSITION_ROLES)
    rivals = [column for role in roles for column in guess.rivals[role]]
    said = {word for column in rivals for word in words(column.heading)}
    if said & _STARTS and said & _ENDS:
        raise InputError(
            f"{table.source} looks like a table of journeys, each with a start and an end: "
            f"{all_quoted([column.name for column in rivals])}. A list of places has one position "
            "a row.",
            ChooseColumns("Bring such a list, or choose the end that stands for the place", roles),
        )


def refuse_addresses(table: Table) -> None:
    """For a table in which no positions were found."""
    if found := [c.name for c in table.columns[:100] if mentions(c.heading, terms.ADDRESS)]:
        raise only_addresses(table.source, found)
