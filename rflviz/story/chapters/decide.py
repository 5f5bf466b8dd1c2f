"""Chapter 6: what to buy, for people who have not seen the paper. No Greek letters here."""

import numpy as np

from rflviz.core.bounds import Bounds
from rflviz.core.plan import Plan
from rflviz.core.wording import at_least, at_most, count, with_unit
from rflviz.search.optimum.search import Optimum
from rflviz.story.answer import answer, price_of_robustness
from rflviz.story.board import Detail, Figure, Layers, Offer, Step, Track
from rflviz.story.charts import Days, curve_chart, days_chart
from rflviz.story.choices import Pin
from rflviz.story.edits import Command
from rflviz.story.layers import changes, stock
from rflviz.story.narrator import Narrator, download


def tracks(say: Narrator) -> list[Track]:
    tellers = [
        ("main", "The answer", _answer),
        ("robustness", "Price of robustness", _robustness),
        ("curve", "Cost against k", _curve),
        *([("what-if", "What if", _what_if)] if say.live else []),
    ]
    if say.optimum is None:
        return [
            Track(track, title, [say.awaited(title, "The recommended plan")])
            for track, title, _ in tellers
        ]
    return [Track(track, title, [tell(say, say.optimum)]) for track, title, tell in tellers]


def _stocked(plan: Plan) -> Layers:
    return Layers(stock(plan.supply))


def _answer(say: Narrator, optimum: Optimum) -> Step:
    notes = say.problem.notes
    return Step(
        "answer",
        "What to buy",
        answer(say.analysis),
        _stocked(optimum.recommended),
        figures=say.plan_figures(optimum.recommended),
        offers=[download("Report", "report"), download("CSV", "csv"), download("Excel", "xlsx")],
        detail=Detail(f"{count(len(notes), 'note')} on the data", notes) if notes else None,
    )


def _robustness(say: Narrator, optimum: Optimum) -> Step:
    headline, compared = "The price of robustness", say.findings.robustness
    if compared is None:
        return say.awaited(headline, "The plan that is best on an average day")
    ours, theirs = compared.recommended, compared.average
    days = [
        Days("Recommended", compared.recommended_days, ours.total, "@c3"),
        Days("Average plan", compared.average_days, theirs.total, "@attack"),
    ]
    text = price_of_robustness(compared, say.instance.currency)
    if compared.same_plan:
        days = days[:1]
    else:
        text += " The labels show this plan → that one."
    figures = [
        figure
        for plan in days
        for figure in (
            Figure(f"{plan.label}: sample mean", say.money(float(plan.costs.mean()))),
            say.figure("Its worst", plan.worst),
        )
    ]
    return Step(
        "days",
        headline,
        text,
        Layers(stock(ours.supply), facility_tags=changes(ours.supply, theirs.supply)),
        figures=figures,
        chart=days_chart(days, say.instance.currency),
        aside=f"The bars are a sample: {count(compared.fresh_days, 'fresh random day')} of "
        f"{say.callers}. The average plan was sought on a separate sample of "
        f"{compared.training_days:,}. All totals include the supply."
        + ("" if say.problem.routes is None else " Only plans that can serve every day count."),
    )


def _curve(say: Narrator, optimum: Optimum) -> Step:
    headline, curve = "What does more cover cost?", say.findings.curve
    if not curve:
        return say.awaited(headline, "The cost at other values of k")
    exact = all(point.bounds.exact for point in curve)
    return Step(
        "curve",
        headline,
        f"Each point is the least worst-case total{'' if exact else ' found'} when that many "
        "clients can call at once." + (" Click a point to plan for it." if say.live else ""),
        _stocked(optimum.recommended),
        figures=[say.figure(f"At k = {say.problem.k:,}", optimum.integer)],
        chart=curve_chart(curve, say.problem.k, say.instance.currency),
        aside="" if exact else "At each point, the true cost is proven to lie inside the band.",
    )


def _what_if(say: Narrator, optimum: Optimum) -> Step:
    plan, pin = optimum.recommended, say.choices.pin
    offers = [Offer("Pin this plan" + (" instead" if pin else ""), Command.PIN)]
    ways = "change k, or edit the map in Place"
    if say.instance.distances is None:
        ways = f"drag a point, {ways}"
    if pin is None:
        return Step(
            "compare",
            "What if things change?",
            f"Pin this plan. Then {ways}. The difference will show here.",
            _stocked(plan),
            figures=[say.figure("Total", plan.total)],
            offers=offers,
        )
    before = np.array([pin.supply.get(site.id, 0.0) for site in say.instance.facilities])
    gone = len(pin.supply.keys() - {site.id for site in say.instance.facilities})
    tags = changes(before, plan.supply)
    differs = count(len(tags) + gone, "site", "sites")
    return Step(
        "compare",
        "Against the pinned plan",
        f"The best plan found now differs at {differs}. The labels show pinned → now."
        if tags or gone
        else f"The plan is the same so far. Now {ways}.",
        Layers(stock(plan.supply), facility_tags=tags),
        figures=[
            say.figure(f"Pinned, k = {pin.k:,}", Bounds(pin.lower, pin.upper)),
            say.figure(f"Now, k = {say.problem.k:,}", plan.total),
            Figure("Change", _change(say, pin, plan.total)),
        ],
        aside=f"No longer on the map: {count(gone, 'pinned site')}." if gone else "",
        offers=offers,
    )


def _change(say: Narrator, pin: Pin, now: Bounds) -> str:
    low, high = now.lower - pin.upper, now.upper - pin.lower
    noise = 1e-7 * max(now.upper, pin.upper)
    if high - low > 2 * noise:
        return with_unit(f"{at_least(low)} to {at_most(high)}", say.instance.currency)
    return "none" if abs(high) <= noise else ("+" if high > 0 else "") + say.money(high)
