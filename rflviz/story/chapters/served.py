"""A day's callers on the map: who is served from where, and what stands idle."""

from dataclasses import replace

from rflviz.core.arrays import Floats
from rflviz.core.plan import Service
from rflviz.core.wording import count, number
from rflviz.story.board import Gloss, Layers, Mark, Step
from rflviz.story.layers import largest, links, stock
from rflviz.story.narrator import Narrator

# Scenarios that the page serves while it tells the story, and not in a worker, stay this small.
MOST_CALLERS = 200


def served(say: Narrator, supply: Floats, service: Service) -> Layers:
    held, used = stock(supply), service.flow.sum(axis=1)
    if say.urfl:
        tags = {i: f"serves {count(used[i], 'client')}" for i in held}
    else:
        idle = (supply - used).round(6)
        tags = {i: f"{number(round(used[i], 6))} used, {number(idle[i])} idle" for i in held}
    return Layers(
        held,
        used=None if say.urfl else stock(used),
        clients=say.only(service.clients, Mark.CALLS),
        links=links(service.flow, service.clients),
        facility_tags=tags,
    )


def trips(say: Narrator, supply: Floats, service: Service) -> Layers:
    """The same, with each caller named beside the length of its trip."""
    lengths = (service.flow * say.problem.distances[:, list(service.clients)]).sum(axis=0)
    tags = {
        j: f"{say.client(j)}: {say.distance(length)} away"
        for j, length in zip(service.clients, lengths, strict=True)
    }
    return replace(served(say, supply, service), facility_tags=None, client_tags=tags)


def cost_gloss(say: Narrator, service: Service, meaning: str) -> Gloss:
    return Gloss(say.money(service.cost), meaning, clients=service.clients)


def beside(step: Step, left: tuple[str, Layers], right: tuple[str, Layers]) -> Step:
    """The step as two pictures, each a title and its layers."""
    second = replace(right[1], title=right[0])
    return replace(step, layers=replace(left[1], title=left[0], beside=second))


def by_remoteness(say: Narrator, supply: Floats) -> list[int]:
    """The clients, starting with the one farthest from any stock."""
    return largest(say.problem.distances[supply > 0].min(axis=0), say.problem.m)
