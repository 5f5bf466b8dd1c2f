"""What the server and a worker process say to each other, as pickles on a private pipe."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from rflviz.core.budget import Budget

# Takes an argument, its own last result if it is being resumed, and a budget. Yields results.
Task = Callable[[Any, Any, Budget], Iterator[Any]]


@dataclass(frozen=True)
class Run:
    task: Task
    argument: Any
    resume: Any
    seconds: float


@dataclass(frozen=True)
class Update:
    result: Any


@dataclass(frozen=True)
class Finished:
    error: str = ""
    bad_input: bool = False  # the map is at fault, so another try would end the same way
    result: Any = None  # the last one, unless an Update has brought it


class Signal(Enum):
    READY = auto()  # from a worker that has warmed up
    STOP = auto()  # to a worker: wind up the run now
    GONE = auto()  # stands for the end of the pipe
