"""Tables whose topics are known, put together as an Instance."""

from collections.abc import Mapping

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.distances import Metric, pairwise
from rflviz.core.errors import ChooseColumns, Message
from rflviz.core.instance import Instance
from rflviz.core.limits import check_size
from rflviz.core.wording import listed, number
from rflviz.formats.assembly.defaults import with_defaults
from rflviz.formats.assembly.parts import (
    as_clients,
    as_facilities,
    check_topics,
    instance_name,
    read_copies,
    read_costs,
)
from rflviz.formats.assembly.sides import read_sides
from rflviz.formats.messages import located
from rflviz.formats.places.positions import Frame, settle_frame
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.roles import Role, Topic
from rflviz.formats.tables.table import Table


def assemble(tables: Mapping[Topic, Table], options: ReadOptions) -> Instance:
    check_topics(tables)
    notes = [note for table in tables.values() for note in table.notes]
    sites, homes, matrix, unit = read_sides(tables, options, notes)
    copies = read_copies(homes, options.clients_per, notes)
    with located(_sources(tables)):
        check_size(len(sites.names), int(copies.sum()))
    frame = settle_frame(
        [sites.table.source, homes.table.source], [sites.positions, homes.positions], notes
    )
    on_globe = frame is Frame.DEGREES
    if on_globe:
        notes += _misplacement_notes(sites.positions.points, homes.positions.points)
    costs, currency = read_costs(sites, options, notes)
    metric = Metric.GREAT_CIRCLE if on_globe else Metric.EUCLIDEAN
    instance = Instance(
        as_facilities(sites, costs, notes),
        as_clients(homes, copies, notes),
        k=1,  # until the options or the default set it
        metric=metric if matrix is None else Metric.MATRIX,
        distances=None if matrix is None else np.repeat(matrix, copies, axis=1),
        geographic=on_globe and matrix is not None,
        name=instance_name(tables),
        currency=currency,
        distance_unit="km" if on_globe and matrix is None else unit,
        notes=tuple(dict.fromkeys(notes)),
    )
    return with_defaults(instance, options, has_costs=costs is not None)


def _sources(tables: Mapping[Topic, Table]) -> str:
    if Topic.PLACES in tables:
        return f"{tables[Topic.PLACES].source}, as facilities and clients"
    return listed([table.source for table in tables.values()])


def _misplacement_notes(sites: Floats, homes: Floats) -> list[str]:
    if np.isnan(sites).any() or np.isnan(homes).any():
        return []
    site, home = np.median(sites, axis=0), np.median(homes, axis=0)
    mended = np.array([site, site[::-1], site * (-1, 1), site * (1, -1)])
    apart, *others = pairwise(Metric.GREAT_CIRCLE, mended, home[None])[:, 0]
    if apart < 1000 + 5 * min(others):
        return []
    cause = f"The facilities lie about {number(round(apart, -2))} km from the clients."
    if side := (None, Role.WEST, Role.SOUTH)[int(np.argmin(others))]:
        advice = f"If one table counts {side} as positive, choose that table's column as {side}"
        return [Message(cause, ChooseColumns(advice, (side,)))]
    return [f"{cause} Are latitude and longitude swapped in one of the tables?"]
