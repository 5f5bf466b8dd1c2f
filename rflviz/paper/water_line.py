"""Equation (2): the sum of the k largest values, as a water line and what stands above it."""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, kth_largest


@dataclass(frozen=True, eq=False)
class WaterLine:
    """The paper's μ and ω for the clients' costs, or η and λ for one facility's shares."""

    k: int
    level: float
    above: Floats

    @property
    def total(self) -> float:
        """kμ + Σω."""
        return self.k * self.level + float(self.above.sum())


def water_line(values: Floats, k: int) -> WaterLine:
    """The line that makes kμ + Σω least, which then equals the sum of the k largest values."""
    return line_at(values, k, float(kth_largest(values, k)))


def line_at(values: Floats, k: int, level: float) -> WaterLine:
    return WaterLine(k, level, np.maximum(values - level, 0.0))
