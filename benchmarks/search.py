"""The adversary, the optimum and the static LP, each beside the textbook method.

python -m benchmarks.search [--rows ROW …] [--seeds 10] [--processes 2] [--alone]
"""

import argparse
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from statistics import median

import numpy as np

from benchmarks import static_lp
from benchmarks.textbook import big_m_attack, scenario_generation
from rflviz.core.bounds import Bounds
from rflviz.core.budget import DEFAULT_GAP, DEFAULT_SECONDS, Budget
from rflviz.core.problem import Problem, pose
from rflviz.core.wording import percent
from rflviz.formats.examples.generate import towns, uniform
from rflviz.search.adversary.attacks import worst_attack
from rflviz.search.optimum.search import search_optimum
from rflviz.static.solve import solve_static

ATTACK_SECONDS = 30


@dataclass(frozen=True)
class Run:
    seconds: float
    bounds: Bounds


@dataclass(frozen=True)
class Duel:
    ours: Run
    textbook: Run | None = None

    def __post_init__(self) -> None:
        sides = [run.bounds for run in (self.ours, self.textbook) if run]
        if max(side.lower for side in sides) > min(side.upper for side in sides) * (1 + 1e-6):
            raise AssertionError(f"The two methods contradict each other: {sides}.")


@dataclass(frozen=True)
class Row:
    work: str
    size: tuple[int, int, int]
    duel: Callable[[Problem, int, bool], Duel]
    beside: str = ""


def timed(work: Callable[[Budget], Bounds], seconds: float) -> Run:
    started = time.perf_counter()
    bounds = work(Budget.of(seconds))
    return Run(time.perf_counter() - started, bounds)


def attack(problem: Problem, seed: int, rivalled: bool) -> Duel:
    """k units, or k + 1 on odd seeds, each dropped on a facility at random."""
    places = np.random.default_rng(seed).integers(problem.n, size=problem.k + seed % 2)
    supply = np.bincount(places, minlength=problem.n).astype(float)
    ours = timed(lambda budget: worst_attack(problem, supply, budget).bounds, ATTACK_SECONDS)
    if not rivalled:
        return Duel(ours)
    return Duel(ours, timed(lambda b: big_m_attack(problem, supply, b).bounds, ATTACK_SECONDS))


def optimum(problem: Problem, _: int, rivalled: bool) -> Duel:
    static = solve_static(problem, Budget())

    def search(budget: Budget) -> Bounds:
        for found in search_optimum(problem, static, None, budget):
            if found.integer.gap <= budget.gap:
                break
        return found.integer

    textbook = partial(scenario_generation, problem, static)
    return Duel(
        timed(search, DEFAULT_SECONDS), timed(textbook, DEFAULT_SECONDS) if rivalled else None
    )


ROWS = {
    "attack-small": Row(
        "Adversary to 0.1% on tight supply, 15×60, k = 10",
        (15, 60, 10),
        attack,
        f"The big-M MILP, capped at {ATTACK_SECONDS} s",
    ),
    "attack-usual": Row("The same at 25×100, k = 15", (25, 100, 15), attack),
    "optimum-small": Row(
        "Integer optimum to 0.1% or 10 s, 15×60, k = 10",
        (15, 60, 10),
        optimum,
        "Scenario generation",
    ),
    "optimum-usual": Row(
        "The same at 25×100, k = 15", (25, 100, 15), optimum, "Scenario generation"
    ),
}


def summary(runs: list[Run]) -> str:
    seconds, gaps = [run.seconds for run in runs], [run.bounds.gap for run in runs]
    closed = sum(gap <= DEFAULT_GAP for gap in gaps)
    shown = [percent(round(gap, 8)) for gap in (median(gaps), max(gaps))]
    return (
        f"{closed} of {len(runs)} closed; median {median(seconds):.3g} s, "
        f"longest {max(seconds):.3g} s; median gap {shown[0]}, widest {shown[1]}"
    )


def line(row: Row, duels: list[Duel]) -> str:
    ours, pairs = summary([d.ours for d in duels]), [(d.ours, d.textbook) for d in duels]
    rivals = [rival for _, rival in pairs if rival]
    if not rivals:
        return f"| {row.work} | | {ours} |"
    ratios = [rival.seconds / run.seconds for run, rival in pairs if rival]
    faster = f"median {median(ratios):,.0f} times faster, least {min(ratios):,.0f}"
    return f"| {row.work} | {row.beside}: {summary(rivals)} | {ours}; {faster} |"


def measure(row: Row, seeds: int, alone: bool, pool: ProcessPoolExecutor) -> str:
    jobs = [
        pool.submit(row.duel, pose(generate(*row.size, seed)), seed, bool(row.beside) and not alone)
        for seed in range(seeds)
        for generate in (uniform, towns)
    ]
    return line(row, [job.result() for job in jobs])


def main() -> None:
    names = [*ROWS, "static-lp"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", nargs="+", choices=names, default=names)
    parser.add_argument("--seeds", type=int, default=10, help="each gives two maps")
    parser.add_argument("--processes", type=int, default=1, help="no more than idle cores")
    parser.add_argument("--alone", action="store_true", help="no textbook adversary or optimum")
    options = parser.parse_args()
    print("| Work | Beside | Measured |", "|---|---|---|", sep="\n", flush=True)
    with ProcessPoolExecutor(options.processes, multiprocessing.get_context("spawn")) as pool:
        for name, row in ROWS.items():
            if name in options.rows:
                print(measure(row, options.seeds, options.alone, pool), flush=True)
    if "static-lp" in options.rows:
        print(*static_lp.rows(options.seeds), sep="\n")


if __name__ == "__main__":
    main()
