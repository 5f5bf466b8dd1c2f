"""Each job run to its end within one budget, for callers who want only the last answer."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from rflviz.analysis.pipeline import Analysis, attack_paper, first_answer, refine, share
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.core.wording import percent, span
from rflviz.search.optimum.search import search_optimum

# Told what is being worked on, and how well it is known so far.
Watcher = Callable[[str, Bounds], None]

_STATIC_SHARE = 0.6
_QUICK_STATIC_SHARE = 0.9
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
