"""Which column is a facility's cost: SCRFL pays for each unit, and URFL for opening."""

from collections.abc import Sequence

from rflviz.core.errors import Message, SetOption
from rflviz.core.instance import Model
from rflviz.formats.cells import vocabulary as terms
from rflviz.formats.cells.vocabulary import mentions
from rflviz.formats.messages import quoted
from rflviz.formats.tables.table import Column, Table

_NOT_A_SITE_COST = terms.DISTANCE | {"mile", "transport", "shipping", "center", "centre", "code"}
_WHAT = {Model.SCRFL: "each unit", Model.URFL: "opening"}


def chosen_model(name: str | None) -> Model:
    """A name that is no model is left for Instance to refuse."""
    return Model.URFL if str(name).lower() == Model.URFL else Model.SCRFL


def is_site_cost(column: Column) -> bool:
    heading = column.heading
    costly = mentions(heading, terms.COST) and not mentions(heading, _NOT_A_SITE_COST)
    return costly and column.holds_numbers


def model_of(column: Column) -> Model | None:
    """The model whose cost the heading names, if it says."""
    if mentions(column.heading, terms.BY_UNIT):
        return Model.SCRFL
    return Model.URFL if mentions(column.heading, terms.BY_SITE) else None


def suited(columns: Sequence[Column], model: Model) -> Sequence[Column]:
    """The model's own costs if there are any, and the other model's only if there is no other."""
    for wanted in (model, None):
        costs = [c for c in columns if is_site_cost(c) and model_of(c) is wanted]
        if costs and (wanted or any(is_site_cost(c) and model_of(c) for c in columns)):
            return costs
    return columns


def cost_notes(table: Table, column: Column, model: Model) -> list[str]:
    """Say so where the cost in use, or one beside it, is the other model's."""
    other = Model.URFL if model is Model.SCRFL else Model.SCRFL
    label = f"{table.source}: {quoted(column.name)}"
    if model_of(column) is other:
        how = "on every unit" if model is Model.SCRFL else "once, for opening"
        remedy = SetOption(f"To pay it for {_WHAT[other]}, choose {other.name}", "model")
        return [Message(f"{label} is the only cost, so {model.name} charges it {how}.", remedy)]
    for rival in table.columns[:100]:
        if is_site_cost(rival) and model_of(rival) is other:
            advice = f"To pay {quoted(rival.name)} instead, read the file as {other.name}"
            return [Message(f"{label} is paid for {_WHAT[model]}.", SetOption(advice, "model"))]
    return []
