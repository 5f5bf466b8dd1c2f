"""A storyboard as the JSON values that are sent to the player."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, cast

from rflviz.story.board import Chapter, Layers, Links, OtherMap, Story
from rflviz.story.edits import Command, Edit, Record, write_edit

Shared = dict[Links | OtherMap, int]
_PLAIN = frozenset((str, int, float, bool, dict))  # tested first, since every click waits for this


def pack(story: Story | Sequence[Chapter]) -> dict[str, Any]:
    """The story as JSON values. Lines and maps that many steps share are sent once."""
    shared: Shared = {}
    told = plain_data(story, shared)
    once = [item.flat if isinstance(item, Links) else _plain_fields(item, {}) for item in shared]
    return {"story": told, "shared": once}


def plain_data(value: Any, shared: Shared) -> Any:
    """Dataclasses as dictionaries, without the fields that are at their defaults."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, list | tuple):
        nested = value and type(value[0]) not in _PLAIN and is_dataclass(value[0])
        return [plain_data(item, shared) for item in value] if nested else value
    if isinstance(value, Links | OtherMap):
        return shared.setdefault(value, len(shared))
    if isinstance(value, Record | Command):
        return write_edit(cast(Edit, value))
    return _plain_fields(value, shared) if is_dataclass(value) else value


def _plain_fields(value: Any, shared: Shared) -> dict[str, Any]:
    data = {}
    for name, default in _defaults(value.__class__):
        item = getattr(value, name)
        if isinstance(default, Layers) or not (
            item is default or item == default or (default == () and not item)
        ):
            data[name] = item if type(item) in _PLAIN else plain_data(item, shared)
    return data


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    return [(field.name, field.default) for field in fields(kind)]
