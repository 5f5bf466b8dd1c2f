"""The screen for the meeting, the one change to make first, and today's stock."""

from dataclasses import replace

import numpy as np

from rflviz.analysis.changes import Change
from rflviz.analysis.standing import Shortfall
from rflviz.core.plan import Plan
from rflviz.core.problem import stock_of
from rflviz.core.wording import count
from rflviz.story.board import Detail, Figure, Layers, Mark, Offer, Step
from rflviz.story.decision import tables, words
from rflviz.story.decision.chart import days_chart
from rflviz.story.decision.comparison import NOISE, Comparison, Side, Verdict, saved
from rflviz.story.edits import Adopt, Set
from rflviz.story.layers import links, marked, stock
from rflviz.story.narrator import Narrator, download
from rflviz.story.outputs.assumptions import assumptions

_FIRST = "If we can do only one thing"
_LONGEST_SHOWN_NOTE = 30


def answer_step(say: Narrator, compared: Comparison) -> Step:
    offers = [download("Report", "report"), download("Excel", "xlsx"), download("CSV", "csv")]
    return Step(
        "answer",
        words.headline(compared),
        " ".join([words.caption(compared), *_warning(say)]),
        _maps(say, compared, compared.sides),
        table=tables.cost_table(compared, narrow=True),
        chart=days_chart(compared),
        aside=words.sureness(compared),
        offers=[*_keep_switch(say), *offers],
        detail=_small_print(say),
        formerly=["decide/robustness/days"],
    )


def first_step(say: Narrator, compared: Comparison) -> Step:
    today, changes = compared.other, compared.changes
    if today is not None and compared.verdict is Verdict.SAME:
        text = f"{words.headline(compared)}."
        return Step("changes", _FIRST, text, _maps(say, compared, [today]))
    if today is None or not changes:
        waiting = say.awaited(_FIRST, "The order of the changes")
        return replace(waiting, layers=_maps(say, compared, compared.sides[:1]))
    first = changes[0]
    return Step(
        "changes",
        _FIRST,
        f"{tables.deed(compared, first.move)}. {_gain(compared, today, first)}",
        _maps(say, compared, [today, Side("After change 1", first.supply, first.after)]),
        table=tables.change_table(compared, today, changes),
        aside=tables.greedy_note(changes),
        offers=_keep_switch(say),
    )


def stock_step(say: Narrator, compared: Comparison) -> Step:
    held, offers, figures = stock_of(say.instance), [], []
    text = "Click a site to add one unit that it holds today. Shift-click to take one away."
    if say.urfl:
        text = "Click each site that is open today. Click it again to close it."
    own = say.choices.own_supply(say.instance)
    if own.any() and (held is None or not np.array_equal(own, held)):
        offers.append(Offer("Use my plan from Be the planner", Adopt(say.choices.supply)))
    layers = Layers({} if held is None else stock(held))
    if held is not None:
        offers.append(Offer("Clear the stock", Adopt(())))
        figures.append(Figure("Today", words.holding(compared, held)))
        if (today := compared.other) is not None:
            layers = _map(say, compared, today)
            figures.append(
                say.figure("Worst-day total", today.plan.total)
                if today.plan
                else Figure("To serve every day", tables.outcome(compared, today.standing))
            )
    return Step("edit", "What do you have today?", text, layers, figures=figures, offers=offers)


def _gain(compared: Comparison, today: Side, first: Change) -> str:
    if isinstance(first.after, Shortfall):
        return "That alone is not enough to be sure of every day."
    if today.plan is None:
        return "That alone lets you serve every day."
    saving = saved(today.plan.total, first.after.total)
    if saving.lower > NOISE * today.plan.total.upper:
        return f"That alone saves {words.surely(compared, saving)} on the worst day."
    return "That alone is not proven to save anything on the worst day."


def _keep_switch(say: Narrator) -> list[Offer]:
    keep = say.instance.keep_stock
    return [Offer("Remove nothing", Set(keep_stock=not keep), keep)] * say.instance.has_stock


def _maps(say: Narrator, compared: Comparison, sides: list[Side]) -> Layers:
    """One plan, or two side by side with the changes marked on the second."""
    first, *rest = (_map(say, compared, side) for side in sides)
    if not rest:
        return first
    tags = words.tags(compared, sides[1].supply - sides[0].supply)
    return replace(first, beside=replace(rest[0], facility_tags=tags))


def _map(say: Narrator, compared: Comparison, side: Side) -> Layers:
    layers = Layers(stock(side.supply), title=words.title(compared, side))
    if not isinstance(side.standing, Plan):
        plain = Mark.PLAIN * say.problem.m
        return replace(layers, clients=marked(plain, side.standing.stranded, Mark.CALLS))
    day = side.standing.attack.service
    callers = say.only(day.clients, Mark.CALLS)
    return replace(layers, clients=callers, links=links(day.flow, day.clients))


def _warning(say: Narrator) -> tuple[str, ...]:
    """A single short note that came with a stock is shown without a click."""
    notes = say.instance.notes
    brief = len(notes) == 1 and len(notes[0]) <= _LONGEST_SHOWN_NOTE
    return notes if brief and say.instance.has_stock else ()


def _small_print(say: Narrator) -> Detail:
    notes = [note for note in say.problem.notes if note not in _warning(say)]
    more = f", and {count(len(notes), 'note')} on the data" if notes else ""
    return Detail(f"Assumptions{more}", [*assumptions(say.analysis), *notes])
