"""A supply, and what the adversary does to it."""

from dataclasses import dataclass

from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds, check_order


@dataclass(frozen=True, eq=False)
class Service:
    """The cheapest way to serve one scenario from a supply."""

    clients: tuple[int, ...]  # in rising order
    flow: Floats  # one row a facility, one column a client of the scenario
    cost: float


@dataclass(frozen=True, eq=False)
class Attack:
    """The worst scenario found against a supply, and a proven bound on every scenario."""

    service: Service
    upper: float

    @classmethod
    def of(cls, service: Service, upper: float) -> "Attack":
        """Join a scenario and a bound that were found apart, and may cross only by rounding."""
        check_order(service.cost, upper)
        return cls(service, max(upper, service.cost))

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.service.cost, self.upper)


@dataclass(frozen=True, eq=False)
class Plan:
    """A supply, whole or fractional, with its costs in both stages."""

    supply: Floats
    supply_cost: float
    attack: Attack

    @property
    def total(self) -> Bounds:
        return Bounds(
            self.supply_cost + self.attack.service.cost, self.supply_cost + self.attack.upper
        )
