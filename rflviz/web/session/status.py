"""What the corner of the page says about the solving."""

from dataclasses import dataclass

from rflviz.core.budget import DEFAULT_GAP
from rflviz.core.wording import percent
from rflviz.story.board import Offer
from rflviz.story.edits import Command
from rflviz.web.session.needs import Phase
from rflviz.web.session.work import Work

_QUEUED = "Busy: many visitors. Your {} is in line."


@dataclass(frozen=True)
class Status:
    text: str
    progress: float | None = None
    action: Offer | None = None


def status_of(work: Work, crowded: bool) -> Status:
    analysis = work.analysis
    gap = analysis.optimum.integer.gap if analysis and analysis.optimum else None
    for phase, job in work.waiting.items():
        if crowded and not any(each.running for each in work.waiting.values()):
            return Status(_QUEUED.format("search" if analysis else "map"))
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
