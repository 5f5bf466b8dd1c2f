"""The search for SCRFL's optimum: eight jobs that share one pool of cuts and take turns.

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
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION
from rflviz.core.transport import NO_LIMIT, OutOfTime
from rflviz.search.adversary.horizon import horizon, least_positive
from rflviz.search.adversary.prices import Cuts
from rflviz.search.adversary.proof import Proof
from rflviz.search.optimum.level_nodes import LevelNode
from rflviz.search.optimum.level_tree import LevelTree
from rflviz.search.optimum.master import Master
from rflviz.search.optimum.prover import Prover, examined, revisited, teach
from rflviz.search.optimum.relaxation import Relaxation, cut
from rflviz.search.optimum.result import Optimum, Progress, apart
from rflviz.search.optimum.rounding import pooled, static_descent
from rflviz.search.optimum.shortlist import Shortlist
from rflviz.search.optimum.tree import Node, Tree

_COARSE_GAP = 1e-3
_NODES_A_TURN = 8
_LP_SIZE_A_TURN = 2_500
_EASY_WORK = 80  # on the lower bound; most maps close with less, and never need the rarer jobs
_PATIENCE = 30  # walks in a row that find nothing
_HEAD_START = 10  # a proof begins while units still move, if it has so many times more to close
_LEVEL_PAIRS_A_TURN = 100_000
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
    WANDER = auto()  # farther, once no single unit helps
    CUT = auto()  # the LP relaxation
    BRANCH = auto()
    BRANCH_ON_LEVELS = auto()
    PROVE_WHOLE = auto()
    PROVE_FRACTIONAL = auto()
    DESCEND = auto()  # to a better static plan, for sizes at which proofs are slow


_TREES = Job.BRANCH, Job.BRANCH_ON_LEVELS


@dataclass(frozen=True, eq=False)
class _Saved(Progress):
    cuts: Cuts
    relaxation: Relaxation
    supplies: tuple[Floats, ...]
    nodes: tuple[Node, ...] = ()
    level_nodes: tuple[LevelNode, ...] | None = None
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
        self._levels = LevelTree(master, self._shortlist, saved.level_nodes)
        self._whole, self._fractional = (
            Prover(master, saved.whole),
            Prover(master, saved.fractional),
        )
        self._descent = None if saved.descended else static_descent(problem, supply, guide)
        self._relaxation, self._stuck, self._work = saved.relaxation, saved.stuck, saved.work.copy()
        self._fruitless = 0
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
            work[job] += self._weight(job, due, budget.gap) * self._do(job, budget)
            lower = max(self._tree.lower, self._levels.lower(self._best.integer.upper))
            self._best = self._best.above(lp=self._relaxation.lower, integer=lower)
            self._update_worst_day(budget)
            if _figures(self._best) != _figures(before):
                yield self._best

    def _due(self, gap: float) -> list[Job]:
        best, tolerance, relaxation = self._best, _tolerance(gap), self._relaxation
        whole, fractional = apart(best.integer, gap), apart(best.lp, gap)
        leader, estimate = self._shortlist.leader()
        settled = relaxation.settled(self._master, tolerance)
        stuck = leader.tobytes() == self._stuck
        unproven = whole and estimate < best.integer.upper * (1 - 2 * tolerance)
        branching = whole and (settled or self._work[Job.BRANCH] > 0) and not self._tree.full
        improvable = best.integer.lower < estimate * (1 - tolerance)
        hard = whole and improvable and self._work[Job.CUT] + self._work[Job.BRANCH] >= _EASY_WORK
        # A proof under way is not dropped for a rival that would close little more of the gap.
        rivalry = max(estimate * tolerance, (best.integer.upper - estimate) / 8)
        early = hard and self._mostly_unproven(_HEAD_START)
        due = {
            Job.MOVE: whole and not stuck,
            Job.WANDER: hard and stuck and self._fruitless < _PATIENCE,
            Job.CUT: not settled and (fractional or (whole and not branching)),
            Job.BRANCH: branching and improvable,
            Job.BRANCH_ON_LEVELS: hard and self._levels.promising(best.integer),
            Job.PROVE_WHOLE: unproven
            and self._whole.has_work(leader, estimate + rivalry, tolerance)
            and (stuck or self._whole.proof is not None or early),
            Job.PROVE_FRACTIONAL: fractional
            and settled
            and self._fractional.has_work(
                self._fractional_favourite(), relaxation.level * (1 + tolerance), tolerance
            ),
            Job.DESCEND: unproven and self._descent is not None,
        }
        return [job for job in Job if due[job]]

    def _weight(self, job: Job, due: list[Job], gap: float) -> int:
        """How many times a turn counts, which is more while another job can close more."""
        if job is Job.PROVE_FRACTIONAL:
            # The plan to buy matters more than the relaxation.
            return _YIELDING if apart(self._best.integer, gap) else 1
        if job in _TREES and all(tree in due for tree in _TREES):
            levels_lead = self._levels.lower(self._best.integer.upper) > self._tree.lower
            return 1 if levels_lead == (job is Job.BRANCH_ON_LEVELS) else 2 * _YIELDING
        if job is Job.PROVE_WHOLE or Job.PROVE_WHOLE not in due or not self._mostly_unproven(2):
            return 1
        return _YIELDING if job is Job.BRANCH else _YIELDING // 2

    def _mostly_unproven(self, times: float) -> bool:
        """Whether the gap above the leader's estimate is so many times that below it."""
        estimate, bounds = self._shortlist.leader()[1], self._best.integer
        return bounds.upper - estimate > times * (estimate - bounds.lower)

    def _update_worst_day(self, budget: Budget) -> None:
        """If the recommended supply seems to beat the leader, the cuts may know a worse day."""
        plan = self._best.recommended
        known = plan.total.lower * (1 + _tolerance(budget.gap))
        if known < self._shortlist.leader()[1] and known < self._master.estimate(plan.supply):
            self._best = self._best.with_plan(revisited(self._master, plan, budget))

    def _do(self, job: Job, budget: Budget) -> int:
        """Take one turn, and return the work that it counts for."""
        match job:
            case Job.PROVE_WHOLE:
                return self._prove(self._whole, self._shortlist.leader()[0], budget)
            case Job.PROVE_FRACTIONAL:
                return self._prove(self._fractional, self._fractional_favourite(), budget)
            case Job.MOVE:
                self._move(budget)
                # The larger k is, the less a single unit matters.
                return self._probing_work() * (1 + self._problem.k // 100)
            case Job.WANDER:
                return self._wander(budget)
            case Job.CUT:
                self._cut(budget)
                return self._probing_work()
            case Job.BRANCH:
                return self._branch(budget)
            case Job.BRANCH_ON_LEVELS:
                self._branch_on_levels(budget)
                return 1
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

    def _wander(self, budget: Budget) -> int:
        supply = self._shortlist.farther_move(self._work[Job.WANDER])
        if supply is None:
            self._fruitless += 1
            return self._fruitless
        self._fruitless = 0
        self._shortlist.enter(supply, budget)
        return self._probing_work()

    def _cut(self, budget: Budget) -> None:
        tolerance = _tolerance(budget.gap)
        self._relaxation = state = cut(self._master, self._relaxation, tolerance, budget)
        if state.rounds % _ROUNDS_BETWEEN_ROUNDINGS == 0 or state.settled(self._master, tolerance):
            supply = pooled(self._problem, state.centre)
            if supply not in self._shortlist:
                self._shortlist.enter(supply, budget)

    def _branch(self, budget: Budget) -> int:
        enough = self._shortlist.leader()[1] * (1 - _tolerance(budget.gap))
        for _ in range(_NODES_A_TURN):
            if self._tree.lower < enough and not budget.expired:
                self._tree.grow(enough, budget)
        return 1 + self._master.size // _LP_SIZE_A_TURN

    def _branch_on_levels(self, budget: Budget) -> None:
        for _ in range(1 + min(_LEVEL_PAIRS_A_TURN // self._problem.distances.size, _NODES_A_TURN)):
            if self._levels.promising(self._best.integer):
                self._levels.grow(self._best.integer, budget)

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
            None if self._levels.nodes is None else tuple(self._levels.nodes),
            self._whole.carried(),
            self._fractional.carried(),
            self._stuck,
            self._descent is None,
            self._work.copy(),
        )


def _figures(best: Optimum) -> tuple[Bounds, ...]:
    return best.lp, best.integer, best.recommended.total


def _tolerance(gap: float) -> float:
    """The share of a gap that each of its parts may take up."""
    return max(gap / 5, 2 * PRECISION)
