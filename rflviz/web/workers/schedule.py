"""Which job runs next. Equal requests share one job, and the least served goes first."""

import threading
import time
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from rflviz.web.workers.protocol import Task

# A page asks again every second or two while it waits. One that stays silent has been closed.
LEASE_SECONDS = 8.0
_SHORTEST_TURN_SECONDS = 1.0
_MOST_KEPT = 200
_MOST_KEPT_PAIRS = 2_500_000


class Lane(Enum):
    """Each lane has its own workers, so a search never holds up an edit. Values are niceness."""

    QUICK = 0
    SLOW = 5


@dataclass(frozen=True, eq=False)
class Request:
    key: Hashable  # equal keys mean equal results
    task: Task
    argument: Any
    seconds: float
    lane: Lane
    pairs: int  # facilities × clients, which the memory of a result goes with
    resume: Any = None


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


class Schedule:
    def __init__(self, lease_seconds: float = LEASE_SECONDS) -> None:
        self._lease_seconds = lease_seconds
        self._changed = threading.Condition()
        self._open: dict[Hashable, Job] = {}
        self._kept: dict[Hashable, Job] = {}
        self._leases: dict[str, tuple[float, list[Job]]] = {}
        self.closed = False

    def ask(self, owner: str, requests: Sequence[Request]) -> list[Job]:
        """The jobs for these requests. Whatever else the owner asked for before is given up."""
        with self._changed:
            jobs = [self._job_for(request) for request in requests]
            self._leases[owner] = (time.monotonic() + self._lease_seconds, jobs)
            self._drop_unwanted()
            self._changed.notify_all()
            return jobs

    def extend(self, owner: str, seconds: float) -> None:
        """Let the owner stay silent for this much longer, until it next asks."""
        with self._changed:
            if lease := self._leases.get(owner):
                self._leases[owner] = (lease[0] + seconds, lease[1])

    def take(self, lane: Lane) -> Job | None:
        """Wait for a job in this lane. None means that the schedule has closed."""
        with self._changed:
            while not self.closed:
                self._drop_unwanted()
                if job := min(self._waiting(lane), key=lambda job: job.used, default=None):
                    job.running = True
                    return job
                self._changed.wait()
            return None

    def wanted(self, job: Job) -> bool:
        with self._changed:
            self._drop_unwanted()
            return not self.closed and self._open.get(job.request.key) is job

    def turn_is_over(self, job: Job, used_before: float) -> bool:
        """Turns double, so a task that must start again loses no more than half its time."""
        if job.used - used_before < max(_SHORTEST_TURN_SECONDS, used_before):
            return False
        with self._changed:
            return any(other.used < job.used for other in self._waiting(job.lane))

    def requeue(self, job: Job, lane: Lane) -> None:
        with self._changed:
            job.running, job.lane = False, lane
            self._changed.notify_all()

    def finish(self, job: Job, error: str = "") -> None:
        """A job that was given up may have been cut short, so it never counts as done."""
        with self._changed:
            job.running = False
            if self._open.get(job.request.key) is not job:
                return
            del self._open[job.request.key]
            job.error = error
            job.done.set()
            if not error:
                self._keep(job)

    def fail_waiting(self, lane: Lane, error: str) -> None:
        with self._changed:
            for job in self._waiting(lane):
                self.finish(job, error)

    def close(self) -> None:
        with self._changed:
            self.closed = True
            self._changed.notify_all()

    def _job_for(self, request: Request) -> Job:
        if kept := self._kept.get(request.key):
            self._keep(kept)
            return kept
        return self._open.setdefault(request.key, Job(request, request.lane, request.resume))

    def _keep(self, job: Job) -> None:
        self._kept.pop(job.request.key, None)
        self._kept[job.request.key] = job
        while len(self._kept) > _MOST_KEPT or (
            sum(each.request.pairs for each in self._kept.values()) > _MOST_KEPT_PAIRS
        ):
            del self._kept[next(iter(self._kept))]

    def _waiting(self, lane: Lane) -> list[Job]:
        return [job for job in self._open.values() if job.lane is lane and not job.running]

    def _drop_unwanted(self) -> None:
        now = time.monotonic()
        self._leases = {owner: lease for owner, lease in self._leases.items() if lease[0] > now}
        wanted = {job for _, jobs in self._leases.values() for job in jobs}
        self._open = {key: job for key, job in self._open.items() if job in wanted}
