"""Which job runs next. Equal requests share one job, and the least served goes first."""

import threading
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from rflviz.web.workers.protocol import Task

_SHORTEST_TURN_SECONDS = 1.0
# The host's jobs go first until they have had this long, so a long search cannot block the guests.
_HEAD_START_SECONDS = 5.0
# Several times what one visitor asks for.
_CROWD_OF_JOBS = 16
# From this many waiting edits on, the searches hand over their workers.
_BACKLOG = 4
_MOST_KEPT = 200
_MOST_KEPT_PAIRS = 2_500_000


class Lane(Enum):
    """Each lane has its own workers, so a search never holds up an edit. Values are niceness."""

    QUICK = 0
    SLOW = 5


@dataclass(eq=False)
class Owner:
    """Whoever asks for jobs. `wake` is called, from any thread, when one of them has news."""

    wake: Callable[[], None] = lambda: None
    host: bool = False  # sits at the server's own machine


@dataclass(frozen=True, eq=False)
class Request:
    key: Hashable  # equal keys mean equal results
    task: Task
    argument: Any
    seconds: float
    lane: Lane
    pairs: int  # facilities × clients, which the memory of a result goes with
    resume: Any = None
    # Its place in the queue, on the monotonic clock. It does not start before then.
    due: float = field(default_factory=time.monotonic)
    background: bool = False  # gives way to what somebody is waiting to see
    popular: bool = False  # kept apart, where the results of edits cannot push it out


@dataclass(eq=False)
class Job:
    """Only the pool writes to a job. Visitors read it."""

    request: Request
    lane: Lane
    latest: Any
    used: float = 0.0
    running: bool = False
    crashes: int = 0
    error: str = ""
    bad_input: bool = False
    done: threading.Event = field(default_factory=threading.Event)
    owners: set[Owner] = field(default_factory=set)
    for_host: bool = False

    @property
    def rank(self) -> tuple[float, bool, float]:
        served = self.used - _HEAD_START_SECONDS * self.for_host
        return served, self.request.background, self.request.due


class Schedule:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._open: dict[Hashable, Job] = {}
        self._kept: dict[bool, dict[Hashable, Job]] = {False: {}, True: {}}
        self._asked: dict[Owner, list[Job]] = {}
        self.closed = False

    @property
    def crowded(self) -> bool:
        """Whether the workers have fallen behind, so that nothing should be done on a guess."""
        return len(self._open) > _CROWD_OF_JOBS

    def ask(self, owner: Owner, requests: Sequence[Request]) -> list[Job]:
        """The jobs for these requests. Whatever else the owner asked for before is given up."""
        with self._changed:
            jobs = [self._job_for(request) for request in requests]
            for job in set(self._asked.pop(owner, ())).difference(jobs):
                job.owners.discard(owner)
                if not job.owners and self._is_open(job):
                    del self._open[job.request.key]
            for job in filter(self._is_open, jobs):
                self._asked.setdefault(owner, []).append(job)
                if owner not in job.owners:
                    job.owners.add(owner)
                    job.for_host |= owner.host
                    self._changed.notify_all()
            return jobs

    def take(self, lane: Lane) -> Job | None:
        """Wait for a job for a worker of this lane. None means that the schedule has closed."""
        with self._changed:
            while not self.closed:
                now, waiting = time.monotonic(), self._choices(lane)
                if due := [job for job in waiting if job.request.due <= now]:
                    job = min(due, key=lambda job: job.rank)
                    job.running = True
                    if job.lane is Lane.SLOW:
                        self._wake(job)
                    return job
                self._changed.wait(min((job.request.due - now for job in waiting), default=None))
            return None

    def wanted(self, job: Job) -> bool:
        return not self.closed and self._is_open(job)

    def turn_is_over(self, job: Job, used_before: float) -> bool:
        """Turns double, so a task that must start again loses no more than half its time."""
        with self._changed:
            now = time.monotonic()
            rivals = [other for other in self._waiting(job.lane) if other.request.due <= now]
            gives_way = job.request.background and not job.for_host
            if gives_way and (self._backlog() or any(other.rank[0] < 0 for other in rivals)):
                return True
            if job.used - used_before < max(_SHORTEST_TURN_SECONDS, used_before):
                return False
            return any(other.rank < job.rank for other in rivals)

    def report(self, job: Job, result: Any) -> None:
        with self._changed:
            job.latest = result
            self._wake(job)

    def requeue(self, job: Job, lane: Lane) -> None:
        with self._changed:
            job.running, job.lane = False, lane
            self._wake(job)
            self._changed.notify_all()

    def finish(self, job: Job, error: str = "") -> None:
        """A job that was given up may have been cut short, so it never counts as done."""
        with self._changed:
            job.running = False
            if not self._is_open(job):
                return
            del self._open[job.request.key]
            job.error = error
            job.done.set()
            self._wake(job)
            job.owners.clear()
            if not error:
                self._keep(job, job.request.popular)

    def fail_waiting(self, lane: Lane, error: str) -> None:
        with self._changed:
            for job in self._waiting(lane):
                self.finish(job, error)

    def close(self) -> None:
        with self._changed:
            self.closed = True
            self._changed.notify_all()

    def _is_open(self, job: Job) -> bool:
        return self._open.get(job.request.key) is job

    def _wake(self, job: Job) -> None:
        for owner in job.owners:
            owner.wake()

    def _job_for(self, request: Request) -> Job:
        if job := self._open.get(request.key):
            return job
        for shelf in self._kept.values():
            if job := shelf.get(request.key):
                self._keep(job, request.popular)
                return job
        job = self._open[request.key] = Job(request, request.lane, request.resume)
        return job

    def _keep(self, job: Job, popular: bool) -> None:
        shelf = self._kept[popular]
        known = shelf.pop(job.request.key, None)
        shelf[job.request.key] = job
        while not known and (
            len(shelf) > _MOST_KEPT
            or sum(each.request.pairs for each in shelf.values()) > _MOST_KEPT_PAIRS
        ):
            del shelf[next(iter(shelf))]

    def _waiting(self, lane: Lane) -> list[Job]:
        return [job for job in self._open.values() if job.lane is lane and not job.running]

    def _backlog(self) -> list[Job]:
        edits = [job for job in self._waiting(Lane.QUICK) if not job.for_host]
        return edits if len(edits) >= _BACKLOG else []

    def _choices(self, lane: Lane) -> list[Job]:
        return self._waiting(lane) + (self._backlog() if lane is Lane.SLOW else [])
