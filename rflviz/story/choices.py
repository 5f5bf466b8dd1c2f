"""What a viewer has chosen, beyond the map. It travels in share links, so its keys stay."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance, Model
from rflviz.core.limits import MAX_CLIENTS, MAX_NUMBER


class PlanName(StrEnum):
    PAPER = "paper"
    RECOMMENDED = "recommended"


@dataclass(frozen=True)
class Pin:
    """A recommended plan, kept to compare with later ones."""

    supply: Mapping[str, float]
    lower: float
    upper: float
    k: int
    lost: str = ""  # the facility that was taken off the map as the plan was pinned


@dataclass(frozen=True)
class Choices:
    """Places go by id, so that choices outlive edits to the map."""

    picks: tuple[str, ...] = ()  # the centres that Procedure 1 should take, in order
    plan: PlanName = PlanName.RECOMMENDED  # the plan that the viewer attacks
    scenario: tuple[str, ...] = ()  # the clients that the viewer attacks it with
    supply: tuple[str, ...] = ()  # the viewer's own plan: one facility a unit, in the order placed
    pin: Pin | None = None
    record: float = 1.0  # the most that the viewer has made a static policy lose, as a ratio

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Choices":
        try:
            return cls(
                _ids(data.get("picks", ())),
                PlanName(data.get("plan", PlanName.RECOMMENDED)),
                _ids(data.get("scenario", ())),
                _ids(data.get("supply", ())),
                _pin(data["pin"]) if data.get("pin") else None,
                _ratio(data.get("record", 1.0)),
            )
        except (TypeError, ValueError, KeyError, AttributeError, OverflowError):
            raise InputError("The link's settings are damaged. Ask for the link again.") from None

    def own_supply(self, instance: Instance) -> Floats:
        """The viewer's plan, cut to what this map's facilities can hold."""
        placed = Counter(self.supply)
        most = 1 if instance.model is Model.URFL else np.inf
        return np.array(
            [
                min(placed[site.id], most if site.max_supply is None else site.max_supply)
                for site in instance.facilities
            ],
            dtype=float,
        )


def _ids(values: Any) -> tuple[str, ...]:
    if not isinstance(values, list | tuple) or not all(isinstance(each, str) for each in values):
        raise TypeError
    return tuple(values[: 2 * MAX_CLIENTS])


def _ratio(value: Any) -> float:
    if not 1 <= float(value) <= MAX_NUMBER**3:
        raise ValueError
    return float(value)


def _pin(data: Mapping[str, Any]) -> Pin:
    supply = {str(name): float(units) for name, units in data["supply"].items()}
    (lost,) = _ids([data.get("lost", "")])
    pin = Pin(supply, float(data["lower"]), float(data["upper"]), int(data["k"]), lost)
    if not all(0 <= value <= MAX_NUMBER**3 for value in (pin.lower, pin.upper, *supply.values())):
        raise ValueError
    return pin
