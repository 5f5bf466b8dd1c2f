"""Edits to today's stock, and the loss of a site."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rflviz.core.errors import InputError
from rflviz.core.instance import Facility, Instance, Model
from rflviz.core.wording import count, listed
from rflviz.story.choices import Choices


def held(instance: Instance, name: str, by: int) -> Instance:
    """With more or less stock at one facility. In URFL a click opens it, and another closes it."""

    def changed(site: Facility) -> Facility:
        stock = site.stock or 0
        if instance.model is Model.URFL:
            return replace(site, stock=int(by > 0 and not stock))
        if site.max_supply is not None and stock + by > site.max_supply:
            raise InputError(f"Facility {name} is full: its hard limit is {site.max_supply}.")
        return replace(site, stock=max(0, stock + by))

    sites = (changed(site) if site.id == name else site for site in instance.facilities)
    return replace(instance, facilities=tuple(sites))


def adopted(instance: Instance, placed: Sequence[str]) -> Instance:
    supply = Choices(supply=tuple(placed)).own_supply(instance)
    sites = tuple(
        replace(site, stock=int(units) if placed else None)
        for site, units in zip(instance.facilities, supply, strict=True)
    )
    return replace(instance, facilities=sites, keep_stock=instance.keep_stock and bool(placed))


def check_loss(rest: Instance, name: str) -> None:
    """Where the map plainly has no plan without this site, that is the answer, and it stays."""
    room = sum(np.inf if site.max_supply is None else site.max_supply for site in rest.facilities)
    if not rest.facilities:
        reason = "it is the only site"
    elif room < min(rest.k, len(rest.clients)):
        reason = f"the other sites can hold only {count(room, 'unit')}"
    elif rest.distances is not None and (cut := np.isinf(rest.distances).all(axis=0)).any():
        names = [rest.clients[j].id for j in np.flatnonzero(cut)]
        reason = f"no other site has a route to {listed(names, 'or', most=3)}"
    else:
        return
    raise InputError(f"Without {name} there is no plan: {reason}.")
