"""Tables to an Instance, with distances in straight lines, from a table or along roads."""

from collections.abc import Mapping
from dataclasses import replace

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.assembly.instance import assemble
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.roles import Topic, topic_named
from rflviz.formats.tables.table import PLANE, Table


def build(tables: Mapping[Topic, Table], options: ReadOptions) -> Instance:
    tables = _with_systems(tables, options.crs)
    if roads := tables.pop(Topic.ROADS, None):
        from rflviz.formats.assembly.roads import assemble_roads

        return assemble_roads(roads, tables, options)
    return assemble(tables, options)


def _with_systems(tables: Mapping[Topic, Table], codes: Mapping[str, str]) -> dict[Topic, Table]:
    """A code for one table wins over the file's own, and the file's own over a code for all."""
    own = {topic_named(role): code.strip() for role, code in codes.items() if role}
    for topic in own.keys() - tables.keys():
        raise InputError(
            f"A coordinate system is given for the {topic}, but there is no table of them. "
            "Give the code alone."
        )
    for_all = codes.get("", "").strip()
    return {
        topic: replace(table, crs=code)
        if (code := own.get(topic) or (for_all if table.crs in ("", PLANE) else ""))
        else table
        for topic, table in tables.items()
    }
