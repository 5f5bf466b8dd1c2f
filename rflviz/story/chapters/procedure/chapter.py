"""Chapter 3: what Procedure 1 is given, and what comes of it."""

from dataclasses import replace

from rflviz.analysis.pipeline import ProcedureInput, Source, procedure_input
from rflviz.analysis.radius import fitted_factor, starved_too_many, sweep
from rflviz.core.bounds import Bounds
from rflviz.core.instance import Model
from rflviz.core.wording import at_least, at_most, number, percent, with_unit
from rflviz.paper.assumptions import breaks_metric, radius_lapse
from rflviz.paper.checks import procedure_checks
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR, Procedure, Trace, Verdict
from rflviz.story.board import (
    Click,
    CodeLine,
    Detail,
    Figure,
    Layers,
    Mark,
    Side,
    Step,
    Thing,
    Track,
)
from rflviz.story.chapters.procedure import construction
from rflviz.story.chapters.procedure.progress import Progress
from rflviz.story.chapters.procedure.radius import radius_steps
from rflviz.story.chapters.procedure.rounds import round_steps
from rflviz.story.chapters.static.chapter import no_static_policy
from rflviz.story.narrator import Narrator, cards, formulas, switch_to

_MOST_ROUNDS = 40
_MARKS_BUDGET = 20_000  # rounds played × clients; each step carries a mark for every client


def tracks(say: Narrator) -> list[Track]:
    if say.urfl:
        return [Track("main", "The split", [_nothing_to_split(say)])]
    if not say.has_static:
        return [Track("main", "The split", [no_static_policy()])]
    given = procedure_input(say.analysis)
    procedure = Procedure(say.problem, given.supply, given.second_stage)
    alpha, picks = say.instance.alpha, say.clients_named(say.choices.picks)
    swept = sweep(procedure, alpha, picks)
    # The fit ignores the viewer's picks, so that a click on a client leaves r as it is.
    fitted = fitted_factor(procedure, alpha, None if picks else swept)
    trace = procedure.run(say.instance.radius_factor or fitted, alpha, picks)
    played = max(4, min(_MOST_ROUNDS, _MARKS_BUDGET // say.problem.m))
    radius, done = radius_steps(say, trace, swept, fitted, len(trace.rounds) - played)
    steps = [
        _opening(say, given, Progress.start(say, trace).layers),
        radius,
        *round_steps(say, trace, trace.rounds[:played]),
        _few_starved(say, trace, done.layers),
        done,
    ]
    policy = construction.steps(say, procedure, trace, replace(done.layers, balls=()))
    return [
        Track("main", "The split", steps, Click.PICK),
        Track("policy", "Serving each class", policy),
    ]


def _provenance(say: Narrator, given: ProcedureInput) -> str:
    whose = "a free planner's" if given.source is Source.SEARCH else "the static policy's"
    shown = f"The squares hold {whose} supply, fractions allowed."
    if say.optimum is None:
        return shown
    total = say.problem.cost_of(given.supply) + given.second_stage
    distance = Bounds(say.optimum.lp.lower, total)
    margin = "" if distance.exact else f" by more than {percent(distance.gap)}"
    return f"{shown} No other supply beats it{margin}."


def _opening(say: Narrator, given: ProcedureInput, layers: Layers) -> Step:
    hint = " Click any client to start from it." if say.live else ""
    return Step(
        "start",
        "Procedure 1 is the proof",
        "It computes no plan that you would buy. It proves Theorem 2: it splits the clients into "
        "three classes, which fixed shares serve from a multiple of a free planner's supply.",
        layers,
        figures=[
            Figure("C1", "crowded", Mark.C1),
            Figure("C2", "starved", Mark.C2),
            Figure("C3", "supplied", Mark.C3),
        ],
        aside=_provenance(say, given) + hint,
        detail=formulas(
            "Line 3: pick a client, at level ℓ = 1. The balls have radii (2ℓ − 1)r, 2ℓr and "
            "(2ℓ + 1)r.",
            "Line 4, C1: internal clients ≥ k.",
            "Line 7, C2: medium supply < ½ × internal clients.",
            "Line 10, C3: medium supply ≥ external clients / 2α.",
            "Line 14: otherwise raise ℓ.",
        ),
    )


def _few_starved(say: Narrator, trace: Trace, classed: Layers) -> Step:
    starved = trace.clients_in(Verdict.STARVED)
    *others, few = cards(procedure_checks(say.problem, trace))
    folded = [
        f"{card.name}. {card.statement} {card.sides} "
        f"{'holds' if card.holds else 'fails'} on this map."
        for card in others
    ]
    return Step(
        "checks",
        "Too many are starved" if starved_too_many(say.problem, trace) else "Few can be starved",
        _why_few(say, trace),
        replace(classed, clients=say.only(starved, Mark.C2), balls=()),
        code=_two_days(say, trace),
        checks=[few] if starved else [],
        aside=_counted(say, trace),
        detail=Detail("Also checked", folded),
    )


def _counted(say: Narrator, trace: Trace) -> str:
    starved = len(trace.clients_in(Verdict.STARVED))
    if not starved:
        return "On this map nobody is starved."
    if radius_lapse(trace.radius_factor):
        return f"Our r is smaller, so we count: {starved:,} starved, and k = {say.problem.k:,}."
    return ""


def _why_few(say: Narrator, trace: Trace) -> str:
    if breaks_metric(say.problem):
        return "The proof limits C2 to one day's callers, but these distances are no metric."
    if trace.radius == 0:
        return "Every day is served on the spot, so no client lacks supply nearby."
    return (
        "Half of a starved group must travel beyond r. At the proof's r, over k starved could make "
        "a day dearer than the worst. So all fit in one day."
    )


def _two_days(say: Narrator, trace: Trace) -> list[CodeLine]:
    """Lemma 3's contradiction: whole groups fill half of a day, and half of each travels r."""
    if breaks_metric(say.problem) or trace.radius == 0:
        return []
    factor = PAPER_RADIUS_FACTOR if radius_lapse(trace.radius_factor) else trace.radius_factor
    worst, least = trace.second_stage, factor * trace.second_stage / 4
    starved = with_unit(at_least(least), say.instance.currency)
    sides = [
        Side(f"that day: over {starved}", least, Thing.COST),
        Side(f"worst day: ≤ {say.money_at_most(worst)}", worst, Thing.COST),
    ]
    k, trip = say.problem.k, say.length(worst / say.problem.k)
    sums = (
        f"Whole groups fill at least half of that day. Half of those, {number(k / 4)} in all, "
        f"travel over r = {number(factor)} × {at_most(trip)}."
    )
    return [CodeLine("", sums, sides=sides)]


def _nothing_to_split(say: Narrator) -> Step:
    return Step(
        "start",
        "Nothing to split",
        "Procedure 1 deals with clients that compete for limited units. Here an open facility "
        "never runs out, so a static policy is already the best there is (Theorem 1).",
        Layers(say.policy_layers.supply),
        offers=[switch_to(Model.SCRFL)],
    )
