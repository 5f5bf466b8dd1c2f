"""From an instance to its answers: the paper's first, then the search's."""

import sys
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.core.plan import Attack, Plan
from rflviz.core.problem import Problem, pose
from rflviz.paper.appendix_a import BallRounding
from rflviz.paper.appendix_b import FilterRounding
from rflviz.paper.assumptions import breaks_metric
from rflviz.paper.policy import StaticPolicy
from rflviz.paper.rounding import round_policy
from rflviz.search.adversary.attacks import attacks, first_attack
from rflviz.search.optimum.search import Optimum, search_optimum
from rflviz.static.first_policy import first_policy
from rflviz.static.solve import grown_policies, solve_static, static_policies

# The paper's plan is only there for comparison, so most of the time goes to the optimum.
_PAPER_SHARE = 0.15
_PAPER_SECONDS = 2.0
_SECONDS_TO_TEST_ROUTES = 2.0
_SECONDS_WORTH_CVXPY = 3.0
_NO_ROUNDING = "The paper's rounding ignores max_supply, so it gives no plan here."
_NO_ROUTES = (
    "The paper's rounding takes every route for granted. Its plan could not be shown to serve "
    "every day without the missing ones, so it is left out."
)
_NO_STATIC = (
    "No static policy was found that keeps to both the limits and the routes, so the static LP "
    "has no value. A plan that decides on the day can still serve everyone."
)
_NO_METRIC = (
    "The distances are not a metric, since a detour can beat the direct way. "
    "The paper's guarantees lapse, but every cost and bound shown still holds."
)


@dataclass(frozen=True, eq=False)
class Analysis:
    """All that is known so far about one instance.

    `rounding` and `paper` are None under hard limits, or if missing routes spoil the paper's plan.
    `optimum` is None until the search has begun.
    """

    instance: Instance
    problem: Problem
    static: StaticPolicy
    rounding: BallRounding | FilterRounding | None
    paper: Plan | None
    optimum: Optimum | None = None

    @property
    def has_static(self) -> bool:
        """False if limits and missing routes left no static policy. `static` is then not one."""
        return not self.problem.unrouted(self.static.assignment)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, clamped, skipped or ignored."""
        notes = self.problem.notes
        if self.rounding is None:
            notes += (_NO_ROUTES if self.problem.limits is None else _NO_ROUNDING,)
        if not self.has_static:
            notes += (_NO_STATIC,)
        if breaks_metric(self.problem):
            notes += (_NO_METRIC,)
        return notes


class Source(StrEnum):
    STATIC_LP = "static_lp"
    SEARCH = "search"


@dataclass(frozen=True, eq=False)
class ProcedureInput:
    """What stands for Procedure 1's x* and OPT₂: a supply and a bound on its worst case."""

    source: Source
    supply: Floats
    second_stage: float


def first_answers(instance: Instance, budget: Budget, direct: bool = False) -> Iterator[Analysis]:
    """The static LP, its rounding and a first attack: one item, or more while a large LP grows."""
    problem = pose(instance)
    for static in static_policies(problem, budget, direct):
        yield _rounded(instance, problem, static)


def first_answer(instance: Instance, budget: Budget) -> Analysis:
    """The last of `first_answers`, without the work of rounding the ones before it."""
    problem = pose(instance)
    return _rounded(instance, problem, static_in_time(problem, budget))


def static_in_time(problem: Problem, budget: Budget) -> StaticPolicy:
    """The static LP, solved without cvxpy when loading that would use up most of the time."""
    if "cvxpy" in sys.modules or budget.remaining > _SECONDS_WORTH_CVXPY:
        return solve_static(problem, budget)
    return deque(grown_policies(problem, first_policy(problem), budget), maxlen=1)[0]


def attack_paper(analysis: Analysis, budget: Budget) -> Iterator[Analysis]:
    """Close the bounds on the worst case of the paper's plan. Nothing comes if they are closed."""
    plan = analysis.paper
    if plan is None or plan.attack.bounds.gap <= budget.gap or budget.expired:
        return
    for attack in attacks(analysis.problem, plan.supply, budget):
        plan = replace(plan, attack=_tighter(plan.attack, attack))
        yield replace(analysis, paper=plan)


def refine(analysis: Analysis, budget: Budget) -> Iterator[Analysis]:
    """Attack the paper's plan, then search for the optimum, from where `analysis` left off."""
    latest = analysis
    for latest in attack_paper(analysis, share(budget, _PAPER_SHARE).within(_PAPER_SECONDS)):
        yield latest
    for optimum in search_optimum(
        latest.problem, latest.static, latest.paper, budget, latest.optimum
    ):
        latest = replace(latest, optimum=optimum)
        yield latest
    yield from attack_paper(latest, budget)


def optimum_of(analysis: Analysis) -> Optimum:
    """The search's result, or before the search the answer that it would start from."""
    if analysis.optimum is not None:
        return analysis.optimum
    return next(search_optimum(analysis.problem, analysis.static, analysis.paper, Budget.of(0)))


def share(budget: Budget, fraction: float) -> Budget:
    """A budget for this fraction of the time that is left."""
    return budget.within(fraction * budget.remaining)


def procedure_input(analysis: Analysis) -> ProcedureInput:
    """The search's fractional supply once it is as good as the static LP's, and that until then."""
    static = analysis.static
    if analysis.optimum is not None or not analysis.has_static:
        found = optimum_of(analysis).fractional
        if found.total.upper <= static.bounds.upper:
            return ProcedureInput(Source.SEARCH, found.supply, found.attack.upper)
    return ProcedureInput(Source.STATIC_LP, static.supply, static.second_stage)


def _rounded(instance: Instance, problem: Problem, static: StaticPolicy) -> Analysis:
    rounding = round_policy(problem, static)
    plan = None if rounding is None else _paper_plan(problem, rounding)
    return Analysis(instance, problem, static, rounding if plan else None, plan)


def _paper_plan(problem: Problem, rounding: BallRounding | FilterRounding) -> Plan | None:
    supply, budget = rounding.supply, Budget.of(_SECONDS_TO_TEST_ROUTES)
    if problem.unrouted(rounding.assignment) and not problem.surely_serves(supply, budget):
        return None
    return Plan(supply, problem.cost_of(supply), first_attack(problem, supply))


def _tighter(one: Attack, other: Attack) -> Attack:
    service = max(one.service, other.service, key=lambda served: served.cost)
    return Attack.of(service, min(one.upper, other.upper))
