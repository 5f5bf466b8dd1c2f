"""Edits from the page, applied to an instance or to the viewer's choices."""

from dataclasses import replace
from typing import Any

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance, Model
from rflviz.story import edits
from rflviz.story.choices import Choices
from rflviz.story.edits import Kind
from rflviz.story.roads import editing as roads
from rflviz.web.session.stock import adopted, held


def edit_map(instance: Instance, edit: edits.MapEdit) -> Instance:
    """The instance after an edit. An edit to a point that has gone changes nothing."""
    match edit:
        case edits.Add(Kind.CLIENTS, name, x, y):
            instance, spot = _placed(instance, x, y)
            client = Client(name, **spot)
            return replace(instance, clients=(*instance.clients, client))
        case edits.Add(_, name, x, y, cost):
            instance, spot = _placed(instance, x, y)
            facility = Facility(name, cost=cost, **spot)
            return replace(instance, facilities=(*instance.facilities, facility))
        case edits.Move(kind, name, x, y):
            moved, spot = _placed(instance, x, y)
            return roads.tidied(_changed(moved, kind, name, **spot), _at(instance, kind, name))
        case edits.Cost(name, cost):
            return _changed(instance, Kind.FACILITIES, name, cost=cost)
        case edits.Erase(kind, name):
            return roads.tidied(_without(instance, kind, name), _at(instance, kind, name))
        case edits.Road(x, y, to_x, to_y, erase):
            return (roads.without_road if erase else roads.with_road)(
                instance, (x, y), (to_x, to_y)
            )
        case edits.Set():
            return replace(instance, **edit.changes())
        case edits.Hold(name, by):
            return held(instance, name, by)
        case edits.Adopt(supply):
            return adopted(instance, supply)


def edit_choices(choices: Choices, instance: Instance, edit: edits.ChoiceEdit) -> Choices:
    match edit:
        case edits.Pick() | edits.Game():
            return Choices.from_json(choices.to_json() | edit.changes())
        case edits.Choose(name):
            on_map = {client.id for client in instance.clients}
            others = [each for each in choices.scenario if each != name and each in on_map]
            chosen = others if name in choices.scenario else [*others, name]
            return replace(choices, scenario=tuple(chosen[-instance.k :]))
        case edits.Lasso(names):
            on_map = {client.id for client in instance.clients}
            looped = set(names)
            earlier = [each for each in choices.scenario if each not in looped]
            chosen = [each for each in dict.fromkeys([*earlier, *names]) if each in on_map]
            return replace(choices, scenario=tuple(chosen[-instance.k :]))
        case edits.Stock(name, by):
            return replace(choices, supply=_restocked(choices.supply, instance, name, by))


def _placed(instance: Instance, x: float, y: float) -> tuple[Instance, dict[str, Any]]:
    """The map, ready for a point at this spot, and the fields that put the point there."""
    if instance.network is not None:
        instance, junction = roads.with_stop(instance, (x, y))
        return instance, {"x": None, "y": None, "at": junction}
    if instance.metric is Metric.MATRIX:
        raise InputError("Distances on this map come from a table, so points cannot be placed.")
    if instance.metric is Metric.GREAT_CIRCLE and abs(x) > 180:
        x = round((x + 180) % 360 - 180, 9)
    return instance, {"x": x, "y": y}


def _at(instance: Instance, kind: Kind, name: str) -> str | None:
    return next((place.at for place in getattr(instance, kind) if place.id == name), None)


def _changed(instance: Instance, kind: Kind, name: str, **fields: Any) -> Instance:
    places = getattr(instance, kind)
    changed: dict[str, Any] = {kind: [replace(p, **fields) if p.id == name else p for p in places]}
    return replace(instance, **changed)


def _without(instance: Instance, kind: Kind, name: str) -> Instance:
    places = getattr(instance, kind)
    changed: dict[str, Any] = {kind: [place for place in places if place.id != name]}
    if instance.distances is not None:
        kept = [place.id != name for place in places]
        changed["distances"] = np.compress(kept, instance.distances, axis=list(Kind).index(kind))
    return replace(instance, **changed)


def cleared(instance: Instance) -> Instance:
    """The map without its points. Roads stay, to put others on."""
    metric = instance.metric
    if metric is Metric.MATRIX:
        metric = Metric.GREAT_CIRCLE if instance.geographic else Metric.EUCLIDEAN
    return replace(
        instance,
        facilities=(),
        clients=(),
        metric=metric,
        distances=None,
        geographic=instance.geographic and instance.network is not None,
        name="",
        description="",
        radius_factor=None,
        notes=(),
        keep_stock=False,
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
