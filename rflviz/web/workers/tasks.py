"""The work that a worker can do. Each function is a `protocol.Task`."""

import json
from collections.abc import Iterator
from dataclasses import replace

from rflviz.analysis.curve import CurvePoint, cost_curve
from rflviz.analysis.pipeline import Analysis, first_answer, first_answers, refine, share
from rflviz.analysis.robustness import Robustness, compare_with_average
from rflviz.analysis.today import Today, weigh_today
from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.formats.examples.generate import uniform
from rflviz.paper.policy import StaticPolicy
from rflviz.search.adversary.attacks import attacks
from rflviz.story.lesson.build import pack_lesson

Curve = tuple[CurvePoint, ...]


def warm_up() -> None:
    """Import cvxpy and run it once, which takes seconds that no click should wait for."""
    first_answer(uniform(3, 6, 2, seed=0), Budget())


def first(
    given: tuple[Instance, bool], resume: Analysis | None, budget: Budget
) -> Iterator[Analysis]:
    instance, direct = given
    for analysis in first_answers(instance, budget, direct):
        if resume is None or analysis.static.bounds.gap <= resume.static.bounds.gap:
            yield analysis


def search(analysis: Analysis, resume: Analysis | None, budget: Budget) -> Iterator[Analysis]:
    return refine(resume or analysis, budget)


def search_again(analysis: Analysis, resume: Analysis | None, budget: Budget) -> Iterator[Analysis]:
    """The same, but a static LP that ran out of time gets another try first."""
    latest = resume or analysis
    if not latest.static.bounds.exact:
        again = first_answer(latest.instance, share(budget, 0.6))
        if again.static.bounds.gap < latest.static.bounds.gap:
            latest = replace(again, optimum=latest.optimum)
    return refine(latest, budget)


def robustness(analysis: Analysis, _: Robustness | None, budget: Budget) -> Iterator[Robustness]:
    yield compare_with_average(analysis, budget)


def today(
    given: tuple[Problem, Floats, Plan | None], _: Today | None, budget: Budget
) -> Iterator[Today]:
    return weigh_today(*given, budget)


def curve(analysis: Analysis, resume: Curve | None, budget: Budget) -> Iterator[Curve]:
    return cost_curve(analysis, budget, resume or ())


def whole(
    problem: Problem, _: StaticPolicy | None, budget: Budget
) -> Iterator[StaticPolicy | None]:
    from rflviz.static.whole_assignments import best_whole_assignment

    yield best_whole_assignment(problem, budget)


def challenge(given: tuple[Problem, Floats], _: Plan | None, budget: Budget) -> Iterator[Plan]:
    problem, supply = given
    for attack in attacks(problem, supply, budget):
        yield Plan(supply, problem.cost_of(supply), attack)


def lesson(name: str, _: bytes | None, budget: Budget) -> Iterator[bytes]:
    yield json.dumps(pack_lesson(name), separators=(",", ":")).encode()
