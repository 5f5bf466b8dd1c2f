"""All that the page can ask of the server. `player/edits.js` mirrors it.

An edit travels as its fields and an "op": a command's value, or a record's name in lower case.
Open tabs hold edits that are not yet applied, so these names stay.
"""

import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from enum import Enum, StrEnum, auto
from types import NoneType, UnionType
from typing import Any, dataclass_transform, get_args, get_origin

from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.story.choices import PlanName


class Command(StrEnum):
    """The edits that have no fields."""

    UNDO = auto()
    REDO = auto()
    CLEAR = auto()
    STOP = auto()
    LONGER = auto()
    PIN = auto()


class Kind(StrEnum):
    FACILITIES = auto()
    CLIENTS = auto()


class Keep(Enum):
    """Leaves a value as it is, where None would empty it."""

    SAME = auto()


@dataclass_transform(frozen_default=True)
class Record:
    """An edit that has fields. Each subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)

    def changes(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not Keep.SAME}


class Add(Record):
    kind: Kind
    id: str
    x: float
    y: float
    cost: float = math.nan  # a client has none


class Move(Record):
    kind: Kind
    id: str
    x: float
    y: float
    drag: int = 0  # the moves of one drag share a number, and are undone as one


class Cost(Record):
    id: str
    cost: float


class Erase(Record):
    kind: Kind
    id: str


class Road(Record):
    """Adds a road between two spots, or erases the one that is there."""

    x: float
    y: float
    to_x: float
    to_y: float
    erase: bool = False


class Set(Record):
    k: int | Keep = Keep.SAME
    model: Model | Keep = Keep.SAME
    alpha: float | Keep | None = Keep.SAME
    radius_factor: float | Keep | None = Keep.SAME
    distance_cost: float | Keep = Keep.SAME
    currency: str | Keep = Keep.SAME
    distance_unit: str | Keep = Keep.SAME
    keep_stock: bool | Keep = Keep.SAME


class Hold(Record):
    """Change what one facility holds today."""

    id: str
    by: int


class Adopt(Record):
    """Make this today's stock: one facility a unit. With none, no stock is given."""

    supply: tuple[str, ...]


class Lose(Record):
    """Pin the plan, and take this facility off the map."""

    id: str


class Pick(Record):
    picks: tuple[str, ...]


class Game(Record):
    plan: PlanName | Keep = Keep.SAME
    scenario: tuple[str, ...] | Keep = Keep.SAME
    supply: tuple[str, ...] | Keep = Keep.SAME


class Choose(Record):
    id: str


class Lasso(Record):
    ids: tuple[str, ...]


class Stock(Record):
    id: str
    by: int


class Example(Record):
    name: str
    step: str = ""  # where the page goes by itself


class Link(Record):
    token: str


class Restore(Record):
    token: str


class Download(Record):
    file: str


MapEdit = Add | Move | Cost | Erase | Road | Set | Hold | Adopt
ChoiceEdit = Pick | Game | Choose | Lasso | Stock
Edit = MapEdit | ChoiceEdit | Lose | Example | Link | Restore | Download | Command

RECORDS = {kind.__name__.lower(): kind for kind in get_args(Edit) if kind is not Command}


def write_edit(edit: Edit) -> dict[str, Any]:
    if isinstance(edit, Command):
        return {"op": edit.value}
    return {"op": type(edit).__name__.lower(), **edit.changes()}


def read_edit(data: Mapping[str, Any]) -> Edit:
    """Only types are checked here. Whether a value suits the map is for the map to say."""
    op = str(data.get("op"))
    if op in list(Command):
        return Command(op)
    if op not in RECORDS:
        raise InputError("The page sent an edit that this server does not know. Reload the page.")
    values = {}
    for field in fields(RECORDS[op]):
        if field.name in data or field.default is MISSING:
            try:
                values[field.name] = _read(field.type, data.get(field.name))
            except ValueError:
                fault = "is missing" if data.get(field.name) is None else "is not valid"
                raise InputError(f"The edit “{op}” was not made: {field.name} {fault}.") from None
    edit: Edit = RECORDS[op](**values)
    return edit


def _read(hint: Any, value: Any) -> Any:
    if isinstance(hint, UnionType):  # the type itself comes first, then Keep or None
        options = get_args(hint)
        return None if value is None and NoneType in options else _read(options[0], value)
    if get_origin(hint) is tuple:
        return tuple(_read(get_args(hint)[0], each) for each in _read(list, value))
    if issubclass(hint, Enum):
        return hint(value)
    if type(value) is hint or (hint is float and type(value) is int):
        return value
    raise ValueError
