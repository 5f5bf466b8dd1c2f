"""The recommendation in a sentence or two, for a reader who has not seen the paper."""

import numpy as np

from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.instance import Instance, Model
from rflviz.core.wording import at_most, count, listed, number, percent, with_unit

_LONGEST = 250
_MOST_NAMED = 5
_LONGEST_NAME = 32


def answer(analysis: Analysis) -> str:
    """What to stock where, its cost, the worst that can follow, and how near the best it is."""
    instance, k, optimum = analysis.instance, analysis.problem.k, optimum_of(analysis)
    plan = optimum.recommended
    callers = "any one client" if k == 1 else f"any {k:,} clients"
    price = with_unit(number(plan.supply_cost), instance.currency)
    worst = plan.attack.bounds
    most = f"up to {number(worst.upper)}" if worst.exact else f"at most {at_most(worst.upper)}"
    outcome = (
        f" for {price if instance.currency else f'a cost of {price}'}; serving {callers} then "
        f"costs {with_unit(most, instance.currency)} more, "
        f"and {_nearness(optimum.integer)}."
    )
    orders = [_order(instance, plan.supply, named) for named in range(_MOST_NAMED, -1, -1)]
    return next((o for o in orders if len(o + outcome) <= _LONGEST), orders[-1]) + outcome


def stocked(supply: Floats) -> list[int]:
    """The facilities that hold supply, fullest first, and then in file order."""
    return [int(i) for i in np.argsort(-supply, kind="stable") if supply[i] > 0]


def shorten(name: str, longest: int = _LONGEST_NAME) -> str:
    """A name on one line, cut in the middle if need be: both ends help to tell names apart."""
    name = " ".join(name.split()) or name
    tail = longest // 4
    return name if len(name) <= longest else f"{name[: longest - tail - 1]}…{name[-tail:]}"


def _nearness(optimum: Bounds) -> str:
    if optimum.exact:
        return "no plan has a lower worst-case total"
    return f"no plan can lower the worst-case total by more than {percent(optimum.gap)}"


def _order(instance: Instance, supply: Floats, named: int) -> str:
    """The order to place, naming at most so many sites."""
    sites = stocked(supply)
    names = [shorten(instance.facilities[i].id) for i in sites[:named]]
    if instance.model is Model.URFL:
        if len(names) == len(sites):
            return f"Open {listed(names)}"
        examples = f" (including {listed(names)})" if names else ""
        return f"Open {count(len(sites), 'site')}{examples}"
    parts = [f"{number(supply[i])} at {name}" for i, name in zip(sites, names, strict=False)]
    if len(names) == len(sites):
        parts[0] = f"{count(supply[sites[0]], 'unit')} at {names[0]}"
        return f"Stock {listed(parts)}"
    examples = f" (including {listed(parts)})" if parts else ""
    return f"Stock {count(supply.sum(), 'unit')} at {count(len(sites), 'site')}{examples}"
