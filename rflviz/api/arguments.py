"""Checks on what a caller passes in, before any solving starts."""

import math
from collections.abc import Mapping
from difflib import get_close_matches
from numbers import Real

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Facility, Instance, Model
from rflviz.core.limits import MAX_NUMBER
from rflviz.formats.messages import quoted


def budget_for(time_limit: float, gap: float) -> Budget:
    """A budget that starts now."""
    if not _within(time_limit, 0, math.inf):
        raise InputError(f"The time limit is {time_limit!r}. Give a number of seconds, 0 or more.")
    if not _within(gap, 0, 1):
        raise InputError(f"The gap is {gap!r}. Give a share from 0 to 1, such as 0.01 for 1%.")
    return Budget.of(float(time_limit), float(gap))


def check_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"An Instance is needed, not a {type(instance).__name__}. "
            "Get one from rflviz.load or Instance.from_points."
        )


def supply_array(instance: Instance, supply: Mapping[str, float]) -> Floats:
    """Units by facility, with 0 for each facility that is left out."""
    if not hasattr(supply, "items"):
        raise InputError('The supply must map ids to units, such as {"F1": 2}.')
    rows = {facility.id: i for i, facility in enumerate(instance.facilities)}
    units = np.zeros(len(rows))
    for name, amount in supply.items():
        if name not in rows:
            near = get_close_matches(str(name), rows, 5, 0.0)
            raise InputError(
                f"There is no facility {quoted(name)}. "
                f"The nearest names are {', '.join(map(quoted, near))}."
            )
        _check_units(instance.facilities[rows[name]], amount, instance.model)
        units[rows[name]] = amount
    return units


def _check_units(facility: Facility, units: float, model: Model) -> None:
    where = f"The supply at {quoted(facility.id)} is"
    if not _within(units, 0, MAX_NUMBER):
        raise InputError(f"{where} {units!r}. It must be a number from 0 to {MAX_NUMBER:g}.")
    if model is Model.URFL and units not in (0, 1):
        raise InputError(f"{where} {units:g}. In URFL it must be 0 (closed) or 1 (open).")
    if facility.max_supply is not None and units > facility.max_supply:
        raise InputError(
            f"{where} {units:g}, above its max_supply of {facility.max_supply}. "
            "Move some units elsewhere."
        )


def _within(value: object, least: float, most: float) -> bool:
    return isinstance(value, Real) and not value < least and value <= most
