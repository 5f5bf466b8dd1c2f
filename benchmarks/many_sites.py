"""The optimum's gap after 10 s where many sites are stocked, beside the maps that close at once.

python -m benchmarks.many_sites [--rows ROW …] [--seeds 5] [--processes 2]
"""

import argparse
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from rflviz.analysis.pipeline import first_answer, optimum_of, refine
from rflviz.core.budget import DEFAULT_SECONDS, Budget
from rflviz.core.instance import Instance
from rflviz.core.wording import percent


@dataclass(frozen=True)
class Family:
    """Maps that are uniform in a 100 × 100 square. With no `clients`, the sites are the clients."""

    sites: int
    clients: int | None
    k: int
    costs: tuple[float, float]
    max_supply: int | None = None

    def __str__(self) -> str:
        size = f"{self.sites}×{self.clients}" if self.clients else f"{self.sites} points as both"
        limit = f", at most {self.max_supply} a site" if self.max_supply else ""
        return f"{size}, k = {self.k}, costs {self.costs[0]:g}–{self.costs[1]:g}{limit}"

    def instance(self, seed: int) -> Instance:
        rng = np.random.default_rng(seed)
        sites = rng.uniform(0, 100, (self.sites, 2))
        clients = rng.uniform(0, 100, (self.clients, 2)) if self.clients else sites
        costs = rng.uniform(*self.costs, self.sites)
        instance = Instance.from_points(sites, clients, costs=costs, k=self.k)
        limited = (replace(site, max_supply=self.max_supply) for site in instance.facilities)
        return replace(instance, facilities=tuple(limited))


@dataclass(frozen=True)
class Run:
    seconds: float
    gap: float
    stocked: int


CHEAP, DEAR = (0.5, 2.0), (5.0, 30.0)
FAMILIES = {
    "cheap": Family(50, 200, 20, CHEAP),
    "limited": Family(50, 200, 20, DEAR, max_supply=2),
    "cheap-large": Family(50, 500, 50, CHEAP),
    "points-cheap": Family(100, None, 10, CHEAP),
    "points-limited": Family(100, None, 30, DEAR, max_supply=1),
    "dear-small": Family(15, 60, 10, DEAR),
    "dear-usual": Family(25, 100, 15, DEAR),
}


def run(family: Family, seed: int) -> Run:
    """The whole analysis, static LP included, until the optimum closes or the time is up."""
    instance = family.instance(seed)
    started, budget = time.monotonic(), Budget.of(DEFAULT_SECONDS)
    analysis = first = first_answer(instance, budget)
    for analysis in refine(first, budget):
        if analysis.optimum is not None and analysis.optimum.integer.gap <= budget.gap:
            break
    found = optimum_of(analysis)
    stocked = int(np.count_nonzero(found.recommended.supply))
    return Run(time.monotonic() - started, found.integer.gap, stocked)


def line(family: Family, runs: list[Run]) -> str:
    gaps = [round(run.gap, 8) for run in runs]
    cells = (
        str(family),
        f"{median(run.stocked for run in runs):g}",
        f"{median(run.seconds for run in runs):.2f} s",
        percent(median(gaps)),
        percent(max(gaps)),
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--processes", type=int, default=1, help="no more than idle cores")
    options = parser.parse_args()
    print("| Map | Sites stocked | Median time | Median gap | Widest |", "|---" * 5 + "|", sep="\n")
    families = [FAMILIES[name] for name in options.rows]
    with ProcessPoolExecutor(options.processes, multiprocessing.get_context("spawn")) as pool:
        jobs = [[pool.submit(run, f, seed) for seed in range(options.seeds)] for f in families]
        for family, runs in zip(families, jobs, strict=True):
            print(line(family, [job.result() for job in runs]), flush=True)


if __name__ == "__main__":
    main()
