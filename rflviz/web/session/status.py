"""What the corner of the page says about the solving, and when the page should ask again."""

from dataclasses import dataclass

from rflviz.core.budget import DEFAULT_GAP
from rflviz.core.wording import percent
from rflviz.story.board import Offer
from rflviz.story.edits import Command
from rflviz.web.session.work import Phase, Work
from rflviz.web.workers.schedule import Lane

_POLL_MS = {Lane.QUICK: 60, Lane.SLOW: 400}
_QUEUED_POLL_MS = {Lane.QUICK: 200, Lane.SLOW: 1200}


@dataclass(frozen=True)
class Status:
    text: str
    progress: float | None = None
    action: Offer | None = None


def status_of(work: Work) -> Status:
    analysis = work.analysis
    gap = analysis.optimum.integer.gap if analysis and analysis.optimum else None
    for phase, job in work.waiting.items():
        text = f"Within {percent(gap)}" if phase is Phase.SEARCH and gap else phase.value
        used = min(1.0, job.used / job.request.seconds)
        return Status(text, used, Offer("Stop", Command.STOP))
    if work.stopped:
        return Status("Stopped", action=Offer("Go on", Command.LONGER))
    if analysis is None and not work.failed:
        return Status("")
    if work.error or analysis is None or analysis.optimum is None:
        return Status("The solver failed", action=Offer("Retry", Command.LONGER))
    if analysis.optimum.integer.exact and analysis.static.bounds.exact:
        return Status("✓ Solved")
    loosest = max(analysis.optimum.integer.gap, analysis.static.bounds.gap)
    if loosest <= DEFAULT_GAP:
        return Status(f"✓ Within {percent(loosest)}")
    return Status(f"Within {percent(loosest)}", action=Offer("Search longer", Command.LONGER))


def poll_milliseconds(work: Work) -> int:
    """0 when nothing runs."""
    delays = [
        (_POLL_MS if job.running else _QUEUED_POLL_MS)[job.lane] for job in work.waiting.values()
    ]
    return min(delays, default=0)
