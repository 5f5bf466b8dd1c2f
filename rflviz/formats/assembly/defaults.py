"""k and the costs: the user's options over the files, and defaults where neither gives one."""

from dataclasses import replace
from typing import Any

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.distances import Metric
from rflviz.core.errors import ChooseColumns, InputError
from rflviz.core.instance import Instance, Model
from rflviz.core.limits import MAX_NUMBER
from rflviz.core.wording import number, with_unit
from rflviz.formats.messages import quoted
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.roles import Role

_MOST_CALLERS = 10
_SHARE_OF_A_TRIP = 0.1
# A marker is a number that people write for "no route", such as 9999 or 1e15.
_LEAST_MARKER = 999
_LEAST_HUGE_MARKER = 1e6
_AS_GIVEN = ("model", "k", "distance_cost", "currency", "distance_unit", "keep_stock")


def with_defaults(instance: Instance, options: ReadOptions, has_costs: bool) -> Instance:
    """Apply the options to what tables gave, and own up to each default in the notes."""
    notes = []
    if options.k is None:
        k = max(1, min(_MOST_CALLERS, round(len(instance.clients) ** 0.5)))
        options = replace(options, k=k)
        notes.append(
            f"No k was given, so it was set to {k}: the square root of the number of clients, "
            f"and at most {_MOST_CALLERS}."
        )
    instance = apply_options(instance, options)
    if not has_costs and options.cost is None:
        instance = _with_cost(instance, _default_cost(instance, notes))
    if options.distance_cost is None:
        length = instance.distance_unit or "unit of distance"
        note = f"No cost of distance was given, so serving a client was set to cost 1 per {length}."
        notes.append(note)
    return replace(instance, notes=(*instance.notes, *notes))


def _default_cost(instance: Instance, notes: list[str]) -> float:
    """Price supply so that neither one central stock nor stock everywhere is plainly best."""
    trips, left_out = _ordinary_trips(instance)
    cost = _SHARE_OF_A_TRIP * float(trips.mean() if trips.size else 0) * instance.distance_cost
    what, rule = "a unit of supply", "a tenth of the mean cost of serving a client from a facility"
    if instance.model is Model.URFL:
        cost *= min(instance.k, len(instance.clients)) / 2
        what, rule = "opening a facility", f"k/2 times {rule}"
    cost = min(float(f"{cost:.2g}"), MAX_NUMBER) or 1.0
    notes.append(
        f"No cost was given, so {what} was set to cost "
        f"{with_unit(number(cost), instance.currency)}: about {rule}{left_out}."
    )
    return cost


def _with_cost(instance: Instance, cost: float) -> Instance:
    return replace(instance, facilities=tuple(replace(f, cost=cost) for f in instance.facilities))


def _ordinary_trips(instance: Instance) -> tuple[Floats, str]:
    """The distances without missing routes and markers, and words for any markers left out."""
    trips = instance.trips()
    trips = trips[np.isfinite(trips)]
    if instance.distances is None:
        return trips, ""
    marker = _least_marker(np.unique(trips[trips > 0]))
    if marker is None:
        return trips, ""
    return trips[trips < marker], f", leaving out distances of {number(marker)} or more"


def _least_marker(lengths: Floats) -> float | None:
    """Where the markers begin among sorted lengths. Even far-flung real ones have near equals."""
    jumps = lengths / np.maximum(1, np.concatenate([[1], lengths[:-1]]))
    huge = np.flatnonzero((lengths >= _LEAST_HUGE_MARKER) & (jumps >= _LEAST_HUGE_MARKER / 100))
    # The shortest length jumps from nothing, so it is a marker only if it is the only one.
    start = int(next((i for i in huge if i or len(lengths) == 1), len(lengths)))
    while start > 1 and lengths[start - 1] >= _LEAST_MARKER:
        all_nines = set(f"{lengths[start - 1]:.0f}") == {"9"}
        if jumps[start - 1] < (2 if all_nines else 10):
            break
        start -= 1
    return float(lengths[start]) if start < len(lengths) else None


def apply_options(instance: Instance, options: ReadOptions) -> Instance:
    changes: dict[str, Any] = {
        key: value for key in _AS_GIVEN if (value := getattr(options, key)) is not None
    }
    if options.k == "all":
        changes["k"] = max(1, len(instance.clients))
    if instance.metric is Metric.GREAT_CIRCLE:
        changes["distance_unit"] = "km"
        if options.distance_unit not in (None, "", "km"):
            raise InputError(
                f"Distances from longitude and latitude are in km, not in "
                f"{quoted(options.distance_unit)}. Leave the unit out, and give the cost of a km."
            )
    if options.keep_stock and not instance.has_stock:
        remedy = ChooseColumns("Give the facilities a stock, or choose its column", (Role.STOCK,))
        raise InputError("There is no stock to keep.", remedy)
    if options.cost is not None:
        if not 0 <= options.cost <= MAX_NUMBER:
            raise InputError(f"The cost is {options.cost:g}. It must be from 0 to {MAX_NUMBER:g}.")
        instance = _with_cost(instance, options.cost)
    return replace(instance, **changes) if changes else instance
