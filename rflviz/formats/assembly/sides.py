"""The facilities, the clients and the distances, and the columns that each is read from."""

from collections.abc import Mapping

from rflviz.core.arrays import Floats
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.formats.distances.matching import join, with_matching_names
from rflviz.formats.distances.matrix import cost_column, label_column, matrix_columns, read_matrix
from rflviz.formats.distances.misfits import refuse_misfit
from rflviz.formats.distances.pairs import pair_columns, read_pairs, rival_distances
from rflviz.formats.distances.roads import road_columns
from rflviz.formats.distances.table import Distances
from rflviz.formats.places.columns import guess_columns
from rflviz.formats.places.costs import chosen_model
from rflviz.formats.places.lists import Places, read_places
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.roles import PAIR_ROLES, Picks, Role, Topic, resolve_picks
from rflviz.formats.tables.table import Table


def read_sides(
    tables: Mapping[Topic, Table], options: ReadOptions, notes: list[str]
) -> tuple[Places, Places, Floats | None, str]:
    """The facilities, the clients, any matrix between them, and its unit."""
    picks = _settled_picks(tables, options)
    distances = None
    if Topic.DISTANCES in tables:
        distances = _read_distances(tables[Topic.DISTANCES], picks[Topic.DISTANCES], notes)
    sides: dict[Topic, Places] = {}
    for topic, table in tables.items():
        if topic is not Topic.DISTANCES:
            sides |= read_places(
                table, topic, picks[topic], distances is None, notes, options.model
            )
    if distances is None:
        return sides[Topic.FACILITIES], sides[Topic.CLIENTS], None, ""
    return *join(distances, sides, notes), distances.unit


def _settled_picks(tables: Mapping[Topic, Table], options: ReadOptions) -> dict[Topic, Picks]:
    """The user's choices of columns, and those that follow from the other tables and options."""
    picks = resolve_picks(tables, options.columns)
    labels = []
    if Topic.DISTANCES in tables and len(tables) > 1:
        labels = _label_sets(tables[Topic.DISTANCES], picks[Topic.DISTANCES])
    if (table := tables.get(Topic.DISTANCES)) and not pair_columns(table, picks[Topic.DISTANCES]):
        cost = cost_column(table, chosen_model(options.model))
        picks[Topic.DISTANCES] = {Role.COST: cost, **picks[Topic.DISTANCES]}
    for topic in tables.keys() - {Topic.DISTANCES, Topic.ROADS}:
        picks[topic] = with_matching_names(tables[topic], picks[topic], labels)
        if options.cost is not None:
            picks[topic] = {**picks[topic], Role.COST: None}
    return picks


def _read_distances(table: Table, picks: Picks, notes: list[str]) -> Distances:
    columns = pair_columns(table, picks)
    if Role.FACILITY not in picks and Role.CLIENT not in picks:
        refuse_misfit(table, columns)
    if columns:
        return read_pairs(table, columns, picks, notes)
    if picks.get(Role.DISTANCE) or (picks.get(Role.FACILITY) and picks.get(Role.CLIENT)):
        raise InputError(
            f"{table.source}: a table with one row a pair needs three columns.",
            ChooseColumns("Choose the facility, the client and the distance", PAIR_ROLES),
        )
    return read_matrix(table, picks, notes)


def _label_sets(table: Table, picks: Picks) -> list[set[str]]:
    """The names that a table of distances uses on each side, without reading its numbers."""
    if columns := pair_columns(table, picks):
        return [set(columns[role].cells) for role in (Role.FACILITY, Role.CLIENT)]
    labels = label_column(table, picks)
    headings = {column.heading for column in table.columns if column is not labels} - {""}
    return [names for names in (set(labels.cells) if labels else None, headings) if names]


def columns_in_use(
    tables: Mapping[Topic, Table], options: ReadOptions
) -> dict[Topic, dict[Role, str]]:
    """The name of the column in each role, with "" where several columns tie for it."""
    picks = _settled_picks(tables, options)
    in_use = {}
    for topic, table in tables.items():
        if topic is Topic.ROADS:
            columns, tied = road_columns(table, picks[topic]), list[Role]()
        elif topic is Topic.DISTANCES:
            columns = pair_columns(table, picks[topic]) or matrix_columns(table, picks[topic])
            columns |= {role: column for role, column in picks[topic].items() if column}
            tied = []
            if (
                Role.DISTANCE in columns
                and not picks[topic].get(Role.DISTANCE)
                and rival_distances(table, columns)
            ):
                tied = [Role.DISTANCE]
                del columns[Role.DISTANCE]
        else:
            guess = guess_columns(table, topic, picks[topic], options.model)
            columns, tied = guess.columns, list(guess.rivals)
        in_use[topic] = dict.fromkeys(tied, "") | {role: c.name for role, c in columns.items()}
    return in_use
