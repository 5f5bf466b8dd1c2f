"""Seeded maps in a 100 × 100 square, with costs from 5 to 30."""

from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance
from rflviz.core.limits import check_size

_SIDE = 100
_TOWN_SPREAD = 4


def uniform(n: int, m: int, k: int, seed: int) -> Instance:
    """n facilities and m clients, spread evenly."""
    check_size(n, m)
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, _SIDE, (n + m, 2))
    return _instance(f"Uniform map {seed}", points, n, k, rng)


def towns(n: int, m: int, k: int, seed: int) -> Instance:
    """n facilities and m clients, gathered in three to six towns of unequal size."""
    check_size(n, m)
    rng = np.random.default_rng(seed)
    centres = rng.uniform(0.1 * _SIDE, 0.9 * _SIDE, (rng.integers(3, 7), 2))
    sizes = rng.dirichlet(np.full(len(centres), 2.0))
    homes = rng.choice(len(centres), n + m, p=sizes)
    points = np.clip(rng.normal(centres[homes], _TOWN_SPREAD), 0, _SIDE)
    return _instance(f"Towns {seed}", points, n, k, rng)


def _instance(name: str, points: Floats, n: int, k: int, rng: np.random.Generator) -> Instance:
    points = points.round(1)
    costs = rng.uniform(5, 30, n).round(1)
    return replace(Instance.from_points(points[:n], points[n:], costs=costs, k=k), name=name)
