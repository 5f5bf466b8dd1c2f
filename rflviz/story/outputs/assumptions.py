"""What a recommendation takes for granted, in a stakeholder's words."""

from rflviz.analysis.pipeline import Analysis
from rflviz.core.distances import Metric
from rflviz.core.instance import Instance, Model
from rflviz.core.wording import count, number, with_unit

_MEASURED = {
    Metric.EUCLIDEAN: "Distances are straight lines.",
    Metric.MANHATTAN: "Distances run along a street grid.",
    Metric.GREAT_CIRCLE: "Distances are as the crow flies, not by road.",
    Metric.MATRIX: "Distances come from the table that was supplied.",
    Metric.ROADS: "Distances are the shortest ways along the roads.",
}
_BOUGHT = {
    Model.SCRFL: "Units are bought beforehand, and each serves one client.",
    Model.URFL: "A site is opened beforehand, is paid for once, and serves any number of clients.",
}


def assumptions(analysis: Analysis) -> list[str]:
    instance, problem = analysis.instance, analysis.problem
    limited = " No site holds more than its limit." if problem.limits is not None else ""
    routed = (
        " A site cannot serve a client without a route, and only plans that can serve every day "
        "are compared."
    )
    return [
        f"On any day, up to {problem.k:,} of the {count(problem.m, 'client')} can call, and "
        "every caller must be served. The plan guards against the dearest such day.",
        _BOUGHT[problem.model] + limited + ("" if problem.routes is None else routed),
        f"{_MEASURED[instance.metric]} Serving a client costs "
        f"{with_unit(number(instance.distance_cost), instance.currency)} per "
        f"{distance_unit(instance) or 'unit of distance'}.",
        *([_about_stock(analysis)] if instance.has_stock else []),
    ]


def _about_stock(analysis: Analysis) -> str:
    thing = "open site" if analysis.problem.model is Model.URFL else "unit"
    counted = f"Every {thing} counts at its full cost, whether it is there today or new"
    if analysis.problem.floor is not None:
        return f"{counted}. Nothing is taken away."
    return f"{counted}. What is removed saves that cost, and the move itself is not priced."


def notes(analysis: Analysis) -> tuple[str, ...]:
    """A real map makes its numbers look real, so there the description of the data comes too."""
    instance = analysis.instance
    about = (instance.description,) if instance.description and on_earth(instance) else ()
    return about + analysis.notes


def on_earth(instance: Instance) -> bool:
    return instance.metric is Metric.GREAT_CIRCLE or instance.geographic


def distance_unit(instance: Instance) -> str:
    """Distances on the globe are worked out in km, whatever name the user gives the unit."""
    return "km" if instance.metric is Metric.GREAT_CIRCLE else instance.distance_unit
