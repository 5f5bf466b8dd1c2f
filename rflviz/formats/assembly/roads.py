"""A table of roads and any tables of places, put together as an Instance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.distances import Metric
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.core.instance import Instance
from rflviz.core.limits import MAX_CLIENTS, MAX_FACILITIES, MAX_PAIRS, check_size
from rflviz.core.network import Network
from rflviz.core.wording import count
from rflviz.formats.assembly import parts
from rflviz.formats.assembly.defaults import with_defaults
from rflviz.formats.cells.vocabulary import LABEL, mentions
from rflviz.formats.distances.matching import SIDES
from rflviz.formats.distances.roads import RoadList, read_roads
from rflviz.formats.messages import all_quoted, located, quoted
from rflviz.formats.places.columns import guess_columns
from rflviz.formats.places.lists import Places, loose_name, read_places
from rflviz.formats.places.positions import Frame, settle_frame, unplaced
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.quantities import refuse_rows
from rflviz.formats.tables.roles import Picks, Role, Topic, resolve_picks
from rflviz.formats.tables.table import Column, Table

_JUNCTION = frozenset({"at", "junction", "node", "vertex", "intersection"})


@dataclass(frozen=True)
class _Side:
    places: Places
    stops: list[str] | None = None  # each place's junction, where that is not its name


class _Junctions:
    """The junctions by name. A place that no road names becomes one more."""

    def __init__(self, names: list[str]) -> None:
        self.index = {name: number for number, name in enumerate(names)}
        self._on_roads = names

    @cached_property
    def _loose(self) -> dict[str, int]:
        return {loose_name(name): self.index[name] for name in reversed(self._on_roads)}

    def find(self, name: str) -> int | None:
        return self.index[name] if name in self.index else self._loose.get(loose_name(name))

    def of(self, side: _Side, roads: Table, notes: list[str]) -> Ints:
        places, names = side.places, side.stops or side.places.names
        if "" in names:
            raise InputError(f"{places.table.where(names.index(''))}: the junction is empty.")
        found = [self.find(name) for name in names]
        lost = [name for name, at in zip(names, found, strict=True) if at is None]
        if len(lost) == len(found):
            raise InputError(
                f"No name in {places.table.source} is a junction of {roads.source}: it has "
                f"{quoted(lost[0])} where the roads have {quoted(next(iter(self.index)))}.",
                ChooseColumns("Choose the column that names each place's junction", (Role.ID,)),
            )
        if lost:
            notes.append(f"{places.table.source}: no road leads to {all_quoted(lost)}.")
        numbers = [
            self.index.setdefault(name, len(self.index)) if at is None else at
            for name, at in zip(names, found, strict=True)
        ]
        return np.array(numbers, dtype=np.intp)


def assemble_roads(table: Table, tables: Mapping[Topic, Table], options: ReadOptions) -> Instance:
    """`tables` list the places, by the names of their junctions. A side left out is all of them."""
    if Topic.DISTANCES in tables:
        raise InputError(
            f"{table.source} gives roads and {tables[Topic.DISTANCES].source} gives distances. "
            "Give one of the two."
        )
    if Topic.PLACES in tables:
        parts.check_topics(tables)
    every = {Topic.ROADS: table, **tables}
    notes = [note for each in every.values() for note in each.notes]
    picks = resolve_picks(every, options.columns)
    roads = read_roads(table, picks[Topic.ROADS], notes)
    junctions = _Junctions(roads.names)
    sides: dict[Topic, _Side] = {}
    for topic, listing in tables.items():
        chosen = picks[topic] if options.cost is None else {**picks[topic], Role.COST: None}
        sides |= _read_stops(listing, topic, chosen, junctions, notes, options.model)
    both = _both_sides(roads, sides, notes)
    sites, homes = (side.places for side in both)
    copies = parts.read_copies(homes, options.clients_per, notes)
    with located(table.source):
        check_size(len(sites.names), int(copies.sum()))
    sites_at, homes_at = (junctions.of(side, table, notes) for side in both)
    sources = [sites.table.source, homes.table.source]
    on_globe = settle_frame(sources, [sites.positions, homes.positions], notes) is Frame.DEGREES
    points = np.full((len(junctions.index), 2), np.nan)
    for side, at in ((homes, homes_at), (sites, sites_at)):
        placed = ~np.isnan(side.positions.points[:, 0])
        points[at[placed]] = side.positions.points[placed]
    network = _network(roads, tuple(junctions.index), points, on_globe, notes)
    costs, currency = parts.read_costs(sites, options, notes)
    facilities = zip(parts.as_facilities(sites, costs, notes), sites_at, strict=True)
    clients = zip(parts.as_clients(homes, copies, notes), homes_at.repeat(copies), strict=True)
    instance = Instance(
        tuple(replace(facility, at=network.ids[at]) for facility, at in facilities),
        tuple(replace(client, at=network.ids[at]) for client, at in clients),
        k=1,  # until the options or the default set it
        metric=Metric.ROADS,
        network=network,
        geographic=on_globe,
        name=parts.instance_name(every),
        currency=currency,
        distance_unit=roads.unit or ("km" if on_globe and np.isnan(roads.lengths).any() else ""),
        notes=tuple(dict.fromkeys(notes)),
    )
    return with_defaults(instance, options, has_costs=costs is not None)


def _read_stops(
    table: Table,
    topic: Topic,
    picks: Picks,
    junctions: _Junctions,
    notes: list[str],
    model: str | None,
) -> dict[Topic, _Side]:
    """The places, whose junctions are their names unless another column names more of them."""

    def named(column: Column) -> tuple[int, bool, bool]:
        found = sum(junctions.find(cell) is not None for cell in column.sample)
        return found, mentions(column.heading, _JUNCTION), column is guessed.get(Role.ID)

    guessed = guess_columns(table, topic, picks, model).columns
    # A cost or a count may pass for a junction's number, so those columns do not compete.
    taken = [column for role, column in guessed.items() if role is not Role.ID]
    rivals = [c for c in table.columns[:60] if c not in taken and _may_name_junctions(c, guessed)]
    best, label = max(rivals, key=named, default=None), guessed.get(Role.ID)
    if best is None or not named(best)[0] or best is label:
        best = None
    elif label is None:
        picks, best = {**picks, Role.ID: best}, None
    else:
        notes.append(f"{table.source}: {quoted(best.name)} names each place's junction.")
    rest = replace(table, columns=tuple(column for column in table.columns if column is not best))
    stops = dict(zip(table.row_numbers, best.cells, strict=True)) if best else None
    return {
        side: _Side(places, [stops[row] for row in places.table.row_numbers] if stops else None)
        for side, places in read_places(rest, topic, picks, False, notes, model).items()
    }


def _may_name_junctions(column: Column, guessed: Mapping[Role, Column]) -> bool:
    labelled = mentions(column.heading, _JUNCTION | LABEL) or column is guessed.get(Role.ID)
    return labelled or not column.holds_numbers or not column.heading


def _both_sides(roads: RoadList, sides: dict[Topic, _Side], notes: list[str]) -> list[_Side]:
    missing = [side for side in SIDES if side not in sides]
    if not missing:
        return [sides[side] for side in SIDES]
    source, size = roads.table.source, len(roads.names)
    what = " and ".join("a site" if side is Topic.FACILITIES else "a client" for side in missing)
    n, m = (len(sides[side].places.names) if side in sides else size for side in SIDES)
    if n > MAX_FACILITIES or m > MAX_CLIENTS or n * m > MAX_PAIRS:
        raise InputError(
            f"{source} has {size:,} junctions, too many for each to be {what}. Add a table of "
            f"{' and one of '.join(missing)}, with the names of their junctions."
        )
    notes.append(f"Each junction of {source} is {'both ' * (len(missing) == 2)}{what}.")
    table = Table(source, roads.table.title, (), range(1, size + 1))
    everywhere = _Side(Places(table, {}, roads.names, unplaced(size)))
    return [sides.get(side, everywhere) for side in SIDES]


def _network(
    roads: RoadList, names: tuple[str, ...], points: Floats, on_globe: bool, notes: list[str]
) -> Network:
    table, unmeasured = roads.table, np.isnan(roads.lengths)
    unknown = unmeasured & np.isnan(points[roads.ends]).any(axis=(1, 2))
    if roads.length_column is not None:
        remedy = "Give the road a length, or give the places at both ends coordinates."
        refuse_rows(table, roads.length_column, unknown, remedy)
        if unmeasured.any():
            straight = count(unmeasured.sum(), "road")
            notes.append(f"{table.source}: taken as straight, having no length: {straight}.")
        if unmeasured.any() and on_globe and roads.unit not in ("", "km"):
            remedy = (
                f"A straight road would be in km, and the others are in {roads.unit}. Fill it in."
            )
            refuse_rows(table, roads.length_column, unmeasured, remedy)
    elif unknown.any():
        raise InputError(
            f"{table.source} has no column of lengths, and not every junction has coordinates.",
            ChooseColumns("Choose the length", (Role.DISTANCE,)),
        )
    kept = ~np.isinf(roads.lengths)
    if not kept.all():
        notes.append(f"{table.source}: left out as closed: {count((~kept).sum(), 'road')}.")
    with located(table.source):
        return Network(names, points, roads.ends[kept], roads.lengths[kept], on_globe)
