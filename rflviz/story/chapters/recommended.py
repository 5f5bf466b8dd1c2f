"""The plan that we would buy, where it comes from, and every total on one axis."""

from rflviz.search.optimum.search import Optimum
from rflviz.story.board import Figure, Gloss, Layers, Mark, Step
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.layers import stock
from rflviz.story.narrator import Narrator, ratio


def steps(say: Narrator) -> list[Step]:
    if say.optimum is None:
        return [say.awaited("The recommended plan", "The recommended plan")]
    return [_found(say, say.optimum), _ladder(say, say.optimum)]


def _found(say: Narrator, optimum: Optimum) -> Step:
    plan = optimum.recommended
    start = "the static LP" if say.has_static else "any plan"
    proven = "No plan is better." if optimum.integer.exact else "A better one may exist."
    return Step(
        "recommended",
        "The recommended plan",
        f"Start from {start}. Let the adversary add a worse day, plan again, and repeat. That "
        f"ends with {say.bought(plan)}.",
        Layers(stock(plan.supply), clients=say.only(plan.attack.service.clients, Mark.CALLS)),
        figures=say.plan_figures(plan),
        aside=f"{proven} It assigns callers on the day, so it needs no fixed shares. On large maps "
        "it may stop short of the best.",
        glosses=[Gloss(say.bought(plan), "What to buy.", facilities=list(stock(plan.supply)))],
        formerly=["round/recommended/result"],
    )


def _ladder(say: Narrator, optimum: Optimum) -> Step:
    paper, best = say.analysis.paper, optimum.integer
    recommended = optimum.recommended.total
    rungs = [Rung("Free planner", optimum.lp)]
    if say.has_static:
        rungs.append(Rung("Static LP", say.static.bounds, "@accent"))
    if not best.exact:
        rungs.append(Rung("Best possible", best))
    rungs.append(Rung("Recommended", recommended, "@c3"))
    figures = [Figure("Recommended ÷ best plan", ratio(recommended, best))]
    if paper is not None:
        rungs.append(Rung("Rounded plan", paper.total, "@attack"))
        figures.append(Figure("Rounded ÷ best plan", ratio(paper.total, best)))
    pale = any(not rung.bounds.exact for rung in rungs)
    return Step(
        "ladder",
        "How far from the best?",
        "The free planner may buy fractions, so nothing is cheaper. Even the best plan must buy "
        "whole units. The map shows the recommended one.",
        Layers(stock(optimum.recommended.supply)),
        figures=figures,
        chart=ladder_chart(rungs, say.instance.currency),
        aside="A pale end lies between two proven bounds." if pale else "",
        formerly=["round/costs/ladder"],
    )
