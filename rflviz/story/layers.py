"""Arrays from the algorithms, as layers for the map."""

from collections.abc import Iterable, Sequence

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE, Floats
from rflviz.core.wording import number
from rflviz.story.board import Links, Mark

# Only the heaviest lines are sent to the page, which keeps its messages small.
_MOST_LINKS = 20_000


def stock(supply: Floats) -> dict[int, float]:
    return {int(i): round(float(supply[i]), 4) for i in np.flatnonzero(supply > UNIT_TOLERANCE)}


def links(shares: Floats, clients: Sequence[int] | None = None) -> Links:
    """A line for each positive share. `clients` names the columns, if they are not all there."""
    facilities, columns = np.nonzero(shares > UNIT_TOLERANCE)
    weights = shares[facilities, columns]
    kept = np.argsort(-weights, kind="stable")[:_MOST_LINKS]
    ends = columns if clients is None else np.asarray(clients, dtype=int)[columns]
    rows = zip(
        facilities[kept].tolist(), ends[kept].tolist(), weights[kept].round(4).tolist(), strict=True
    )
    return Links([value for row in rows for value in row])


def links_of(assignment: Floats, clients: Sequence[int]) -> Links:
    """The lines of some clients alone."""
    return links(assignment[:, list(clients)], clients)


def marked(marks: str, clients: Iterable[int], mark: Mark) -> str:
    """`marks`, with these clients drawn another way."""
    letters = list(marks)
    for j in clients:
        letters[j] = mark
    return "".join(letters)


def largest(values: Floats, count: int) -> list[int]:
    """The indices of the largest values, largest first, with ties in file order."""
    return [int(index) for index in np.argsort(-values, kind="stable")[:count]]


def changes(before: Floats, after: Floats) -> dict[int, str]:
    """A tag such as '1.5 → 2' for each facility whose supply changed."""
    changed = np.flatnonzero(np.abs(after - before) > UNIT_TOLERANCE)
    return {
        int(i): f"{number(round(before[i], 3))} → {number(round(after[i], 3))}" for i in changed
    }
