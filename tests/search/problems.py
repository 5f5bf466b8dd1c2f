"""Seeded small problems that are hard on bounds: ties, zeros, no metric, odd scales and limits."""

from dataclasses import replace
from itertools import count

import numpy as np

from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.problem import Problem, pose
from rflviz.formats.examples.generate import towns, uniform

SCALES = (1.0, 1e-3, 1e7, 37.0, 1.0)


def awkward(seed, n=4, m=7, model=Model.SCRFL):
    rng = np.random.default_rng(seed)
    k = int(rng.integers(1, min(m, 5) + 1))
    costs, distances = _SHAPES[seed % len(_SHAPES)](rng, n, m, seed)
    if seed % 3 == 0:
        costs = costs * (rng.random(n) < 0.6)
    limits = None
    if seed % 4 == 1 and model is Model.SCRFL:
        limits = np.bincount(rng.integers(n, size=k + rng.integers(3)), minlength=n).astype(float)
    scale = SCALES[seed % len(SCALES)]
    return Problem(costs * scale, distances * scale, k, model, limits)


def tight_supply(problem, seed, whole=True):
    """A supply that totals k, or a little more."""
    rng = np.random.default_rng(seed)
    total = problem.k + seed % 2
    if whole:
        return np.bincount(rng.integers(problem.n, size=total), minlength=problem.n).astype(float)
    return rng.dirichlet(np.ones(problem.n)) * total


def floored(problem, seed):
    """Stock at about half of the facilities, and at some more than could ever be used."""
    rng = np.random.default_rng(seed)
    floor = rng.choice([0, 0, 0, 1, 1, 2, problem.k + 2], problem.n).astype(float)
    if problem.model is Model.URFL:
        floor = floor.clip(0, 1)
    return replace(problem, floor=floor.clip(0, problem.limits))


def scaled(problem, factor):
    return replace(problem, costs=problem.costs * factor, distances=problem.distances * factor)


def _mapped(generate):
    def shape(rng, n, m, seed):
        problem = pose(generate(n, m, 1, seed))
        return problem.costs, problem.distances

    return shape


def _grid(rng, n, m, seed):
    """Manhattan distances on a 4 × 4 grid, where many points coincide."""
    points = rng.integers(4, size=(n + m, 2))
    distances = np.abs(points[:n, None] - points[n:]).sum(axis=2)
    return rng.integers(1, 3, n).astype(float), distances.astype(float)


def _no_metric(rng, n, m, seed):
    return rng.uniform(0, 20, n), rng.uniform(0, 10, (n, m)) ** 2


def _few_values(rng, n, m, seed):
    return np.ones(n), rng.choice([0.0, 1.0, 5.0], (n, m))


def _twins(rng, n, m, seed):
    return rng.uniform(0, 9, n), rng.uniform(0, 50, (n, 3))[:, rng.integers(3, size=m)]


def _missing_roads(rng, n, m, seed):
    distances = rng.uniform(0, 30, (n, m))
    distances[1:][rng.random((n - 1, m)) < 0.3] = 1e6
    return rng.uniform(1, 9, n), distances


_SHAPES = (_mapped(uniform), _mapped(towns), _grid, _no_metric, _few_values, _twins, _missing_roads)


def stopping_after(polls, gap=0.0):
    """A budget that ends once it has been asked so many times, whatever the machine's speed."""
    asked = count()
    return Budget(gap=gap, stopped=lambda: next(asked) >= polls)


def holds(bounds, truth):
    slack = 1e-6 * abs(truth) + 1e-12
    return bounds.lower - slack <= truth <= bounds.upper + slack
