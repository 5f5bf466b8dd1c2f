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


class Role(StrEnum):
    ID = "id"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    X = "x"
    Y = "y"
    POINT = "point"  # both coordinates in one cell
    LON_LAT = "lon_lat"  # the same, with the longitude first
    COST = "cost"
    MAX_SUPPLY = "max_supply"
    COUNT = "count"
    KIND = "role"
    FACILITY = "facility"
    CLIENT = "client"
    DISTANCE = "distance"


# The columns that the user picked. None says that no column is wanted in that role.
Picks = Mapping[Role, Column | None]

POSITION_FORMS = ((Role.LATITUDE, Role.LONGITUDE), (Role.X, Role.Y), (Role.POINT,), (Role.LON_LAT,))
POSITION_ROLES = tuple(role for form in POSITION_FORMS for role in form)
PAIR_ROLES = (Role.FACILITY, Role.CLIENT, Role.DISTANCE)
ROLES = {
    Topic.FACILITIES: (Role.ID, *POSITION_ROLES, Role.COST, Role.MAX_SUPPLY, Role.KIND),
    Topic.CLIENTS: (Role.ID, *POSITION_ROLES, Role.COUNT, Role.KIND),
    Topic.PLACES: (Role.ID, *POSITION_ROLES, Role.COST, Role.MAX_SUPPLY, Role.COUNT, Role.KIND),
    Topic.DISTANCES: (*PAIR_ROLES, Role.COST, Role.COUNT),
}
_ALIASES = {
    "name": Role.ID,
    "lat": Role.LATITUDE,
    **dict.fromkeys(("lon", "long", "lng"), Role.LONGITUDE),
    "type": Role.KIND,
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
    return dict(picks)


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
