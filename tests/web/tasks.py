"""Tasks for the pool's tests. A worker imports them by name, so they live in a module."""

import os
import time

from rflviz.core.errors import SolverError

CROSSED = "The lower bound, 8, is above the upper bound, 7."


def echo(word, resume, budget):
    yield word, os.getpid()


def count_until_stopped(_, resume, budget):
    count = resume or 0
    while not budget.expired:
        count += 1
        yield count
        time.sleep(0.01)


def ignore_every_stop(_, resume, budget):
    yield "stuck"
    time.sleep(600)


def die(_, resume, budget):
    os._exit(1)


def read_standard_input(_, resume, budget):
    yield os.read(0, 1)


def cross_bounds(*_):
    raise SolverError(CROSSED)
