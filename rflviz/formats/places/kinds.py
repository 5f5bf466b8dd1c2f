"""The column that says which rows are facilities and which are clients."""

from enum import Flag, auto

from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import is_one_of, mentions, words
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.quantities import cell_error
from rflviz.formats.tables.roles import Topic
from rflviz.formats.tables.table import Column, Table

_YES, _NO = frozenset({"1", "true", "yes", "y", "x"}), frozenset({"0", "false", "no", "n", ""})
_MOST_LABELS = 12


class Kind(Flag):
    FACILITY = auto()
    CLIENT = auto()
    BOTH = FACILITY | CLIENT


def tells_kinds(column: Column, topic: Topic) -> bool:
    """Whether the column plainly sorts the rows into facilities and clients."""
    labels = set(column.cells[:20_000])
    if not 1 < len(labels) <= _MOST_LABELS:
        return False
    numbered = any(label[-1:].isdecimal() for label in labels)
    if numbered or is_one_of(column.heading, terms.NAME | terms.CODE):
        return _is_flag(column, labels) and topic is Topic.PLACES
    stated = {_stated_kind(label, column) for label in labels}
    headed = mentions(column.heading, terms.ROLE)
    if {Kind.FACILITY, Kind.CLIENT} <= stated or (Kind.BOTH in stated and None not in stated):
        return headed or (None not in stated and max(map(len, labels)) > 1)
    if topic is not Topic.PLACES:
        return False
    # One side may go by any word, as in "depot" and "school", but "consumer" and "business" are
    # only sorts of client.
    outlets = any(mentions(label, terms.OUTLET) for label in labels)
    one_sided = stated == {Kind.FACILITY, None} or (outlets and stated == {Kind.CLIENT, None})
    of_one_side = mentions(column.heading, terms.FACILITY | terms.CLIENT | terms.OUTLET)
    return _is_flag(column, labels) or (
        headed and len(labels) <= 3 and one_sided and not of_one_side
    )


def read_kinds(table: Table, column: Column, notes: list[str]) -> list[Kind]:
    labels = list(dict.fromkeys(column.cells))
    kinds = {label: _stated_kind(label, column) for label in labels}
    if all(label.lower() in _YES | _NO for label in labels):
        yes = Kind.CLIENT if mentions(column.heading, terms.CLIENT) else Kind.FACILITY
        kinds = {label: yes if label.lower() in _YES else ~yes for label in labels}
    unknown = [label for label, kind in kinds.items() if kind is None]
    stated = {kind for kind in kinds.values() if kind in (Kind.FACILITY, Kind.CLIENT)}
    if not stated and len(labels) == 2 and any(mentions(u, terms.OUTLET) for u in unknown):
        stated = {Kind.FACILITY}
        kinds |= {u: Kind.FACILITY for u in unknown if mentions(u, terms.OUTLET)}
    if unknown and len(stated) != 1:
        remedy = 'Write "facility", "client" or "both".'
        raise cell_error(table, column, column.cells.index(unknown[0]), remedy)
    settled = {label: kind or ~next(iter(stated)) for label, kind in kinds.items()}
    if any(label.lower() not in ("facility", "client", "both") for label in labels):
        sites, homes = (
            all_quoted([label for label in labels if kind in settled[label]]) or "nothing"
            for kind in (Kind.FACILITY, Kind.CLIENT)
        )
        notes.append(
            f"{table.source}: in {quoted(column.name)}, {sites} marks a facility, "
            f"and {homes} a client."
        )
    return [settled[cell] for cell in column.cells]


def _stated_kind(label: str, column: Column) -> Kind | None:
    if {cell.lower() for cell in column.sample} <= {"f", "c", "both"}:
        label = {"f": "facility", "c": "client"}.get(label.lower(), label)
    if words(label) == ("both",):
        return Kind.BOTH
    if mentions(label, terms.CLIENT):  # first, since a "customer site" is a client
        return Kind.CLIENT
    return Kind.FACILITY if mentions(label, terms.FACILITY) else None


def _is_flag(column: Column, labels: set[str]) -> bool:
    """As in a column is_depot of true and false."""
    subject = "".join(words(column.heading)).removeprefix("is")
    return subject in (terms.FACILITY | terms.CLIENT) - terms.DEMAND - terms.CAPACITY and all(
        label.lower() in _YES | _NO for label in labels
    )
