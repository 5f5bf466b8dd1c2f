"""A few warm worker processes, each driven by a thread that feeds it from the schedule."""

import math
import os
import threading
import time

from rflviz.core.errors import SolverError
from rflviz.web.workers.process import Worker
from rflviz.web.workers.protocol import Finished, Run, Signal, Update
from rflviz.web.workers.schedule import Job, Lane, Schedule

# A first start can be slow, while Python compiles the libraries and a virus scanner reads them.
START_SECONDS = 90.0
_MOST_A_LANE = 4
_WATCH_SECONDS = 0.02
# How long a worker may take to heed a stop before it is killed. A new one needs time to warm up.
_GRACE_SECONDS = 2.0
_OVERRUN_SECONDS = 30.0
_MOST_CRASHES = 3
_KEEPS_DYING = "The solver's process keeps stopping on this map. It may be short of memory."


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Half the cores serve edits and half serve searches, with at least one worker for each."""

    def __init__(self, schedule: Schedule, cores: int) -> None:
        self._schedule = schedule
        self.workers: dict[tuple[Lane, int], Worker] = {}
        self._threads = [
            threading.Thread(target=self._drive, args=(lane, seat), daemon=True)
            for lane in Lane
            for seat in range(min(_MOST_A_LANE, max(1, cores // 2)))
        ]
        for thread in self._threads:
            thread.start()

    def close(self) -> None:
        self._schedule.close()
        for worker in list(self.workers.values()):
            worker.kill()
        for thread in self._threads:
            thread.join()

    def _drive(self, lane: Lane, seat: int) -> None:
        while not self._schedule.closed:
            try:
                worker = self._start(lane, seat)
            except SolverError as error:
                self._schedule.fail_waiting(lane, str(error))
                # Try again only once somebody asks.
                if job := self._schedule.take(lane):
                    self._schedule.requeue(job, lane)
                continue
            alive = True
            while alive and (job := self._schedule.take(lane)):
                alive = self._run(worker, job)
            worker.kill()

    def _start(self, lane: Lane, seat: int) -> Worker:
        """A worker that has warmed up."""
        for _ in range(_MOST_CRASHES):
            try:
                worker = self.workers[lane, seat] = Worker(lane.value)
            except OSError as error:
                raise SolverError(
                    f"The solver's process could not be started: {error.strerror}."
                ) from error
            reply = None if self._schedule.closed else worker.receive(START_SECONDS)
            if reply is Signal.READY:
                return worker
            worker.kill()
            if reply is None:
                raise SolverError(
                    f"The solver's process did not start within {START_SECONDS:g} seconds. "
                    "The machine may be busy. Press Retry, or start rflviz again."
                )
        raise SolverError(
            "The solver's process stops as it starts. "
            "The terminal that runs rflviz may show the cause."
        )

    def _run(self, worker: Worker, job: Job) -> bool:
        """Give a job one turn. Returns whether the worker is fit for another."""
        request, used_before, start = job.request, job.used, time.monotonic()
        worker.send(Run(request.task, request.argument, job.latest, request.seconds - job.used))
        stopped_at = math.inf
        while True:
            reply = worker.receive(_WATCH_SECONDS)
            now = time.monotonic()
            job.used = used_before + now - start
            if isinstance(reply, Update):
                self._schedule.report(job, reply.result)
            elif isinstance(reply, Finished):
                job.latest = job.latest if reply.result is None else reply.result
                self._end_turn(job, stopped_at < math.inf, reply)
                return True
            elif reply is Signal.GONE:
                self._crashed(job)
                return False
            if now > stopped_at + _GRACE_SECONDS or job.used > request.seconds + _OVERRUN_SECONDS:
                self._end_turn(job, cut_short=True, end=Finished())
                return False
            if stopped_at == math.inf and (
                not self._schedule.wanted(job) or self._schedule.turn_is_over(job, used_before)
            ):
                worker.send(Signal.STOP)
                stopped_at = now

    def _end_turn(self, job: Job, cut_short: bool, end: Finished) -> None:
        if cut_short and not end.error and job.used < job.request.seconds:
            self._schedule.requeue(job, Lane.SLOW)
        else:
            job.bad_input = end.bad_input
            self._schedule.finish(job, end.error)

    def _crashed(self, job: Job) -> None:
        job.crashes += 1
        if job.crashes < _MOST_CRASHES:
            self._schedule.requeue(job, job.lane)
        else:
            self._schedule.finish(job, _KEEPS_DYING)
