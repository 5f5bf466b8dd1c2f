"""The paper's closing remarks: two things that make a static policy dear."""

from rflviz.core.bounds import Bounds
from rflviz.story.board import Figure, Layers, Step
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.layers import links, stock
from rflviz.story.narrator import Narrator, open_example, ratio


def steps(say: Narrator) -> list[Step]:
    return [_whole_assignments(say), _hard_limits(say)]


def _rungs(say: Narrator) -> list[Rung]:
    best = [Rung("Free planner", say.optimum.lp)] if say.optimum else []
    return [*best, Rung("Static LP", say.static.bounds, "@accent")]


def _whole_assignments(say: Narrator) -> Step:
    headline, whole = "Why shares, and not one facility?", say.findings.whole
    if whole is None:
        limits = say.problem.limits
        if limits is not None and limits.max() < say.problem.k and limits.sum() < say.problem.m:
            text = "Under these hard limits there is no way to tie each client to one facility."
            return Step("whole", headline, text, say.policy_layers)
        if limits is not None and say.problem.routes is not None:
            text = (
                "So far, no way is known to tie each client to one facility within both the hard "
                "limits and the routes."
            )
            return Step("whole", headline, text, say.policy_layers)
        return say.awaited(headline, "The best policy that ties each client to one facility")
    rungs = [*_rungs(say), Rung("One fixed facility", whole.bounds, "@attack")]
    if not Bounds(say.static.total, whole.lower).exact:
        gain = "Here shares make a static policy cheaper."
    elif Bounds(say.static.lower, whole.total).exact:
        gain = "Here shares gain nothing."
    else:
        gain = "The bounds do not yet tell whether shares gain anything here."
    return Step(
        "whole",
        headline,
        f"{gain} The map shows the best policy found that ties each client to one facility.",
        Layers(stock(whole.supply), links=links(whole.assignment)),
        figures=[Figure("Against the static LP", ratio(whole.bounds, say.static.bounds))],
        chart=ladder_chart(rungs, say.instance.currency),
        offers=[open_example("See shares pay off", "whole-assignments", "static/remarks/whole")],
    )


def _hard_limits(say: Narrator) -> Step:
    headline, limits = "Hard limits can ruin a static policy", say.problem.limits
    text = (
        "A facility with a hard limit may not cover all the neighbours that might call. Fixed "
        "shares must then send some elsewhere, even on days when it stands idle."
    )
    if limits is None:
        return Step(
            "limits",
            headline,
            text,
            say.policy_layers,
            aside="This map has no hard limits."
            + (" They are set in the table of facilities." if say.live else ""),
            offers=[
                open_example("See a map with hard limits", "hard-limits", "static/remarks/limits")
            ],
        )
    tags = {i: f"limit {limit:,.0f}" for i, limit in enumerate(limits) if limit < float("inf")}
    loss = (
        [Figure("Static ÷ free", ratio(say.static.bounds, say.optimum.lp))] if say.optimum else []
    )
    return Step(
        "limits",
        headline,
        text,
        Layers(stock(say.static.supply), links=say.policy_links, facility_tags=tags),
        figures=loss,
        chart=ladder_chart(_rungs(say), say.instance.currency),
    )
