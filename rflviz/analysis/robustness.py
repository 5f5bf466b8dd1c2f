"""The price of robustness: the recommended plan beside the plan that is best on average."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rflviz.analysis.average import best_on_average, costs_on
from rflviz.analysis.pipeline import Analysis, optimum_of, share
from rflviz.core.arrays import Floats, Ints
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.search.adversary.attacks import worst_attack

_SEED = 0
_FRESH_DAYS = 500


@dataclass(frozen=True, eq=False)
class Robustness:
    """Two plans with proven worst cases, and their total costs on the same fresh random days.

    `average` is the best plan found for `training_days` other random days, and `proven` says that
    none is better on those.
    """

    recommended: Plan
    average: Plan
    recommended_days: Floats
    average_days: Floats
    training_days: int
    proven: bool

    @property
    def fresh_days(self) -> int:
        return len(self.average_days)

    @property
    def same_plan(self) -> bool:
        return bool(np.array_equal(self.recommended.supply, self.average.supply))


def compare_with_average(analysis: Analysis, budget: Budget) -> Robustness:
    """Find the plan that is best on average, attack it, and try both plans on fresh days."""
    problem, recommended = analysis.problem, optimum_of(analysis).recommended
    training = training_days(problem)
    found = best_on_average(problem, training, recommended.supply, share(budget, 0.6))
    supplies = recommended.supply, found.supply
    ours, theirs = costs_on(problem, supplies, fresh_days(problem), share(budget, 0.4)).T
    average = recommended
    if not np.array_equal(found.supply, recommended.supply):
        attack = worst_attack(problem, found.supply, budget)
        average = Plan(found.supply, problem.cost_of(found.supply), attack)
    return Robustness(recommended, average, ours, theirs, found.days, found.proven)


def training_days(problem: Problem) -> Ints:
    """As many seeded days as can be planned for in about a second, one row of k clients each.

    They are dealt from shuffled decks of the clients, so that all call about equally often. Each
    day is still a uniform draw, and few days say much more than as many independent ones.
    """
    m, k = problem.m, problem.k
    affordable = 12_000 // (problem.n * k) if problem.model is Model.SCRFL else 200
    count = 1 if k == m else int(np.clip(affordable, 10, 200))
    rng = np.random.default_rng([_SEED, 0])
    decks = [rng.permutation(m)[: m - m % k] for _ in range(-(-count // (m // k)))]
    return np.concatenate(decks).reshape(-1, k)[:count]


def fresh_days(problem: Problem) -> Iterator[Ints]:
    """The seeded days on which plans are compared. No plan was made for them."""
    rng = np.random.default_rng([_SEED, 1])
    return (rng.choice(problem.m, problem.k, replace=False) for _ in range(_FRESH_DAYS))
