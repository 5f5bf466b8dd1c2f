"""Each job run to its end within one budget, for callers who want only the last answer."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from rflviz.analysis.pipeline import Analysis, attack_paper, first_answer, refine, share
from rflviz.analysis.standing import Shortfall
from rflviz.analysis.today import Today, shortfall_note, today_in_full
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.core.problem import pose, stock_of
from rflviz.core.wording import percent, span
from rflviz.search.optimum.search import search_optimum

# Told what is being worked on, and how well it is known so far.
Watcher = Callable[[str, Bounds], None]

_STATIC_SHARE = 0.6
_QUICK_STATIC_SHARE = 0.9
_TODAY_SHARE = 0.15
_LAST_MOMENT = 0.25  # seconds; a solver may give up just before its deadline


def unwatched(what: str, bounds: Bounds) -> None:
    """The watcher that shows nothing."""


def solve_quickly(instance: Instance, budget: Budget, watch: Watcher = unwatched) -> Analysis:
    """The static LP, and the paper's plan with its worst case."""
    analysis = first_answer(instance, share(budget, _QUICK_STATIC_SHARE))
    return _last(analysis, attack_paper(analysis, budget), watch)


def solve_fully(instance: Instance, budget: Budget, watch: Watcher = unwatched) -> Analysis:
    """The same, and the optimum with a recommended plan."""
    analysis = first_answer(instance, share(budget, _STATIC_SHARE))
    return _last(analysis, refine(analysis, budget), watch)


def solve_relaxation(instance: Instance, budget: Budget, watch: Watcher = unwatched) -> Analysis:
    """Search only until the LP relaxation is settled, which is all that Procedure 1 needs."""
    analysis = first_answer(instance, share(budget, _STATIC_SHARE))
    for optimum in search_optimum(analysis.problem, analysis.static, analysis.paper, budget):
        analysis = replace(analysis, optimum=optimum)
        watch("LP optimum", optimum.lp)
        if reached(optimum.lp, budget):
            break
    return analysis


def attack_today(instance: Instance, budget: Budget) -> Today | None:
    """Today's stock, if any is given. It goes before the search, which may use up all the time."""
    if (stock := stock_of(instance)) is None:
        return None
    return today_in_full(pose(instance), stock, None, share(budget, _TODAY_SHARE))


def settle_today(analysis: Analysis, today: Today, budget: Budget) -> Today:
    """Give today's worst day the time that is left. One supply never gets two sets of bounds."""
    best = analysis.optimum and analysis.optimum.recommended
    if best and np.array_equal(best.supply, today.supply):
        return replace(today, standing=best)
    if today.plan is None or reached(today.plan.attack.bounds, budget) or budget.expired:
        return today
    again = today_in_full(analysis.problem, today.supply, None, budget)
    return again if again.plan and again.plan.total.gap < today.plan.total.gap else today


def today_notes(analysis: Analysis, today: Today | None, budget: Budget) -> tuple[str, ...]:
    if today is None:
        return ()
    if isinstance(today.standing, Shortfall):
        return (shortfall_note(today.standing, analysis.problem.model),)
    return shortfall("the worst case of today's stock", today.standing.attack.bounds, budget)


def reached(bounds: Bounds, budget: Budget) -> bool:
    return bounds.exact or bounds.gap <= budget.gap


def shortfall(what: str, bounds: Bounds, budget: Budget) -> tuple[str, ...]:
    """A note if these bounds are further apart than was asked for, and otherwise none."""
    if reached(bounds, budget):
        return ()
    known = f"it is {span(bounds)}, a gap of {percent(bounds.gap)}"
    if budget.remaining <= _LAST_MOMENT:
        return (f"The time limit cut short the search for {what}: {known}.",)
    return (f"The search for {what} ended before its bounds met: {known}.",)


def shortfalls(analysis: Analysis, budget: Budget) -> tuple[str, ...]:
    """A note for each figure of this analysis that missed the gap."""
    # The static LP has only a share of the time, and stops early for no other reason.
    notes: tuple[str, ...] = ()
    if analysis.has_static:
        notes += shortfall("the static LP", analysis.static.bounds, budget.within(0))
    if analysis.paper is not None:
        notes += shortfall("the paper's plan's worst case", analysis.paper.attack.bounds, budget)
    if analysis.optimum is not None:
        notes += shortfall("the LP optimum", analysis.optimum.lp, budget)
        notes += shortfall("the optimum", analysis.optimum.integer, budget)
    return notes


def _last(first: Analysis, later: Iterable[Analysis], watch: Watcher) -> Analysis:
    analysis = first
    if analysis.has_static:
        watch("static LP", analysis.static.bounds)
    for analysis in later:
        if analysis.optimum is not None:
            watch("optimum", analysis.optimum.integer)
        elif analysis.paper is not None:
            watch("paper's plan", analysis.paper.total)
    return analysis
