"""Guess which of several tables lists the facilities, the clients and the distances."""

import re
from collections.abc import Sequence

from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import is_one_of, mentions
from rflviz.formats.distances.matrix import label_column
from rflviz.formats.distances.pairs import pair_columns
from rflviz.formats.places.columns import guess_columns
from rflviz.formats.tables.roles import Role, Topic
from rflviz.formats.tables.table import Table


def guess_topics(tables: Sequence[Table]) -> dict[Topic, Table]:
    """The tables that seem to have a topic. Others, such as a sheet of notes, are left out."""
    distances = next((table for table in tables if _holds_distances(table)), None)
    topics = {Topic.DISTANCES: distances} if distances else {}
    others = [table for table in tables if table is not distances]
    lists = [t for t in others if _has_positions(t) or (distances and abs(_leaning(t)) >= 2)]
    if len(lists) < 2 and not distances:
        # Unrecognised coordinates must end in a message, and not in a sheet being left out.
        lists = [t for t in others if t in lists or _title_leaning(t)] or others[:1]
    if len(lists) > 1:
        lists.sort(key=lambda table: (-_leaning(table), len(table)))
        return {Topic.FACILITIES: lists[0], Topic.CLIENTS: lists[-1], **topics}
    if lists and distances and abs(leaning := _leaning(lists[0])) >= 2:
        has_roles = Role.KIND in guess_columns(lists[0], Topic.PLACES, {}).columns
        side = Topic.FACILITIES if leaning > 0 else Topic.CLIENTS
        return {Topic.PLACES if has_roles else side: lists[0], **topics}
    return {Topic.PLACES: lists[0], **topics} if lists else topics


def _has_positions(table: Table) -> bool:
    return bool(guess_columns(table, Topic.CLIENTS, {}).position_form)


def _holds_distances(table: Table) -> bool:
    pairs = pair_columns(table, {})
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
    labels = label_column(table, {})
    body = [column for column in table.columns[:50] if column is not labels]
    known = terms.DEMAND | terms.CAPACITY | terms.CODE | terms.MAX_SUPPLY
    filled = [column for column in body if column.sample]
    numeric = (
        bool(filled)
        and all(c.holds_numbers for c in filled)
        and sum(mentions(c.heading, known) for c in body) < 2
    )
    if not table.headed:
        diagonal = (column.cells[i] for i, column in enumerate(body))
        return numeric and 2 < len(body) == min(len(table), 50) and set(diagonal) <= {"0", "0.0"}
    cornered = labels is not None and not labels.heading and not labels.counts_rows
    numbered = len({column.heading.rstrip("0123456789") for column in body}) == 1
    return numeric and (len(body) > 4 or (len(body) > 2 and (cornered or numbered)))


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
