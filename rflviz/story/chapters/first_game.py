"""Lose first: on a tiny map, every plan and every guess is worked out before the viewer plays."""

import math
from dataclasses import dataclass, replace
from itertools import combinations, combinations_with_replacement

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.plan import Service
from rflviz.core.transport import serve
from rflviz.core.wording import count, listed
from rflviz.story.board import Choice, Figure, Gloss, Layers, Step, Track
from rflviz.story.chapters.served import beside, by_remoteness, cost_gloss, trips
from rflviz.story.layers import stock
from rflviz.story.narrator import Narrator, sentence

_MOST_CHOICES = 4


@dataclass(frozen=True, eq=False)
class _Stocking:
    """One way to place k units, and every day against it."""

    sites: tuple[int, ...]
    supply: Floats
    days: list[Service]
    worst: Service
    farthest: Service


def tracks(say: Narrator) -> list[Track]:
    """The game, if its choices fit on a few buttons."""
    problem = say.problem
    n, m, k = problem.n, problem.m, problem.k
    plain = problem.limits is None and problem.routes is None and problem.floor is None
    if say.urfl or not plain or not 1 < k < m or n == 1 or max(n, m) > _MOST_CHOICES:
        return []
    if max(math.comb(m, k), math.comb(n + k - 1, k)) > _MOST_CHOICES:
        return []
    ways = [_stocking(say, sites) for sites in combinations_with_replacement(range(n), k)]
    # A viewer who only pages on is shown the plan that fools the eye most.
    shown = max(ways, key=lambda way: way.worst.cost - way.farthest.cost)
    steps = [_stock(say, ways), _guess(say, shown), _verdict(say, shown), _crowd(say, shown)]
    return [Track("first", "Lose first", steps)]


def _stocking(say: Narrator, sites: tuple[int, ...]) -> _Stocking:
    problem = say.problem
    supply = np.bincount(sites, minlength=problem.n).astype(float)
    days = [serve(problem, supply, day) for day in combinations(range(problem.m), problem.k)]
    farthest = serve(problem, supply, by_remoteness(say, supply)[: problem.k])
    return _Stocking(sites, supply, days, max(days, key=lambda day: day.cost), farthest)


def _as_dear(day: Service, worst: Service) -> bool:
    return Bounds(day.cost, worst.cost).exact


def _names(say: Narrator) -> dict[int, str]:
    return {j: say.client(j) for j in range(say.problem.m)}


def _stock(say: Narrator, ways: list[_Stocking]) -> Step:
    def label(way: _Stocking) -> str:
        return listed([f"{units:g} at {say.facility(i)}" for i, units in stock(way.supply).items()])

    k, sites = say.problem.k, enumerate(say.instance.facilities)
    return Step(
        "stock",
        "You are the planner",
        f"Tomorrow {k} of these {say.problem.m} clients will call, each for one unit. You must "
        f"stock the facilities today, not knowing who. Where do you put {count(k, 'unit')}?",
        Layers(
            facility_tags={i: f"{say.money(site.cost)} a unit" for i, site in sites},
            client_tags=_names(say),
        ),
        choices=[
            Choice(label(way), facilities=way.sites, leads=[_guess(say, way), _verdict(say, way)])
            for way in ways
        ],
    )


def _guess(say: Narrator, way: _Stocking) -> Step:
    nearest = say.problem.distances[way.supply > 0].min(axis=0)
    tags = {j: f"{name}: {say.distance(nearest[j])} from stock" for j, name in _names(say).items()}
    return Step(
        "guess",
        "The adversary moves second",
        f"It sees your stock, then picks the day: which k = {say.callers} call. You pay the "
        "distance to serve each caller. Which is your worst day?",
        Layers(stock(way.supply), client_tags=tags),
        choices=[
            Choice(
                sentence(say.some_clients(day.clients)),
                right=_as_dear(day, way.worst),
                clients=day.clients,
                leads=[_verdict(say, way, day)],
            )
            for day in way.days
        ],
    )


def _verdict(say: Narrator, way: _Stocking, guess: Service | None = None) -> Step:
    worst, spent = way.worst, say.problem.cost_of(way.supply)
    goal = "The planner seeks the plan with the least total: its supply plus its worst day."
    step = Step(
        "verdict",
        "The worst day",
        f"Serving {say.some_clients(worst.clients)} costs {say.money(worst.cost)}. {goal}",
        trips(say, way.supply, worst),
        figures=[
            Figure("Cost of supply", say.money(spent)),
            Figure("Worst day", say.money(worst.cost)),
            Figure("Total", say.money(spent + worst.cost)),
        ],
    )
    if guess is None:
        return step
    if _as_dear(guess, worst):
        text = f"No day costs more. {goal}"
        layers = trips(say, way.supply, guess)
        return replace(step, headline="You found the worst day", text=text, layers=layers)
    return replace(
        step,
        headline="The adversary beats your guess",
        text=f"Your day costs {say.money(guess.cost)}. {step.text}",
        glosses=[cost_gloss(say, guess, "What the day that you guessed costs to serve.")],
    )


def _crowd(say: Narrator, way: _Stocking) -> Step:
    worst, farthest = way.worst, way.farthest
    if _as_dear(farthest, worst):
        return Step(
            "crowd",
            "Here the farthest are the worst",
            f"However you place {count(say.problem.k, 'unit')} here, no day is dearer than the "
            "clients farthest from stock. On other maps, callers who compete for a unit are.",
            trips(say, way.supply, worst),
        )
    distances = say.problem.distances[:, list(worst.clients)]
    nearest = np.where(way.supply[:, None] > 0, distances, np.inf)
    j = int(((worst.flow * distances).sum(axis=0) - nearest.min(axis=0)).argmax())
    drained, source = int(nearest[:, j].argmin()), int(worst.flow[:, j].argmax())
    step = Step(
        "crowd",
        "A crowd beats distance",
        sentence(
            f"{say.some_clients(worst.clients)} compete for stock. {say.facility(drained)} runs "
            f"out, so {say.client(worst.clients[j])} must be served from {say.facility(source)}. "
            "That costs more than calling the farthest clients."
        ),
        figures=[
            Figure("The farthest clients", say.money(farthest.cost)),
            Figure("Worst day", say.money(worst.cost)),
        ],
        glosses=[
            cost_gloss(say, farthest, "What the clients farthest from stock cost to serve."),
            Gloss("runs out", "Its last unit has gone to another caller.", facilities=[drained]),
        ],
    )
    return beside(
        step,
        ("The farthest clients call", trips(say, way.supply, farthest)),
        ("The crowd calls", trips(say, way.supply, worst)),
    )
