"""The static LP at size. Each solve has a process of its own, whose memory is sampled.

python -m benchmarks.static_lp
"""

import importlib
import math
import multiprocessing
import os
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from dataclasses import dataclass, replace
from functools import partial
from statistics import median

import numpy as np
import psutil

from rflviz.core.bounds import Bounds
from rflviz.core.budget import DEFAULT_SECONDS, Budget
from rflviz.core.instance import Instance, Model
from rflviz.core.problem import pose
from rflviz.core.wording import percent
from rflviz.formats.examples.generate import towns, uniform
from rflviz.static.first_policy import first_policy
from rflviz.static.solve import dense_policy, static_policies

MOST_SEEDS = 3
CITIES_SECONDS = 30


@dataclass(frozen=True)
class Run:
    first_seconds: float
    seconds: float
    bounds: Bounds
    megabytes: float = 0.0


def run_dense(instance: Instance) -> Run:
    importlib.import_module("cvxpy")  # so that the import is not timed
    problem, started = pose(instance), time.perf_counter()
    policy = dense_policy(problem, first_policy(problem), Budget())
    seconds = time.perf_counter() - started
    return Run(seconds, seconds, policy.bounds)


def run_growing(instance: Instance, seconds: float = math.inf) -> Run:
    problem, started = pose(instance), time.perf_counter()
    policies = static_policies(problem, Budget.of(seconds))
    reports = [(time.perf_counter() - started, policy.bounds) for policy in policies]
    return Run(reports[0][0], *reports[-1])


def measure(run: Callable[[Instance], Run], instance: Instance) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        worker = psutil.Process(pool.submit(os.getpid).result())
        job, peak = pool.submit(run, instance), worker.memory_info().rss
        while wait([job], timeout=0.01).not_done:
            peak = max(peak, worker.memory_info().rss)
        return replace(job.result(), megabytes=peak / 1e6)


def cities(count: int, seed: int) -> Instance:
    """Points that are each a site and a client, at one cost, so that no site stands out."""
    points = np.random.default_rng(seed).uniform(0, 100, (count, 2))
    return Instance.from_points(points, points, costs=15, k=10)


def summary(runs: list[Run]) -> str:
    memory = max(run.megabytes for run in runs)
    return f"median {median(run.seconds for run in runs):.2f} s, at most {memory:.0f} MB"


def against_dense(work: str, instances: list[Instance]) -> str:
    dense = [measure(run_dense, instance) for instance in instances]
    grown = [measure(run_growing, instance) for instance in instances]
    pairs = list(zip(dense, grown, strict=True))
    if not all(math.isclose(a.bounds.upper, b.bounds.upper, rel_tol=1e-7) for a, b in pairs):
        raise AssertionError(f"{work}: the two methods disagree.")
    ratios = [a.seconds / b.seconds for a, b in pairs]
    faster = f"{median(ratios):.0f} times faster (at least {min(ratios):.0f})"
    return f"| {work} | The dense LP in cvxpy: {summary(dense)} | {summary(grown)}; {faster} |"


def against_time(work: str, instances: list[Instance], seconds: float) -> str:
    runs = [measure(partial(run_growing, seconds=seconds), instance) for instance in instances]
    widest = max((run.bounds for run in runs), key=lambda bounds: bounds.gap)
    end = "exact" if widest.exact else f"bounds within {percent(widest.gap)}"
    first = f"a valid policy in {max(run.first_seconds for run in runs):.2f} s"
    return f"| {work} | A limit of {seconds:g} s | {first}; {end}: {summary(runs)} |"


def rows(seeds: int) -> list[str]:
    """Markdown rows of Work | Beside | Measured. The dense LP is slow, so three seeds at most."""
    used = range(min(seeds, MOST_SEEDS))
    maps = [make(100, 1000, 50, seed) for make in (uniform, towns) for seed in used]
    limits = {
        "2,000×1,000, k = 20": uniform(2000, 1000, 20, 0),
        "200×10,000, k = 100": uniform(200, 10_000, 100, 0),
        "200×10,000, k = 3,000": uniform(200, 10_000, 3000, 0),
        "200×10,000, k = 10,000, URFL": replace(uniform(200, 10_000, 10_000, 0), model=Model.URFL),
    }
    return [
        against_dense("Static LP, 100×1000, k = 50", maps),
        against_time(
            "Static LP, 600 points, each both site and client, k = 10",
            [cities(600, seed) for seed in used],
            CITIES_SECONDS,
        ),
        *(
            against_time(f"Static LP, {size} (one map)", [instance], DEFAULT_SECONDS)
            for size, instance in limits.items()
        ),
    ]


if __name__ == "__main__":
    print("| Work | Beside | Measured |", "|---|---|---|", *rows(MOST_SEEDS), sep="\n")
