"""Chapter 4: from fractions to a plan that can be bought."""

from rflviz.core.plan import Plan
from rflviz.paper.appendix_a import BallRounding
from rflviz.paper.checks import rounding_checks
from rflviz.story.board import Figure, Layers, Step, Track
from rflviz.story.chapters.rounding import appendix_a, appendix_b
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.choices import PlanName
from rflviz.story.layers import changes, stock
from rflviz.story.narrator import PLAN_TITLES, Narrator, check_step, ratio


def tracks(say: Narrator) -> list[Track]:
    return [
        Track("main", PLAN_TITLES[PlanName.PAPER], _paper_steps(say)),
        Track("recommended", PLAN_TITLES[PlanName.RECOMMENDED], [_recommended(say)]),
        Track("costs", "How far off?", [_costs(say)]),
    ]


def no_paper_plan(say: Narrator) -> Step:
    if say.problem.limits is None:
        text = (
            "It takes every route for granted, and some are missing here. Its plan could not be "
            "shown to serve every day. The recommended plan does."
        )
    else:
        text = (
            "It multiplies the supply with no regard for hard limits, and this map has some. "
            "The recommended plan respects them."
        )
    return Step(
        "none", "The paper's rounding does not apply", text, Layers(say.policy_layers.supply)
    )


def _paper_steps(say: Narrator) -> list[Step]:
    rounding, plan = say.analysis.rounding, say.analysis.paper
    if rounding is None or plan is None:
        return [no_paper_plan(say)]
    if isinstance(rounding, BallRounding):
        steps = appendix_a.steps(say, rounding)
    else:
        steps = appendix_b.steps(say, rounding)
    result = Step(
        "result",
        "The paper's plan",
        f"The rounding ends with {say.bought(plan)}, for days of {say.callers}. It is built to "
        "make a proof work, not to be cheap." + _labels(say, plan),
        _before_and_after(say, plan),
        figures=[say.figure("Static LP", say.static.bounds), *say.plan_figures(plan)],
    )
    checks = rounding_checks(say.problem, say.static, rounding, plan)
    return [*steps, result, check_step("checks", "The rounding, checked", checks, result.layers)]


def _before_and_after(say: Narrator, plan: Plan) -> Layers:
    tags = changes(say.static.supply, plan.supply) if say.has_static else None
    return Layers(stock(plan.supply), facility_tags=tags)


def _labels(say: Narrator, plan: Plan) -> str:
    if not say.has_static:
        return ""
    if changes(say.static.supply, plan.supply):
        return " The labels show the static LP's supply and the plan's."
    return " Its supply is the same as the static LP's."


def _recommended(say: Narrator) -> Step:
    if say.optimum is None:
        return say.awaited("A plan worth buying", "The recommended plan")
    plan, best = say.optimum.recommended, say.optimum.integer
    return Step(
        "result",
        "A plan worth buying",
        f"The best whole plan that our search has found has {say.bought(plan)}. "
        + ("No plan is better." if best.exact else "The best of all lies within the bounds below."),
        _before_and_after(say, plan),
        figures=[*say.plan_figures(plan), say.figure("Best possible", best)],
        aside="This goes beyond the paper." + _labels(say, plan),
    )


def _costs(say: Narrator) -> Step:
    if say.optimum is None:
        return say.awaited("How far off?", "The true optimum")
    optimum, paper = say.optimum, say.analysis.paper
    recommended = optimum.recommended.total
    rungs = [
        Rung("LP optimum", optimum.lp),
        Rung("Best whole plan", optimum.integer),
        Rung("Recommended plan", recommended, "@c3"),
    ]
    figures = [Figure("Recommended ÷ best", ratio(recommended, optimum.integer))]
    if say.has_static:
        rungs.insert(1, Rung("Static LP", say.static.bounds, "@accent"))
        figures.insert(0, Figure("Static ÷ LP optimum", ratio(say.static.bounds, optimum.lp)))
    if paper is not None:
        rungs.append(Rung("Paper's plan", paper.total, "@attack"))
        figures.append(Figure("Paper's ÷ best", ratio(paper.total, optimum.integer)))
    pale = any(not rung.bounds.exact for rung in rungs)
    return Step(
        "ladder",
        "How far off?",
        "The LP optimum may buy fractions and reassign clients every day, so nothing is cheaper. "
        + ("The static LP fixes the splits. " if say.has_static else "")
        + "A real plan buys whole units.",
        Layers(stock(optimum.recommended.supply)),
        figures=figures,
        chart=ladder_chart(rungs, say.instance.currency),
        aside=("A pale end lies between two proven bounds. " if pale else "Every bar is exact. ")
        + "The map shows the recommended plan.",
    )
