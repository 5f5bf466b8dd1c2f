"""The viewer's turn: change the map until fixed shares lose more."""

from dataclasses import replace

from rflviz.analysis.loss import loss
from rflviz.analysis.pipeline import Analysis
from rflviz.core.instance import Model
from rflviz.core.wording import at_least, number, span
from rflviz.story.board import Figure, Step
from rflviz.story.chapters.loss.growth import ratio_chart
from rflviz.story.choices import Choices
from rflviz.story.narrator import Narrator, open_example, switch_to

ADDRESS = "static/challenge"


def step(say: Narrator) -> Step:
    ratio, best = loss(say.analysis), with_record(say.choices, say.analysis).record
    awaited = "…" if say.optimum is None else "none"
    text = "Move, add or erase things, or change k. Shares lose where clients compete for units."
    offer = open_example("Start from five corners", "five-corners", f"{ADDRESS}/push")
    if say.urfl:
        text = "Here an open facility never runs out, so fixed shares lose nothing, on any map."
        offer = switch_to(Model.SCRFL)
    return Step(
        "push",
        "Can you push the ratio higher?",
        text,
        say.policy_layers,
        figures=[
            Figure("Static ÷ free", f"{span(ratio)}×" if ratio else awaited),
            # A record may come from a lower bound, so it is rounded as one unless it is on show.
            Figure("Your best", f"{_record(best, ratio.upper if ratio and ratio.exact else 0)}×"),
        ],
        chart=ratio_chart(say),
        offers=[offer],
    )


def with_record(choices: Choices, analysis: Analysis | None) -> Choices:
    """The choices, with this map's proven ratio if it beats their record."""
    ratio = loss(analysis) if analysis else None
    return (
        replace(choices, record=ratio.lower) if ratio and ratio.lower > choices.record else choices
    )


def _record(best: float, exact: float) -> str:
    return number(best) if abs(best - exact) < 1e-6 else at_least(best)
