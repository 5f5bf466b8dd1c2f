"""Chapter 4: from fractions to a plan that can be bought."""

from dataclasses import replace

from rflviz.core.plan import Plan
from rflviz.paper.appendix_a import BallRounding
from rflviz.paper.checks import rounding_checks
from rflviz.story.board import Layers, Step, Track
from rflviz.story.chapters.rounding import appendix_a, appendix_b
from rflviz.story.layers import changes, stock
from rflviz.story.narrator import Narrator, check_step


def tracks(say: Narrator) -> list[Track]:
    rounding, plan = say.analysis.rounding, say.analysis.paper
    if rounding is None or plan is None:
        return [Track("main", "The rounding", [no_paper_plan(say)])]
    if isinstance(rounding, BallRounding):
        steps = appendix_a.steps(say, rounding)
    else:
        steps = appendix_b.steps(say, rounding)
    result = Step(
        "result",
        "The rounded plan",
        f"The rounding ends with {say.bought(plan)}. It is built to "
        "make a proof work, not to be cheap.",
        _before_and_after(say, plan),
        figures=[say.figure("Static LP", say.static.bounds), *say.plan_figures(plan)],
        aside=_labels(say, plan),
    )
    checks = rounding_checks(say.problem, say.static, rounding, plan)
    checked = check_step("checks", "The rounding, checked", checks, result.layers)
    return [
        Track("main", "The rounding", [*steps, result]),
        Track("checks", "Its guarantees", [replace(checked, formerly=["round/main/checks"])]),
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
    return Step("none", "The rounding does not apply", text, Layers(say.policy_layers.supply))


def _before_and_after(say: Narrator, plan: Plan) -> Layers:
    tags = changes(say.static.supply, plan.supply) if say.has_static else None
    return Layers(stock(plan.supply), facility_tags=tags)


def _labels(say: Narrator, plan: Plan) -> str:
    if not say.has_static:
        return ""
    if changes(say.static.supply, plan.supply):
        return "The labels show the static LP's supply → this plan's."
    return "Its supply is the same as the static LP's."
