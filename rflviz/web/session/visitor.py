"""One browser tab: it sends edits, and gets back the map, its story and the state of the work."""

import math
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any, assert_never

from rflviz.core.errors import InputError, SolverError
from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.formats.saved import link
from rflviz.formats.saved.instance_file import to_json
from rflviz.story import edits
from rflviz.story.chapters.loss import challenge
from rflviz.story.choices import Choices, Pin
from rflviz.story.edits import Command, Edit, read_edit
from rflviz.story.layers import stock
from rflviz.story.packing import plain_data
from rflviz.web.session.changes import Changes
from rflviz.web.session.downloads import DOWNLOADS, attachment
from rflviz.web.session.editing import cleared, edit_choices, edit_map
from rflviz.web.session.history import History
from rflviz.web.session.needs import in_view
from rflviz.web.session.outbox import Outbox
from rflviz.web.session.publisher import Publisher, View
from rflviz.web.session.status import status_of
from rflviz.web.session.stock import check_loss
from rflviz.web.session.work import Work
from rflviz.web.workers.schedule import Owner, Schedule

_PROGRESS_SECONDS = 0.5
_REPLACED = "A solver process stopped unexpectedly. A new one is taking over, and nothing is lost."


class Visitor:
    def __init__(self, schedule: Schedule, instance: Instance, example: str | None = None) -> None:
        self.id = secrets.token_hex(16)
        self.history = History(instance, example)
        self.choices = Choices()
        self._schedule = schedule
        self._owner = Owner()
        self._work = Work(schedule, self._owner, self.history.current)
        self._changes = Changes()
        self._outbox = Outbox()
        self._publisher = Publisher(self._outbox)
        # The page's line and the sidebar's script each have threads of their own.
        self._lock = threading.RLock()
        self._applied = self._tick = 0
        self._viewing = ""
        self._ordered: str | None = None
        self._rewind = False
        self._trouble = (0, "")
        self.due = math.inf  # when to ask for an answer again, even if nothing has happened

    @property
    def instance(self) -> Instance:
        return self.history.current.instance

    def arrive(self, wake: Callable[[], None], host: bool) -> None:
        """The page has a new line. `wake` is called, from any thread, when there may be news."""
        with self._lock:
            self._owner.wake, self._owner.host = wake, host
            self._outbox.send_again()

    def leave(self) -> None:
        """The line has closed, which frees the workers. The map stays, in case it comes back."""
        self._schedule.ask(self._owner, [])

    def wake(self) -> None:
        self._owner.wake()

    def receive(self, message: Mapping[str, Any]) -> None:
        """Apply the edits not yet applied. A message without any only acknowledges parts."""
        with self._lock:
            for edit in message.get("edits", ()):
                if edit["number"] > self._applied:
                    self._applied = edit["number"]
                    with self._noticing():
                        self._apply(read_edit(edit))
            self._outbox.acknowledge(message["has"])
            self._viewing = message.get("viewing", self._viewing)
            self._tick = message.get("tick", self._tick)

    def act(self, edit: Edit) -> None:
        """Apply one edit. A bad one gets a message and changes nothing."""
        with self._lock, self._noticing():
            self._apply(edit)

    def open(self, instance: Instance, example: str | None = None, *, rewind: bool = True) -> None:
        """Put another map on screen. The one before it is an undo away."""
        with self._lock:
            self.history.open(instance, example)
            self.choices = Choices(pin=self.choices.pin, record=self.choices.record)
            self._rewind = rewind

    def answer(self, *, patient: bool = False, redraw: str | None = None) -> str:
        """Move the work on, and say all that the page does not know yet.

        A `patient` answer is empty while a solution is only a moment away.
        """
        with self._lock:
            work, ordered = self._current_work(), self._ordered
            needs = DOWNLOADS[ordered].needs if ordered else ()
            work.advance(in_view(self._viewing).union(needs), self.choices)
            if patient and time.monotonic() < work.patient_until:
                self.due = work.patient_until
                return ""
            if self._viewing.startswith(challenge.ADDRESS):
                self.choices = challenge.with_record(self.choices, work.analysis)
            self._report_trouble(work)
            self._deliver(work)
            crowded = self._schedule.crowded and not self._owner.host
            view = View(self._viewing, ahead=not crowded)
            self._publisher.publish(self.history.current, self.choices, work, self._rewind, view)
            self._rewind, self.due = False, self._publisher.due
            if work.waiting and (not crowded or any(j.running for j in work.waiting.values())):
                self.due = min(self.due, time.monotonic() + _PROGRESS_SECONDS)
            return self._outbox.answer(
                {
                    "session": self.id,
                    "applied": self._applied,
                    "tick": self._tick,
                    "undo": bool(self.history.past),
                    "redo": bool(self.history.future),
                    "status": plain_data(status_of(work, crowded), {}),
                    "busy": bool(work.waiting) or self.due < math.inf,
                    "change": self._changes.line(self.history.current, work.analysis),
                    "redraw": redraw,
                    "example": self.history.current.example if self.choices == Choices() else None,
                    "longest_link": link.MAX_LINK_CHARS,
                }
            )

    @contextmanager
    def _noticing(self) -> Iterator[None]:
        try:
            yield
        except (InputError, SolverError) as error:
            self._outbox.put("notice", str(error))

    def _apply(self, edit: Edit) -> None:
        match edit:
            case Command():
                self._obey(edit)
            case edits.Example(name):
                self.open(load_sample(name), name, rewind=False)
            case edits.Lose(name):
                self._lose(name)
            case edits.Link(token):
                record = self.choices.record  # the sender's best is not the viewer's
                self._reopen(token)
                self.choices = replace(self.choices, record=record)
            case edits.Restore(token):
                self._restore(token)
            case edits.Download(file):
                self._order(file)
            case _ if isinstance(edit, edits.ChoiceEdit):
                self.choices = edit_choices(self.choices, self.instance, edit)
            case edits.Move(drag=drag):
                self.history.edit(edit_map(self.instance, edit), drag)
            case _:  # mypy refuses an edit that gets here and is not a MapEdit
                self.history.edit(edit_map(self.instance, edit))

    def _obey(self, command: Command) -> None:
        match command:
            case Command.UNDO:
                self.history.undo()
            case Command.REDO:
                self.history.redo()
            case Command.CLEAR:
                self.history.edit(cleared(self.instance))
            case Command.STOP:
                self._work.stop()
                self._ordered = None
            case Command.LONGER:
                self._work.go_on()
            case Command.PIN:
                self._pin()
            case _:
                assert_never(command)

    def _current_work(self) -> Work:
        if not self._work.adopt(self.instance):
            self._work = Work(self._schedule, self._owner, self.history.current, self._work)
            self._ordered = None
        return self._work

    def _reopen(self, token: str) -> None:
        instance, settings = link.decode(token)
        choices = Choices.from_json(settings)
        self.open(instance, _example_tokens().get(link.encode(instance, {})), rewind=False)
        self.choices = choices

    def _restore(self, token: str) -> None:
        """Take back the tab's own map after a reload or a restart. There is nothing to undo to."""
        if token != link.encode(self.instance, self.choices.to_json()):
            self._reopen(token)
            self.history.past.clear()

    def _lose(self, name: str) -> None:
        if any(site.id == name for site in self.instance.facilities):
            rest = edit_map(self.instance, edits.Erase(edits.Kind.FACILITIES, name))
            check_loss(rest, name)
            self._pin(name)
            self.history.edit(rest)

    def _pin(self, lost: str = "") -> None:
        analysis = self._current_work().analysis
        if analysis is None or analysis.optimum is None:
            raise InputError("There is no recommended plan to pin yet.")
        plan, sites = analysis.optimum.recommended, self.instance.facilities
        supply = {sites[i].id: units for i, units in stock(plan.supply).items()}
        total = plan.total
        pin = Pin(supply, float(total.lower), float(total.upper), analysis.problem.k, lost)
        self.choices = replace(self.choices, pin=pin)

    def _order(self, file: str) -> None:
        if file == "instance":
            self._outbox.put("file", attachment(self.instance, ".json", to_json(self.instance)))
        elif file in DOWNLOADS:
            self._current_work()
            self._ordered = file
            if DOWNLOADS[file].needs:
                self._outbox.put(
                    "notice", "The file will download once its figures are worked out."
                )

    def _deliver(self, work: Work) -> None:
        if self._ordered is None:
            return
        download = DOWNLOADS[self._ordered]
        if work.waiting and (download.needs or work.analysis is None):
            return
        self._ordered = None
        with self._noticing():
            if (findings := work.findings(self.instance)) is None:
                raise InputError("There is nothing to download until the map has a plan.")
            content = download.make(findings, self.choices)
            self._outbox.put("file", attachment(self.instance, download.ending, content))
            self._outbox.put("notice", "")

    def _report_trouble(self, work: Work) -> None:
        # An error before the first answer is told in the story itself.
        crashes, error = work.crashes, work.error if work.analysis else ""
        if error != self._trouble[1]:  # An empty notice takes the last one away.
            self._outbox.put("notice", error)
        elif crashes > self._trouble[0]:
            self._outbox.put("notice", _REPLACED)
        self._trouble = (crashes, error)


@cache
def _example_tokens() -> dict[str, str]:
    """An unchanged example is still one after a reload, or in a long link."""
    return {link.encode(load_sample(name), {}): name for name in sample_names()}
