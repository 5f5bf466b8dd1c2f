"""The three questions that rflviz answers without the app."""

from collections.abc import Mapping
from typing import Literal

from rflviz.api.arguments import budget_for, check_instance
from rflviz.api.jobs import run_attack, run_solve, run_split
from rflviz.api.results import Attack, Solution, Split
from rflviz.core.budget import DEFAULT_GAP, DEFAULT_SECONDS
from rflviz.core.instance import Instance


def solve(
    instance: Instance,
    *,
    quick: bool = False,
    time_limit: float = DEFAULT_SECONDS,
    gap: float = DEFAULT_GAP,
) -> Solution:
    """Solve the static LP, round it as the paper does, and search for the true optimum.

    The search ends when (upper − lower) / upper is at most `gap`, or after `time_limit` seconds.
    The bounds hold either way. `quick` skips the search.
    """
    check_instance(instance)
    return run_solve(instance, quick, budget_for(time_limit, gap))


def attack(
    instance: Instance,
    supply: Mapping[str, float],
    *,
    time_limit: float = DEFAULT_SECONDS,
    gap: float = DEFAULT_GAP,
) -> Attack:
    """Find the k clients that cost most to serve from `supply`, which maps ids to units."""
    check_instance(instance)
    return run_attack(instance, supply, budget_for(time_limit, gap))


def split(
    instance: Instance,
    *,
    alpha: float | None = None,
    radius_factor: float | Literal["fit"] | None = None,
    time_limit: float = DEFAULT_SECONDS,
) -> Split:
    """Run Procedure 1, which splits the clients of an SCRFL instance into C1, C2 and C3.

    `alpha` and `radius_factor` default to the instance's own, and then to the paper's. With
    `radius_factor="fit"`, the factor is one up to 5 that shows the most classes with |C2| ≤ k.
    """
    check_instance(instance)
    return run_split(instance, alpha, radius_factor, budget_for(time_limit, DEFAULT_GAP))
