"""The claims of Decide, the report and the workbook. `claims.py` says how they are written."""

import re
from itertools import product

import numpy as np

from rflviz.analysis.changes import moves
from rflviz.analysis.robustness import fresh_days, training_days
from tests.story.truth.facts import eq, le, shows

ANYWHERE, MEETING = "*", "decide/main/answer"


def inside(span, value):
    low, high = span
    return shows(low, value) if low == high else le(low, value) and le(value, high)


def drawn(f, layers):
    return np.array([layers.supply.get(i, 0.0) for i in range(f.n)])


def adopted(f, p):
    """The plan that the meeting's screen ends on."""
    layers = p.others[MEETING].layers
    return drawn(f, layers.beside or layers)


def stock(f):
    held = np.array([site.stock or 0 for site in f.instance.facilities], dtype=float)
    return np.minimum(held, 1) if f.urfl else held


def before(f):
    return stock(f) if f.instance.has_stock else f.findings.robustness.average.supply


def total(f, supply):
    return f.total(supply) if supply.sum() >= (1 if f.urfl else f.k) else np.inf


def lacks(f, supply):
    """The fewest units to add."""
    f.small((f.k + 1) ** f.n)
    extras = sorted(product(range(f.k + 1), repeat=f.n), key=sum)
    topped = (supply + extra for extra in extras)
    return next(
        (x - supply).sum() for x in topped if (x <= f.limits).all() and total(f, x) < np.inf
    )


def change(f, p):
    return adopted(f, p) - before(f)


def saving(f, supply):
    return total(f, before(f)) - total(f, supply)


def best_on_average(f, supply):
    days = [tuple(sorted(day)) for day in training_days(f.problem)]

    def mean(x):
        return f.problem.costs @ x + sum(f.day(x, d) * days.count(d) for d in set(days)) / len(days)

    return le(0.999 * mean(supply), min(mean(x) for x in f.plans()))


def ordinary(f, p, supply):
    f.small()
    sampled = f.findings.today.days if f.findings.today else f.findings.robustness.average_days
    days = [tuple(sorted(day)) for day in fresh_days(f.problem)][: len(sampled)]
    travel = sum(f.day(supply, day) * days.count(day) for day in set(days)) / len(days)
    return f.problem.costs @ supply + travel


def row(cost):
    """Whether a row of the table gives this cost of the plan before, and of the plan adopted."""
    return lambda f, p, old, new: (
        inside(old, cost(f, p, before(f))) and inside(new, cost(f, p, adopted(f, p)))
    )


def named(f, p, verb, sign):
    """Whether each '3 at F1' after the verb is that site's change."""
    sentence = re.search(rf"{verb} (\d+ at [^|]*?)\. ", p.words)[1]
    parts = re.findall(r"(\d+) at ([A-Z].*?)(?:, | and |$)", sentence)
    wanted = adopted(f, p) if verb == "Put" else sign * change(f, p)
    return parts and all(wanted[f.facility(name)] == int(units) for units, name in parts)


def first_helps_most(f, p):
    after = drawn(f, p.layers.beside)
    options = [move.applied(stock(f)) for move in moves(stock(f), adopted(f, p))]
    return le(total(f, after), min(total(f, x) for x in options))


def travels(f, p, name, length):
    layers = p.layers if p.layers.title.startswith(name) else p.layers.beside
    callers = [j for j, mark in enumerate(layers.clients) if mark == "a"]
    return shows(length, f.length(f.day(drawn(f, layers), callers)))


def after_first(f, p):
    return drawn(f, p.layers.beside)


_UNIT = r"(?: \w+)?"

COMPARISON = [
    (
        ANYWHERE,
        "(?:no plan|removes nothing) has a lower worst-day total|today’s plan is the best",
        lambda f, p: eq(f.total(adopted(f, p)), f.best),
    ),
    (
        ANYWHERE,
        "lowers the worst-day total by over #%",
        lambda f, p, x: le(f.total(adopted(f, p)) * (1 - x / 100), f.best),
    ),
    (ANYWHERE, "the costliest # of # clients? call", lambda f, p, k, m: (k, m) == (f.k, f.m)),
    (ANYWHERE, "Worst day: all # clients call", lambda f, p, m: m == f.k == f.m),
    (ANYWHERE, ": save #", lambda f, p, x: shows(x, saving(f, adopted(f, p)))),
    (ANYWHERE, ": save at least #", lambda f, p, x: le(x, saving(f, adopted(f, p)))),
    (ANYWHERE, "Change nothing", lambda f, p: not change(f, p).any()),
    (ANYWHERE, "every day can then be served", lambda f, p: total(f, adopted(f, p)) < np.inf),
    (ANYWHERE, "Today you are # (?:unit|open)", lambda f, p, x: x == lacks(f, stock(f))),
    (
        MEETING,
        r"^(?:Add|Open) # (?:unit|site)s?, \w+ #",
        lambda f, p, more, less: (
            (more, -less) == (change(f, p).clip(0).sum(), change(f, p).clip(max=0).sum())
        ),
    ),
    (
        MEETING,
        "^Stock # units? at # site",
        lambda f, p, *said: said == (adopted(f, p).sum(), np.count_nonzero(adopted(f, p))),
    ),
    (
        MEETING,
        "^Move # unit",
        lambda f, p, x: (x, 0) == (change(f, p).clip(0).sum(), change(f, p).sum()),
    ),
    (MEETING, r"Add \d+ at", lambda f, p: named(f, p, "Add", 1)),
    (MEETING, r"Remove \d+ at", lambda f, p: named(f, p, "Remove", -1)),
    (MEETING, r"Put \d+ at", lambda f, p: named(f, p, "Put", 1)),
    (ANYWHERE, f"costs #{_UNIT} more up", lambda f, p, x: shows(x, f.problem.costs @ change(f, p))),
    (
        ANYWHERE,
        f"costs #{_UNIT} less up",
        lambda f, p, x: shows(x, -f.problem.costs @ change(f, p)),
    ),
    (
        ANYWHERE,
        "What is new costs #",
        lambda f, p, x: change(f, p).min() >= 0 and shows(x, f.problem.costs @ change(f, p)),
    ),
    (ANYWHERE, "removes nothing|Nothing is taken away", lambda f, p: change(f, p).min() >= 0),
    (MEETING, "Cost of (?:stock|sites): ~; ~", row(lambda f, p, x: f.problem.costs @ x)),
    (MEETING, "Worst-day travel: ~; ~", row(lambda f, p, x: f.worst(x))),
    (MEETING, "Worst-day total: ~; ~", row(lambda f, p, x: f.total(x))),
    (MEETING, "Average total: ~; ~", row(ordinary)),
    (MEETING, "Today, its own worst day(?: found)?: #", lambda f, p, x: travels(f, p, "Today", x)),
    (
        MEETING,
        "Recommended, its own worst day(?! found)",
        lambda f, p: eq(f.analysis.optimum.recommended.attack.service.cost, f.worst(adopted(f, p))),
    ),
    (
        ANYWHERE,
        "the best plan for an average day|is the cheapest on a",
        lambda f, p: best_on_average(f, before(f)),
    ),
    (ANYWHERE, "but one may exist", lambda f, p: not f.findings.robustness.proven),
    ("decide/first/*", r"helps most, given those above it\.", first_helps_most),
    ("decide/first/*", "alone saves #", lambda f, p, x: shows(x, saving(f, after_first(f, p)))),
    ("decide/first/*", "alone lets you", lambda f, p: total(f, after_first(f, p)) < np.inf),
    ("decide/first/*", r"1\. [^|]*: ~ \|", lambda f, p, s: inside(s, f.total(after_first(f, p)))),
    ("workbook", "on any day, at most[^:]*: #", lambda f, p, x: le(f.worst(p.supply), x)),
    ("workbook", "Worst-case total, at most[^:]*: #", lambda f, p, x: le(f.total(p.supply), x)),
    ("workbook", "of any plan, at least[^:]*: #", lambda f, p, x: le(x, f.best)),
]
