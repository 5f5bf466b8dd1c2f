"""How a worker process starts, and what visitors are told when it cannot."""

import json
import os
import sys

import pytest

from rflviz.web.workers import pool as pools
from rflviz.web.workers.pool import Pool
from rflviz.web.workers.process import Worker
from rflviz.web.workers.protocol import Run, Signal
from rflviz.web.workers.schedule import Lane, Owner, Request, Schedule
from tests.web import tasks
from tests.web.waiting import until

NOTE_THE_FIRST_THREAD = """
import json, pathlib, sys, threading
start = threading.Thread.start
def noting_start(thread):
    note = pathlib.Path(__file__).with_name("modules.json")
    if not note.exists():
        note.write_text(json.dumps(list(sys.modules)))
    start(thread)
threading.Thread.start = noting_start
"""


@pytest.fixture
def run_first(tmp_path, monkeypatch):
    """Gives new Python processes some code to run before their own."""
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    return (tmp_path / "sitecustomize.py").write_text


@pytest.fixture
def failures():
    """The errors that the jobs of three visitors end with, in a new pool."""
    schedule = Schedule()
    jobs = [
        schedule.ask(Owner(), [Request(name, tasks.echo, name, 600, Lane.QUICK, pairs=1)])[0]
        for name in ("ann", "bob", "cy")
    ]

    def collect():
        pool = Pool(schedule, cores=2)
        try:
            until(lambda: all(job.done.is_set() for job in jobs))
        finally:
            pool.close()
        return {job.error for job in jobs}

    return collect


def test_a_worker_imports_its_libraries_before_it_reads_and_never_reads_standard_input(
    run_first, tmp_path
):
    """On Windows, loading numpy waits for ever while a thread reads standard input."""
    run_first(NOTE_THE_FIRST_THREAD)
    worker = Worker(0)
    try:
        assert worker.receive(120) is Signal.READY
        loaded = json.loads((tmp_path / "modules.json").read_text())
        assert {"numpy", "scipy", "highspy"} <= set(loaded)
        worker.send(Run(tasks.read_standard_input, None, None, 60))
        assert worker.receive(30).result == b""
    finally:
        worker.kill()


def test_a_worker_that_never_gets_ready_ends_every_waiting_job_with_a_message(
    run_first, failures, monkeypatch
):
    run_first("import time; time.sleep(600)")
    monkeypatch.setattr(pools, "START_SECONDS", 0.2, raising=False)
    (error,) = failures()
    assert "did not start within 0.2 seconds" in error


def test_a_worker_that_dies_as_it_starts_is_not_blamed_on_the_map(run_first, failures):
    run_first("import os; os._exit(1)")
    (error,) = failures()
    assert "stops as it starts" in error


def test_a_worker_that_cannot_be_run_gets_a_message(failures, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    (error,) = failures()
    assert "could not be started" in error
