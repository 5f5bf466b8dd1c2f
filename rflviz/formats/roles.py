"""What a table can list, what a column can mean, and the user's choices of both."""

from collections.abc import Mapping
from enum import StrEnum

from rflviz.core.errors import InputError
from rflviz.core.wording import listed
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.table import Column, Table
from rflviz.formats.vocabulary import words


class Part(StrEnum):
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


# None says that the user wants no column in that role.
Choices = Mapping[Role, Column | None]

POSITION_FORMS = ((Role.LATITUDE, Role.LONGITUDE), (Role.X, Role.Y), (Role.POINT,), (Role.LON_LAT,))
POSITION_ROLES = tuple(role for form in POSITION_FORMS for role in form)
PAIR_ROLES = (Role.FACILITY, Role.CLIENT, Role.DISTANCE)
ROLES = {
    Part.FACILITIES: (Role.ID, *POSITION_ROLES, Role.COST, Role.MAX_SUPPLY, Role.KIND),
    Part.CLIENTS: (Role.ID, *POSITION_ROLES, Role.COUNT, Role.KIND),
    Part.PLACES: (Role.ID, *POSITION_ROLES, Role.COST, Role.MAX_SUPPLY, Role.COUNT, Role.KIND),
    Part.DISTANCES: (*PAIR_ROLES, Role.COST, Role.COUNT),
}
_ALIASES = {
    "name": Role.ID,
    "lat": Role.LATITUDE,
    **dict.fromkeys(("lon", "long", "lng"), Role.LONGITUDE),
    "type": Role.KIND,
}


def resolve_choices(
    tables: Mapping[Part, Table], columns: Mapping[str, str]
) -> dict[Part, Choices]:
    """Find the column meant by each ROLE=NAME or TABLE.ROLE=NAME. The second form wins."""
    choices: dict[Part, dict[Role, Column | None]] = {part: {} for part in tables}
    for key in sorted(columns, key=lambda key: "." in key):
        name = columns[key]
        role, parts = _parse_key(key, tables)
        found = {part: column for part in parts if (column := find_column(tables[part], name))}
        if name and not found:
            has = "; ".join(
                f"{tables[part].source} has {all_quoted([c.name for c in tables[part].columns])}"
                for part in parts
            )
            raise InputError(f"There is no column {quoted(name)} to use as {role}. {has}.")
        if len(found) > 1:
            found.pop(Part.DISTANCES, None)
        for part in found or parts:
            choices[part][role] = found.get(part)
    return dict(choices)


def find_column(table: Table, name: str) -> Column | None:
    """By its name, by its name in any case, or by its number from 1."""
    exact = (column for column in table.columns if column.name == name)
    loose = (column for column in table.columns if words(column.name) == words(name) != ())
    numbered = (column for i, column in enumerate(table.columns, 1) if str(i) == name)
    return next(exact, None) or next(loose, None) or next(numbered, None)


def _parse_key(key: str, tables: Mapping[Part, Table]) -> tuple[Role, list[Part]]:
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
            f"Use {listed([f'{part}.{role}' for part in tables], 'or')}, or {role} alone."
        )
    parts = [part for part in tables if prefix in ("", part) and role in ROLES[part]]
    if not parts:
        owners = [part.value for part in Part if role in ROLES[part]]
        raise InputError(f"The role {role} belongs to a table of {listed(owners, 'or')}.")
    return role, parts
