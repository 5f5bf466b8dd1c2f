"""What `solve`, `attack` and `split` return. The fields are the keys of the commands' JSON."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import TYPE_CHECKING, Any

from rflviz.core.bounds import Bounds

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True)
class StaticLP(Bounds):
    """The static LP's value, and a fractional supply that reaches the upper bound."""

    supply: Mapping[str, float]


@dataclass(frozen=True)
class WorstCase(Bounds):
    """Serving `clients` costs `lower`, and serving any k clients costs at most `upper`."""

    clients: tuple[str, ...]


@dataclass(frozen=True)
class Plan:
    """Whole units at each stocked facility, their cost, and the worst that can follow."""

    supply: Mapping[str, int]
    supply_cost: float
    worst_case: WorstCase


@dataclass(frozen=True)
class Plans:
    paper: Plan | None  # None under hard limits, or if missing routes spoil it
    recommended: Plan | None  # None after a quick solve
    today: Plan | None = None  # None if no stock is given, or if it cannot serve every day


@dataclass(frozen=True)
class Round:
    """One round of Procedure 1: the clients that it put in the class C1, C2 or C3."""

    centre: str
    level: int
    class_: str
    clients: tuple[str, ...]


@dataclass(frozen=True, repr=False, kw_only=True)
class _Result:
    notes: tuple[str, ...]
    _summary: str = field(compare=False)
    _draw: Callable[[], "Figure"] = field(compare=False)

    def __repr__(self) -> str:
        return self._summary

    def figure(self) -> "Figure":
        """The result on its map, as a Plotly figure."""
        return self._draw()

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        return _record(self)


@dataclass(frozen=True, repr=False, kw_only=True)
class Solution(_Result):
    """The paper's answer and, unless the solve was quick, the optimum and a recommended plan."""

    model: str
    k: int
    facilities: int
    clients: int
    static_lp: StaticLP | None  # None if limits and missing routes leave no static policy
    plans: Plans
    lp_optimum: Bounds | None
    optimum: Bounds | None
    _has_stock: bool = False

    def to_dict(self) -> dict[str, Any]:
        record = super().to_dict()
        if not self._has_stock:
            del record["plans"]["today"]
        if self.optimum is None:
            del record["plans"]["recommended"], record["lp_optimum"], record["optimum"]
        return record


@dataclass(frozen=True, repr=False, kw_only=True)
class Attack(_Result):
    """Serving `clients` costs `lower`, and serving any k clients costs at most `upper`."""

    clients: tuple[str, ...]
    lower: float
    upper: float


@dataclass(frozen=True, repr=False, kw_only=True)
class Split(_Result):
    """Procedure 1's rounds, and the `supply` and `second_stage` that it was given."""

    source: str
    supply: Mapping[str, float]
    second_stage: float
    radius: float
    alpha: float
    radius_factor: float
    rounds: tuple[Round, ...]


def _record(result: Any) -> dict[str, Any]:
    names = (part.name for part in fields(result) if not part.name.startswith("_"))
    return {name.rstrip("_"): _plain(getattr(result, name)) for name in names}


def _plain(value: object) -> object:
    if is_dataclass(value):
        return _record(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return dict(value) if isinstance(value, Mapping) else value
