"""An instance as the user states it: named places, costs and k."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from numbers import Integral, Real
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from rflviz.core.arrays import Floats, Ints
from rflviz.core.distances import Metric, pairwise
from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_NUMBER, check_size
from rflviz.core.network import Network

_Choice = TypeVar("_Choice", bound=StrEnum)
_Place = TypeVar("_Place", "Facility", "Client")


class Model(StrEnum):
    SCRFL = "scrfl"  # each unit of supply is paid for, and serves one client
    URFL = "urfl"  # a facility is paid for once, and serves any number


@dataclass(frozen=True)
class Facility:
    """A place that can hold supply. Coordinates may be None beside a distance matrix.

    `stock` is the whole units that it holds today. In URFL any stock means open.
    On roads it stands `at` a junction, whose coordinates it takes.
    """

    id: str
    x: float | None
    y: float | None
    cost: float
    max_supply: int | None = None
    stock: int | None = None
    at: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Client:
    """A place that may ask for one unit. On roads it stands `at` a junction."""

    id: str
    x: float | None
    y: float | None
    at: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True, eq=False)
class Instance:
    """Facilities, clients, and the number k of clients that the adversary may pick.

    An instance may be empty, and k may exceed the number of clients, since a map passes through
    such states while it is drawn. `geographic` marks coordinates, beside a matrix or on roads, as
    longitude and latitude. `alpha` and `radius_factor` replace Procedure 1's own constants. `notes`
    says what a reader assumed or skipped. `distances` holds infinity where there is no route. With
    `keep_stock`, every plan holds at least today's stock.
    """

    facilities: tuple[Facility, ...]
    clients: tuple[Client, ...]
    k: int
    model: Model = field(default=Model.SCRFL, kw_only=True)
    metric: Metric = field(default=Metric.EUCLIDEAN, kw_only=True)
    distances: Floats | None = field(default=None, kw_only=True, repr=False)
    network: Network | None = field(default=None, kw_only=True)
    distance_cost: float = field(default=1.0, kw_only=True)
    name: str = field(default="", kw_only=True)
    description: str = field(default="", kw_only=True)
    currency: str = field(default="", kw_only=True)
    distance_unit: str = field(default="", kw_only=True)
    geographic: bool = field(default=False, kw_only=True)
    alpha: float | None = field(default=None, kw_only=True)
    radius_factor: float | None = field(default=None, kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    keep_stock: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "facilities", tuple(self.facilities))
        object.__setattr__(self, "clients", tuple(self.clients))
        object.__setattr__(self, "model", _choice(Model, self.model, "model"))
        object.__setattr__(self, "metric", _choice(Metric, self.metric, "metric"))
        check_size(len(self.facilities), len(self.clients))
        _check_whole(self.k, 1, "k")
        object.__setattr__(self, "k", int(self.k))
        _check_above(self.distance_cost, 0, "The cost of a unit of distance")
        if self.alpha is not None:
            _check_above(self.alpha, 1, "alpha")
        if self.radius_factor is not None:
            _check_above(self.radius_factor, 0, "The radius factor")
        self._put_on_roads()
        _check_places("Facility", self.facilities, self.metric)
        _check_places("Client", self.clients, self.metric)
        for facility in self.facilities:
            _check_terms(facility)
        object.__setattr__(self, "distances", _checked_matrix(self))

    def __repr__(self) -> str:
        size = f"{len(self.facilities)} facilities, {len(self.clients)} clients"
        return f"<Instance {self.name!r}: {self.model.name}, {size}, k = {self.k}>"

    @property
    def has_stock(self) -> bool:
        """Whether today's stock is given, if only as zeros. A blank beside a figure is then 0."""
        return any(facility.stock is not None for facility in self.facilities)

    def trips(self) -> Floats:
        """The distance from each facility to each client: infinite where there is no route."""
        if self.distances is not None:
            return self.distances
        if self.network is not None:
            return self.network.between(*self.junctions(self.network))
        return pairwise(self.metric, coordinates(self.facilities), coordinates(self.clients))

    def junctions(self, network: Network) -> tuple[Ints, Ints]:
        """Where in the network the facilities stand, and where the clients do."""
        sites = network.junctions(facility.at for facility in self.facilities)
        return sites, network.junctions(client.at for client in self.clients)

    def _put_on_roads(self) -> None:
        network = self.network
        if network is None:
            if self.metric is Metric.ROADS:
                raise InputError('The metric is "roads", but there are no roads.')
            return
        if self.metric is not Metric.ROADS:
            raise InputError(
                f'There are roads, but the metric is "{self.metric}". '
                'Set it to "roads", or remove them.'
            )
        if network.geographic != self.geographic:
            object.__setattr__(self, "network", replace(network, geographic=self.geographic))
        object.__setattr__(self, "facilities", tuple(_at(network, p) for p in self.facilities))
        object.__setattr__(self, "clients", tuple(_at(network, p) for p in self.clients))

    @classmethod
    def from_points(
        cls,
        facilities: ArrayLike,
        clients: ArrayLike,
        *,
        costs: ArrayLike,
        k: int,
        model: str = "scrfl",
        metric: str = "euclidean",
    ) -> "Instance":
        """Build from two arrays of (x, y) rows. The ids are F1, F2, … and c1, c2, …."""
        sites, homes = _table(facilities, "facilities", 2), _table(clients, "clients", 2)
        check_size(len(sites), len(homes))
        return cls(
            _numbered_facilities(sites.tolist(), costs),
            tuple(Client(f"c{j + 1}", x, y) for j, (x, y) in enumerate(homes.tolist())),
            k,
            model=_choice(Model, model, "model"),
            metric=_choice(Metric, metric, "metric"),
        )

    @classmethod
    def from_distances(
        cls, distances: ArrayLike, *, costs: ArrayLike, k: int, model: str = "scrfl"
    ) -> "Instance":
        """Build from a matrix with one row a facility and one column a client.

        None, NaN and infinity all mean that the facility cannot serve the client.
        """
        matrix = _table(distances, "distances")
        check_size(*matrix.shape)
        return cls(
            _numbered_facilities([(None, None)] * len(matrix), costs),
            tuple(Client(f"c{j + 1}", None, None) for j in range(matrix.shape[1])),
            k,
            model=_choice(Model, model, "model"),
            metric=Metric.MATRIX,
            distances=matrix,
        )


def coordinates(places: Sequence[Facility | Client]) -> Floats:
    """One (x, y) row a place, with NaN where a place has none."""
    return np.array([(place.x, place.y) for place in places], dtype=float).reshape(-1, 2)


def _at(network: Network, place: _Place) -> _Place:
    """The place with its junction's coordinates. Without `at`, that is the one of its own name."""
    at, where = place.id if place.at is None else place.at, f"{type(place).__name__} {place.id}"
    if at not in network.index:
        fault = "has no junction" if place.at is None else f"is at {at}, which is no junction"
        raise InputError(f'{where} {fault}. Set "at" to a junction that a road or the list names.')
    x, y = (None if axis != axis else axis for axis in network.points[network.index[at]].tolist())
    return place if (place.x, place.y, place.at) == (x, y, at) else replace(place, x=x, y=y, at=at)


def _numbered_facilities(
    spots: Sequence[Sequence[float | None]], costs: ArrayLike
) -> tuple[Facility, ...]:
    try:
        each = np.broadcast_to(np.asarray(costs, dtype=float), len(spots)).tolist()
    except (TypeError, ValueError):
        raise InputError(f"costs must be one number, or {len(spots)}: one a facility.") from None
    return tuple(Facility(f"F{i + 1}", x, y, each[i]) for i, (x, y) in enumerate(spots))


def _table(values: ArrayLike, what: str, width: int | None = None) -> Floats:
    try:
        table = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be rows of numbers, all of one length.") from None
    if width and table.size == 0:
        return table.reshape(0, width)
    if table.ndim != 2 or width not in (None, table.shape[1]):
        wanted = "one (x, y) row a point" if width else "one row a facility"
        raise InputError(f"{what} has the shape {table.shape}. Give {wanted}.")
    return table


def _choice(kind: type[_Choice], value: str, what: str) -> _Choice:
    try:
        return kind(value)
    except ValueError:
        raise InputError(f"The {what} is {value!r}. Use one of: {', '.join(kind)}.") from None


def _check_number(value: object, what: str) -> None:
    if value is None:
        raise InputError(f"{what} is missing.")
    if isinstance(value, bool) or not isinstance(value, float | Real) or value != value:
        raise InputError(f"{what} is {value!r}, which is not a number.")
    if value < -MAX_NUMBER or not value <= MAX_NUMBER:
        raise InputError(f"{what} is too large. The limit is {MAX_NUMBER:g}.")


def _check_above(value: float, floor: float, what: str) -> None:
    _check_number(value, what)
    if value <= floor:
        raise InputError(f"{what} is {value:g}. It must be above {floor:g}.")


def _check_whole(value: object, least: int, what: str) -> None:
    _check_number(value, what)
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} is {value}. It must be a whole number, {least} or more.")


def _check_terms(facility: Facility) -> None:
    where = f"Facility {facility.id}"
    _check_number(facility.cost, f"{where}: the cost")
    if facility.cost < 0:
        raise InputError(f"{where}: the cost is {facility.cost:g}. It must be 0 or more.")
    if facility.max_supply is not None:
        _check_whole(facility.max_supply, 0, f"{where}: max_supply")
    if facility.stock is not None:
        _check_whole(facility.stock, 0, f"{where}: the stock")
        if facility.max_supply is not None and facility.stock > facility.max_supply:
            raise InputError(
                f"{where}: the stock is {facility.stock}, above its max_supply of "
                f"{facility.max_supply}. Lower the stock, or raise the limit."
            )


def _check_places(kind: str, places: Sequence[Facility | Client], metric: Metric) -> None:
    seen = set()
    for number, place in enumerate(places, 1):
        if not isinstance(place.id, str) or not place.id:
            raise InputError(f"{kind} number {number} has no id. Give it one, as text.")
        where = f"{kind} {place.id}"
        if place.id in seen:
            raise InputError(f"{where} appears twice. Give each its own id.")
        seen.add(place.id)
        if metric is not Metric.ROADS and place.at is not None:
            raise InputError(
                f'{where} is "at" a junction, but the metric is "{metric}", not "roads".'
            )
        if metric in (Metric.MATRIX, Metric.ROADS) and place.x is None and place.y is None:
            continue
        _check_number(place.x, f"{where}: x")
        _check_number(place.y, f"{where}: y")
        if metric is Metric.GREAT_CIRCLE:
            _check_on_earth(where, place.x or 0, place.y or 0)


def _check_on_earth(where: str, longitude: float, latitude: float) -> None:
    if abs(latitude) > 90:
        raise InputError(
            f"{where}: latitude {latitude:g} is outside −90 to 90. Are x and y swapped?"
        )
    if abs(longitude) > 360:
        raise InputError(f"{where}: longitude {longitude:g} is outside −360 to 360.")


def _checked_matrix(instance: Instance) -> Floats | None:
    if instance.metric is not Metric.MATRIX:
        if instance.distances is not None:
            raise InputError(
                f'There are distances, but the metric is "{instance.metric}". '
                'Set it to "matrix", or remove them.'
            )
        return None
    if instance.distances is None:
        raise InputError('The metric is "matrix", but there are no distances.')
    matrix = _table(instance.distances, "distances")
    rows, columns = len(instance.facilities), len(instance.clients)
    if matrix.shape != (rows, columns):
        raise InputError(
            f"distances has {matrix.shape[0]} rows of {matrix.shape[1]}. "
            f"It needs {rows} rows, one a facility, of {columns}, one a client."
        )
    matrix[np.isnan(matrix)] = np.inf
    bad = (matrix < 0) | ((matrix > MAX_NUMBER) & np.isfinite(matrix))
    if bad.any():
        i, j = np.unravel_index(bad.argmax(), bad.shape)
        raise InputError(
            f"The distance from {instance.facilities[i].id} to {instance.clients[j].id} is "
            f"{matrix[i, j]:g}. It must be a number from 0 to {MAX_NUMBER:g}, "
            "or be left empty for no route."
        )
    matrix.setflags(write=False)
    return matrix
