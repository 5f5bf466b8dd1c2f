"""The search for SCRFL's optimum: six jobs that share one pool of cuts and take turns.

Turns are dealt by work done, not by the clock, so a search that ends by its gap is repeatable.
"""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION
from rflviz.core.transport import NO_LIMIT, OutOfTime
from rflviz.search.adversary.horizon import horizon, least_positive
from rflviz.search.adversary.prices import Cuts
from rflviz.search.adversary.proof import Proof
from rflviz.search.optimum.master import Master
from rflviz.search.optimum.prover import Prover, examined, teach
from rflviz.search.optimum.relaxation import Relaxation, cut
from rflviz.search.optimum.result import Optimum, Progress, apart
from rflviz.search.optimum.rounding import pooled, static_descent
from rflviz.search.optimum.shortlist import Shortlist
from rflviz.search.optimum.tree import Node, Tree

_COARSE_GAP = 1e-3
_NODES_A_TURN = 8
_ROUNDS_BETWEEN_ROUNDINGS = 8
_YIELDING = 6  # what a turn counts for while another job can close more of the gap
_MOST_CARRIED_NODES = 20_000
# Once the gap is met, this much more work often makes a small answer exact.
_POLISH = 200
_MOST_POLISHED_PAIRS = 2_500
_OUTGROWN = 1e3  # a lower bound so many times the master's scale calls for a new master
_PADDING = 2e-6


class Job(Enum):
    MOVE = auto()  # single units, from the best whole supply
    CUT = auto()  # the LP relaxation
    BRANCH = auto()
    PROVE_WHOLE = auto()
    PROVE_FRACTIONAL = auto()
    DESCEND = auto()  # to a better static plan, for sizes at which proofs are slow


@dataclass(frozen=True, eq=False)
class _Saved(Progress):
    cuts: Cuts
    relaxation: Relaxation
    supplies: tuple[Floats, ...]
    nodes: tuple[Node, ...] = ()
    whole: Proof | None = None
    fractional: Proof | None = None
    stuck: bytes = b""
    descended: bool = False
    work: Counter[Job] = field(default_factory=Counter)


def search_capacitated(
    problem: Problem, guide: Floats, best: Optimum, budget: Budget
) -> Iterator[Optimum]:
    """Improvements on `best`, then the last again with its progress. `guide` is a good supply."""
    while True:
        search = _Search(problem, guide, best)
        for best in search.run(budget):
            yield best
        if not search.outgrown or budget.expired:
            return
        best = replace(best, progress=None)


class _Search:
    def __init__(self, problem: Problem, guide: Floats, best: Optimum) -> None:
        saved, supply = best.progress, best.recommended.supply
        if not isinstance(saved, _Saved):
            saved = _Saved(Cuts.none(problem.n), Relaxation(guide, best.lp.lower), (supply,))
        self._problem, self._best = problem, replace(best, progress=None)
        self._scale = max(best.lp.lower, best.integer.lower / _OUTGROWN * 2) or min(
            best.lp.upper, _OUTGROWN * least_positive(problem.distances)
        )
        self._master = master = Master(problem, self._scale, saved.cuts)
        self._shortlist = Shortlist(master, saved.supplies)
        self._tree = Tree(master, self._shortlist, list(saved.nodes) or [Node(best.integer.lower)])
        self._whole, self._fractional = (
            Prover(master, saved.whole),
            Prover(master, saved.fractional),
        )
        self._descent = None if saved.descended else static_descent(problem, supply, guide)
        self._relaxation, self._stuck, self._work = saved.relaxation, saved.stuck, saved.work.copy()
        self._padded: tuple[Floats | None, Floats] = None, guide

    @property
    def outgrown(self) -> bool:
        """Whether vast distances, which the master cuts down, have turned out to be needed."""
        return self._master.capped and self._best.integer.lower > _OUTGROWN * self._scale > 0

    def run(self, budget: Budget) -> Iterator[Optimum]:
        """Each improvement, and at the end the last one again, with the progress made."""
        if not len(self._master.cuts):
            teach(self._master, self._best.recommended)
        with suppress(OutOfTime):
            for gap in max(budget.gap, _COARSE_GAP), budget.gap:
                yield from self._close(replace(budget, gap=gap), math.inf)
            if self._problem.distances.size <= _MOST_POLISHED_PAIRS:
                yield from self._close(replace(budget, gap=0.0), self._work.total() + _POLISH)
        yield replace(self._best, progress=self._saved())

    def _close(self, budget: Budget, most_work: float) -> Iterator[Optimum]:
        work = self._work
        while not budget.expired and work.total() < most_work and (due := self._due(budget.gap)):
            if self.outgrown:
                return
            job, before = min(due, key=work.__getitem__), self._best
            # A job that has been idle must not now take every turn until it has caught up.
            work[job] = max(work[job], max(work[other] for other in due) - 16)
            work[job] += self._do(job, budget)
            self._best = self._best.above(lp=self._relaxation.lower, integer=self._tree.lower)
            if (self._best.lp, self._best.integer) != (before.lp, before.integer):
                yield self._best

    def _due(self, gap: float) -> list[Job]:
        best, tolerance, relaxation = self._best, _tolerance(gap), self._relaxation
        whole, fractional = apart(best.integer, gap), apart(best.lp, gap)
        leader, estimate = self._shortlist.leader()
        settled = relaxation.settled(self._master, tolerance)
        stuck = leader.tobytes() == self._stuck
        unproven = whole and estimate < best.integer.upper * (1 - 2 * tolerance)
        branching = whole and (settled or self._work[Job.BRANCH] > 0) and not self._tree.full
        # A proof under way is not dropped for a rival that would close little more of the gap.
        rivalry = max(estimate * tolerance, (best.integer.upper - estimate) / 8)
        due = {
            Job.MOVE: whole and not stuck,
            Job.CUT: not settled and (fractional or (whole and not branching)),
            Job.BRANCH: branching and self._tree.lower < estimate * (1 - tolerance),
            Job.PROVE_WHOLE: unproven
            and self._whole.has_work(leader, estimate + rivalry, tolerance)
            and (stuck or self._whole.proof is not None),
            Job.PROVE_FRACTIONAL: fractional
            and settled
            and self._fractional.has_work(
                self._fractional_favourite(), relaxation.level * (1 + tolerance), tolerance
            ),
            Job.DESCEND: unproven and self._descent is not None,
        }
        return [job for job in Job if due[job]]

    def _do(self, job: Job, budget: Budget) -> int:
        """Take one turn, and return the work that it counts for."""
        match job:
            case Job.PROVE_WHOLE:
                return self._prove(self._whole, self._shortlist.leader()[0], budget)
            case Job.PROVE_FRACTIONAL:
                # The plan to buy matters more than the relaxation.
                weight = _YIELDING if apart(self._best.integer, budget.gap) else 1
                return weight * self._prove(self._fractional, self._fractional_favourite(), budget)
            case Job.MOVE:
                self._move(budget)
                # The larger k is, the less a single unit matters.
                return self._probing_work() * (1 + self._problem.k // 100)
            case Job.CUT:
                self._cut(budget)
                return self._probing_work()
            case Job.BRANCH:
                return self._branch(budget)
            case Job.DESCEND:
                self._descend(budget)
                return 1

    def _fractional_favourite(self) -> Floats:
        """The relaxation's supply, padded if it leans on vast distances that the master capped."""
        problem, centre = self._problem, self._relaxation.centre
        if not self._master.capped:
            return centre
        if self._padded[0] is not centre:
            reach = horizon(
                problem.distances[centre > 0], centre[centre > 0], problem.k, problem.k, NO_LIMIT
            )
            more = np.minimum(centre + _PADDING * problem.k * (centre > 0), problem.most_useful)
            self._padded = centre, more if reach.stranded else centre
        return self._padded[1]

    def _probing_work(self) -> int:
        return 1 + self._problem.k // 25

    def _prove(self, prover: Prover, favourite: Floats, budget: Budget) -> int:
        plan, work = prover.step(favourite, _tolerance(budget.gap), budget)
        self._best = self._best.with_plan(plan)
        return work

    def _move(self, budget: Budget) -> None:
        supply = self._shortlist.next_move()
        if supply is None:
            self._stuck = self._shortlist.leader()[0].tobytes()
        else:
            self._shortlist.enter(supply, budget)

    def _cut(self, budget: Budget) -> None:
        tolerance = _tolerance(budget.gap)
        self._relaxation = state = cut(self._master, self._relaxation, tolerance, budget)
        if state.rounds % _ROUNDS_BETWEEN_ROUNDINGS == 0 or state.settled(self._master, tolerance):
            supply = pooled(self._problem, state.centre)
            if supply not in self._shortlist:
                self._shortlist.enter(supply, budget)

    def _branch(self, budget: Budget) -> int:
        estimate, bounds = self._shortlist.leader()[1], self._best.integer
        enough = estimate * (1 - _tolerance(budget.gap))
        for _ in range(_NODES_A_TURN):
            if self._tree.lower < enough and not budget.expired:
                self._tree.grow(enough, budget)
        return _YIELDING if bounds.upper - estimate > 2 * (estimate - bounds.lower) else 1

    def _descend(self, budget: Budget) -> None:
        step = None if self._descent is None else next(self._descent, None)
        if step is None:
            self._descent = None
        elif step.total < self._best.integer.upper * (1 - PRECISION):
            plan = examined(self._master, step.supply, budget).plan(self._problem)
            self._best = self._best.with_plan(plan)

    def _saved(self) -> _Saved:
        nodes = self._tree.nodes
        return _Saved(
            self._master.cuts,
            self._relaxation,
            self._shortlist.best(20),
            tuple(nodes) if len(nodes) <= _MOST_CARRIED_NODES else (),
            self._whole.carried(),
            self._fractional.carried(),
            self._stuck,
            self._descent is None,
            self._work.copy(),
        )


def _tolerance(gap: float) -> float:
    """The share of a gap that each of its parts may take up."""
    return max(gap / 5, 2 * PRECISION)
