"""The paper's closing remarks: two things that make a static policy dear."""

from rflviz.story.board import Figure, Layers, Step
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.layers import links, stock
from rflviz.story.narrator import Narrator, open_example, ratio


def steps(say: Narrator) -> list[Step]:
    return [_whole_assignments(say), _hard_limits(say)]


def _rungs(say: Narrator) -> list[Rung]:
    best = [Rung("Best plan", say.optimum.integer, "@c3")] if say.optimum else []
    return [*best, Rung("Static LP", say.static.bounds, "@accent")]


def _whole_assignments(say: Narrator) -> Step:
    headline, whole = "Not splitting can cost more", say.findings.whole
    if whole is None:
        if say.problem.limits is not None:
            text = (
                "Under hard limits there may be no way at all to tie each client to one facility."
            )
            return Step("whole", headline, text, say.policy_layers)
        return say.awaited(headline, "The best policy that ties each client to one facility")
    rungs = [*_rungs(say), Rung("One fixed facility", whole.bounds, "@attack")]
    return Step(
        "whole",
        headline,
        "Splitting is what makes a static policy cheap. This map shows the best policy found that "
        "ties each client to a single facility, whoever else calls.",
        Layers(stock(whole.supply), links=links(whole.assignment)),
        figures=[Figure("Against the static LP", ratio(whole.bounds, say.static.bounds))],
        chart=ladder_chart(rungs, say.instance.currency),
        offers=[open_example("See a map made to show it", "whole-assignments")],
    )


def _hard_limits(say: Narrator) -> Step:
    headline, limits = "Hard limits can ruin a static policy", say.problem.limits
    text = (
        "When a facility can hold only so much, it cannot cover all the neighbours that might "
        "call. A fixed split must then send them far away, even on days when it stands idle."
    )
    if limits is None:
        return Step(
            "limits",
            headline,
            text,
            say.policy_layers,
            aside="This map has no hard limits. They are set in the table of facilities.",
            offers=[open_example("See a map with hard limits", "hard-limits")],
        )
    tags = {i: f"limit {limit:,.0f}" for i, limit in enumerate(limits) if limit < float("inf")}
    loss = (
        [Figure("Against the LP optimum", ratio(say.static.bounds, say.optimum.lp))]
        if say.optimum
        else []
    )
    return Step(
        "limits",
        headline,
        text,
        Layers(stock(say.static.supply), links=say.policy_links, facility_tags=tags),
        figures=loss,
        chart=ladder_chart(_rungs(say), say.instance.currency),
    )
