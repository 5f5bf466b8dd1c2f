"""The solving that one visitor's map needs, and the results so far."""

import hashlib
import time
from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any

from rflviz.analysis.pipeline import Analysis
from rflviz.core.instance import Instance
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.web.session.history import Version
from rflviz.web.session.needs import Need, Phase, later_needs
from rflviz.web.workers import tasks
from rflviz.web.workers.schedule import Job, Lane, Owner, Request, Schedule

# A map that changes again within this time, as in a drag, gets nothing beyond its first answer.
REST_SECONDS = 0.2
_MOST_QUICK_PAIRS = 10_000
_STATIC_SECONDS = 20.0
# An answer that comes this soon rides back with the edit, and saves the page a drawing.
_PATIENCE_SECONDS = 0.25


class Work:
    """Bound to one map. An edit makes a new Work, so a late answer has nowhere to show."""

    def __init__(
        self, schedule: Schedule, owner: Owner, version: Version, before: "Work | None" = None
    ) -> None:
        instance = version.instance
        self._schedule, self._owner = schedule, owner
        self._instance, self._bare = instance, _bare(instance)
        self._pairs = len(instance.facilities) * len(instance.clients)
        self._map = _digest(self._bare)
        self._popular = version.example is not None
        self._opening = version.opening
        edited = before is not None and before._opening == version.opening
        # In a hurry the static LP goes straight to HiGHS, as cvxpy takes as long as the solve.
        self._direct = not self._popular and (edited or schedule.crowded)
        self._jobs: dict[Phase, Job] = {}
        self._variants: dict[Phase, Hashable] = {}
        self._halted: set[Phase] = set()
        self._effort = 0
        self._since = time.monotonic()
        self.patient_until = 0.0
        self.results: dict[Phase, Any] = {}
        self.waiting: dict[Phase, Job] = {}
        if before is None:
            return
        if before._map == self._map and Phase.CURVE in before.results:
            self.results[Phase.CURVE] = before.results[Phase.CURVE]
        # Somebody who edits faster than the queue moves would otherwise never reach its head.
        if Phase.FIRST in before.waiting and not before.waiting[Phase.FIRST].running:
            self._since = before._since

    def adopt(self, instance: Instance) -> bool:
        """Go on with another instance, if it differs only in what the first answer ignores."""
        if instance is not self._instance:
            if instance.k != self._bare.k or _digest(_bare(instance)) != self._map:
                return False
            self._instance = instance
        return True

    @property
    def analysis(self) -> Analysis | None:
        return self.results.get(Phase.SEARCH) or self.results.get(Phase.FIRST)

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

    def advance(self, wanted: Collection[Phase], choices: Choices) -> None:
        """Collect what has come in, and ask for what is needed next. This never waits."""
        self._collect()
        while True:
            self._ask(self._needs(wanted, choices))
            if not self._collect():
                break
        if not any(j.lane is Lane.QUICK and j.latest is None for j in self.waiting.values()):
            self.patient_until = 0.0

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
        others = {
            phase.name.lower(): result
            for phase, result in self.results.items()
            if phase not in (Phase.FIRST, Phase.SEARCH)
        }
        return Findings(replace(analysis, instance=instance, problem=problem), **others)

    def _is_over(self, phase: Phase) -> bool:
        return phase in self._halted or (phase in self._jobs and phase not in self.waiting)

    def _needs(self, wanted: Collection[Phase], choices: Choices) -> list[Need]:
        needs = [
            Need(Phase.FIRST, tasks.first, (self._bare, self._direct), _STATIC_SECONDS, quick=True)
        ]
        if self.analysis is not None and self._is_over(Phase.FIRST):
            searched = self._is_over(Phase.SEARCH)
            needs += later_needs(
                self._instance, self.analysis, choices, wanted, self._effort, searched
            )
        return needs

    def _collect(self) -> bool:
        """Take the latest results. Returns whether a job has ended."""
        # Read `done` before `latest`, so that a job's last result is never missed.
        unfinished = {phase: job for phase, job in self.waiting.items() if not job.done.is_set()}
        for phase, job in self.waiting.items():
            if job.latest is not None:
                self.results[phase] = job.latest
        ended, self.waiting = len(unfinished) < len(self.waiting), unfinished
        return ended

    def _ask(self, needs: list[Need]) -> None:
        """Renew the requests that are still open, and give up all others."""
        asked, ended = {}, {}
        for need in needs:
            phase, request = need.phase, self._request(need)
            if self._variants.setdefault(phase, need.variant) != need.variant:
                self._variants[phase] = need.variant
                self.results.pop(phase, None)
                self._jobs.pop(phase, None)
                self._halted.discard(phase)
            job = self._jobs.get(phase)
            if job and job.request.key == request.key and job.done.is_set():
                # The schedule forgets a job that failed, so asking again would start it afresh.
                if phase in self.waiting:
                    ended[phase] = job
            elif phase not in self._halted and not need.waits:
                asked[phase] = replace(request, resume=self.results.get(phase))
        jobs = self._schedule.ask(self._owner, list(asked.values()))
        self.waiting = ended | dict(zip(asked, jobs, strict=True))
        if any(
            j.lane is Lane.QUICK and self._jobs.get(p) is not j for p, j in self.waiting.items()
        ):
            self.patient_until = time.monotonic() + _PATIENCE_SECONDS
        self._jobs = {s: job for s, job in self._jobs.items() if job.done.is_set()} | self.waiting

    def _request(self, need: Need) -> Request:
        key = (need.task.__name__, self._map, self._bare.k, need.variant, need.stage)
        lane = Lane.QUICK if need.quick and self._pairs <= _MOST_QUICK_PAIRS else Lane.SLOW
        due = self._since if need.phase is Phase.FIRST else time.monotonic()
        return Request(
            key,
            need.task,
            need.argument,
            need.seconds,
            lane,
            self._pairs,
            due=due if need.quick or self._popular else max(due, self._since + REST_SECONDS),
            background=need.phase is Phase.SEARCH and not self._popular,
            popular=self._popular and need.phase is not Phase.CHALLENGE,
        )


def _bare(instance: Instance) -> Instance:
    """Without what no solver reads, such as the visitor's words. Equal maps share their results."""
    sites = instance.facilities
    if instance.has_stock and not instance.keep_stock:
        sites = tuple(replace(site, stock=None) for site in sites)
    return replace(
        instance, facilities=sites, name="", description="", currency="", distance_unit="", notes=()
    )


def _digest(bare: Instance) -> bytes:
    """A fingerprint of all that the solvers read, except k."""
    terms = (bare.model, bare.metric, bare.distance_cost, bare.keep_stock)
    digest = hashlib.sha256(repr((bare.facilities, bare.clients, terms)).encode())
    if bare.distances is not None:
        digest.update(bare.distances.tobytes())
    if bare.network is not None:
        digest.update(bare.network.fingerprint)
    return digest.digest()
