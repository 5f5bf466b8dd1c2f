"""A day's callers on the map: who is served from where, and what stands idle."""

from rflviz.core.arrays import Floats
from rflviz.core.plan import Service
from rflviz.core.wording import count, number
from rflviz.story.board import Layers, Mark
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


def by_remoteness(say: Narrator, supply: Floats) -> list[int]:
    """The clients, starting with the one farthest from any stock."""
    return largest(say.problem.distances[supply > 0].min(axis=0), say.problem.m)
