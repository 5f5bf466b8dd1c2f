"""A pinned plan against the plan for the map as it is now."""

import numpy as np

from rflviz.core.bounds import Bounds
from rflviz.core.wording import at_least, at_most, count, with_unit
from rflviz.story.answer import shorten
from rflviz.story.board import Figure, Layers, Offer, Step
from rflviz.story.choices import Pin
from rflviz.story.decision import tables, words
from rflviz.story.decision.comparison import NOISE, Comparison
from rflviz.story.edits import Command
from rflviz.story.layers import stock
from rflviz.story.narrator import Narrator

_ASK = "Click a site: what if we lose this one?"


def what_if_step(say: Narrator, compared: Comparison) -> Step:
    plan, pin = compared.plan, say.choices.pin
    names = [site.id for site in say.instance.facilities]
    if pin is None or pin.lost in names:
        return Step(
            "compare",
            "What if things change?",
            f"{_ASK} Or pin this plan, then {_ways(say)}.",
            Layers(stock(plan.supply)),
            figures=[say.figure("Worst-day total", plan.total)],
            offers=[Offer("Pin this plan", Command.PIN)],
        )
    tags = words.tags(compared, plan.supply - np.array([pin.supply.get(n, 0.0) for n in names]))
    layers = Layers(stock(plan.supply), facility_tags=tags)
    if pin.lost:
        return _loss_step(say, compared, pin, layers)
    gone = len(pin.supply.keys() - set(names))
    return Step(
        "compare",
        "Against the pinned plan",
        f"The best plan found now differs at {count(len(tags) + gone, 'site')}."
        if tags or gone
        else f"The plan is the same so far. Now {_ways(say)}.",
        layers,
        figures=_figures(say, compared, pin, "Pinned", "Now"),
        aside=f"No longer on the map: {count(gone, 'pinned site')}." if gone else _ASK,
        offers=[Offer("Pin this plan instead", Command.PIN)],
    )


def _loss_step(say: Narrator, compared: Comparison, pin: Pin, layers: Layers) -> Step:
    name, changed = shorten(pin.lost), len(layers.facility_tags or ())
    figures = _figures(say, compared, pin, "Worst-day total with it", "Without it")
    if say.instance.has_stock and (today := compared.other) is not None:
        label = "Today’s stock, without it"
        figures.append(
            say.figure(label, today.plan.total)
            if today.plan
            else Figure(label, tables.outcome(compared, today.standing))
        )
    return Step(
        "compare",
        f"If we lose {name}",
        f"The best plan found without it changes {count(changed, 'other site')}, as marked."
        if changed
        else "The best plan found without it changes no other site.",
        layers,
        figures=figures,
        aside="It is off the map in every chapter until you undo.",
        offers=[Offer("Undo", Command.UNDO), Offer("Pin this plan instead", Command.PIN)],
    )


def _ways(say: Narrator) -> str:
    drag = "drag a point, " if say.instance.distances is None else ""
    return f"{drag}change k, or edit the map in Place"


def _figures(say: Narrator, compared: Comparison, pin: Pin, then: str, now: str) -> list[Figure]:
    if pin.k != say.problem.k:
        then, now = f"{then}, k = {pin.k:,}", f"{now}, k = {say.problem.k:,}"
    total = compared.plan.total
    return [
        say.figure(then, Bounds(pin.lower, pin.upper)),
        say.figure(now, total),
        Figure("Change", _change(say, pin, total)),
    ]


def _change(say: Narrator, pin: Pin, now: Bounds) -> str:
    low, high = now.lower - pin.upper, now.upper - pin.lower
    noise = NOISE * max(now.upper, pin.upper)
    if high - low > 2 * noise:
        return with_unit(f"{at_least(low)} to {at_most(high)}", say.instance.currency)
    return "none" if abs(high) <= noise else ("+" if high > 0 else "") + say.money(high)
