"""The visitors of this server, and what they share."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

from rflviz.web.session.visitor import Visitor
from rflviz.web.workers.schedule import Schedule

MOST_GUESTS = 400
# More threads would only share the one interpreter more thinly. These few keep a large map or a
# download from holding up everyone else.
_THREADS = 3


@dataclass(eq=False)
class Seat:
    """A visitor, kept alive by Streamlit's session or by an open line."""

    visitor: Visitor
    sidebar: dict[str, Any] | None = None  # the values that it was last drawn with


class Hall:
    def __init__(self) -> None:
        self.schedule = Schedule()
        self.seats: WeakValueDictionary[str, Seat] = WeakValueDictionary()
        # The host has threads of their own, and so never stands in the guests' queue.
        self.threads = {host: ThreadPoolExecutor(_THREADS) for host in (False, True)}

    def seat(self, visitor: Visitor) -> Seat:
        seat = self.seats[visitor.id] = Seat(visitor)
        return seat


HALL = Hall()
