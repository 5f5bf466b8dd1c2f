"""Maps at each stage of being solved, with a viewer who has had a go at both games."""

from dataclasses import replace
from math import inf

import numpy as np

from rflviz.analysis.batch import solve_fully
from rflviz.analysis.curve import cost_curve
from rflviz.analysis.pipeline import first_answer
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.plan import Plan
from rflviz.core.problem import pose
from rflviz.core.transport import serve
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.search.adversary.attacks import first_attack
from rflviz.static.whole_assignments import best_whole_assignment
from rflviz.story.chapters.games import shortage
from rflviz.story.choices import Choices, Pin
from rflviz.story.findings import Findings, compared

KINDS = (
    "plane",
    "matrix",
    "limits",
    "urfl",
    "urfl matrix",
    "routes",
    "urfl routes",
    "routes limits",
)
STAGES = ("solved", "cut off", "solved", "unsearched", "overstocked", "loosened")
# What few random maps show: a table, k, the model, and each facility's limit.
_RARE = {
    "no static policy": (
        [[1, inf, 3, 3, 1], [inf, inf, 2, inf, 3], [1, 2, 3, 2, 2]],
        2,
        "scrfl",
        1,
    ),
    "no paper's plan": (
        [[inf, inf, inf, 2, 2], [inf, 3, 1, inf, 1], [1, 2, inf, inf, 2], [1, 3, 3, 3, inf]],
        1,
        "urfl",
        None,
    ),
    "beyond three radii": (
        [[1, 50, 50], [2, 3, 2], [3, 2, 50], [1, 50, 1], [2, 1, 3], [3, 50, 3]],
        1,
        "urfl",
        None,
    ),
    "merged out of reach": (
        [[(1 + (i - j) % 6 / 10) if i != j else inf for j in range(6)] for i in range(6)],
        1,
        "scrfl",
        None,
    ),
    "no ball dropped": ([[1, 90], [90, 1]], 2, "urfl", None),
    "no unsplit policy": ([[1, 2, 3, 4, 5], [5, 4, 3, 2, 1]], 3, "scrfl", 2),
}


def random_map(kind, seed):
    rng = np.random.default_rng([seed, len(kind)])
    n, m = int(rng.integers(2, 4)), int(rng.integers(2, 7))
    settings = {
        "k": int(rng.integers(1, min(m, 3) + 1)),
        "costs": rng.integers(1, 9, n) * rng.choice([0.5, 6]),
        "model": "urfl" if "urfl" in kind else "scrfl",
    }
    if "matrix" in kind or "routes" in kind:
        table = rng.integers(1, 7, (n, m)) ** 2.0
        if "routes" in kind:
            table[
                (rng.random((n, m)) < 0.5) & (np.arange(n)[:, None] != rng.integers(n, size=m))
            ] = np.inf
        instance = Instance.from_distances(table, **settings)
    else:
        instance = Instance.from_points(*np.split(rng.integers(0, 40, (n + m, 2)), [n]), **settings)
    if "limits" in kind:
        limits = rng.multinomial(instance.k + rng.integers(0, 5), np.full(n, 1 / n)).tolist()
        sites = [replace(f, max_supply=x) for f, x in zip(instance.facilities, limits, strict=True)]
        instance = replace(instance, facilities=sites)
    return replace(
        instance, radius_factor=(5, 0.3, None, 1, None)[seed % 5], distance_cost=1 + seed % 2
    )


def _stocked(instance, seed):
    rng = np.random.default_rng(seed)
    sites = [
        replace(
            site,
            stock=int(
                min(rng.choice([0, 0, 1, 1, 4]), 4 if site.max_supply is None else site.max_supply)
            ),
        )
        for site in instance.facilities
    ]
    return replace(instance, facilities=sites, keep_stock=seed % 3 == 0)


def _has_an_answer(instance):
    try:
        pose(instance)
    except InputError:
        return False
    return True


def cases(seeds):
    """Each case's instance and stage, by name."""
    found = {name: (load_sample(name), "solved") for name in sample_names()}
    found["hard-limits, radius 1"] = replace(load_sample("hard-limits"), radius_factor=1), "solved"
    found["miles"] = replace(load_sample("hurricane-season"), distance_unit="miles"), "cut off"
    for name, (table, k, model, most) in _RARE.items():
        instance = Instance.from_distances(table, costs=20, k=k, model=model)
        sites = [replace(site, max_supply=most) for site in instance.facilities]
        found[name] = replace(instance, facilities=sites, radius_factor=5), "solved"
    for kind in KINDS:
        for seed in seeds:
            if _has_an_answer(instance := random_map(kind, seed)):
                found[f"{kind} {seed}"] = instance, STAGES[seed % len(STAGES)]
                if seed % 3 != KINDS.index(kind) % 3:
                    stage = STAGES[seed % len(STAGES)]
                    found[f"{kind} {seed}, stocked"] = _stocked(instance, seed + len(kind)), stage
    return found


def played(instance, stage, seed):
    """The findings at this stage, and the viewer's choices."""
    large = len(instance.clients) > 12
    budget = Budget.of(0 if stage == "cut off" else 0.2 if large else 20, gap=0)
    if stage == "unsearched":
        return Findings(first_answer(instance, budget)), Choices()
    analysis = solve_fully(instance, budget)
    problem, rng = analysis.problem, np.random.default_rng(seed)
    supply = analysis.optimum.recommended.supply
    if stage in ("loosened", "overstocked"):
        analysis = (_loosened if stage == "loosened" else _overstocked)(analysis)
    if seed % 3 and stage != "overstocked":
        supply = rng.integers(0, problem.k + 1, problem.n)
    ids = [site.id for site in instance.facilities]
    choices = Choices(
        scenario=tuple(instance.clients[j].id for j in rng.permutation(problem.m)[: problem.k]),
        supply=tuple(np.repeat(ids, supply.astype(int)).tolist()),
        pin=Pin({ids[0]: 1}, 5, 5, 1) if seed % 2 else None,
    )
    own, challenge = choices.own_supply(instance), None
    if not shortage(problem, own):
        challenge = Plan(own, float(problem.costs @ own), first_attack(problem, own))
    findings = replace(
        compared(analysis, budget),
        curve=list(cost_curve(analysis, Budget.of(1 if problem.m < 4 else 0, gap=1e-7)))[-1],
        whole=best_whole_assignment(problem, budget),
        challenge=challenge,
    )
    return findings, choices


def _overstocked(analysis):
    """As a search leaves things when it has only found a poor plan."""
    problem, optimum = analysis.problem, analysis.optimum
    full = problem.most_useful
    plan = Plan(full, float(problem.costs @ full), first_attack(problem, full))
    bounds = Bounds(0.9 * optimum.integer.lower, plan.total.upper)
    return replace(analysis, optimum=replace(optimum, recommended=plan, integer=bounds))


def _loosened(analysis):
    """As a search on a large map leaves things: the day found is not the worst."""
    problem, optimum = analysis.problem, analysis.optimum
    plan = optimum.recommended
    attack = replace(plan.attack, service=serve(problem, plan.supply, range(problem.k)))
    plan = replace(plan, attack=replace(attack, upper=1.1 * attack.upper))
    bounds = Bounds(0.9 * optimum.integer.lower, plan.total.upper)
    lp = replace(optimum.lp, lower=0.9 * optimum.lp.lower)
    return replace(analysis, optimum=replace(optimum, recommended=plan, integer=bounds, lp=lp))
