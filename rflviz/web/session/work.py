"""The solving that one visitor's map needs, and the results so far."""

import hashlib
import time
from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from rflviz.analysis.curve import CurvePoint
from rflviz.analysis.pipeline import Analysis
from rflviz.analysis.robustness import Robustness
from rflviz.core.budget import DEFAULT_SECONDS
from rflviz.core.instance import Instance
from rflviz.core.plan import Plan
from rflviz.paper.policy import StaticPolicy
from rflviz.story.chapters.games import shortage
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.web.workers import tasks
from rflviz.web.workers.protocol import Task
from rflviz.web.workers.schedule import Job, Lane, Request, Schedule

_MOST_QUICK_PAIRS = 10_000
_STATIC_SECONDS = 20.0
_EXTRA_SECONDS = 5.0
_LONGEST_SEARCH_SECONDS = 300.0
# An answer that comes this soon rides back with the edit, and saves the page a round trip.
_PATIENCE_SECONDS = 0.25


class Phase(StrEnum):
    """The values are what the page shows while a phase runs."""

    FIRST = "Solving the static LP"
    SEARCH = "Searching"
    CHALLENGE = "Attacking your plan"
    WHOLE = "Trying whole splits"
    ROBUSTNESS = "Sampling days"
    CURVE = "Trying other k"


@dataclass
class Results:
    """The latest result of each phase, under its name in lower case."""

    first: Analysis | None = None
    search: Analysis | None = None
    challenge: Plan | None = None
    whole: StaticPolicy | None = None
    robustness: Robustness | None = None
    curve: tuple[CurvePoint, ...] | None = None


class Work:
    """Bound to one map. An edit makes a new Work, so a late answer has nowhere to show."""

    def __init__(
        self, schedule: Schedule, owner: str, instance: Instance, before: "Work | None" = None
    ) -> None:
        self._schedule, self._owner = schedule, owner
        self._bare = _anonymous(instance)
        self._pairs = len(instance.facilities) * len(instance.clients)
        self._map = _digest(self._bare)
        self._jobs: dict[Phase, Job] = {}
        self._halted: set[Phase] = set()
        self._effort = 0
        self.results = Results()
        self.waiting: dict[Phase, Job] = {}
        if before is not None and before._map == self._map:
            self.results.curve = before.results.curve

    def fits(self, instance: Instance) -> bool:
        """Whether an instance differs from this one only in what no solver reads."""
        return instance.k == self._bare.k and _digest(instance) == self._map

    @property
    def analysis(self) -> Analysis | None:
        return self.results.search or self.results.first

    @property
    def stopped(self) -> bool:
        return bool(self._halted)

    @property
    def error(self) -> str:
        return next((job.error for job in self._jobs.values() if job.error), "")

    @property
    def failed(self) -> bool:
        """Whether there is an error that another try might get past."""
        return any(job.error and not job.bad_input for job in self._jobs.values())

    @property
    def crashes(self) -> int:
        return sum(job.crashes for job in self.waiting.values())

    def advance(self, extras: Collection[Phase], choices: Choices) -> None:
        """Collect what has come in, and ask for what is needed next."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            fresh = self._ask(self._needed(extras, choices))
            for job in fresh:
                if job.lane is Lane.QUICK:
                    job.done.wait(max(0.0, deadline - time.monotonic()))
            # Read `done` before `latest`, so that a job's last result is never missed.
            unfinished = {s: job for s, job in self.waiting.items() if not job.done.is_set()}
            for phase, job in self.waiting.items():
                if job.latest is not None:
                    setattr(self.results, phase.name.lower(), job.latest)
            finished, self.waiting = len(unfinished) < len(self.waiting), unfinished
            if not finished:
                return

    def stop(self) -> None:
        self._halted |= set(self.waiting)
        if Phase.FIRST in self._halted:
            self._halted.add(Phase.SEARCH)

    def go_on(self) -> None:
        """Take up what was stopped or has failed, and give the search more time."""
        self._effort += self._is_over(Phase.SEARCH) and not self.stopped and not self.error
        self._halted.clear()
        self._jobs = {phase: job for phase, job in self._jobs.items() if not job.error}

    def findings(self, instance: Instance) -> Findings | None:
        """The results, under the visitor's own names, units and notes."""
        if (analysis := self.analysis) is None:
            return None
        problem = replace(analysis.problem, notes=instance.notes + analysis.problem.notes)
        return Findings(
            replace(analysis, instance=instance, problem=problem),
            self.results.robustness,
            self.results.curve or (),
            self.results.whole,
            self.results.challenge,
        )

    def _is_over(self, phase: Phase) -> bool:
        return phase in self._halted or (phase in self._jobs and phase not in self.waiting)

    def _needed(self, extras: Collection[Phase], choices: Choices) -> dict[Phase, Request]:
        needed = {Phase.FIRST: self._request(tasks.first, self._bare, _STATIC_SECONDS, quick=True)}
        analysis = self.analysis
        if analysis is None or not self._is_over(Phase.FIRST):
            return needed
        task = tasks.search_again if self._effort else tasks.search
        seconds = min(_LONGEST_SEARCH_SECONDS, DEFAULT_SECONDS * 3**self._effort)
        needed[Phase.SEARCH] = self._request(task, analysis, seconds, self._effort)
        problem, supply = analysis.problem, choices.own_supply(self._bare)
        if shortage(problem, supply):
            self.results.challenge = None
        else:
            needed[Phase.CHALLENGE] = self._request(
                tasks.challenge, (problem, supply), _EXTRA_SECONDS, supply.tobytes(), quick=True
            )
        if Phase.WHOLE in extras:
            needed[Phase.WHOLE] = self._request(tasks.whole, problem, _EXTRA_SECONDS)
        if analysis.optimum is not None:
            plan = analysis.optimum.recommended
            self._forget_other_comparison(plan.supply.tobytes())
            if Phase.ROBUSTNESS in extras and self._is_over(Phase.SEARCH):
                needed[Phase.ROBUSTNESS] = self._request(
                    tasks.robustness, analysis, _EXTRA_SECONDS, plan.supply.tobytes()
                )
        if Phase.CURVE in extras:
            needed[Phase.CURVE] = self._request(
                tasks.curve, analysis, DEFAULT_SECONDS, self._effort
            )
        return needed

    def _forget_other_comparison(self, supply: bytes) -> None:
        compared = self.results.robustness
        if compared is not None and compared.recommended.supply.tobytes() != supply:
            self.results.robustness = None

    def _request(
        self, task: Task, argument: Any, seconds: float, variant: Hashable = 0, quick: bool = False
    ) -> Request:
        key = (task.__name__, self._map, self._bare.k, variant)
        lane = Lane.QUICK if quick and self._pairs <= _MOST_QUICK_PAIRS else Lane.SLOW
        return Request(key, task, argument, seconds, lane, self._pairs)

    def _ask(self, needed: dict[Phase, Request]) -> list[Job]:
        """Renew the requests that are still open, and return the jobs that are new."""
        asked, ended = {}, {}
        for phase, request in needed.items():
            job = self._jobs.get(phase)
            same = job is not None and job.request.key == request.key
            if not same and phase is Phase.CHALLENGE:
                self.results.challenge = None
                self._halted.discard(phase)
            if same and job and job.done.is_set():
                # The schedule forgets a job that failed, so asking again would start it afresh.
                if phase in self.waiting:
                    ended[phase] = job
            elif phase not in self._halted:
                asked[phase] = replace(request, resume=getattr(self.results, phase.name.lower()))
        jobs = self._schedule.ask(self._owner, list(asked.values()))
        self.waiting = ended | dict(zip(asked, jobs, strict=True))
        fresh = [job for phase, job in self.waiting.items() if self._jobs.get(phase) is not job]
        self._jobs = {s: job for s, job in self._jobs.items() if job.done.is_set()} | self.waiting
        return fresh


def _anonymous(instance: Instance) -> Instance:
    """Without the words that are the visitor's own, since equal maps share their results."""
    return replace(instance, name="", description="", currency="", distance_unit="", notes=())


def _digest(instance: Instance) -> bytes:
    """A fingerprint of all that the solvers read, except k."""
    terms = (instance.model, instance.metric, instance.distance_cost)
    digest = hashlib.sha256(repr((instance.facilities, instance.clients, terms)).encode())
    if instance.distances is not None:
        digest.update(instance.distances.tobytes())
    return digest.digest()
