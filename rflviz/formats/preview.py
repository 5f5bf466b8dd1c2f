"""Which column a reading would use for what, for showing before the tables are read."""

from collections.abc import Mapping

from rflviz.formats.columns import guess_columns
from rflviz.formats.matrix import extra_columns, label_column, rows_are_clients
from rflviz.formats.pairs import pair_columns
from rflviz.formats.request import ReadOptions
from rflviz.formats.roles import Choices, Part, Role
from rflviz.formats.sides import settled_choices
from rflviz.formats.table import Column, Table


def columns_in_use(
    tables: Mapping[Part, Table], options: ReadOptions
) -> dict[Part, dict[Role, str]]:
    """The name of the column in each role, with "" where several columns tie for it."""
    choices = settled_choices(tables, options)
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
