"""A number that is known to lie in a range."""

from dataclasses import dataclass

_EXACT_GAP = 1e-7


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
