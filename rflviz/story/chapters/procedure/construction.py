"""Theorem 2: the static policy that the three classes give."""

from collections.abc import Sequence
from dataclasses import replace

from rflviz.core.arrays import UNIT_TOLERANCE
from rflviz.core.bounds import Bounds
from rflviz.core.wording import count
from rflviz.paper.checks import Check, construction_checks
from rflviz.paper.construction import Construction, construct
from rflviz.paper.procedure import Procedure, Trace, Verdict
from rflviz.story.board import Layers, Step
from rflviz.story.chapters.procedure.alpha import alpha_step
from rflviz.story.chapters.procedure.progress import MARKS
from rflviz.story.chapters.procedure.questions import brief
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.layers import links, links_of, stock
from rflviz.story.narrator import Narrator, cards, check_step, formulas

_LEMMAS = {Verdict.CROWDED: "Lemma 2", Verdict.STARVED: "Lemma 3", Verdict.SUPPLIED: "Lemma 4"}
_LIMITS = {
    Verdict.CROWDED: "A C1 client pays at most OPT₂/k + 2(2ℓ − 1)r.",
    Verdict.STARVED: "C2 as a whole pays at most OPT₂.",
    Verdict.SUPPLIED: "A C3 client pays at most (4ℓ + 1)r. The depots x̂ hold 2α times the balls' "
    "supply.",
}


def steps(say: Narrator, procedure: Procedure, trace: Trace, classed: Layers) -> list[Step]:
    built = construct(say.problem, trace)
    if stranded := say.problem.unrouted(built.assignment):
        return [_unrouted_step(say, stranded, classed)]
    checks = construction_checks(say.problem, trace, built, say.static)
    whole = Layers(stock(built.supply), clients=classed.clients, links=links(built.assignment))
    theorem = [check for check in checks if check.name == "Theorem 2"]
    return [
        *(_class_step(say, trace, built, verdict, checks) for verdict in _LEMMAS),
        alpha_step(say, procedure, trace),
        check_step("checks", "Theorem 2, checked", theorem, whole),
        _sum_step(say, built, theorem[-1], whole),
    ]


def _unrouted_step(say: Narrator, stranded: tuple[int, ...], classed: Layers) -> Step:
    return Step(
        "none",
        "Theorem 2's policy fails here",
        "The proof takes every route for granted. Its policy would serve "
        f"{say.some_clients(stranded)} over a route that does not exist.",
        replace(classed, ringed_clients=stranded),
    )


def _class_step(
    say: Narrator, trace: Trace, built: Construction, verdict: Verdict, checks: Sequence[Check]
) -> Step:
    members = trace.clients_in(verdict)
    supply = built.extra_supply if verdict is Verdict.SUPPLIED else trace.supply
    headline, text = {
        Verdict.CROWDED: (
            "C1 draws on the supply",
            f"Each fills up from its nearest facilities, taking at most 1/{say.problem.k:,} of any "
            f"stock. So no {say.callers} can ask a facility for more than it holds.",
        ),
        Verdict.STARVED: (
            "C2 gets a second copy",
            "C2 is no larger than one day, and the supply can serve any day. So buy it again, and "
            "fix the cheapest way to serve all of C2."
            if not built.overflow
            else f"C2 has {count(len(built.overflow), 'client')} too many for one day. Those share "
            "the supply with C1, and nothing limits what they pay.",
        ),
        Verdict.SUPPLIED: (
            "C3 gets a depot in each ball",
            f"Multiply each medium ball's supply by {brief(2 * trace.alpha)}, and put it at the "
            "ball's cheapest facility. This depot holds a unit for every C3 client of its ball.",
        ),
    }[verdict]
    return Step(
        verdict.lower(),
        headline,
        text,
        Layers(
            stock(supply),
            clients=say.only(members, MARKS[verdict]),
            links=links_of(built.assignment, members),
        ),
        checks=cards([check for check in checks if members and check.name == _LEMMAS[verdict]]),
        aside="" if members else f"On this map {verdict} has 0 clients.",
        detail=formulas(_LIMITS[verdict], "OPT₂ bounds the worst day, and r is priced as a cost."),
    )


def _sum_step(say: Narrator, built: Construction, bound: Check, layers: Layers) -> Step:
    rungs = [
        *([Rung("Free planner", say.optimum.lp)] if say.optimum else []),
        Rung("Static LP", say.static.bounds, "@accent"),
        Rung("The proof's", Bounds(built.total, built.total), "@attack"),
    ]
    promise = (
        f"The proof's bound does not apply: {bound.lapsed}."
        if bound.lapsed
        else "It keeps within the proof's bound."
    )
    return Step(
        "sum",
        "Together, they serve everyone",
        "Two copies of the supply, with the depots, carry a static policy for everyone. "
        f"{promise} {_against_the_lp(say, built)}",
        layers,
        chart=ladder_chart(rungs, say.instance.currency),
        aside="This policy breaks the hard limits." if _breaks_limits(say, built) else "",
        detail=formulas("The supply is 2x* + x̂: two copies of x*, and the depots x̂."),
    )


def _against_the_lp(say: Narrator, built: Construction) -> str:
    if Bounds(built.total, say.static.total).exact:
        return "The static LP costs no more."
    if say.static.bounds.exact:
        return "The static LP costs more."
    return "The static LP's best policy so far costs more."


def _breaks_limits(say: Narrator, built: Construction) -> bool:
    limits = say.problem.limits
    return limits is not None and bool((built.supply > limits + UNIT_TOLERANCE).any())
