"""The k and the cost that are used when neither the files nor the user give one."""

from dataclasses import replace

from rflviz.core.distances import pairwise
from rflviz.core.instance import Instance, Model, coordinates
from rflviz.core.limits import MAX_NUMBER
from rflviz.core.wording import number, with_unit

_MOST_CALLERS = 10
_SHARE_OF_A_TRIP = 0.1


def default_k(clients: int) -> tuple[int, str]:
    """The k, and the note that owns up to it."""
    k = max(1, min(_MOST_CALLERS, round(clients**0.5)))
    return k, (
        f"No k was given, so it was set to {k}: the square root of the number of clients, "
        f"and at most {_MOST_CALLERS}."
    )


def with_default_cost(instance: Instance) -> Instance:
    """Price supply so that neither one central stock nor stock everywhere is plainly best."""
    distances = instance.distances
    if distances is None:
        sites, homes = coordinates(instance.facilities), coordinates(instance.clients)
        distances = pairwise(instance.metric, sites, homes)
    cost = _SHARE_OF_A_TRIP * float(distances.mean()) * instance.distance_cost
    what, rule = "a unit of supply", "a tenth of the mean cost of serving a client from a facility"
    if instance.model is Model.URFL:
        cost *= min(instance.k, len(instance.clients)) / 2
        what, rule = "opening a facility", f"k/2 times {rule}"
    cost = min(float(f"{cost:.2g}"), MAX_NUMBER) or 1.0
    note = (
        f"No cost was given, so {what} was set to cost "
        f"{with_unit(number(cost), instance.currency)}: about {rule}."
    )
    return replace(with_cost(instance, cost), notes=(*instance.notes, note))


def with_cost(instance: Instance, cost: float) -> Instance:
    return replace(instance, facilities=tuple(replace(f, cost=cost) for f in instance.facilities))
