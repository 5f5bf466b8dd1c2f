"""One statement of the paper, with its two sides as computed on one map."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from rflviz.core.arrays import Floats

_TOLERANCE = 1e-6


class Relation(StrEnum):
    AT_MOST = "≤"
    BELOW = "<"
    EQUALS = "="
    AT_LEAST = "≥"


@dataclass(frozen=True)
class Check:
    """`lapsed` names the assumption of the proof that this map breaks. It may hold anyway."""

    name: str
    statement: str
    left: float
    relation: Relation
    right: float
    holds: bool
    lapsed: str | None = None


def compare(
    name: str,
    statement: str,
    left: float,
    relation: Relation,
    right: float,
    lapsed: str | None = None,
) -> Check:
    """Judge left against right, forgiving a solver's noise."""
    left, right = float(left), float(right)
    equal = math.isclose(left, right, rel_tol=_TOLERANCE)
    holds = {
        Relation.AT_MOST: left < right or equal,
        Relation.BELOW: left < right,
        Relation.EQUALS: equal,
        Relation.AT_LEAST: left > right or equal,
    }[relation]
    return Check(name, statement, left, relation, right, holds, lapsed)


def each_at_most(
    name: str, statement: str, values: Floats, limits: Floats, lapsed: str | None = None
) -> Check:
    """Judge each value against its limit, and show the tightest pair: 0 ≤ 0 if there is none."""
    if not len(values):
        return compare(name, statement, 0, Relation.AT_MOST, 0, lapsed)
    ratios = np.divide(values, limits, out=np.where(values > 0, np.inf, 0.0), where=limits > 0)
    tightest = np.lexsort((limits, ratios))[-1]
    return compare(name, statement, values[tightest], Relation.AT_MOST, limits[tightest], lapsed)
