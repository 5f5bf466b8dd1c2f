"""Theorem 2: the static policy that the three classes give."""

from dataclasses import replace

from rflviz.core.arrays import UNIT_TOLERANCE
from rflviz.core.bounds import Bounds
from rflviz.core.wording import count, number
from rflviz.paper.checks import construction_checks, split_lapse
from rflviz.paper.construction import Construction, construct
from rflviz.paper.procedure import Trace, Verdict, default_alpha
from rflviz.story.board import Layers, Step
from rflviz.story.chapters.procedure.rounds import MARKS
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.layers import links, links_of, stock
from rflviz.story.narrator import Narrator, cards, check_step, formulas


def steps(say: Narrator, trace: Trace, classed: Layers) -> list[Step]:
    built = construct(say.problem, trace)
    if stranded := say.problem.unrouted(built.assignment):
        return [_unrouted_step(say, stranded, classed)]
    checks = construction_checks(say.problem, trace, built, say.static)
    whole = Layers(stock(built.supply), clients=classed.clients, links=links(built.assignment))
    lemmas = {Verdict.CROWDED: "Lemma 2", Verdict.STARVED: "Lemma 3", Verdict.SUPPLIED: "Lemma 4"}
    classes = [
        replace(
            _class_step(say, trace, built, verdict),
            checks=cards([check for check in checks if check.name == lemma]),
        )
        for verdict, lemma in lemmas.items()
    ]
    theorem = [check for check in checks if check.name == "Theorem 2"]
    return [
        *classes,
        _sum_step(say, trace, built, whole),
        check_step("checks", "Theorem 2, checked", theorem, whole),
    ]


def _unrouted_step(say: Narrator, stranded: tuple[int, ...], classed: Layers) -> Step:
    return Step(
        "none",
        "Theorem 2's policy fails here",
        "The proof takes every route for granted. Its policy would serve "
        f"{say.some_clients(stranded)} over a route that does not exist.",
        replace(classed, ringed_clients=stranded),
    )


def _class_step(say: Narrator, trace: Trace, built: Construction, verdict: Verdict) -> Step:
    members = trace.clients_in(verdict)
    supply = built.extra_supply if verdict is Verdict.SUPPLIED else trace.supply
    headline, text = {
        Verdict.CROWDED: (
            "C1 shares one copy of the supply",
            f"Each fills up from its nearest facilities, taking at most 1/{say.problem.k:,} of any "
            f"stock. So no {say.callers} can ask a facility for more than it holds.",
        ),
        Verdict.STARVED: (
            "C2 gets a second copy",
            "C2 is no larger than one day, and the supply can serve any day. So fix the cheapest "
            "way to serve all of C2 at once."
            if not built.overflow
            else f"C2 has {count(len(built.overflow), 'client')} too many for one day. Those share "
            "the first copy with C1, and no lemma limits what they pay.",
        ),
        Verdict.SUPPLIED: (
            "C3 gets a depot in each ball",
            f"Multiply each medium ball's supply by 2α = {number(2 * trace.alpha)}, and put it at "
            "the ball's cheapest facility. This supply, x̂, holds a unit for every C3 client.",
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
        aside=f"On this map {verdict} has {count(len(members), 'client')}. In the check, r is "
        "priced as a cost, and U bounds the supply's worst day.",
    )


def _sum_step(say: Narrator, trace: Trace, built: Construction, layers: Layers) -> Step:
    rungs = [
        *([Rung("LP optimum", say.optimum.lp)] if say.optimum else []),
        Rung("Static LP", say.static.bounds, "@accent"),
        Rung("This policy", Bounds(built.total, built.total), "@attack"),
    ]
    return Step(
        "sum",
        "Together: 2x* + x̂",
        "Two copies of the supply x*, with the depots x̂, carry a static policy for everyone. "
        f"{_promise(say, trace)} {_against_the_lp(say, built)}",
        layers,
        chart=ladder_chart(rungs, say.instance.currency),
        aside="This policy breaks the hard limits." if _breaks_limits(say, built) else "",
        detail=formulas(
            "The supply grows by 2 + 2α, and the distances by about log k / log α.",
            "α = log k / log log k balances the two.",
        ),
    )


def _promise(say: Narrator, trace: Trace) -> str:
    if lapse := split_lapse(say.problem, trace.radius_factor):
        return f"The bound on its cost lapses: {lapse}."
    lead = "It" if trace.alpha == default_alpha(say.problem.k) else "With the paper's α, it"
    return f"{lead} costs at most O(log k / log log k) times what x* does."


def _against_the_lp(say: Narrator, built: Construction) -> str:
    if Bounds(built.total, say.static.total).exact:
        return "The static LP costs no more."
    if say.static.bounds.exact:
        return "The static LP costs more."
    return "The static LP's best policy so far costs more."


def _breaks_limits(say: Narrator, built: Construction) -> bool:
    limits = say.problem.limits
    return limits is not None and bool((built.supply > limits + UNIT_TOLERANCE).any())
