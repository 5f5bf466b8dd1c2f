"""The user's choices, laid over what the files say."""

from dataclasses import replace
from typing import Any

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.limits import MAX_NUMBER
from rflviz.formats.defaults import with_cost
from rflviz.formats.messages import quoted
from rflviz.formats.request import ReadOptions

_AS_GIVEN = ("model", "k", "distance_cost", "currency", "distance_unit")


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
    if options.cost is not None:
        if not 0 <= options.cost <= MAX_NUMBER:
            raise InputError(f"The cost is {options.cost:g}. It must be from 0 to {MAX_NUMBER:g}.")
        instance = with_cost(instance, options.cost)
    return replace(instance, **changes) if changes else instance
