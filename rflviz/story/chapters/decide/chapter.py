"""The chapter's tracks, and the cost at other values of k."""

from rflviz.story.board import Click, Layers, Step, Track
from rflviz.story.chapters.decide.meeting import answer_step, first_step, stock_step
from rflviz.story.chapters.decide.what_if import what_if_step
from rflviz.story.charts import curve_chart
from rflviz.story.decision.comparison import Comparison, compare
from rflviz.story.layers import stock
from rflviz.story.narrator import Narrator


def tracks(say: Narrator) -> list[Track]:
    tellers = [
        (True, "main", "The answer", answer_step, None),
        (say.instance.has_stock, "first", "Only one thing", first_step, None),
        (say.live, "stock", "Today’s stock", stock_step, Click.HOLD),
        (True, "curve", "Cost against k", _curve, None),
        (say.live, "what-if", "What if", what_if_step, Click.LOSE),
    ]
    compared = compare(say.findings) if say.optimum else None
    return [
        Track(track, title, [tell(say, compared)], click)
        if compared
        else Track(track, title, [say.awaited(title, "The recommended plan")])
        for shown, track, title, tell, click in tellers
        if shown
    ]


def _curve(say: Narrator, compared: Comparison) -> Step:
    headline, curve = "What does more cover cost?", say.findings.curve
    if not curve:
        return say.awaited(headline, "The cost at other values of k")
    exact = all(point.bounds.exact for point in curve)
    return Step(
        "curve",
        headline,
        f"Each point is the least worst-day total{'' if exact else ' found'} when that many "
        "clients can call at once." + (" Click a point to plan for it." if say.live else ""),
        Layers(stock(compared.plan.supply)),
        figures=[say.figure(f"At k = {say.problem.k:,}", compared.best)],
        chart=curve_chart(curve, say.problem.k, say.instance.currency),
        aside="" if exact else "At each point, the true cost is proven to lie inside the band.",
    )
