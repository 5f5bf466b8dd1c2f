"""A comparison in sentences: what to change, what that buys, and how sure it is."""

import numpy as np

from rflviz.analysis.standing import Shortfall
from rflviz.analysis.today import lacking
from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.wording import at_least, count, listed, number, percent, with_unit
from rflviz.story.answer import shorten, stocked
from rflviz.story.decision.comparison import NOISE, Comparison, Side, Verdict
from rflviz.story.outputs.assumptions import distance_unit

_MOST_NAMED = 4
_LONGEST_NAME = 24


def headline(compared: Comparison) -> str:
    """The decision and what it buys."""
    verdict, other, saving = compared.verdict, compared.other, compared.saving
    if other is None or not compared.instance.has_stock:
        deed = _whole_order(compared)
    elif verdict is Verdict.SAME:
        better = "today’s plan is the best" if compared.best.exact else "nothing better was found"
        return f"Change nothing: {better}"
    else:
        deed = _changes_in_all(compared, compared.plan.supply - other.supply)
    if verdict is Verdict.SAVES and saving is not None:
        return f"{deed}: save {surely(compared, saving)} on the worst day"
    if verdict is Verdict.UNPROVEN:
        return f"{deed}: no saving is proven"
    return f"{deed}: every day can then be served" if verdict is Verdict.SHORT else deed


def caption(compared: Comparison) -> str:
    """Where the changes are and what they cost, or what the plan is compared with."""
    other, plan = compared.other, compared.plan
    if other is None:
        cost = money(compared, plan.supply_cost)
        return f"{_order(compared, plan.supply)} That costs {cost} up front."
    if not compared.instance.has_stock:
        return f"{_order(compared, plan.supply)} {_about_the_average(compared)}"
    if compared.verdict is Verdict.SAME:
        kept = " Nothing may be taken away." if compared.analysis.problem.floor is not None else ""
        return f"Keep what you have today: {holding(compared, plan.supply)}.{kept}"
    change = plan.supply - other.supply
    sentences = [_places(compared, change), _price(compared, change)]
    if isinstance(other.standing, Shortfall):
        sentences.insert(0, short_sentence(compared, other.standing))
    return " ".join(sentences)


def sureness(compared: Comparison) -> str:
    problem, best = compared.analysis.problem, compared.best
    rivals = "no plan" if problem.floor is None else "no plan that removes nothing"
    claim = "has a lower worst-day total"
    if not best.exact:
        claim = f"lowers the worst-day total by over {percent(best.gap)}"
    callers = f"the costliest {problem.k:,} of {count(problem.m, 'client')}"
    if 1 < problem.k == problem.m:
        callers = f"all {count(problem.m, 'client')}"
    return f"Worst day: {callers} call{'s' * (problem.k == 1)}. Proven: {rivals} {claim}."


def title(compared: Comparison, side: Side) -> str:
    """What the map of one plan shows."""
    if isinstance(side.standing, Shortfall):
        if not side.standing.units:
            return f"{side.name}: not shown to serve every day"
        return f"{side.name}: {lacking(side.standing, compared.instance.model)} short"
    attack, instance = side.standing.attack, compared.instance
    name = f"{side.name}, its own worst day{'' if attack.bounds.exact else ' found'}"
    if not (unit := distance_unit(instance)):
        return name
    travel = with_unit(number(attack.service.cost / instance.distance_cost), shorten(unit, 12))
    if not instance.currency:
        return f"{name}: {travel} of travel"
    return f"{name}: {travel} at {money(compared, instance.distance_cost)}/{shorten(unit, 12)}"


def tags(compared: Comparison, change: Floats) -> dict[int, str]:
    """What to add and what to remove, to mark on a map."""

    def tag(units: float) -> str:
        if compared.opens:
            return "+ open" if units > 0 else "− close"
        return f"{'+' if units > 0 else '−'}{count(abs(units), 'unit')}"

    return {int(i): tag(change[i]) for i in np.flatnonzero(change)}


def short_sentence(compared: Comparison, short: Shortfall) -> str:
    if not short.units:
        return "Today’s stock could not be shown to serve every day."
    return f"Today you are {lacking(short, compared.instance.model)} short."


def holding(compared: Comparison, supply: Floats) -> str:
    sites = len(stocked(supply))
    if compared.opens:
        return count(sites, "open site")
    return f"{count(supply.sum(), 'unit')} at {count(sites, 'site')}"


def money(compared: Comparison, amount: float) -> str:
    return with_unit(number(amount), compared.instance.currency)


def surely(compared: Comparison, saving: Bounds) -> str:
    """A saving that is proven to be positive."""
    if saving.lower == saving.upper:
        return money(compared, saving.upper)
    return f"at least {with_unit(at_least(saving.lower), compared.instance.currency)}"


def site(compared: Comparison, i: int) -> str:
    return shorten(compared.instance.facilities[i].id, _LONGEST_NAME)


def _whole_order(compared: Comparison) -> str:
    supply = compared.plan.supply
    if compared.opens:
        return f"Open {count(supply.sum(), 'site')}"
    return f"Stock {holding(compared, supply)}"


def _changes_in_all(compared: Comparison, change: Floats) -> str:
    add, remove, thing = ("open", "close", "site") if compared.opens else ("add", "remove", "unit")
    more, less = change[change > 0].sum(), -change[change < 0].sum()
    if more == less and not compared.opens:
        return f"Move {count(more, thing)}"
    if more and less:
        return f"{add.title()} {count(more, thing)}, {remove} {number(less)}"
    return f"{(add if more else remove).title()} {count(more or less, thing)}"


def _order(compared: Comparison, supply: Floats) -> str:
    return f"{'Open' if compared.opens else 'Put'} {_listed(compared, supply, 3)}."


def _places(compared: Comparison, change: Floats) -> str:
    verbs = ("Open", "Close") if compared.opens else ("Add", "Remove")
    parts = [
        (v, units) for v, units in zip(verbs, (change, -change), strict=True) if units.max() > 0
    ]
    most = _MOST_NAMED // len(parts)
    return " ".join(f"{verb} {_listed(compared, units, most)}." for verb, units in parts)


def _listed(compared: Comparison, units: Floats, most: int) -> str:
    """'3 at Ely, 2 at Rye and 4 at 3 other sites': the largest first."""
    sites = stocked(units)
    named = sites if len(sites) <= most + 1 else sites[:most]
    parts = [(units[i], site(compared, i)) for i in named]
    if rest := sites[len(named) :]:
        parts.append((units[rest].sum(), count(len(rest), "other site")))
    return listed([name if compared.opens else f"{number(n)} at {name}" for n, name in parts])


def _price(compared: Comparison, change: Floats) -> str:
    extra = compared.analysis.problem.cost_of(change)
    if abs(extra) <= NOISE * compared.plan.supply_cost:
        return "That costs no more up front."
    if change.min() >= 0:
        return f"What is new costs {money(compared, extra)} up front."
    amount = f"{money(compared, abs(extra))} {'more' if extra > 0 else 'less'}"
    return f"That costs {amount} up front, net of refunds."


def _about_the_average(compared: Comparison) -> str:
    proven = compared.average is not None and compared.average.proven
    if compared.verdict is not Verdict.SAME:
        best = "the best plan" if proven else "the best plan found"
        return f"No stock is given, so we compare with {best} for an average day."
    if proven:
        return "It is also the best plan for an average day, on a sample."
    return "No plan was found that does better on an average day, but one may exist."
