"""A table of distances with one row a pair."""

from collections import Counter
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.core.limits import MAX_CLIENTS, check_size
from rflviz.core.wording import count
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.numerals import distance_unit_in, is_blank, parse_numeral
from rflviz.formats.cells.vocabulary import is_one_of, mentions, words
from rflviz.formats.distances.table import EXTRA_ROLES, Axis, Distances
from rflviz.formats.messages import all_quoted, located, quoted
from rflviz.formats.places.columns import best_columns
from rflviz.formats.places.lists import loose_name, tidy_name
from rflviz.formats.places.notes import unused_notes
from rflviz.formats.tables.quantities import cell_error, read_lengths, refuse_rows
from rflviz.formats.tables.roles import PAIR_ROLES, Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table

_MOST_PAIR_COLUMNS = 40
_ROWS_COMPARED = 20
_TOTAL = frozenset({"total", "tot", "sum", "overall", "gesamt", "totale"})


def pair_columns(table: Table, picks: Picks) -> dict[Role, Column] | None:
    """The facility, client and distance columns, if the table has one row a pair."""
    if any(role in picks and picks[role] is None for role in PAIR_ROLES):
        return None
    found = {role: column for role in PAIR_ROLES if (column := picks.get(role))}
    asked = Role.DISTANCE in found or len(found) > 1
    if len(table.columns) > _MOST_PAIR_COLUMNS and not asked:
        return None
    free = [
        c for c in table.columns if c not in picks.values() and (c.heading or not c.counts_rows)
    ]
    if Role.DISTANCE not in found:
        if not (candidates := _distance_columns(free)):
            return None
        found[Role.DISTANCE] = candidates[0]
        free = [column for column in free if column not in candidates]
    named = _fill_labels(found, free)
    if len(found) < 3:
        return None
    sites, homes = found[Role.FACILITY], found[Role.CLIENT]
    both_text = not (sites.holds_numbers or homes.holds_numbers)
    # A matrix with a column of costs and one of remarks has two columns of text too.
    is_matrix = any(c.holds_numbers for c in free) and len(set(sites.cells)) == len(table)
    return (
        found if asked or named or (both_text and not is_matrix) or _cross(sites, homes) else None
    )


def _distance_columns(columns: list[Column]) -> list[Column]:
    numeric = [column for column in columns if column.holds_numbers]
    found = best_columns(
        numeric,
        lambda c: mentions(c.heading, terms.DISTANCE) and mentions(c.heading, _TOTAL),
        lambda c: is_one_of(c.heading, terms.DISTANCE),
        lambda c: mentions(c.heading, terms.DISTANCE),
        lambda c: mentions(c.heading, terms.TRAVEL) and c.heading != "D",
        lambda c: len(columns) == 3 and c is numeric[-1],
    )
    # Routing tools write each leg of a trip, and then the whole.
    totals = [column for column in numeric if mentions(column.heading, _TOTAL)]
    whole = [c for c in totals if c in found] or [c for c in totals if _is_sum(c, numeric)]
    whole = whole or [column for column in found if _is_sum(column, found)]
    if not whole and len(found) != 1:
        whole = [column for column in totals if is_one_of(column.heading, _TOTAL)]
    return whole or found


def _first_numbers(column: Column) -> Floats:
    numerals = map(parse_numeral, column.cells[:_ROWS_COMPARED])
    return np.array([numeral.value(".") if numeral else np.nan for numeral in numerals])


def _is_sum(total: Column, columns: list[Column]) -> bool:
    """Whether a column adds up two or more of those just before it."""
    legs = [_first_numbers(column) for column in reversed(columns[: columns.index(total)])]
    sums = np.cumsum(legs, axis=0)[1:] if legs else np.empty(0)
    return any(np.allclose(each, _first_numbers(total), 1e-3, equal_nan=True) for each in sums)


def rival_distances(table: Table, columns: dict[Role, Column]) -> list[Column]:
    """The columns that could each be the distance. One trip in two units makes no rivals."""
    ends = (columns[Role.FACILITY], columns[Role.CLIENT])
    first, *others = _distance_columns([c for c in table.columns if c not in ends]) or [ends[0]]
    rivals = []
    for other in others:
        with np.errstate(all="ignore"):
            ratios = _first_numbers(other) / _first_numbers(first)
        ratios = ratios[np.isfinite(ratios)]
        units = {distance_unit_in(words(column.heading)) for column in (first, other)}
        if len(units) < 2 or not np.allclose(ratios, ratios[:1], rtol=0.05):
            rivals.append(other)
    return [first, *rivals] if rivals else []


def _fill_labels(found: dict[Role, Column], free: list[Column]) -> bool:
    """Add the facility and client columns to `found`, and say if their headings name both."""
    axes = terms.LATITUDE | terms.LONGITUDE | terms.X | terms.Y
    free = [c for c in free if not (mentions(c.heading, axes) and c.holds_numbers)]
    amounts = terms.DEMAND | terms.CAPACITY
    free = [c for c in free if not (is_one_of(c.heading, amounts) and c.holds_numbers)]
    # "Customer 1" heads a column of a matrix.
    unnumbered = [c for c in free if not c.heading[-1:].isdecimal()]
    for role, vocabulary in (
        (Role.FACILITY, terms.FACILITY),
        (Role.CLIENT, terms.CLIENT),
        (Role.FACILITY, terms.ORIGIN),
        (Role.CLIENT, terms.DESTINATION),
        (Role.FACILITY, terms.OUTLET),
    ):
        for column in unnumbered:
            if mentions(column.heading, vocabulary) and column not in found.values():
                found.setdefault(role, column)
    named = len(found) == 3
    for column in sorted(
        free, key=lambda c: c.holds_numbers and not mentions(c.heading, terms.LABEL)
    ):
        if column not in found.values() and len(found) < 3:
            found[Role.CLIENT if Role.FACILITY in found else Role.FACILITY] = column
    return named


def _cross(first: Column, second: Column) -> bool:
    """Whether two columns run through pairs: their labels repeat, and their pairs hardly do."""
    a, b = first.cells[: 2 * MAX_CLIENTS], second.cells[: 2 * MAX_CLIENTS]
    pairs = len(set(zip(a, b, strict=True)))
    full = 2.5 * pairs >= len(set(a)) * len(set(b))
    return full and max(len(set(a)), len(set(b))) < 0.9 * len(a) <= pairs


def read_pairs(
    table: Table, columns: dict[Role, Column], picks: Picks, notes: list[str]
) -> Distances:
    extras = {role: column for role in EXTRA_ROLES if (column := picks.get(role))}
    if not picks.get(Role.DISTANCE) and (rivals := rival_distances(table, columns)):
        cause = (
            f"{table.source}: {all_quoted([c.name for c in rivals])} could each be the distance."
        )
        raise InputError(cause, ChooseColumns("Choose one", (Role.DISTANCE,)))
    sites, homes, lengths = (columns[role] for role in PAIR_ROLES)
    notes.append(
        f"{table.source} has one row a pair: {quoted(sites.name)} is the facility, "
        f"{quoted(homes.name)} the client and {quoted(lengths.name)} the distance."
    )
    notes += unused_notes(table, [*columns.values(), *extras.values()], Topic.DISTANCES)
    table = _only_pairs(table, sites, homes, lengths, notes)
    sites, homes, lengths = (table.column(columns[role].name) for role in PAIR_ROLES)
    sites, homes = _spelt_alike(table, sites, homes, notes)
    check_pair_size(table, sites, homes)
    (facilities, i), (clients, j) = _axis(table, sites), _axis(table, homes)
    amounts = read_lengths(table, lengths, notes)
    given = ~np.isnan(amounts.values)
    values = np.full((len(facilities.labels), len(clients.labels)), np.nan)
    np.fmin.at(values, (i, j), amounts.values)
    remedy = "Another row gives this pair a shorter distance. Keep one of the two."
    refuse_rows(table, lengths, given & (values[i, j] != amounts.values), remedy)
    unit = amounts.unit or distance_unit_in(words(lengths.heading))
    names = {role: column.name for role, column in extras.items()}
    return Distances(table, facilities, clients, values, unit, names)


def check_pair_size(table: Table, sites: Column, homes: Column) -> None:
    """From and to may yet be turned round, so the fewer names count as the facilities."""
    with located(table.source):
        check_size(*sorted((len(set(sites.cells)), len(set(homes.cells)))))


def _only_pairs(
    table: Table, sites: Column, homes: Column, lengths: Column, notes: list[str]
) -> Table:
    """The table without totals, footnotes and repeats of the header."""
    if all(sites.cells) and all(homes.cells) and lengths.name not in lengths.cells:
        return table
    kept = []
    for row, cells in enumerate(zip(sites.cells, homes.cells, lengths.cells, strict=True)):
        site, home, length = cells
        if site and home:
            kept += [row] * (length != lengths.name)
        elif (site or home) and not (is_blank(length) or is_one_of(site or home, terms.TOTAL)):
            raise cell_error(table, homes if site else sites, row, "Name the place.")
    if not kept:
        raise InputError(f"{table.source}: no row names both a facility and a client.")
    notes.append(
        f"{table.source}: skipped, as naming no pair: {count(len(table) - len(kept), 'row')}."
    )
    return table.take(kept)


def _spelt_alike(
    table: Table, sites: Column, homes: Column, notes: list[str]
) -> tuple[Column, Column]:
    """One spelling for each place, or a slip would pass for a place with few routes."""
    uses = Counter(sites.cells) + Counter(homes.cells)
    has_gaps = len(table) < len(set(sites.cells)) * len(set(homes.cells))
    if not has_gaps or len(uses) > 3 * MAX_CLIENTS:
        return sites, homes
    usual: dict[str, str] = {}
    mended = {
        name: usual.setdefault(loose_name(name).rstrip("."), name)
        for name, _ in uses.most_common()
        if len(name) > 2 and not parse_numeral(name)  # facility A is not client a
    }
    slips = [name for name in mended if mended[name] != name]
    if not slips:
        return sites, homes
    a, b = ([mended.get(cell, cell) for cell in column.cells] for column in (sites, homes))
    if len(set(zip(a, b, strict=True))) < len(set(zip(sites.cells, homes.cells, strict=True))):
        return sites, homes
    notes.append(
        f"{table.source}: names that differ only in spelling are taken as one place, "
        f"as {quoted(slips[0])} and {quoted(mended[slips[0]])}."
    )
    return replace(sites, cells=a), replace(homes, cells=b)


def _axis(table: Table, column: Column) -> tuple[Axis, Ints]:
    labels = {cell: tidy_name(cell) or "?" for cell in dict.fromkeys(column.cells)}
    index = {label: i for i, label in enumerate(dict.fromkeys(labels.values()))}
    by_cell = {cell: index[label] for cell, label in labels.items()}
    codes = np.fromiter(map(by_cell.__getitem__, column.cells), np.intp, len(table))
    firsts = np.unique(codes, return_index=True)[1].tolist()
    return Axis(list(index), rows=table.take(firsts)), codes
