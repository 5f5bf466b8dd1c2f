"""Appendix B, pass by pass."""

from dataclasses import replace

from rflviz.core.arrays import UNIT_TOLERANCE, Floats
from rflviz.core.wording import count, number
from rflviz.paper.appendix_b import FilterRounding, Merge
from rflviz.paper.assumptions import breaks_metric
from rflviz.story.board import Ball, CodeLine, Figure, Layers, Rim, Step
from rflviz.story.layers import changes, links, stock
from rflviz.story.narrator import Narrator, formulas, open_example

_MOST_MERGES_SHOWN = 12
_CODE = (
    "Filter: keep each client's nearer half.",
    "Round up every stock of ½ or more.",
    "Merge the small stocks in use.",
    "Drop the others, and double.",
)


def steps(say: Narrator, rounding: FilterRounding) -> list[Step]:
    promise = (
        "These distances are no metric, so the limit on its cost lapses."
        if breaks_metric(say.problem)
        else "That overbuys on purpose, so that a proof can promise no more than 12 times the "
        "LP's total."
    )
    start = Step(
        "start",
        "Fractions cannot be bought",
        "The static LP may stock parts of a unit. A rounding doubles each stock, makes it whole, "
        "and doubles it again. Procedure 1 plays no part.",
        say.policy_layers,
        code=_code(None),
        aside=promise,
        figures=_figures(say, say.static.supply),
    )
    return [
        start,
        _filter(say, rounding),
        _pass(
            say,
            Step(
                "round-up",
                "Round up the large stocks",
                "A stock of ½ or more goes up to the next whole number, which at most doubles it. "
                f"That leaves {_small_stocks(len(rounding.small))}.",
                Layers(ringed_facilities=rounding.small),
                code=_code(1),
            ),
            rounding.filtered_supply,
            rounding.rounded_supply,
        ),
        *_merges(say, rounding),
        _pass(
            say,
            _double(say, rounding),
            rounding.merges[-1].supply if rounding.merges else rounding.rounded_supply,
            rounding.supply,
        ),
    ]


def _double(say: Narrator, rounding: FilterRounding) -> Step:
    text = (
        "Each client has at least half of its unit on whole stocks. Doubling them makes up for "
        "the rest."
    )
    if stranded := say.problem.unrouted(rounding.whole_assignment):
        text = (
            f"A merge has moved stock out of reach of {say.some_clients(stranded)}, so the proof "
            "fails. Yet once doubled, the stocks can serve every day."
        )
    routes = True if say.problem.routes is None else say.problem.routes
    return Step(
        "double",
        "Double once more",
        f"{text} We drop {_small_stocks(len(rounding.dropped))}.",
        Layers(links=links(rounding.assignment * routes)),
        code=_code(3),
        aside=_without_doubling(say, rounding.whole_assignment),
    )


def _without_doubling(say: Narrator, shares: Floats) -> str:
    """Who needs a pass's doubling, given the shares that there would be without it."""
    kept = shares.sum(axis=0)
    j = int(kept.argmin())
    if kept[j] >= 1 - UNIT_TOLERANCE:
        return "Here no client needs the doubling. The proof must cover every map."
    return f"Without the doubling, the shares of {say.client(j)} come to only {number(kept[j])}."


def _small_stocks(how_many: int) -> str:
    return count(how_many, "small stock") if how_many else "no small stock"


def _pass(say: Narrator, step: Step, before: Floats, after: Floats) -> Step:
    layers = replace(step.layers, supply=stock(after), facility_tags=changes(before, after))
    return replace(step, layers=layers, figures=_figures(say, after))


def _filter(say: Narrator, rounding: FilterRounding) -> Step:
    j = int(rounding.radii.argmax())
    layers = Layers(
        links=links(rounding.filtered_assignment.clip(max=1)),
        balls=[Ball(j, say.length(rounding.radii[j]), Rim.INTERNAL, quiet=True)],
        client_tags={j: say.client(j)},
    )
    step = Step(
        "filter",
        "Cut the long trips",
        "Each client keeps only the nearer half of its shares, and uses it twice. So every stock "
        f"doubles. The longest trip left is {say.client(j)}'s, {say.distance(rounding.radii[j])}.",
        layers,
        code=_code(0),
        aside=_without_doubling(say, rounding.filtered_assignment / 2),
        detail=formulas("gⱼ is the distance within which client j finds ½ of its unit."),
    )
    return _pass(say, step, say.static.supply, rounding.filtered_supply)


def _merges(say: Narrator, rounding: FilterRounding) -> list[Step]:
    if not rounding.merges:
        idle = Step(
            "merge-1",
            "Nothing to merge here",
            "Small stocks are merged only for a client that gets half of its unit or more from "
            "them. No client on this map does.",
            code=_code(2),
            offers=[open_example("See a map that needs a merge", "merge", "round/main/merge-1")],
        )
        return [_pass(say, idle, rounding.rounded_supply, rounding.rounded_supply)]
    befores = [rounding.rounded_supply, *(merge.supply for merge in rounding.merges)]
    shown = enumerate(rounding.merges[:_MOST_MERGES_SHOWN])
    return [
        _pass(say, _merge(say, rounding, merge, index + 1), befores[index], merge.supply)
        for index, merge in shown
    ]


def _merge(say: Narrator, rounding: FilterRounding, merge: Merge, turn: int) -> Step:
    j, unshown = merge.client, len(rounding.merges) - _MOST_MERGES_SHOWN
    layers = Layers(
        balls=[Ball(j, say.length(rounding.radii[j]), Rim.INTERNAL)],
        ringed_facilities=merge.facilities,
        client_tags={j: say.client(j)},
    )
    return Step(
        f"merge-{turn}",
        f"Merge for {say.client(j)}",
        f"It leans on {count(len(merge.facilities), 'small stock')}, {number(merge.gathered)} in "
        f"all. Move them to the cheapest, {say.facility(merge.target)}, and round up to "
        f"{merge.units:,}.",
        layers,
        code=_code(2),
        aside=f"{count(unshown, 'more merge goes', 'more merges go')} the same way."
        if turn == _MOST_MERGES_SHOWN and unshown > 0
        else "",
    )


def _figures(say: Narrator, supply: Floats) -> list[Figure]:
    return [
        Figure("Units in stock", number(supply.sum())),
        Figure("Their cost", say.money(say.problem.cost_of(supply))),
    ]


def _code(lit: int | None) -> list[CodeLine]:
    return [CodeLine(str(at + 1), text, lit=at == lit) for at, text in enumerate(_CODE)]
