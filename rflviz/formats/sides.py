"""The facilities, the clients and the distances, each read from its table."""

from collections.abc import Mapping

from rflviz.core.arrays import Floats
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.formats.distance_table import Distances
from rflviz.formats.matching import join, with_matching_names
from rflviz.formats.matrix import label_column, read_matrix
from rflviz.formats.pairs import pair_columns, read_pairs
from rflviz.formats.places import Places, read_places
from rflviz.formats.request import ReadOptions
from rflviz.formats.roles import PAIR_ROLES, Choices, Part, Role, resolve_choices
from rflviz.formats.table import Table


def read_sides(
    tables: Mapping[Part, Table], options: ReadOptions, notes: list[str]
) -> tuple[Places, Places, Floats | None, str]:
    """The facilities, the clients, any matrix between them, and its unit."""
    choices = settled_choices(tables, options)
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


def settled_choices(tables: Mapping[Part, Table], options: ReadOptions) -> dict[Part, Choices]:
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
