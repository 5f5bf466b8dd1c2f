"""Edits from the page, applied to an instance or to the viewer's choices."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance, Model
from rflviz.story.choices import Choices

Edit = Mapping[str, Any]

SETTINGS = ("k", "model", "alpha", "radius_factor", "distance_cost", "currency", "distance_unit")
_KINDS = ("facilities", "clients")


def edit_map(instance: Instance, edit: Edit) -> Instance:
    """The instance after an edit. An edit to a point that has gone changes nothing."""
    match edit:
        case {"op": "add", "kind": "clients", "id": name, "x": x, "y": y}:
            client = Client(name, *_spot(instance, x, y))
            return replace(instance, clients=(*instance.clients, client))
        case {"op": "add", "kind": "facilities", "id": name, "x": x, "y": y, "cost": cost}:
            facility = Facility(name, *_spot(instance, x, y), cost)
            return replace(instance, facilities=(*instance.facilities, facility))
        case {"op": "move", "kind": kind, "id": name, "x": x, "y": y} if kind in _KINDS:
            x, y = _spot(instance, x, y)
            return _changed(instance, kind, name, x=x, y=y)
        case {"op": "cost", "id": name, "cost": cost}:
            return _changed(instance, "facilities", name, cost=cost)
        case {"op": "erase", "kind": kind, "id": name} if kind in _KINDS:
            return _without(instance, kind, name)
        case {"op": "clear"}:
            return _cleared(instance)
        case {"op": "set"}:
            return replace(instance, **{name: edit[name] for name in SETTINGS if name in edit})
    raise InputError("The page sent an edit that this server does not know. Reload the page.")


def edit_choices(choices: Choices, instance: Instance, edit: Edit) -> Choices | None:
    """The choices after an edit, or None if the edit is not about them."""
    match edit:
        case {"op": "pick" | "game"}:
            return Choices.from_json({**choices.to_json(), **edit})
        case {"op": "choose", "id": str(name)}:
            on_map = {client.id for client in instance.clients}
            others = [each for each in choices.scenario if each != name and each in on_map]
            chosen = others if name in choices.scenario else [*others, name]
            return replace(choices, scenario=tuple(chosen[-instance.k :]))
        case {"op": "stock", "id": str(name), "by": int(by)}:
            return replace(choices, supply=_restocked(choices.supply, instance, name, by))
    return None


def _spot(instance: Instance, x: float, y: float) -> tuple[float, float]:
    if instance.metric is Metric.MATRIX:
        raise InputError("Distances on this map come from a table, so points cannot be placed.")
    if instance.metric is Metric.GREAT_CIRCLE and abs(x) > 180:
        return round((x + 180) % 360 - 180, 9), y
    return x, y


def _changed(instance: Instance, kind: str, name: str, **fields: Any) -> Instance:
    places = getattr(instance, kind)
    changed: dict[str, Any] = {kind: [replace(p, **fields) if p.id == name else p for p in places]}
    return replace(instance, **changed)


def _without(instance: Instance, kind: str, name: str) -> Instance:
    places = getattr(instance, kind)
    changed: dict[str, Any] = {kind: [place for place in places if place.id != name]}
    if instance.distances is not None:
        kept = [place.id != name for place in places]
        changed["distances"] = np.compress(kept, instance.distances, axis=_KINDS.index(kind))
    return replace(instance, **changed)


def _cleared(instance: Instance) -> Instance:
    metric = instance.metric
    if metric is Metric.MATRIX:
        metric = Metric.GREAT_CIRCLE if instance.geographic else Metric.EUCLIDEAN
    return replace(
        instance,
        facilities=(),
        clients=(),
        metric=metric,
        distances=None,
        geographic=False,
        name="",
        description="",
        notes=(),
    )


def _restocked(placed: tuple[str, ...], instance: Instance, name: str, by: int) -> tuple[str, ...]:
    held = placed.count(name)
    if by < 0 or (held and instance.model is Model.URFL):
        last = max((at for at, each in enumerate(placed) if each == name), default=len(placed))
        return placed[:last] + placed[last + 1 :]
    limit = next((site.max_supply for site in instance.facilities if site.id == name), None)
    if limit is not None and held >= limit:
        raise InputError(f"Facility {name} is full: its hard limit is {limit}.")
    return (*placed, name)
