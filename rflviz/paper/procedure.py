"""Procedure 1: split the clients into C1, C2 and C3 by growing three balls."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from rflviz.core.arrays import UNIT_TOLERANCE, Floats
from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_NUMBER
from rflviz.core.problem import Problem
from rflviz.paper.balls import Nearest, distances_from

PAPER_RADIUS_FACTOR = 5.0
_SMALL_MAP = 20_000  # distances; below this, looking only nearby saves no time
_MOST_KNOWN = 500_000


class Verdict(StrEnum):
    CROWDED = "C1"  # line 4
    STARVED = "C2"  # line 7
    SUPPLIED = "C3"  # line 10
    GROW = "grow"  # line 14


@dataclass(frozen=True)
class Level:
    """The balls of radius (2ℓ − 1)r, 2ℓr and (2ℓ + 1)r, with what is still in C and F."""

    level: int
    internal: tuple[int, ...]  # clients
    external: tuple[int, ...]  # clients
    medium: tuple[int, ...]  # facilities
    medium_supply: float
    verdict: Verdict


@dataclass(frozen=True)
class Round:
    """One pass of the while loop, from the pick on line 3 to a class."""

    centre: int
    levels: tuple[Level, ...]

    @property
    def level(self) -> int:
        return self.levels[-1].level

    @property
    def verdict(self) -> Verdict:
        return self.levels[-1].verdict

    @property
    def clients(self) -> tuple[int, ...]:
        """The clients that took the class."""
        last = self.levels[-1]
        return last.external if last.verdict is Verdict.SUPPLIED else last.internal

    @property
    def removed(self) -> tuple[int, ...]:
        """The facilities that left F, on line 12."""
        return self.levels[-1].medium if self.verdict is Verdict.SUPPLIED else ()


@dataclass(frozen=True, eq=False)
class Trace:
    """What Procedure 1 was given, and all that it did."""

    supply: Floats
    second_stage: float
    radius: float
    alpha: float
    radius_factor: float
    rounds: tuple[Round, ...]

    def clients_in(self, verdict: Verdict) -> list[int]:
        """The clients of one class, in the order in which they joined it."""
        return [j for each in self.rounds if each.verdict is verdict for j in each.clients]

    @property
    def top_level(self) -> int:
        return max(each.level for each in self.rounds)


def default_alpha(k: int) -> float:
    """log k / log log k, and its least value, e, below k = 16, where the formula misbehaves."""
    return math.log(k) / math.log(math.log(k)) if k >= 16 else math.e


def run_procedure(
    problem: Problem,
    supply: Floats,
    second_stage: float,
    *,
    alpha: float | None = None,
    radius_factor: float = PAPER_RADIUS_FACTOR,
    picks: Sequence[int] = (),
) -> Trace:
    """Class every client, given a feasible supply and a bound on its worst case.

    Round t is centred on picks[t] if that client is still in C, and else on the first that is.
    """
    return Procedure(problem, supply, second_stage).run(radius_factor, alpha, picks)


def judge(internal: int, medium_supply: float, external: int, k: int, alpha: float) -> Verdict:
    """Put the three tests, lines 4, 7 and 10, to the counts of one level."""
    supply = medium_supply + UNIT_TOLERANCE
    if internal >= k:
        return Verdict.CROWDED
    if supply < internal / 2:
        return Verdict.STARVED
    if supply >= external / (2 * alpha):
        return Verdict.SUPPLIED
    return Verdict.GROW


class Procedure:
    """Procedure 1 on one supply. Runs with other constants share the distances looked up."""

    def __init__(self, problem: Problem, supply: Floats, second_stage: float) -> None:
        self.problem, self.supply, self.second_stage = problem, supply, second_stage
        self._known: dict[int, _Around] = {}
        self._units: list[float] = supply.tolist()

    def run(
        self, radius_factor: float, alpha: float | None = None, picks: Sequence[int] = ()
    ) -> Trace:
        return self.trace(radius_factor, alpha, self.rounds(radius_factor, alpha, picks))

    def trace(self, radius_factor: float, alpha: float | None, rounds: Iterable[Round]) -> Trace:
        radius, alpha = self._constants(radius_factor, alpha)
        return Trace(self.supply, self.second_stage, radius, alpha, radius_factor, tuple(rounds))

    def rounds(
        self, radius_factor: float, alpha: float | None = None, picks: Sequence[int] = ()
    ) -> Iterator[Round]:
        """The while loop. `clients` and `facilities` are the sets C and F."""
        radius, alpha = self._constants(radius_factor, alpha)
        clients, facilities = set(range(self.problem.m)), set(range(self.problem.n))
        wishes, in_order = iter(picks), (j for j in range(self.problem.m) if j in clients)
        while clients:
            pick = next(wishes, -1)
            centre = int(pick) if pick in clients else next(in_order)
            levels: list[Level] = []
            while not levels or levels[-1].verdict is Verdict.GROW:
                level = len(levels) + 1
                levels.append(self._level(centre, level, radius, alpha, clients, facilities))
            done = Round(centre, tuple(levels))
            clients.difference_update(done.clients)
            facilities.difference_update(done.removed)
            yield done

    def _constants(self, radius_factor: float, alpha: float | None) -> tuple[float, float]:
        alpha = default_alpha(self.problem.k) if alpha is None else alpha
        _check_constant("alpha", alpha, 1)
        _check_constant("The radius factor", radius_factor, 0)
        return radius_factor * self.second_stage / self.problem.k, alpha

    def _level(
        self, centre: int, level: int, r: float, alpha: float, clients: set[int], sites: set[int]
    ) -> Level:
        near = self._around(centre, (2 * level + 1) * r)
        internal = near.clients.within((2 * level - 1) * r, clients)
        medium = near.facilities.within(2 * level * r, sites)
        external = near.clients.within((2 * level + 1) * r, clients)
        supply = math.fsum([self._units[i] for i in medium])
        verdict = judge(len(internal), supply, len(external), self.problem.k, alpha)
        return Level(level, internal, external, medium, supply, verdict)

    def _around(self, centre: int, reach: float) -> "_Around":
        if centre in self._known and reach <= self._known[centre].reach:
            return self._known[centre]
        if self.problem.distances.size <= _SMALL_MAP:
            reach, to_clients = math.inf, self.problem.from_client(centre)
        else:
            to_clients = distances_from(self.problem, centre, reach)
        to_facilities = self.problem.distances_to(centre)
        found = _Around(reach, Nearest(to_clients, reach), Nearest(to_facilities, reach))
        if len(self._known) * self.problem.m < _MOST_KNOWN:
            self._known[centre] = found
        return found


@dataclass(frozen=True)
class _Around:
    """All that lies within `reach` of one client."""

    reach: float
    clients: Nearest
    facilities: Nearest


def _check_constant(name: str, value: float, floor: int) -> None:
    if not floor < value <= MAX_NUMBER:
        raise InputError(
            f"{name} is {value:g}. It must be above {floor}, and at most {MAX_NUMBER:g}."
        )
