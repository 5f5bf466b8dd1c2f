"""Guess what each column of a list of places means, from its heading and its cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto

from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.numerals import is_blank, parse_numeral
from rflviz.formats.cells.vocabulary import is_one_of, mentions, words
from rflviz.formats.places.costs import chosen_model, is_site_cost, suited
from rflviz.formats.places.kinds import tells_kinds
from rflviz.formats.tables.roles import POSITION_FORMS, POSITION_ROLES, ROLES, Picks, Role, Topic
from rflviz.formats.tables.table import Column, Table

_AXES = {
    Role.LATITUDE: (terms.LATITUDE, terms.LONGITUDE),
    Role.LONGITUDE: (terms.LONGITUDE, terms.LATITUDE),
    Role.X: (terms.X, terms.Y),
    Role.Y: (terms.Y, terms.X),
}
_PRICE = frozenset({"price", "rent", "prix", "preis", "precio"})
_ANGLE = re.compile(r"-?\d{1,3}([.,]\d\d+|°.*)")
_UNITS = re.compile(r"\d+([\s.,']\d{3})*([.,]0+)?")
_IN_A_SERIES = re.compile(r"[xyXY][ _]?\d+")  # x1, x2, x3, … label a matrix
_COMPASS = re.compile(r"(?:deg(?:rees)? )?(?:(north|south|n|s)|(east|west|e|w))(?: deg(?:rees)?)?")
_MOST_COLUMNS_JUDGED = 500
_RANKS_LOST_BY_REPEATING = 7.5  # a name that mostly repeats comes between NUMBER and ANY_TEXT


class _Rank(IntEnum):
    """How well a column names the places, best first."""

    NAME = auto()
    NAME_OF_A_THING = auto()
    SITE_OR_CLIENT = auto()
    WRITTEN_ID = auto()
    TOWN = auto()
    OTHER_NAME = auto()
    CODE = auto()
    NUMBER = auto()
    ANY_TEXT = auto()
    ROW_NUMBER = auto()


@dataclass(frozen=True)
class Guess:
    """The column in each role. `rivals` holds the roles that several columns fit equally."""

    columns: dict[Role, Column]
    rivals: dict[Role, list[Column]] = field(default_factory=dict)

    @property
    def position_form(self) -> tuple[Role, ...]:
        """The roles that give the position, or none."""
        present = self.columns.keys() | self.rivals.keys()
        return next((form for form in POSITION_FORMS if present.intersection(form)), ())


def guess_columns(table: Table, topic: Topic, picks: Picks, model: str | None = None) -> Guess:
    """Fill the roles that the user has not chosen. A count is never guessed."""
    found = {role: [column] for role, column in picks.items() if column}

    def free() -> list[Column]:
        taken = [columns[0] for columns in found.values() if len(columns) == 1]
        return [column for column in table.columns[:_MOST_COLUMNS_JUDGED] if column not in taken]

    found |= _positions(table, free(), picks)
    finders: dict[Role, Callable[[Sequence[Column]], list[Column]]] = {
        Role.KIND: lambda columns: [c for c in columns if tells_kinds(c, topic)][:1],
        Role.COST: lambda columns: _costs(
            suited(columns, chosen_model(model)), mixed=bool(found.get(Role.KIND))
        ),
        Role.MAX_SUPPLY: lambda cs: [c for c in cs if is_one_of(c.heading, terms.MAX_SUPPLY)],
        Role.STOCK: stock_columns,
        Role.ID: _names,
    }
    for role, finder in finders.items():
        if role in ROLES[topic] and role not in picks:
            found[role] = finder(free())
    return Guess(
        {role: columns[0] for role, columns in found.items() if len(columns) == 1},
        {role: columns for role, columns in found.items() if len(columns) > 1},
    )


def best_columns(columns: Sequence[Column], *tests: Callable[[Column], bool]) -> list[Column]:
    """The columns that pass the first test that any passes. Copies of a column count once."""
    for test in tests:
        if passed := [column for column in columns if test(column)]:
            return passed[:1] + [column for column in passed[1:] if column.cells != passed[0].cells]
    return []


def _positions(table: Table, free: list[Column], picks: Picks) -> dict[Role, list[Column]]:
    for form in POSITION_FORMS:
        if any(picks.get(role) for role in form):
            return {role: _axis(free, role) for role in form if role not in picks}
    if table.shape_column and Role.POINT not in picks:
        return {Role.POINT: [table.column(table.shape_column)]}
    open_roles = [role for role in POSITION_ROLES if role not in picks]
    axes = {role: _axis(free, role) if role in open_roles else [] for role in _AXES}
    degrees, plane = ({role: axes[role] for role in form} for form in POSITION_FORMS[:2])
    points = {Role.POINT: _points(free) if Role.POINT in open_roles else []}
    for candidate in (degrees, points, plane, _by_compass(free, open_roles)):
        if all(candidate.values()):
            return candidate
    if not table.headed and Role.X in open_roles:
        return _unnamed_axes(free)
    # Half a pair, or a pair of empty columns, is kept so that the message can say what is wrong.
    return {
        role: [c for c in free if is_one_of(c.heading, _AXES[role][0])][:1]
        for role in degrees
        if role in open_roles
    }


def _axis(columns: Sequence[Column], role: Role) -> list[Column]:
    own, other = _AXES[role]
    fitting = [c for c in columns if not mentions(c.heading, other) and any(c.cells)]
    short = role in (Role.X, Role.Y)
    if (
        short
        and sum(
            bool(_IN_A_SERIES.fullmatch(c.heading)) for c in fitting if mentions(c.heading, own)
        )
        > 2
    ):
        fitting = [c for c in fitting if not _IN_A_SERIES.fullmatch(c.heading)]
    if short and any(words(c.heading) in (("south",), ("west",)) for c in columns):
        return []  # North and East are places here
    return best_columns(
        fitting,
        lambda c: is_one_of(c.heading, own) and c.holds_angles,
        lambda c: mentions(c.heading, own) and c.holds_numbers,
        lambda c: mentions(c.heading, own) and c.holds_angles,
        lambda c: is_one_of(c.heading, own),
        # Headings run together, as in STORELAT.
        lambda c: not short and c.holds_numbers and c.heading.lower().endswith(tuple(own)),
    )


def _by_compass(columns: Sequence[Column], roles: list[Role]) -> dict[Role, list[Column]]:
    """Degrees under headings such as North and West. With more of those, they are places."""
    found: dict[Role, list[Column]] = {Role.LATITUDE: [], Role.LONGITUDE: []}
    for column in columns:
        if side := _COMPASS.fullmatch(" ".join(words(column.heading))):
            found[Role.LATITUDE if side[1] else Role.LONGITUDE].append(column)
    plain = all(
        role in roles and len(each) == 1 and any(_ANGLE.fullmatch(c) for c in each[0].sample)
        for role, each in found.items()
    )
    return found if plain else {Role.LATITUDE: []}


def _points(columns: Sequence[Column]) -> list[Column]:
    fitting = [column for column in columns if column.holds_points]
    named = terms.POINT | terms.LATITUDE | terms.X
    return best_columns(
        fitting,
        lambda c: c.sample[0].upper().startswith("POINT") and is_one_of(c.heading, terms.POINT),
        lambda c: mentions(c.heading, named) and not _is_shape(c.sample[0]),
        lambda c: mentions(c.heading, named),
        # Dates, ranges and phone numbers are pairs too, but have no decimals.
        lambda c: c.sample[0].count(".") > 1 or "(" in c.sample[0][1:],
    )


def _is_shape(cell: str) -> bool:
    return cell.upper().startswith(("{", "MULTI", "POLYGON", "LINESTRING"))


def _unnamed_axes(columns: Sequence[Column]) -> dict[Role, list[Column]]:
    numeric = [column for column in columns if column.holds_numbers]
    if len(numeric) > 2 and numeric[0] is columns[0] and _looks_like_ids(numeric[0]):
        del numeric[0]
    if len(numeric) > 2 and not all(column.holds_numbers for column in columns):
        numeric = list(filter(_is_precise, numeric))
    return {Role.X: numeric[:1], Role.Y: numeric[1:2]} if len(numeric) == 2 else {}


def _looks_like_ids(column: Column) -> bool:
    return column.counts_rows or _is_padded(column)


def _is_padded(column: Column) -> bool:
    return all(map(str.isdecimal, column.sample)) and any(
        cell.startswith("0") and cell != "0" for cell in column.sample
    )


def _is_precise(column: Column) -> bool:
    return 2 * sum(len(cell.partition(".")[2]) > 3 for cell in column.sample) > len(column.sample)


def _costs(columns: Sequence[Column], mixed: bool) -> list[Column]:
    # A price with gaps is more likely something else about the place, unless clients leave them.
    filled = [
        c
        for c in columns
        if c.sample and (mixed or all(c.cells) or not mentions(c.heading, _PRICE))
    ]
    return best_columns(
        filled,
        lambda c: is_one_of(c.heading, terms.UNIT_COST),
        lambda c: is_one_of(c.heading, terms.COST) and any(map(parse_numeral, c.sample)),
        is_site_cost,
    )


def stock_columns(columns: Sequence[Column]) -> list[Column]:
    """The first column that plainly says stock, unless it holds something else than units."""
    named = [c for c in columns if is_one_of(c.heading, terms.STOCK) and c.holds_numbers]
    return [c for c in named if all(is_blank(x) or _UNITS.fullmatch(x) for x in c.cells)][:1]


def _names(columns: Sequence[Column]) -> list[Column]:
    """The column that best names the places: one that tells them apart, then by its heading."""
    ranked = [(rank, column) for column in columns if (rank := _name_rank(column)) is not None]
    return [min(ranked, key=lambda entry: entry[0])[1]] if ranked else []


def _name_rank(column: Column) -> float | None:
    if not any(column.cells) or column.holds_points:
        return None
    heading, things = column.heading, terms.FACILITY | terms.CLIENT | terms.OUTLET | terms.PLACE
    text, is_id = not column.holds_numbers, words(heading) == ("id",)
    named = mentions(heading, terms.NAME) or heading.lower().endswith("name")
    coded = mentions(heading, terms.CODE)
    fits = {
        _Rank.NAME: is_one_of(heading, terms.NAME),
        _Rank.NAME_OF_A_THING: named and (mentions(heading, things) or len(words(heading)) == 1),
        _Rank.SITE_OR_CLIENT: is_one_of(heading, things - terms.PLACE) and text,
        _Rank.WRITTEN_ID: is_id and (text or _is_padded(column)),
        _Rank.TOWN: is_one_of(heading, things) and text,
        _Rank.OTHER_NAME: named,
        _Rank.CODE: coded and not column.counts_rows,
        _Rank.NUMBER: is_id or is_one_of(heading, things - terms.DEMAND - terms.CAPACITY),
        _Rank.ANY_TEXT: text and not column.holds_angles,
        _Rank.ROW_NUMBER: coded or (not heading and _looks_like_ids(column)),
    }
    rank, head = next((rank for rank in _Rank if fits[rank]), None), column.cells[:1000]
    if rank and rank > _Rank.NAME_OF_A_THING:
        mostly_empty = 2 * sum(map(bool, column.cells)) <= len(column.cells)
        if mostly_empty or (rank is _Rank.ANY_TEXT and mentions(heading, terms.REMARK)):
            return None
    repetitive = 2 * len(set(head) - {""}) <= len(head)
    return rank + _RANKS_LOST_BY_REPEATING if rank and repetitive else rank
