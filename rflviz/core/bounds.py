"""A number that is known to lie in a range."""

from dataclasses import dataclass

from rflviz.core.errors import SolverError

_EXACT_GAP = 1e-7
_CROSSING = 1e-6
_ZERO = 1e-9


@dataclass(frozen=True)
class Bounds:
    """Proven limits on a cost."""

    lower: float
    upper: float

    @property
    def gap(self) -> float:
        """(upper − lower) / upper, and 0 when both are 0."""
        return max(0.0, (self.upper - self.lower) / self.upper) if self.upper > 0 else 0.0

    @property
    def exact(self) -> bool:
        """Whether the two limits agree to the solver's precision."""
        return self.gap <= _EXACT_GAP


def check_order(lower: float, upper: float) -> None:
    """Refuse two proven limits on one cost that cross by more than rounding can explain."""
    if not lower <= (upper * (1 + _CROSSING) if upper > 0 else _ZERO):
        raise SolverError(
            f"The solver failed: it put one cost at {lower:.9g} or more, and also at {upper:.9g} "
            "or less. Costs or distances of very different sizes can cause this."
        )


def ordered(lower: float, upper: float) -> Bounds:
    """Bounds from two proofs. Where rounding has crossed them, they meet at the upper one."""
    check_order(lower, upper)
    return Bounds(min(lower, upper), upper)
