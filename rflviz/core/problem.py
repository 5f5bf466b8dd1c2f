"""An instance as the algorithms see it: arrays, with every distance priced in money."""

from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Mask, top_sum
from rflviz.core.budget import Budget
from rflviz.core.distances import Metric, pairwise
from rflviz.core.errors import InputError, SolverError
from rflviz.core.instance import Instance, Model, coordinates
from rflviz.core.network import Stops
from rflviz.core.routes import missing_note, places_to_stock, shortage_clause, unreachable_message
from rflviz.core.shortage import Shortage, Undecided, find_shortage
from rflviz.core.solver import PRECISION, unit_of

_SECONDS_TO_TEST_LIMITS = 20.0


@dataclass(frozen=True, eq=False)
class Problem:
    """The paper's c, d and k, with n, m ≥ 1 and 1 ≤ k ≤ m. It always has a solution.

    Where `routes` is False, `distances` holds a finite stand-in, so dear that the least share sent
    that way costs more than any real plan. A cost that includes it must never be shown.
    """

    costs: Floats
    distances: Floats  # one row a facility, one column a client
    k: int
    model: Model = Model.SCRFL
    limits: Floats | None = None  # hard limits on supply; inf at a facility that has none
    metric: Metric = Metric.MATRIX
    client_points: Floats | None = None
    distance_cost: float = 1.0
    notes: tuple[str, ...] = ()
    routes: Mask | None = None  # None if every facility can serve every client
    floor: Floats | None = None  # the least whole supply of each facility; None if all are 0
    client_stops: Stops | None = None  # where the clients stand on roads

    @property
    def n(self) -> int:
        return int(self.distances.shape[0])

    @property
    def m(self) -> int:
        return int(self.distances.shape[1])

    @property
    def least(self) -> Floats:
        """The least supply that each facility may hold."""
        return np.zeros(self.n) if self.floor is None else self.floor

    @property
    def most_useful(self) -> Floats:
        """The most supply that each facility may hold and could ever use, or else its floor."""
        most = np.full(self.n, 1.0 if self.model is Model.URFL else float(self.k))
        most = most if self.limits is None else np.minimum(most, self.limits)
        return np.asarray(np.maximum(most, self.least))

    @property
    def callers(self) -> int:
        """How many clients can compete for one unit of supply. In URFL none do."""
        return 1 if self.model is Model.URFL else self.k

    @property
    def longest_day(self) -> float:
        """No day costs more than this, if it can be served at all."""
        routes = True if self.routes is None else self.routes
        return float(top_sum(self.distances.max(axis=0, initial=0, where=routes), self.k))

    def cost_of(self, supply: Floats | Mask) -> float:
        """What a supply costs to buy: the paper's c·x."""
        return float(self.costs @ supply)

    def distances_to(self, j: int) -> Floats:
        """The priced distance from each facility to client j: infinite where there is no route."""
        own = self.distances[:, j]
        return own if self.routes is None else np.where(self.routes[:, j], own, np.inf)

    def unrouted(self, assignment: Floats) -> tuple[int, ...]:
        """The clients that an assignment sends, even in part, where there is no route."""
        if self.routes is None:
            return ()
        return tuple(np.flatnonzero(((assignment > 0) & ~self.routes).any(axis=0)).tolist())

    def shortage(self, supply: Floats, budget: Budget) -> Shortage | None:
        """Clients of one day whom missing routes leave short of supply. May raise Undecided."""
        if self.routes is None:
            return None
        return find_shortage(self.routes, supply, self.callers, budget)

    def surely_serves(self, supply: Floats, budget: Budget) -> bool:
        """Whether it is proven in time that missing routes leave no day short of this supply."""
        try:
            return self.shortage(supply, budget) is None
        except Undecided:
            return False

    def from_client(self, j: int) -> Floats:
        """The priced distance from client j to every client.

        A matrix gives none, so there it is the shortest way through one facility.
        """
        if self.client_stops is not None:
            return self.distance_cost * self.client_stops.distances_from(j)
        if self.client_points is not None:
            centre = self.client_points[[j]]
            return np.asarray(
                self.distance_cost * pairwise(self.metric, centre, self.client_points)[0]
            )
        ways = self.distances_to(j)[:, None] + self.distances
        if self.routes is not None:
            ways[~self.routes] = np.inf
        through: Floats = ways.min(axis=0)
        through[j] = 0.0
        return through


def pose(instance: Instance) -> Problem:
    """Turn an instance into a problem, or say why it has no answer."""
    missing = [
        what
        for what, places in (("facility", instance.facilities), ("client", instance.clients))
        if not places
    ]
    if missing:
        raise InputError(
            f"There is no {' and no '.join(missing)} yet. Add at least one to get a plan."
        )
    k = min(instance.k, len(instance.clients))
    notes = instance.notes
    if k < instance.k:
        notes += (f"k = {instance.k} is more than the number of clients, so k = {k} is used.",)
    stock = stock_of(instance)
    if instance.keep_stock and stock is None:
        notes += ("No facility has a stock, so there is none to keep.",)
    distances, points, stops = instance.trips(), None, None
    if instance.network is not None:
        stops = Stops(instance.network, instance.junctions(instance.network)[1])
    elif instance.distances is None:
        points = coordinates(instance.clients)
    problem = Problem(
        costs=np.array([facility.cost for facility in instance.facilities], dtype=float),
        distances=distances * instance.distance_cost,
        k=k,
        model=instance.model,
        limits=_limits(instance, k),
        metric=instance.metric,
        client_points=points,
        client_stops=stops,
        distance_cost=instance.distance_cost,
        notes=notes,
        floor=stock if instance.keep_stock and stock is not None and stock.any() else None,
    )
    return _with_missing_routes(instance, problem) if np.isinf(distances).any() else problem


def stock_of(instance: Instance) -> Floats | None:
    """Today's stock as a supply, or None if none is given."""
    if not instance.has_stock:
        return None
    stock = np.array([facility.stock or 0 for facility in instance.facilities], dtype=float)
    return np.minimum(stock, 1.0) if instance.model is Model.URFL else stock


def _with_missing_routes(instance: Instance, problem: Problem) -> Problem:
    routes = np.isfinite(problem.distances)
    if unreachable := np.flatnonzero(~routes.any(axis=0)).tolist():
        raise InputError(unreachable_message(instance, unreachable))
    dearest_plan = problem.m * float(problem.costs.sum() + problem.distances[routes].max())
    problem = replace(
        problem,
        distances=np.where(routes, problem.distances, unit_of(dearest_plan) / PRECISION),
        routes=routes,
        notes=(*problem.notes, missing_note(instance, routes)),
    )
    try:
        shortage = problem.shortage(problem.most_useful, Budget.of(_SECONDS_TO_TEST_LIMITS))
    except Undecided:
        raise SolverError(
            "It is too hard to tell whether the limits and the missing routes leave any plan. "
            "Raise some max_supply, or lower k."
        ) from None
    if shortage is not None:
        raise InputError(
            f"No plan within the limits can serve every day. If "
            f"{shortage_clause(instance, shortage)}. "
            f"Raise max_supply at {places_to_stock(instance, shortage)}, or add a route."
        )
    return problem


def _limits(instance: Instance, k: int) -> Floats | None:
    limits = np.array(
        [np.inf if f.max_supply is None else f.max_supply for f in instance.facilities], dtype=float
    )
    if np.isinf(limits).all():
        return None
    if instance.model is Model.URFL:
        raise InputError(
            "In URFL an open facility has no limit, but this instance sets max_supply. "
            "Use the model SCRFL, or remove the limits."
        )
    if limits.sum() < k:
        raise InputError(
            f"The limits on supply add up to {limits.sum():g}, but {k} clients can call at once. "
            "Raise a max_supply, or lower k."
        )
    return limits
