"""The large parts of an answer. Each is sent once, and again only if the page says it was lost.

Streamlit may drop an answer when a newer one follows closely. So every answer lists the parts that
the page has yet to acknowledge, and the page can tell when one has passed it by.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass
class _Part:
    version: int
    text: str
    sent: bool = False


class Outbox:
    def __init__(self) -> None:
        self._version = 0
        self._parts: dict[str, _Part] = {}

    def put(self, name: str, value: Any) -> None:
        self._version += 1
        self._parts[name] = _Part(self._version, _json({"version": self._version, "value": value}))

    def acknowledge(self, has: Mapping[str, int]) -> None:
        self._parts = {n: part for n, part in self._parts.items() if part.version > has.get(n, 0)}

    def send_again(self, lost: Mapping[str, int]) -> None:
        for name, part in self._parts.items():
            if part.version == lost.get(name):
                part.sent = False

    def answer(self, state: Mapping[str, Any]) -> bytes:
        """One JSON object: `state`, the unsent "parts", and the "versions" not yet acknowledged."""
        due = {name: part for name, part in self._parts.items() if not part.sent}
        for part in due.values():
            part.sent = True
        parts = ",".join(f'"{name}":{part.text}' for name, part in due.items())
        versions = {name: part.version for name, part in self._parts.items()}
        return f'{{"parts":{{{parts}}},{_json({**state, "versions": versions})[1:]}'.encode()


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
