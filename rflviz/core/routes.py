"""What to tell the user about pairs with no route."""

from collections.abc import Sequence

import numpy as np

from rflviz.core.arrays import Mask
from rflviz.core.instance import Instance
from rflviz.core.shortage import Shortage
from rflviz.core.wording import count, listed

_MOST_NAMED_PAIRS = 3
_MOST_NAMED_CLIENTS = 30


def missing_note(instance: Instance, routes: Mask) -> str:
    missing = routes.size - int(routes.sum())
    if missing > _MOST_NAMED_PAIRS:
        return (
            f"{missing:,} of the {routes.size:,} pairs have no route. "
            "In each, the facility cannot serve the client."
        )
    pairs = [
        f"{instance.facilities[i].id} to {instance.clients[j].id}" for i, j in np.argwhere(~routes)
    ]
    return f"{count(missing, 'pair has', 'pairs have')} no route: {listed(pairs)}."


def unreachable_message(instance: Instance, clients: Sequence[int]) -> str:
    one = len(clients) == 1
    lacks = "a distance" if instance.network is None else "a road that leads to one"
    return (
        f"No facility has a route to the {'client' if one else 'clients'} "
        f"{_names(instance, clients)}. "
        f"Give {'it' if one else 'each'} {lacks}, or leave {'it' if one else 'them'} out."
    )


def shortage_clause(instance: Instance, shortage: Shortage) -> str:
    """'c1 and c2 call, they can reach only 1 unit between them', to follow an 'If'."""
    units = f"only {count(shortage.units, 'unit')}" if shortage.units else "no supply"
    names = _names(instance, shortage.clients)
    if len(shortage.clients) == 1:
        return f"{names} calls, it can reach {units}"
    return f"{names} call, they can reach {units} between them"


def places_to_stock(instance: Instance, shortage: Shortage) -> str:
    names = [instance.facilities[i].id for i in np.flatnonzero(shortage.facilities)]
    return listed(names, "or", most=5)


def _names(instance: Instance, clients: Sequence[int]) -> str:
    return listed([instance.clients[j].id for j in clients], most=_MOST_NAMED_CLIENTS)
