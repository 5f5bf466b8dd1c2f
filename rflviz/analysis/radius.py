"""Procedure 1 over a range of radius factors, and the factor that suits one map.

The proof needs its factor of 5 only to show that |C2| ≤ k. On most maps one ball of that size takes
every client. Wherever |C2| ≤ k holds anyway, the rest of Theorem 2's construction holds too.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice, pairwise

from rflviz.core.problem import Problem
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR, Procedure, Trace, Verdict

# In hundredths, largest first.
_LADDER = (600, 500, 400, 300, 250, 200, 175, 150, 140, 130, 120, 110, 100, 90, 80, 70, 60, 50)
_LADDER_BELOW = (45, 40, 35, 30, 25, 20, 15, 10, 7, 5, 3, 2)
_WATCHABLE_ROUNDS = 12
_MOST_ROUNDS = 60
# Work is counted in rounds, not seconds, so that every machine chooses the same factor.
_ROUNDS_A_PASS = 500
_CELLS_A_PASS = 150_000_000
_SAFE_MARGIN = 1.15


def sweep(
    procedure: Procedure, alpha: float | None = None, picks: Sequence[int] = ()
) -> list[Trace]:
    """Runs at round factors, smallest first. They stop short of a factor that takes too long."""
    traces: list[Trace] = []
    constants = [(each / 100, alpha) for each in (*_LADDER, *_LADDER_BELOW)]
    for trace in affordable(procedure, constants, picks):
        traces.append(trace)
        if all(starved_too_many(procedure.problem, each) for each in traces[-4:]) and traces[4:]:
            break
    return traces[::-1]


def fitted_factor(
    procedure: Procedure, alpha: float | None = None, swept: Sequence[Trace] | None = None
) -> float:
    """Among factors up to 5 with |C2| ≤ k, a round one that gives the most to see.

    `swept` is `sweep(procedure, alpha)`, if the caller has it.
    """
    problem = procedure.problem
    swept = sweep(procedure, alpha) if swept is None else swept
    tried = [trace for trace in swept if trace.radius_factor <= PAPER_RADIUS_FACTOR]
    if procedure.second_stage == 0 or all(starved_too_many(problem, each) for each in tried):
        return PAPER_RADIUS_FACTOR
    found = False
    for trace in affordable(procedure, [(factor, alpha) for factor in _between(problem, tried)]):
        tried.append(trace)
        if found and not _shows_all(problem, trace):
            break
        found = _shows_all(problem, trace)
    tried.sort(key=lambda trace: trace.radius_factor)
    choices: list[tuple[tuple[float, ...], float]] = []
    for merit, alike in groupby(tried, lambda trace: _merit(problem, trace)):
        stretch = list(alike)
        low, high = stretch[0].radius_factor, stretch[-1].radius_factor
        for trace in stretch:
            factor = trace.radius_factor
            margin = min(factor / low, high / factor, _SAFE_MARGIN)
            choices.append(((*merit, margin, _roundness(factor), -len(trace.rounds)), factor))
    return max(choices)[1]


def starved_too_many(problem: Problem, trace: Trace) -> bool:
    return len(trace.clients_in(Verdict.STARVED)) > problem.k


def affordable(
    procedure: Procedure, constants: Sequence[tuple[float, float | None]], picks: Sequence[int] = ()
) -> Iterator[Trace]:
    """A run for each radius factor and α, until one has too many rounds or the work is used up."""
    problem = procedure.problem
    # Without points, a distance between two clients is a search through the facilities.
    cells = problem.distances.size if problem.client_points is None else 100 * problem.m
    left = max(_WATCHABLE_ROUNDS, min(_ROUNDS_A_PASS, _CELLS_A_PASS // cells))
    for factor, alpha in constants:
        most = min(left, _MOST_ROUNDS)
        rounds = list(islice(procedure.rounds(factor, alpha, picks), most + 1))
        if len(rounds) > most:
            return
        left -= len(rounds)
        yield procedure.trace(factor, alpha, rounds)


def _between(problem: Problem, tried: Sequence[Trace]) -> Iterator[float]:
    """Finer factors, in the gaps where a missing class may hide."""
    if any(_shows_all(problem, each) for each in tried):
        return
    # C2 is the class that goes missing, so look first where it nears its limit.
    edge = max((t.radius_factor for t in tried if starved_too_many(problem, t)), default=0)
    gaps = sorted(pairwise(tried), key=lambda gap: abs(gap[0].radius_factor - edge))
    for low, high in gaps:
        if len(_classes(high) | _classes(low)) > 1:
            top, bottom = round(100 * high.radius_factor), round(100 * low.radius_factor)
            step = 1 if top - bottom <= 10 else 5
            yield from (each / 100 for each in range(top - step, bottom, -step))


def _classes(trace: Trace) -> set[Verdict]:
    return {each.verdict for each in trace.rounds}


def _shows_all(problem: Problem, trace: Trace) -> bool:
    return len(_classes(trace)) == 3 and not starved_too_many(problem, trace)


def _merit(problem: Problem, trace: Trace) -> tuple[int, ...]:
    """What makes a run worth showing, the weightiest first."""
    return (
        not starved_too_many(problem, trace),
        len(_classes(trace)),
        -max(len(trace.rounds), _WATCHABLE_ROUNDS),
        len(trace.rounds[0].levels[0].external) < problem.m,
        trace.top_level > 1,
    )


def _roundness(factor: float) -> int:
    return sum(round(100 * factor) % step == 0 for step in (100, 50, 10, 5))
