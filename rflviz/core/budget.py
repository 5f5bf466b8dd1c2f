"""How long a search may run, and how near the truth is near enough."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

DEFAULT_SECONDS = 10.0
DEFAULT_GAP = 1e-3


@dataclass(frozen=True)
class Budget:
    """A deadline on the monotonic clock, a target gap, and a way to be stopped early."""

    deadline: float = math.inf
    gap: float = DEFAULT_GAP
    stopped: Callable[[], bool] | None = None

    @classmethod
    def of(cls, seconds: float, gap: float = DEFAULT_GAP) -> "Budget":
        """A budget that starts now."""
        return cls(time.monotonic() + seconds, gap)

    @property
    def remaining(self) -> float:
        """Seconds left: 0 once the deadline has passed or a stop was asked for."""
        if self.stopped is not None and self.stopped():
            return 0.0
        return max(0.0, self.deadline - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    def within(self, seconds: float) -> "Budget":
        """The same budget, ending no later than this many seconds from now."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))
