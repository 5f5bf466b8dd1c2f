"""The facilities, the clients and the distances, and the columns that each is read from."""

from collections.abc import Mapping

from rflviz.core.arrays import Floats
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.formats.columns import guess_columns
from rflviz.formats.distance_table import Distances
from rflviz.formats.matching import join, with_matching_names
from rflviz.formats.matrix import extra_columns, label_column, read_matrix, rows_are_clients
from rflviz.formats.pairs import pair_columns, read_pairs
from rflviz.formats.places import Places, read_places
from rflviz.formats.request import ReadOptions
from rflviz.formats.roles import PAIR_ROLES, Choices, Part, Role, resolve_choices
from rflviz.formats.table import Column, Table


def read_sides(
    tables: Mapping[Part, Table], options: ReadOptions, notes: list[str]
) -> tuple[Places, Places, Floats | None, str]:
    """The facilities, the clients, any matrix between them, and its unit."""
    choices = _settled_choices(tables, options)
    distances = None
    if Part.DISTANCES in tables:
        distances = _read_distances(tables[Part.DISTANCES], choices[Part.DISTANCES], notes)
    sides: dict[Part, Places] = {}
    for part, table in tables.items():
        if part is not Part.DISTANCES:
            sides |= read_places(table, part, choices[part], distances is None, notes)
    if distances is None:
        return sides[Part.FACILITIES], sides[Part.CLIENTS], None, ""
    return *join(distances, sides, notes), distances.unit


def _settled_choices(tables: Mapping[Part, Table], options: ReadOptions) -> dict[Part, Choices]:
    """The user's choices of columns, and those that follow from the other tables and options."""
    choices = resolve_choices(tables, options.columns)
    labels = []
    if Part.DISTANCES in tables and len(tables) > 1:
        labels = _label_sets(tables[Part.DISTANCES], choices[Part.DISTANCES])
    for part in tables.keys() - {Part.DISTANCES}:
        choices[part] = with_matching_names(tables[part], choices[part], labels)
        if options.cost is not None:
            choices[part] = {**choices[part], Role.COST: None}
    return choices


def _read_distances(table: Table, choices: Choices, notes: list[str]) -> Distances:
    if columns := pair_columns(table, choices):
        return read_pairs(table, columns, choices, notes)
    if choices.get(Role.DISTANCE) or (choices.get(Role.FACILITY) and choices.get(Role.CLIENT)):
        raise InputError(
            f"{table.source}: a table with one row a pair needs three columns.",
            ChooseColumns("Choose the facility, the client and the distance", PAIR_ROLES),
        )
    return read_matrix(table, choices, notes)


def _label_sets(table: Table, choices: Choices) -> list[set[str]]:
    """The names that a table of distances uses on each side, without reading its numbers."""
    if columns := pair_columns(table, choices):
        return [set(columns[role].cells) for role in (Role.FACILITY, Role.CLIENT)]
    labels = label_column(table, choices)
    headings = {column.heading for column in table.columns if column is not labels} - {""}
    return [names for names in (set(labels.cells) if labels else None, headings) if names]


def columns_in_use(
    tables: Mapping[Part, Table], options: ReadOptions
) -> dict[Part, dict[Role, str]]:
    """The name of the column in each role, with "" where several columns tie for it."""
    choices = _settled_choices(tables, options)
    in_use = {}
    for part, table in tables.items():
        if part is Part.DISTANCES:
            columns, tied = _distance_columns(table, choices[part]), []
        else:
            guess = guess_columns(table, part, choices[part])
            columns, tied = guess.columns, list(guess.rivals)
        in_use[part] = dict.fromkeys(tied, "") | {role: c.name for role, c in columns.items()}
    return in_use


def _distance_columns(table: Table, choices: Choices) -> dict[Role, Column]:
    chosen = {role: column for role, column in choices.items() if column}
    if pairs := pair_columns(table, choices):
        return pairs | chosen
    side = Role.CLIENT if rows_are_clients(table, choices) else Role.FACILITY
    labels = label_column(table, choices)
    return ({side: labels} if labels else {}) | extra_columns(table, choices) | chosen
