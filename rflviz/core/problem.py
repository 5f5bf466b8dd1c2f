"""An instance as the algorithms see it: arrays, with every distance priced in money."""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.distances import Metric, pairwise
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance, Model, coordinates


@dataclass(frozen=True, eq=False)
class Problem:
    """The paper's c, d and k, with n, m ≥ 1 and 1 ≤ k ≤ m. It always has a solution."""

    costs: Floats
    distances: Floats  # one row a facility, one column a client
    k: int
    model: Model = Model.SCRFL
    limits: Floats | None = None  # hard limits on supply; inf at a facility that has none
    metric: Metric = Metric.MATRIX
    client_points: Floats | None = None
    distance_cost: float = 1.0
    notes: tuple[str, ...] = ()

    @property
    def n(self) -> int:
        return int(self.distances.shape[0])

    @property
    def m(self) -> int:
        return int(self.distances.shape[1])

    @property
    def most_useful(self) -> Floats:
        """The most supply that each facility may hold and could ever use."""
        most = np.full(self.n, 1.0 if self.model is Model.URFL else float(self.k))
        return most if self.limits is None else np.minimum(most, self.limits)

    def from_client(self, j: int) -> Floats:
        """The priced distance from client j to every client.

        A matrix gives none, so there it is the shortest way through one facility.
        """
        if self.client_points is not None:
            centre = self.client_points[[j]]
            return np.asarray(
                self.distance_cost * pairwise(self.metric, centre, self.client_points)[0]
            )
        through: Floats = (self.distances[:, [j]] + self.distances).min(axis=0)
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
    distances, points = instance.distances, None
    if distances is None:
        points = coordinates(instance.clients)
        distances = pairwise(instance.metric, coordinates(instance.facilities), points)
    return Problem(
        costs=np.array([facility.cost for facility in instance.facilities], dtype=float),
        distances=distances * instance.distance_cost,
        k=k,
        model=instance.model,
        limits=_limits(instance, k),
        metric=instance.metric,
        client_points=points,
        distance_cost=instance.distance_cost,
        notes=notes,
    )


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
