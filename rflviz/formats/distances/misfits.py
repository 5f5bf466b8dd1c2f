"""Tables that are given as distances and are something else: roads, results or points."""

from itertools import pairwise

from rflviz.core.errors import ChooseColumns, InputError, SetOption
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import is_one_of, mentions
from rflviz.formats.distances.pairs import check_pair_size
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.places.columns import guess_columns
from rflviz.formats.tables.roles import PAIR_ROLES, Role, Topic
from rflviz.formats.tables.table import Column, Table

Pairs = dict[Role, Column] | None

_WANTED = "Distances are a matrix, or one row for each pair of a facility and a client."
_UNLABELLED = " If it is a matrix, put names over its columns."
_INSIST = ChooseColumns("If these are such pairs, choose their columns", PAIR_ROLES)
_MOST_ROAD_COLUMNS = 20
_FEWEST_ROWS = 3  # to see a pattern in
_MOST_JOINED = 0.7  # roads join fewer than this share of the pairs that they could
_MOST_ROWS_JUDGED = 300_000


def refuse_misfit(table: Table, pairs: Pairs) -> None:
    """`pairs` holds the columns that were guessed, if the table seems to have one row a pair."""
    if lists_roads(table, pairs):
        raise InputError(
            f"{table.source} looks like a list of roads: each row joins two neighbours, and "
            "longer trips are not listed." + ("" if table.headed else _UNLABELLED),
            SetOption("To travel by the shortest paths, give it as roads", "roads"),
            ChooseColumns("if only these trips are possible, choose their columns", PAIR_ROLES),
        )
    if seems := _as_points(table, pairs) or _as_results(table, pairs):
        if pairs and mentions(pairs[Role.CLIENT].heading, terms.PAIR_END):
            # Choosing its columns would not help, so the limit is the cause to name.
            check_pair_size(table, pairs[Role.FACILITY], pairs[Role.CLIENT])
        remedies = [_INSIST] if pairs else []
        raise InputError(
            f"{table.source} looks like {seems}. {_WANTED}" + ("" if table.headed else _UNLABELLED),
            *remedies,
        )


def lists_roads(table: Table, pairs: Pairs) -> bool:
    if len(table.columns) > _MOST_ROAD_COLUMNS or len(table) < _FEWEST_ROWS:
        return False
    if pairs:
        first, second = pairs[Role.FACILITY], pairs[Role.CLIENT]
        if mentions(first.heading, terms.FACILITY) or mentions(second.heading, terms.CLIENT):
            return False
        if _form_a_network(first, second, by_number=False):
            return True
    return any(
        _form_a_network(first, second, by_number=not table.headed)
        for first, second in pairwise(table.columns[:4])
        if (not table.headed and first is table.columns[0] and len(table.columns) <= 4)
        or all(mentions(end.heading, terms.ROAD_END) for end in (first, second))
    )


def _form_a_network(first: Column, second: Column, by_number: bool) -> bool:
    """Whether both columns draw on one set of names, and join few of its pairs.

    With no headings to go by, numbers must also run through 1, 2, 3, …, as distances do not.
    """
    # OR-Library's networks start with their numbers of junctions and of roads.
    counts = (
        len({*first.cells[1:_MOST_ROWS_JUDGED], *second.cells[1:_MOST_ROWS_JUDGED]}),
        len(first.cells) - 1,
    )
    counted = by_number and (first.cells[0], second.cells[0]) == tuple(map(str, counts))
    rows = slice(counted, _MOST_ROWS_JUDGED)
    starts, ends = set(first.cells[rows]), set(second.cells[rows])
    shared, names = len(starts & ends), starts | ends
    if 3 * shared < min(len(starts), len(ends)):
        return False
    joined = set(map(frozenset, zip(first.cells[rows], second.cells[rows], strict=True)))
    # A table of distances often says that a place is 0 from itself. A road seldom loops.
    loops = sum(len(pair) == 1 for pair in joined)
    if 10 * loops > shared:
        return False
    if by_number and first.holds_numbers:
        serial = any(names == {str(i + low) for i in range(len(names))} for low in (0, 1))
        if not (counted or (serial and not loops and len(joined) >= max(4, len(names) - 1))):
            return False
    possible = len(starts) * len(ends) - shared * (shared + 1) / 2
    return len(joined) < _MOST_JOINED * possible


def _as_points(table: Table, pairs: Pairs) -> str:
    if pairs and any(_repeats(pairs[end]) for end in PAIR_ROLES[:2]):
        return ""
    if not table.headed:
        numbered = len(table.columns) == 3 and len(table) > 3 and table.columns[0].counts_rows
        return "a list of points, each with its number, x and y" if numbered else ""
    guess = guess_columns(table, Topic.CLIENTS, {})
    axes = [guess.columns[role] for role in guess.position_form if role in guess.columns]
    labels = set(table.columns[0].cells)
    # X and Y may well be two of a matrix's clients, beside W and Z.
    lettered = sum(len(c.heading) == 1 for c in table.columns) > 2 + (table.columns[0].name == "i")
    if axes and len(axes) == len(guess.position_form) and not lettered:
        if not labels.issuperset(axis.heading for axis in axes):
            return f"a list of places, with positions in {all_quoted([c.name for c in axes])}"
    elif pairs and len(table) > _FEWEST_ROWS:
        return f"a list of places, since no name in {quoted(pairs[Role.FACILITY].name)} comes twice"
    return ""


def _as_results(table: Table, pairs: Pairs) -> str:
    columns = table.columns[:60]
    measures = [c.name for c in columns if mentions(c.heading, terms.RESULT)]
    if not pairs:
        many = len(measures) > 1 and 4 * len(measures) >= len(columns)
        return f"a table of results, with {all_quoted(measures)}" if many else ""
    sites, homes, lengths = (pairs[role] for role in PAIR_ROLES)
    if not mentions(lengths.heading, terms.DISTANCE):
        ends = any(mentions(end.heading, terms.RESULT) for end in (sites, homes))
        if ends or (len(measures) > 1 and not mentions(homes.heading, terms.PAIR_END)):
            return f"a table of results, with {all_quoted(measures)}"
        if mentions(lengths.heading, terms.RESULT - terms.TRAVEL) or is_one_of(
            lengths.heading, terms.FLOW
        ):
            return f"a table of results, since {quoted(lengths.name)} is no distance"
    if len(table) > _FEWEST_ROWS and len(set(sites.cells)) > 1 and not _repeats(homes):
        return f"a table of results, which gives each {quoted(homes.name)} just one facility"
    return ""


def _repeats(column: Column) -> bool:
    return len(set(column.cells)) < len(column.cells)
