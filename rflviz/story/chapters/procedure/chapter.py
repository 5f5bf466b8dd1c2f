"""Chapter 3: what Procedure 1 is given, and what comes of it."""

from dataclasses import replace

from rflviz.analysis.pipeline import ProcedureInput, Source, procedure_input
from rflviz.core.bounds import Bounds
from rflviz.core.instance import Model
from rflviz.core.wording import count, number, percent
from rflviz.paper.checks import procedure_checks
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR, Trace, Verdict, run_procedure
from rflviz.story.board import Click, Layers, Offer, Step, Track
from rflviz.story.chapters.procedure import construction
from rflviz.story.chapters.procedure.rounds import Progress, round_steps
from rflviz.story.chapters.static.chapter import no_static_policy
from rflviz.story.edits import Set
from rflviz.story.narrator import Narrator, check_step, formulas, switch_to

_MOST_ROUNDS = 40
_MARKS_BUDGET = 20_000  # rounds played × clients; each step carries a mark for every client
_SMALLER = (0.2, 0.1, 0.05)


def tracks(say: Narrator) -> list[Track]:
    if say.urfl:
        return [Track("main", "The split", [_nothing_to_split(say)])]
    if not say.has_static:
        return [Track("main", "The split", [no_static_policy()])]
    given = procedure_input(say.analysis)
    trace = _run(say, given, say.instance.radius_factor or PAPER_RADIUS_FACTOR)
    progress = Progress.start(say, trace)
    steps = [_opening(say, given, trace, progress)]
    played = max(4, min(_MOST_ROUNDS, _MARKS_BUDGET // say.problem.m))
    for each in trace.rounds[:played]:
        steps += round_steps(say, trace, each, progress)
        progress = progress.after(say, each)
    progress = progress.after(say, *trace.rounds[played:])
    checks = procedure_checks(say.problem, trace)
    steps += [
        _ending(say, given, trace, progress, len(trace.rounds) - played),
        check_step("checks", "What the split promises", checks, progress.layers),
    ]
    return [
        Track("main", "The split", steps, Click.PICK),
        Track("policy", "Theorem 2's policy", construction.steps(say, trace, progress.layers)),
    ]


def _run(say: Narrator, given: ProcedureInput, radius_factor: float) -> Trace:
    return run_procedure(
        say.problem,
        given.supply,
        given.second_stage,
        alpha=say.instance.alpha,
        radius_factor=radius_factor,
        picks=say.clients_named(say.choices.picks),
    )


def _provenance(say: Narrator, given: ProcedureInput) -> str:
    source = "the search's" if given.source is Source.SEARCH else "the static LP's"
    if say.optimum is None:
        return f"It runs on {source} supply, since no search for a better one has reported."
    total = say.problem.cost_of(given.supply) + given.second_stage
    distance = Bounds(say.optimum.lp.lower, total)
    margin = "" if distance.exact else f" by more than {percent(distance.gap)}"
    return f"It runs on {source} supply. Even with fractions, no supply is cheaper{margin}."


def _opening(say: Narrator, given: ProcedureInput, trace: Trace, progress: Progress) -> Step:
    hint = " Click any client to make it the next pick." if say.live else ""
    return Step(
        "start",
        "Why is a static policy good?",
        "The proof takes a best supply, and sorts the clients into three classes that are each "
        f"easy to serve statically. It sorts them with balls, in steps of r = "
        f"{say.distance(trace.radius)}.",
        progress.layers,
        figures=progress.tally,
        aside=f"C1 is crowded, C2 is starved of supply, and C3 has supply nearby. "
        f"{_provenance(say, given)}{hint}",
        offers=_radius_offers(say, given, trace),
        detail=formulas(
            f"r = {number(trace.radius_factor)} × OPT₂ / k, where OPT₂ = "
            f"{say.money_at_most(trace.second_stage)} bounds this supply's worst day.",
            "The radii at level ℓ are (2ℓ − 1)r, 2ℓr and (2ℓ + 1)r.",
            f"α = {number(trace.alpha)}. By default it is log k / log log k, and e below k = 16.",
        ),
    )


def _ending(
    say: Narrator, given: ProcedureInput, trace: Trace, progress: Progress, skipped: int
) -> Step:
    fits = len(trace.clients_in(Verdict.STARVED)) <= say.problem.k
    size = "small enough" if fits else "too large"
    step = Step(
        "done",
        "Every client has a class",
        f"That took {count(len(trace.rounds), 'pick')}. C1 is crowded, C2 is {size} to be a single "
        "day, and C3 has supply nearby.",
        progress.layers,
        figures=progress.tally,
        aside=f"The last {count(skipped, 'pick')} went by unplayed." if skipped > 0 else "",
        offers=_radius_offers(say, given, trace),
    )
    if len(trace.rounds) > 1:
        return step
    (only,) = trace.rounds
    farthest = float(say.problem.from_client(only.centre).max())
    rim, steps = ("external", 1) if only.verdict is Verdict.SUPPLIED else ("internal", -1)
    radius = say.distance((2 * only.level + steps) * trace.radius)
    grown = f" after growing to ℓ = {only.level}" if only.level > 1 else ""
    usual = only.level == 1 and trace.radius_factor == PAPER_RADIUS_FACTOR
    return replace(
        step,
        headline="One ball took everyone",
        text=f"The farthest client is {say.distance(farthest)} from the first pick. The {rim} ball "
        f"has a radius of {radius}{grown}, so it holds them all.",
        aside="This is usual on evenly spread maps. The proof only needs a generous radius."
        if usual
        else "",
    )


def _radius_offers(say: Narrator, given: ProcedureInput, trace: Trace) -> list[Offer]:
    def offer(label: str, factor: float | None) -> list[Offer]:
        return [Offer(label, Set(radius_factor=factor))]

    if len(trace.rounds) > 1 or trace.radius == 0 or say.problem.m == 1:
        if trace.radius_factor == PAPER_RADIUS_FACTOR:
            return []
        return offer("Go back to the paper's radius factor, 5", None)
    factors = [float(f"{trace.radius_factor * share:.2g}") for share in _SMALLER]
    splitting = (factor for factor in factors if len(_run(say, given, factor).rounds) > 2)
    factor = next(splitting, factors[-1])
    return offer(f"Try a smaller radius: factor {number(factor)}", factor)


def _nothing_to_split(say: Narrator) -> Step:
    return Step(
        "start",
        "Nothing to split in URFL",
        "Procedure 1 deals with clients that compete for limited units. In URFL an open facility "
        "never runs out, so a static policy is already the best there is (Theorem 1).",
        Layers(say.policy_layers.supply),
        offers=[switch_to(Model.SCRFL)],
    )
