"""Each thing that the story asserts: where, the few words that assert it, and the fact.

When a sentence is reworded, change its words here and leave its fact alone. The words are a regular
expression in which # is a number, ~ a number or a range, and @ a name. The fact gets the map's
`Facts` as f, the `Passage` as p, and then what #, ~ and @ stood for.
"""

import math

import numpy as np

from rflviz.analysis.pipeline import procedure_input
from tests.story.truth.decision import COMPARISON, inside
from tests.story.truth.facts import TooLarge, eq, le, shows


def ours(f):
    return f.analysis.optimum.recommended.supply


def near(f, p, rim):
    """The clients without a class in one of the balls drawn."""
    return [j for j in p.marked(".") if f.apart(p.centre)[j] <= p.radius(rim) * (1 + 1e-8)]


def medium_supply(f, p):
    reach = f.length(f.d[:, p.centre]) <= p.radius("medium") * (1 + 1e-8)
    return sum(p.supply[i] for i in np.flatnonzero(reach) if i not in p.layers.removed)


def some_set_aside(f, p):
    reach = f.length(f.d[:, p.centre]) <= p.radius("medium") * (1 + 1e-8)
    return any(reach[i] and p.supply[i] > 0 for i in p.layers.removed)


def alpha(f):
    return f.instance.alpha or (math.log(f.k) / math.log(math.log(f.k)) if f.k >= 16 else math.e)


def starved(p):
    return len((p if "/done" in p.address else p.others["split/main/done"]).marked("2"))


def average_trip(f):
    return f.length(procedure_input(f.analysis).second_stage) / f.k


def factor(f, p):
    """The radius factor of the ball that is drawn."""
    trip, radius = average_trip(f), p.others["split/main/radius"].radius("internal")
    return radius / trip if trip else f.instance.radius_factor or 5


def worst_trips(f, p):
    return f.length(f.worst(procedure_input(f.analysis).supply))


def mostly_beyond_r(f, p):
    """Whether the group that has just joined C2 has supply for under half of it within r."""
    before = p.others[p.address.replace("class", "pick")]
    group = [j for j in p.marked("2") if j not in before.marked("2")]
    r = p.others["split/main/radius"].radius("internal")
    reach = f.length(f.d[:, group]).min(axis=1) <= r
    return rough(p.supply[reach].sum(), len(group) / 2)


def brief(printed, value):
    """Whether a number, printed to the two or three digits of a facility's, is this value."""
    return abs(printed - value) <= (0.05 if printed < 1 else 0.005) * printed + 2e-3


def within_bound(f, p):
    return f.metric and starved(p) <= f.k


def built_cost(f, p):
    return f.problem.costs @ p.supply + f.dearest(p.shares)


def given_total(f):
    """The true cost of the supply that Procedure 1 may have been given, at its least."""
    return min(f.total(x) for x in (f.static.supply, f.analysis.optimum.fractional.supply))


def trips_over_radii(f, p, times):
    radii = 4 / 3 * f.prices(f.static.assignment)
    return sum(map(lambda a, b: not le(a, times * b), f.d[p.supply > 0].min(axis=0), radii))


def ball(f, j):
    radius = 4 / 3 * f.prices(f.static.assignment)[j]
    return [i for i in range(f.n) if le(f.d[i, j], radius)]


def farthest(f, p):
    remote = f.d[p.supply > 0].min(axis=0)
    return eq(remote[p.callers].sum(), np.sort(remote)[-f.k :].sum())


def rearranged(p):
    """Whether each side serves the watched client otherwise than on the day before."""
    then, now = p.others["static/main/idea"].layers, p.layers
    sides = ((then, now), (then.beside, now.beside))
    return tuple(a.facility_tags != b.facility_tags for a, b in sides)


def bought(p, units, sites):
    return (units, sites) == (p.supply.sum(), np.count_nonzero(p.supply))


def rough(left, right):
    """At most, given that the map's layers are rounded."""
    return left <= right * 1.002 + 2e-3


def curve_holds(f, p):
    if f.k not in (at := {point.k: point.bounds for point in f.findings.curve}):
        raise TooLarge
    return le(at[f.k].lower, f.best) and le(f.best, at[f.k].upper)


ANYWHERE, PLANS = "*", "round/*/result"
PLACE = [
    ("place/*", "Facilities: # . Clients: #", lambda f, p, n, m: (n, m) == (f.n, f.m)),
    ("place/*", "worst day: the # client", lambda f, p, k: k == f.k),
    (
        "place/first/verdict*",
        "Serving [^|]*? costs #",
        lambda f, p, x: shows(x, f.day(p.supply, p.callers)) and shows(x, f.worst(p.supply)),
    ),
    ("place/first/*", "Your day costs #", lambda f, p, x: x < f.worst(p.supply)),
    (
        "place/first/*",
        "No day costs more",
        lambda f, p: eq(f.day(p.supply, p.callers), f.worst(p.supply)),
    ),
    (
        "place/first/crowd",
        r"stock\. @ runs out, so @ must be served from @\.",
        lambda f, p, i, j, other: (
            f.d[f.facility(i), f.client(j)] < f.d[f.facility(other), f.client(j)]
        ),
    ),
    (
        "place/first/crowd",
        "costs more than calling the farthest",
        lambda f, p: farthest(f, p) and f.day(p.supply, p.callers) < f.worst(p.supply),
    ),
    (ANYWHERE, "[Dd]rag (?:a point|one)", lambda f, p: p.live and f.instance.distances is None),
    (ANYWHERE, "Click |set in the table|not ready yet", lambda f, p: p.live),
    (ANYWHERE, "no metric|not a metric", lambda f, p: not f.metric),
    (
        ANYWHERE,
        "radius factor is #, and",
        lambda f, p, x: shows(x, factor(f, p)) and x <= 4,
    ),
]

STATIC_LP = [
    (ANYWHERE, r"Static LP(?: \(bounds\))?: ~", lambda f, p, s: inside(s, f.best_static)),
    (
        "static/*",
        "Here # of # draw on more",
        lambda f, p, a, m: a == sum((f.static.assignment > 1e-6).sum(axis=0) > 1),
    ),
    (
        "static/*",
        "hardest on @. Their shares add up to #",
        lambda f, p, i, x: shows(x, f.drawn(f.static.assignment)[f.facility(i)]),
    ),
    (
        "static/*",
        "largest share. For @ that is #",
        lambda f, p, i, x: shows(x, f.static.assignment[f.facility(i)].max()),
    ),
    (
        "static/*",
        "dearest # clients?, at #",
        lambda f, p, k, x: shows(x, f.dearest(f.static.assignment)),
    ),
    (
        "static/*",
        "that much stock is enough",
        lambda f, p: all(map(rough, f.drawn(f.static.assignment), p.supply)),
    ),
    ("static/*", "Only one side rearranges", lambda f, p: rearranged(p) == (True, False)),
    ("static/*", "serves it as before", lambda f, p: rearranged(p) == (False, False)),
    ("static/*", "higher total than a free planner", lambda f, p: f.best_static > f.best_lp),
    ("static/*", "has the free planner's total", lambda f, p: eq(f.best_static, f.best_lp)),
    (
        "static/*",
        "Tied bars",
        lambda f, p: eq(*np.sort(f.prices(f.static.assignment))[::-1][f.k - 1 : f.k + 1][::-1]),
    ),
    ("static/*", "due to El Housni", lambda f, p: f.metric and np.isinf(f.limits).all()),
    ("static/*", "not yet proven the best", lambda f, p: f.static.lower < f.static.total),
    ("static/*", "clients? in # ways?", lambda f, p, ways: ways == math.comb(f.m, f.k)),
    ("static/*", "Too many days to list", lambda f, p: math.comb(f.m, f.k) >= 1000),
    (
        "static/*/any-line",
        "kμ . Σω = [^:]*: #",
        lambda f, p, x: rough(f.dearest(f.static.assignment), x),
    ),
    (
        "static/*/best-line",
        "kμ . Σω = [^:]*: #",
        lambda f, p, x: shows(x, f.dearest(f.static.assignment)),
    ),
    ("static/*", "static LP equals the free planner", lambda f, p: eq(f.best_static, f.best_lp)),
    (
        "static/*",
        "@ goes to its nearest open facility, @,",
        lambda f, p, j, i: (
            f.d[f.facility(i), f.client(j)] == f.d[f.static.supply > 1e-9, f.client(j)].min()
        ),
    ),
    ("static/*", "completes its unit", lambda f, p: rough(1, p.shares.sum())),
    ("static/*", "still needs more", lambda f, p: p.shares.sum() < 1),
    (
        "static/*",
        "shares make a static policy cheaper",
        lambda f, p: not le(f.best_unsplit, f.best_static),
    ),
    ("static/*", "shares gain nothing", lambda f, p: eq(f.best_unsplit, f.best_static)),
    ("static/*", "no way to tie each client", lambda f, p: f.best_unsplit == np.inf),
    ("static/*", "has no hard limits", lambda f, p: np.isinf(f.limits).all()),
    (
        ANYWHERE,
        "Static ÷ free: ~",
        lambda f, p, s: inside(s, f.best_static / f.best_lp),
    ),
]

PROCEDURE = [
    ("split/*", r"No other supply beats it\.", lambda f, p: eq(given_total(f), f.best_lp)),
    (
        "split/*",
        "No other supply beats it by more than #%",
        lambda f, p, x: le(given_total(f) * (1 - x / 100), f.best_lp),
    ),
    ("split/*", "internal ball holds # client", lambda f, p, x: x == len(near(f, p, "internal"))),
    ("split/*", "external ball's # client", lambda f, p, x: x == len(near(f, p, "external"))),
    (
        "split/*",
        "medium ball holds # unit",
        lambda f, p, x: brief(x, medium_supply(f, p)),
    ),
    ("split/*", "set aside earlier", some_set_aside),
    ("split/*", "enough to fill a day", lambda f, p: len(near(f, p, "internal")) >= f.k),
    ("split/*", "too few to fill a day", lambda f, p: len(near(f, p, "internal")) < f.k),
    (
        "split/*",
        "too little for even half",
        lambda f, p: medium_supply(f, p) < len(near(f, p, "internal")) / 2,
    ),
    (
        "split/*",
        "enough for at least half",
        lambda f, p: rough(len(near(f, p, "internal")) / 2, medium_supply(f, p)),
    ),
    (
        "split/*",
        "enough for the external",
        lambda f, p: rough(len(near(f, p, "external")) / (2 * alpha(f)), medium_supply(f, p)),
    ),
    (
        "split/*",
        "too little for the external",
        lambda f, p: medium_supply(f, p) < len(near(f, p, "external")) / (2 * alpha(f)),
    ),
    ("split/*", "serve each at a bounded cost", lambda f, p: f.metric),
    ("split/*", "(?:multiply the units|Multiplied) by #", lambda f, p, x: brief(x, 2 * alpha(f))),
    ("split/*", "medium ball's supply by #", lambda f, p, x: brief(x, 2 * alpha(f))),
    ("split/*", "average caller travels at most #", lambda f, p, x: le(worst_trips(f, p) / f.k, x)),
    ("split/*", "next steps use #", lambda f, p, x: shows(x, factor(f, p))),
    ("split/*", "proof's own multiple, #", lambda f, p, x: shows(x, factor(f, p))),
    (
        "split/main/radius",
        "fitted to this map",
        lambda f, p: factor(f, p) < 5 and starved(p) <= f.k,
    ),
    ("split/*", "most of (?:its|their) supply lies beyond r", mostly_beyond_r),
    (
        "split/*",
        "balls grew to #r",
        lambda f, p, x: (
            x > 3 and eq(p.radius("external"), x * p.others["split/main/radius"].radius("internal"))
        ),
    ),
    ("split/*", "dearer than the worst", lambda f, p: f.metric),
    (
        "split/*",
        "that day: over #[^|]*. worst day: ≤ #",
        lambda f, p, far, worst: (
            le(worst_trips(f, p), f.length(worst)) and worst < far and f.metric
        ),
    ),
    ("split/*", "served on the spot", lambda f, p: average_trip(f) == 0 and not starved(p)),
    ("split/*", "Few can be starved", lambda f, p: starved(p) <= f.k),
    ("split/*", "Too many are starved", lambda f, p: starved(p) > f.k),
    ("split/*", "nobody is starved", lambda f, p: not starved(p)),
    (
        "split/*",
        "smaller, so we count: # starved, and k = #",
        lambda f, p, x, k: (x, k) == (starved(p), f.k) and factor(f, p) < 5,
    ),
    ("split/*", "Each class can be served by fixed shares", lambda f, p: starved(p) <= f.k),
    ("split/*", "keeps within Theorem 2's bound", within_bound),
    (
        "split/*",
        "above 4, that cannot happen",
        lambda f, p: p.radius("internal") <= 4.01 * average_trip(f),
    ),
    (
        "split/*",
        "so it is silent here",
        lambda f, p: not f.metric or np.isinf(f.d).any() or np.isfinite(f.limits).any(),
    ),
    ("split/*", "C2 is no larger than", lambda f, p: starved(p) <= f.k),
    ("split/*", "C2 is too large", lambda f, p: starved(p) > f.k),
    ("split/*", "C2 has # clients? too many", lambda f, p, x: x == starved(p) - f.k),
    ("split/*", r"farthest client is #", lambda f, p, x: shows(x, f.apart(0).max())),
    ("split/*", "radius of #[^|]* holds them all", lambda f, p, r: rough(f.apart(0).max(), r)),
    (
        "split/main/done",
        r"radius of #(?: \w+)?, so it holds",
        lambda f, p, r: "split/main/grow-1-2" not in p.others,
    ),
    ("split/main/done", "after growing", lambda f, p: "split/main/grow-1-2" in p.others),
    ("split/*", "On this map C. has # client", lambda f, p, x: x == f.m - len(p.marked("f"))),
    (
        "split/*",
        "ask a facility for more than it holds",
        lambda f, p: all(map(rough, f.drawn(p.shares), p.supply)),
    ),
    (
        "split/*",
        "holds a unit for every C3",
        lambda f, p: all(map(rough, p.shares.sum(axis=1), p.supply)),
    ),
    (
        "split/*",
        "carry a static policy for everyone",
        lambda f, p: (
            all(map(rough, f.drawn(p.shares), p.supply))
            and rough(1, p.shares.sum(axis=0).min())
            and built_cost(f, p) < np.inf
        ),
    ),
    ("split/*", "keeps within the proof's bound", within_bound),
    (
        "split/*",
        "static LP costs no more",
        lambda f, p: rough(f.policy_cost(f.static.assignment), built_cost(f, p)),
    ),
    ("split/*", "static LP costs more", lambda f, p: f.best_static > built_cost(f, p)),
    ("split/*", "breaks the hard limits", lambda f, p: (p.supply > f.limits).any()),
]

ROUNDING = [
    (ANYWHERE, "hard limits, and this map has some", lambda f, p: np.isfinite(f.limits).any()),
    (
        ANYWHERE,
        "recommended plan respects them",
        lambda f, p: not f.analysis.optimum or (ours(f) <= f.limits).all(),
    ),
    (
        "round/*",
        "quarter of an open facility",
        lambda f, p: all(le(0.25, f.static.supply[ball(f, j)].sum()) for j in range(f.m)),
    ),
    (
        "round/*",
        "open its cheapest facility, @\\.",
        lambda f, p, i: f.problem.costs[f.facility(i)] == f.problem.costs[ball(f, p.centre)].min(),
    ),
    (
        "round/*",
        "shares @ with the kept ball of @\\.",
        lambda f, p, i, j: f.facility(i) in set(ball(f, p.centre)) & set(ball(f, f.client(j))),
    ),
    ("round/*", "open facility inside its own", lambda f, p: not trips_over_radii(f, p, 1)),
    ("round/*", "No client goes further than three", lambda f, p: not trips_over_radii(f, p, 3)),
    (
        "round/*",
        "# clients? go(?:es)? further than three",
        lambda f, p, x: x == trips_over_radii(f, p, 3),
    ),
    (
        "round/*",
        "no more than 12 times",
        lambda f, p: f.metric and le(f.total(f.analysis.paper.supply), 12 * f.static.total),
    ),
    (
        "round/*",
        "every stock doubles",
        lambda f, p: np.allclose(p.supply, 2 * f.static.supply, atol=1e-3),
    ),
    (
        "round/*",
        "longest trip left is @'s, #",
        lambda f, p, j, x: shows(x, f.length(f.d[p.shares > 0].max())),
    ),
    (
        "round/*",
        "leaves # small stock",
        lambda f, p, x: x == sum((p.supply > 0) & (p.supply < 0.5)),
    ),
    (
        "round/main/filter",
        "shares of @ come to only #",
        lambda f, p, j, x: x < 1 and rough(p.shares[:, f.client(j)].sum() / 2, x),
    ),
    ("round/*", "leaves no small stock", lambda f, p: (p.supply % 1 == 0).all()),
    (
        "round/*",
        "to the cheapest, @, and round up to #",
        lambda f, p, i, x: (
            p.supply[f.facility(i)] == x
            and f.problem.costs[f.facility(i)]
            == f.problem.costs[list(p.layers.ringed_facilities)].min()
        ),
    ),
    (
        "round/*",
        "No client on this map does",
        lambda f, p: p.others["round/main/filter"].shares[p.supply < 0.5].sum(axis=0).max() < 0.5,
    ),
    (
        PLANS,
        "same as the static LP's",
        lambda f, p: np.allclose(p.supply, f.static.supply, atol=1e-5),
    ),
    (
        "adversary/*",
        "so nothing is cheaper",
        lambda f, p: le(f.best_lp, min(f.best, f.best_static)),
    ),
    (
        "adversary/*",
        "Recommended ÷ best plan: ~",
        lambda f, p, s: inside(s, f.total(ours(f)) / f.best),
    ),
    (
        "adversary/*",
        "Rounded ÷ best plan: ~",
        lambda f, p, s: inside(s, f.total(f.analysis.paper.supply) / f.best),
    ),
]

ADVERSARY = [
    (
        ANYWHERE,
        r"(?:ends with|sees the \w+ plan,) # units? at # facilit",
        lambda f, p, a, b: bought(p, a, b),
    ),
    (ANYWHERE, "# open facilit", lambda f, p, a: bought(p, a, a)),
    ("[!s]*", r"Worst day(?: \(bounds\))?: ~", lambda f, p, s: inside(s, f.worst(p.supply))),
    (ANYWHERE, r"Total(?: \(bounds\))?: ~", lambda f, p, s: inside(s, f.total(p.supply))),
    (ANYWHERE, r"Best possible(?: \(bounds\))?: ~", lambda f, p, s: inside(s, f.best)),
    (
        "adversary/*",
        r"will cost most to serve|found the worst day|hurt it most\.",
        lambda f, p: eq(f.day(p.supply, p.callers), f.worst(p.supply)),
    ),
    ("adversary/*", "No choice can cost more than #", lambda f, p, x: le(f.worst(p.supply), x)),
    (
        "adversary/*",
        "serve these callers costs #",
        lambda f, p, x: shows(x, f.day(p.supply, p.callers)),
    ),
    ("adversary/*", "# units? stands? idle", lambda f, p, x: x == p.supply.sum() - len(p.callers)),
    (
        "adversary/*",
        "farthest from any stock, yet they cost less",
        lambda f, p: farthest(f, p) and f.day(p.supply, p.callers) < f.worst(p.supply),
    ),
    (
        "adversary/*",
        "that is exactly right",
        lambda f, p: farthest(f, p) and eq(f.day(p.supply, p.callers), f.worst(p.supply)),
    ),
    (
        "adversary/*",
        "Yours costs #, and the ringed clients cost #",
        lambda f, p, a, b: (
            shows(a, f.day(p.supply, p.callers))
            and shows(b, f.day(p.supply, p.layers.ringed_clients))
            and a <= b
        ),
    ),
    ("adversary/*", "You matched the best plan", lambda f, p: eq(f.total(p.supply), f.best)),
    (
        "adversary/*",
        "You beat the best plan found",
        lambda f, p: f.total(p.supply) < f.total(ours(f)),
    ),
    ("adversary/*", "Yours ÷ best: ~", lambda f, p, s: inside(s, f.total(p.supply) / f.best)),
]

DECISION = [
    (
        ANYWHERE,
        "[Nn]o plan (?:is better|has a lower worst-case)",
        lambda f, p: eq(f.total(p.supply), f.best),
    ),
    (
        "decide/*",
        "least worst-day total when",
        lambda f, p: all(point.bounds.exact for point in f.findings.curve),
    ),
    ("decide/*", "proven to lie inside the band", curve_holds),
    (ANYWHERE, "up to # of the # client", lambda f, p, k, m: (k, m) == (f.k, f.m)),
    (ANYWHERE, "No site holds more than its limit", lambda f, p: (p.supply <= f.limits).all()),
    (ANYWHERE, "as the crow flies.*? per @\\.", lambda f, p, unit: unit == "km"),
]

ROUTES = [
    (ANYWHERE, "some are missing here|without a route", lambda f, p: np.isinf(f.d).any()),
    (ANYWHERE, "The recommended plan does|can still serve everyone", lambda f, p: f.best < np.inf),
    (
        ANYWHERE,
        "No static policy was found",
        lambda f, p: f.policy_cost(f.static.assignment) == np.inf,
    ),
    (
        "split/*",
        "over a route that does not exist",
        lambda f, p: np.isinf(f.d[:, list(p.layers.ringed_clients)]).any(axis=0).all(),
    ),
    ("round/*", "stocks can serve every day", lambda f, p: f.worst(p.supply) < np.inf),
    (
        "adversary/*",
        "cannot serve this day",
        lambda f, p: len(p.callers) <= f.k and f.day(p.supply, p.callers) == np.inf,
    ),
    (
        "adversary/*",
        "can reach only # unit",
        lambda f, p, x: x == p.supply[np.isfinite(f.d[:, p.callers]).any(axis=1)].sum(),
    ),
    (
        "adversary/*",
        "can reach no supply",
        lambda f, p: np.isinf(f.d[p.supply > 0][:, p.callers]).all(),
    ),
]

CHALLENGE = [
    (
        "static/challenge/*",
        "Static ÷ free: ~×",
        lambda f, p, x: inside(x, f.best_static / f.best_lp),
    ),
    ("static/challenge/*", "fixed shares lose nothing", lambda f, p: eq(f.best_static, f.best_lp)),
]

CLAIMS = [
    *CHALLENGE,
    *ROUTES,
    *PLACE,
    *STATIC_LP,
    *PROCEDURE,
    *ROUNDING,
    *ADVERSARY,
    *DECISION,
    *COMPARISON,
]
