"""How much a static policy loses to a planner who decides on the day."""

from math import comb

from rflviz.analysis.pipeline import Analysis
from rflviz.core.bounds import Bounds


def loss(analysis: Analysis) -> Bounds | None:
    """The static LP over LP-SCRFL, or None while either is unknown or they may be 0."""
    if analysis.optimum is None or not analysis.has_static or analysis.optimum.lp.lower <= 0:
        return None
    static, free = analysis.static.bounds, analysis.optimum.lp
    return Bounds(max(1.0, static.lower / free.upper), max(1.0, static.upper / free.lower))


def static_on_corners(n: int) -> float:
    """The static LP of `corners(n)`, for n ≥ 3, without a solver.

    Let q be the mean share that a client takes from its own two ends. A corner's k neighbours may
    call together, so the supply is at least q·C(n, 2), which costs 2kq. The dearest k clients cost
    at least k times the mean price, 3 − 2q. That makes 3k whatever q is, and halves reach it.
    """
    return 3.0 * (n - 1)


def free_on_corners(n: int) -> tuple[float, float]:
    """LP-SCRFL of `corners(n)`, and the supply of each corner that reaches it, without a solver.

    The map is symmetric and the cost convex, so some optimum has the same supply s everywhere.
    A caller costs 1, or 3 if neither end has supply left. By Hall's theorem the worst day packs
    its callers among some v corners, which leaves min(k, C(v, 2)) − s·v of them to go far.
    """
    k = n - 1
    # That count is convex in v until C(v, 2) reaches k, and then falls, so three sizes suffice.
    full = next(v for v in range(2, n + 1) if comb(v, 2) >= k)
    crowds = [(0, 0), (comb(full - 1, 2), full - 1), (k, full)]

    def total(s: float) -> float:
        return 4 * s + k + 2 * max(callers - s * v for callers, v in crowds)

    # The total is piecewise linear in s, so it is least where two pieces meet, or at the least s.
    bends = {(a - b) / (u - v) for a, u in crowds for b, v in crowds if u > v}
    return min((total(s), s) for s in {k / n, *bends} if s >= k / n)
