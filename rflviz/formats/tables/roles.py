"""What a table can list, what a column can mean, and the user's choices of both."""

from collections.abc import Mapping
from enum import StrEnum

from rflviz.core.errors import InputError
from rflviz.core.wording import listed
from rflviz.formats.cells.vocabulary import words
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.tables.table import Column, Table


class Topic(StrEnum):
    FACILITIES = "facilities"
    CLIENTS = "clients"
    PLACES = "places"  # both in one table
    DISTANCES = "distances"
    ROADS = "roads"


class Role(StrEnum):
    ID = "id"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    SOUTH = "south"  # a latitude that counts south as positive
    WEST = "west"  # a longitude that counts west as positive
    X = "x"
    Y = "y"
    POINT = "point"  # both coordinates in one cell
    LON_LAT = "lon_lat"  # the same, with the longitude first
    COST = "cost"
    MAX_SUPPLY = "max_supply"
    STOCK = "stock"
    COUNT = "count"
    KIND = "role"
    FACILITY = "facility"
    CLIENT = "client"
    DISTANCE = "distance"


# The columns that the user picked. None says that no column is wanted in that role.
Picks = Mapping[Role, Column | None]

POSITION_FORMS = ((Role.LATITUDE, Role.LONGITUDE), (Role.X, Role.Y), (Role.POINT,), (Role.LON_LAT,))
MIRRORS = {Role.SOUTH: Role.LATITUDE, Role.WEST: Role.LONGITUDE}
POSITION_ROLES = (*(role for form in POSITION_FORMS for role in form), *MIRRORS)
SITE_ROLES = (Role.COST, Role.MAX_SUPPLY, Role.STOCK)
PAIR_ROLES = (Role.FACILITY, Role.CLIENT, Role.DISTANCE)
ROLES = {
    Topic.FACILITIES: (Role.ID, *POSITION_ROLES, *SITE_ROLES, Role.KIND),
    Topic.CLIENTS: (Role.ID, *POSITION_ROLES, Role.COUNT, Role.KIND),
    Topic.PLACES: (Role.ID, *POSITION_ROLES, *SITE_ROLES, Role.COUNT, Role.KIND),
    Topic.DISTANCES: (*PAIR_ROLES, Role.COST, Role.STOCK, Role.COUNT),
    Topic.ROADS: PAIR_ROLES,  # a road's two ends, and its length
}
_ALIASES = {
    "name": Role.ID,
    "lat": Role.LATITUDE,
    **dict.fromkeys(("lon", "long", "lng"), Role.LONGITUDE),
    "type": Role.KIND,
    **dict(zip(("from", "to", "length"), PAIR_ROLES, strict=True)),
}


def resolve_picks(tables: Mapping[Topic, Table], columns: Mapping[str, str]) -> dict[Topic, Picks]:
    """Find the column meant by each ROLE=NAME or TABLE.ROLE=NAME. The second form wins."""
    picks: dict[Topic, dict[Role, Column | None]] = {topic: {} for topic in tables}
    for key in sorted(columns, key=lambda key: "." in key):
        name = columns[key]
        role, topics = _parse_key(key, tables)
        found = {topic: column for topic in topics if (column := find_column(tables[topic], name))}
        if name and not found:
            has = "; ".join(
                f"{tables[topic].source} has {all_quoted([c.name for c in tables[topic].columns])}"
                for topic in topics
            )
            raise InputError(f"There is no column {quoted(name)} to use as {role}. {has}.")
        if len(found) > 1:
            found.pop(Topic.DISTANCES, None)
        for topic in found or topics:
            picks[topic][role] = found.get(topic)
    for chosen in picks.values():
        chosen |= {axis: chosen[role] for role, axis in MIRRORS.items() if chosen.get(role)}
    return dict(picks)


def topic_named(name: str) -> Topic:
    try:
        return Topic(name.strip().lower())
    except ValueError:
        raise InputError(
            f"{quoted(name)} is not a table's role. Use one of: {', '.join(Topic)}."
        ) from None


def find_column(table: Table, name: str) -> Column | None:
    """By its name, by its name in any case, or by its number from 1."""
    exact = (column for column in table.columns if column.name == name)
    loose = (column for column in table.columns if words(column.name) == words(name) != ())
    numbered = (column for i, column in enumerate(table.columns, 1) if str(i) == name)
    return next(exact, None) or next(loose, None) or next(numbered, None)


def _parse_key(key: str, tables: Mapping[Topic, Table]) -> tuple[Role, list[Topic]]:
    prefix, _, word = key.strip().lower().replace("-", "_").rpartition(".")
    try:
        role = _ALIASES.get(word) or Role(word)
    except ValueError:
        raise InputError(
            f"{quoted(key)} is not a column's role. Use one of: {', '.join(Role)}."
        ) from None
    if prefix and prefix not in tables:
        raise InputError(
            f"{quoted(key)} names a table that is not there. "
            f"Use {listed([f'{topic}.{role}' for topic in tables], 'or')}, or {role} alone."
        )
    topics = [topic for topic in tables if prefix in ("", topic) and role in ROLES[topic]]
    if not topics:
        owners = [topic.value for topic in Topic if role in ROLES[topic]]
        raise InputError(f"The role {role} belongs to a table of {listed(owners, 'or')}.")
    return role, topics
