"""Guess which of several tables lists the facilities, the clients and the distances."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import is_one_of, mentions, words
from rflviz.formats.distances.matrix import label_column
from rflviz.formats.distances.misfits import lists_roads
from rflviz.formats.distances.pairs import pair_columns
from rflviz.formats.places.columns import guess_columns
from rflviz.formats.tables.roles import Role, Topic
from rflviz.formats.tables.table import Table

_SIDES = (Topic.FACILITIES, Topic.CLIENTS)
_ROADS = frozenset({"road", "roads", "streets"})
_UNTITLED = frozenset(
    {"sheet", "table", "list", "layer", "data", "untitled", "feuil", "feuille", "tabelle", "hoja"}
    | {"foglio", "planilha", "blad", "ark", "arkusz", "лист", "工作表"}
)
_NOT_A_CLIENT = terms.DEMAND | terms.CAPACITY | terms.CODE | terms.MAX_SUPPLY


@dataclass
class Sorting:
    """The tables that have a topic, and the topics that several tables fit equally.

    `lacking` names an empty sheet that should have held the other list.
    """

    topics: dict[Topic, Table]
    ties: dict[Topic, list[Table]] = field(default_factory=dict)
    lacking: str = ""

    def settle(self, topic: Topic, best: list[Table]) -> None:
        if len(best) > 1:
            self.ties[topic] = best
        elif best:
            self.topics[topic] = best[0]


def sort_out(tables: Sequence[Table], chosen: Mapping[Topic, Table]) -> Sorting:
    """Add to the `chosen` tables. Those with no topic, such as a sheet of notes, are left out."""
    sorting = Sorting(dict(chosen))
    free = [table for table in tables if table not in chosen.values()]
    trips = [table for table in free if _holds_distances(table)]
    if not chosen.keys() & {Topic.DISTANCES, Topic.ROADS}:
        roads = [table for table in trips if _is_named_as_roads(table)]
        if len(roads) < len(trips):
            sorting.settle(Topic.DISTANCES, [table for table in trips if table not in roads])
        else:
            sorting.settle(Topic.ROADS, roads)
    measured = bool(trips or chosen.keys() & {Topic.DISTANCES, Topic.ROADS})
    others = [table for table in free if table not in trips]
    lists = [t for t in others if _has_positions(t) or (measured and abs(_leaning(t)) >= 2)]
    wanted = [side for side in _SIDES if side not in chosen]
    if len(lists) < len(wanted) and not measured:
        # Unrecognised coordinates must end in a message, and not in a sheet being left out.
        lists = [t for t in others if t in lists or _title_leaning(t)] or others[:1]
    if Topic.PLACES in chosen or not (wanted and lists):
        return sorting
    if len(wanted) == 1:
        given = next(chosen[side] for side in _SIDES if side in chosen)
        lists = [table for table in lists if not _are_alike(table, given)]
        sorting.settle(wanted[0], _fittest(wanted[0], lists) if lists else [])
    elif len(lists) > 1:
        _sort_sides(sorting, lists)
    else:
        _sort_one_list(sorting, lists[0], measured)
    return sorting


def best_for(topic: Topic, tables: Sequence[Table]) -> list[Table]:
    """The table that best fits a topic, or all those that fit it equally."""
    if len(tables) == 1:
        return list(tables)
    trips = [table for table in tables if _holds_distances(table)]
    if topic is Topic.ROADS:
        return [t for t in tables if _is_named_as_roads(t)] or trips or list(tables)
    if topic is Topic.DISTANCES:
        return [t for t in trips if not _is_named_as_roads(t)] or trips or list(tables)
    others = [table for table in tables if table not in trips] or list(tables)
    return _fittest(topic, [t for t in others if _has_positions(t) or _title_leaning(t)] or others)


def _sort_sides(sorting: Sorting, lists: list[Table]) -> None:
    if all(_are_alike(lists[0], table) for table in lists[1:]):
        sorting.settle(Topic.PLACES, lists)
    elif len(lists) == 2:
        lists.sort(key=lambda table: (-_leaning(table), len(table)))
        sorting.topics |= dict(zip(_SIDES, lists, strict=True))
    else:
        sites = _fittest(Topic.FACILITIES, lists)
        sorting.settle(Topic.FACILITIES, sites)
        rest = [table for table in lists if table not in sites] or lists
        sorting.settle(Topic.CLIENTS, _fittest(Topic.CLIENTS, rest))


def _sort_one_list(sorting: Sorting, table: Table, measured: bool) -> None:
    has_roles = Role.KIND in guess_columns(table, Topic.PLACES, {}).columns
    lists = terms.FACILITY | terms.CLIENT | terms.OUTLET
    lacking = [
        title
        for title in table.unread_sheets
        if mentions(title, lists) and _title_words(title) != _title_words(table.sheet)
    ]
    if measured and not has_roles and abs(leaning := _leaning(table)) >= 2:
        sorting.topics[Topic.FACILITIES if leaning > 0 else Topic.CLIENTS] = table
    elif lacking and not (has_roles or measured):
        sorting.ties[Topic.PLACES], sorting.lacking = [table], lacking[0]
    else:
        sorting.topics[Topic.PLACES] = table


def _fittest(side: Topic, lists: list[Table]) -> list[Table]:
    sign = 1 if side is Topic.FACILITIES else -1
    best = max(lists, key=lambda table: sign * _leaning(table))
    return [t for t in lists if _leaning(t) == _leaning(best) or _are_alike(t, best)]


def _are_alike(first: Table, second: Table) -> bool:
    """Whether two sheets' names say one thing, as do Plants and Depots, or Shops 1 and Shops 2."""
    if not (first.sheet and second.sheet and first.file == second.file):
        return False
    if _title_leaning(first) or _title_leaning(second):
        return _title_leaning(first) == _title_leaning(second)
    said = _title_words(first.sheet)
    priced = {_leaning(table) > 0 for table in (first, second)}
    return said == _title_words(second.sheet) and not said & _UNTITLED and len(priced) == 1


def _title_words(title: str) -> set[str]:
    return {word for word in words(title) if not word.isdecimal()}


def _is_named_as_roads(table: Table) -> bool:
    """A full table of distances by road is often called Roads too."""
    if not mentions(table.title, _ROADS):
        return False
    pairs = pair_columns(table, {})
    if pairs and mentions(pairs[Role.FACILITY].heading, terms.ROAD_END):
        starts, ends = (set(pairs[end].cells) for end in (Role.FACILITY, Role.CLIENT))
        return 2 * len(table) < len(starts) * len(ends) or lists_roads(table, pairs)
    return lists_roads(table, pairs)


def _has_positions(table: Table) -> bool:
    return bool(guess_columns(table, Topic.CLIENTS, {}).position_form)


def _holds_distances(table: Table) -> bool:
    pairs = pair_columns(table, {})
    if lists_roads(table, pairs) or _is_named_as_roads(table):
        return True
    if pairs and _repeats(pairs[Role.FACILITY].cells) and _repeats(pairs[Role.CLIENT].cells):
        named = mentions(pairs[Role.DISTANCE].heading, terms.DISTANCE)
        ends = terms.CLIENT | terms.DESTINATION
        if not _has_positions(table) or (named and mentions(pairs[Role.CLIENT].heading, ends)):
            return True
    if _has_positions(table) and not _is_square(table):
        return False
    if mentions(table.title, terms.MATRIX) or _is_square(table):
        return True
    if pairs:
        return mentions(pairs[Role.DISTANCE].heading, terms.DISTANCE)
    return _is_matrix(table)


def _is_matrix(table: Table) -> bool:
    labels = label_column(table, {})
    body = [column for column in table.columns[:50] if column is not labels]
    filled = [column for column in body if column.sample]
    numeric = (
        bool(filled)
        and all(c.holds_numbers for c in filled)
        and sum(mentions(c.heading, _NOT_A_CLIENT) for c in body) < 2
    )
    if not table.headed:
        diagonal = (column.cells[i] for i, column in enumerate(body))
        return numeric and 2 < len(body) == min(len(table), 50) and set(diagonal) <= {"0", "0.0"}
    cornered = labels is not None and not labels.heading and not labels.counts_rows
    numbered = len({column.heading.rstrip("0123456789") for column in body}) == 1
    if len(body) > 4 or (len(body) > 2 and (cornered or numbered)):
        return numeric
    # A small one must say so in its corner, and hold nothing that could be a position.
    ends = terms.FACILITY | terms.CLIENT | terms.ORIGIN | terms.MATRIX
    headed = labels is not None and (cornered or mentions(labels.heading, ends))
    clients = [c for c in body if not mentions(c.heading, _NOT_A_CLIENT | terms.COST | terms.STOCK)]
    signed = any(cell.startswith("-") for column in clients for cell in column.sample)
    return numeric and headed and not signed and len(clients) > (1 if cornered or numbered else 2)


def _repeats(cells: Sequence[str]) -> bool:
    return len(set(cells[:20_000])) < len(cells[:20_000])


def _is_square(table: Table) -> bool:
    first, *rest = table.columns
    return len(rest) > 1 and list(first.cells[: len(rest) + 1]) == [c.heading for c in rest]


def _title_leaning(table: Table) -> int:
    title = re.sub(r"\.\w+$", "", table.title)
    return mentions(title, terms.FACILITY) - mentions(title, terms.CLIENT)


def _leaning(table: Table) -> int:
    """Above 0 for a list of facilities, and below 0 for a list of clients."""
    headings = [column.heading for column in table.columns[:60]]
    sites = terms.FACILITY | terms.COST | terms.MAX_SUPPLY | terms.CAPACITY
    return (
        4 * _title_leaning(table)
        + 2 * any(mentions(heading, sites) for heading in headings)
        - 2 * any(mentions(heading, terms.CLIENT) for heading in headings)
        - any(is_one_of(heading, terms.DEMAND) for heading in headings)
    )
