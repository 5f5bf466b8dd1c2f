"""What it costs to fix the shares in advance: on this map, and at most."""

from rflviz.core.bounds import Bounds
from rflviz.paper.assumptions import breaks_metric
from rflviz.story.board import Detail, Figure, Gloss, Step
from rflviz.story.charts import Rung, ladder_chart
from rflviz.story.narrator import Narrator, open_example, ratio

_GROWTH = "log k / log log k".replace(" ", "\N{NO-BREAK SPACE}")


def steps(say: Narrator) -> list[Step]:
    return [_loss(say)] if say.urfl else [_loss(say), _theorem_2(say)]


def _loss(say: Narrator) -> Step:
    headline = "What fixed shares cost"
    if say.optimum is None:
        return Step("loss", headline, say.awaited(headline, "The free planner's total").text)
    static, free = say.static.bounds, say.optimum.lp
    loses = free.upper < static.lower and not Bounds(free.upper, static.lower).exact
    if loses:
        text = (
            "Here the best static policy has a higher total than a free planner. Clients compete "
            "for the same units, and fixed shares cannot turn to those left idle."
        )
    elif Bounds(free.lower, static.upper).exact:
        text = "On this map, nothing: the best static policy has the free planner's total."
    else:
        text = "The bounds do not yet tell whether a static policy loses anything on this map."
    rungs = [Rung("Free planner", free), Rung("Static LP", static, "@accent")]
    elsewhere = open_example("See a map where it loses", "price-of-static", "static/main/loss")
    return Step(
        "loss",
        headline,
        text,
        say.policy_layers,
        figures=[Figure("Static ÷ free", ratio(static, free))],
        chart=ladder_chart(rungs, say.instance.currency),
        offers=[] if loses else [elsewhere],
    )


def _theorem_2(say: Narrator) -> Step:
    problem = say.problem
    here = say.optimum and ratio(say.static.bounds, say.optimum.lp)
    if problem.limits is not None:
        aside = "It assumes no hard limits, so it promises nothing here."
    elif problem.routes is not None:
        aside = "It assumes every route, and some are missing here."
    elif breaks_metric(problem):
        aside = "These distances are no metric, so it promises nothing here."
    else:
        aside = (
            "So the loss grows very slowly at worst. It needs callers who compete, so at k = 1 "
            "there is none. The theorem is due to El Housni, Goyal and Shmoys."
        )
    return Step(
        "theorem-2",
        "Theorem 2: the loss is limited",
        f"The best static policy never costs more than about {_GROWTH} times the free planner's "
        "total. That is an order of growth, up to a constant.",
        figures=[Figure("Static ÷ free, here", here)] if here else [],
        glosses=[Gloss(_GROWTH, "It is about 3 at k = 100, and about 5 at a million.")],
        aside=aside,
        detail=Detail(
            "What it assumes",
            ["No detour beats the direct way, and a facility can hold any amount."],
        ),
    )
