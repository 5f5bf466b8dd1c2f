"""player/types.js says exactly what the dataclasses send: each field, its type, and if optional."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, is_dataclass
from enum import Enum
from types import NoneType, UnionType
from typing import Union, get_args, get_origin, get_type_hints

import pytest

from rflviz.story.assets import PLAYER
from rflviz.story.board import Json, Layers, Links, Story
from rflviz.story.geography.basemap import Outlines

SOURCE = (PLAYER / "types.js").read_text(encoding="utf-8")
TAG = re.compile(r"@(typedef|property) \{(.*)\} (\[?)(\w+)")
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", Json: "object"}
PLAIN[Links] = "number[]"  # once unpackStory has put them back


def declared(source):
    """Each typedef on one line, as `{name: type, optional?: type}`."""
    types, properties = {}, {}
    for tag, kind, bracket, name in TAG.findall(source):
        if tag == "typedef":
            types[name], current = kind, name
        else:
            properties.setdefault(current, []).append(f"{name}{'?' if bracket else ''}: {kind}")
    return types | {name: f"{{{', '.join(each)}}}" for name, each in properties.items()}


class Translation:
    """Python's types in JSDoc. A dataclass is written out in place unless it is among `names`."""

    def __init__(self, names, *roots):
        self.names, self.types = names, {}
        for root in roots:
            self.of(root)

    def of(self, hint):
        origin, arguments = get_origin(hint), get_args(hint)
        if hint in PLAIN:
            return PLAIN[hint]
        if origin in (Union, UnionType):  # a None is never sent
            return " | ".join(self.of(each) for each in arguments if each is not NoneType)
        if origin in (Sequence, list, tuple):
            return f"{self.of(arguments[0])}[]"
        if origin in (Mapping, dict):
            return f"Record<{self.of(arguments[0])}, {self.of(arguments[1])}>"
        if hint.__name__ in self.types:
            return hint.__name__
        if is_dataclass(hint):
            if hint.__name__ in self.names:
                self.types[hint.__name__] = ""  # a record may hold others of its kind
            written = f"{{{', '.join(self.members(hint))}}}"
        else:
            assert issubclass(hint, Enum), f"{hint} has no twin in JavaScript"
            written = " | ".join(f'"{member.value}"' for member in hint)
        if hint.__name__ not in self.names:
            return written
        self.types[hint.__name__] = written
        return hint.__name__

    def members(self, record):
        hints = get_type_hints(record)
        for field in fields(record):
            always_sent = field.default is MISSING or isinstance(field.default, Layers)
            # The player hands an edit back to Python without reading it.
            kind = "Edit" if field.name == "edit" else self.of(hints[field.name])
            yield f"{field.name}{'' if always_sent else '?'}: {kind}"


def both_sides(source, *roots):
    in_javascript = declared(source)
    in_javascript.pop("Edit", None)
    return in_javascript, Translation(in_javascript, *roots).types


def test_the_players_types_are_the_storyboards():
    in_javascript, in_python = both_sides(SOURCE, Story, Outlines)
    assert {"Story", "Scene", "Step", "Outlines"} <= set(in_python)
    assert in_javascript == in_python


@dataclass
class Pin:
    id: str
    height: float = 0


@pytest.mark.parametrize(
    ("typedef", "agrees"),
    [
        ("{id: string, height?: number}", True),
        ("{id: string}", False),
        ("{id: string, height: number}", False),
        ("{id: string, height?: string}", False),
        ("{id: string, height?: number, width?: number}", False),
    ],
)
def test_each_kind_of_drift_is_seen(typedef, agrees):
    in_javascript, in_python = both_sides(f"@typedef {{{typedef}}} Pin", Pin)
    assert (in_javascript == in_python) is agrees
