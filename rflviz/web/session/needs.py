"""Which background jobs a map needs.

To add one, give it a `Phase`, a task in `workers/tasks.py`, and a `Need` in `later_needs`. Its
latest result reaches the story as the field of `Findings` that has the phase's name in lower case.
"""

from collections.abc import Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from rflviz.analysis.pipeline import Analysis
from rflviz.core.budget import DEFAULT_SECONDS
from rflviz.core.instance import Instance
from rflviz.core.problem import stock_of
from rflviz.story.chapters.games import shortage
from rflviz.story.choices import Choices
from rflviz.web.workers import tasks
from rflviz.web.workers.protocol import Task

_LONGEST_SEARCH_SECONDS = 300.0


class Phase(StrEnum):
    """The values are what the page shows while a phase runs."""

    FIRST = "Solving the static LP"
    SEARCH = "Searching"
    CHALLENGE = "Attacking your plan"
    TODAY = "Trying today’s stock"
    WHOLE = "Trying whole splits"
    ROBUSTNESS = "Sampling days"
    CURVE = "Trying other k"


# These take time and few visitors look at them, so they wait until one of their tracks is open.
_ON_VIEW: Mapping[Phase, tuple[str, ...]] = {
    Phase.WHOLE: ("static/remarks",),
    Phase.ROBUSTNESS: ("adversary", "decide/main"),
    Phase.CURVE: ("decide/curve",),
}


@dataclass(frozen=True, eq=False)
class Need:
    phase: Phase
    task: Task
    argument: Any
    seconds: float = 5.0
    variant: Hashable = 0  # what the result depends on, beside the map: a new one voids the old
    stage: Hashable = 0  # the same, but the old result stands until there is a new one
    quick: bool = False  # takes milliseconds on an everyday map
    waits: bool = False  # is not to be worked out now, though its variant still counts


def in_view(address: str) -> set[Phase]:
    return {phase for phase, tracks in _ON_VIEW.items() if address.startswith(tracks)}


def later_needs(
    instance: Instance,
    analysis: Analysis,
    choices: Choices,
    wanted: Collection[Phase],
    effort: int,
    searched: bool,
) -> Iterator[Need]:
    """All that follows the first answer. `effort` counts the presses of Search longer.

    `instance` is the visitor's own. That of `analysis` lacks whatever the first answer ignores.
    """
    problem = analysis.problem
    search = tasks.search_again if effort else tasks.search
    seconds = min(_LONGEST_SEARCH_SECONDS, DEFAULT_SECONDS * 3**effort)
    yield Need(Phase.SEARCH, search, analysis, seconds, stage=effort)
    own = choices.own_supply(instance)
    yield Need(
        Phase.CHALLENGE,
        tasks.challenge,
        (problem, own),
        variant=own.tobytes(),
        quick=True,
        waits=bool(shortage(problem, own)),
    )
    stock = stock_of(instance)
    target = analysis.optimum.recommended if searched and analysis.optimum else None
    yield Need(
        Phase.TODAY,
        tasks.today,
        (problem, stock, target),
        variant=None if stock is None else stock.tobytes(),
        stage=target and target.supply.tobytes(),
        quick=target is None,
        waits=stock is None,
    )
    if Phase.WHOLE in wanted:
        yield Need(Phase.WHOLE, tasks.whole, problem)
    if analysis.optimum is not None:
        # Whatever was worked out for another recommended plan must go, even if it is not in view.
        plan = analysis.optimum.recommended.supply.tobytes()
        ready = searched and stock is None and Phase.ROBUSTNESS in wanted
        yield Need(Phase.ROBUSTNESS, tasks.robustness, analysis, variant=plan, waits=not ready)
    if Phase.CURVE in wanted:
        yield Need(Phase.CURVE, tasks.curve, analysis, DEFAULT_SECONDS, stage=effort)
