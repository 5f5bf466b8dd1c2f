"""The large parts of an answer. Each is sent only while the page lacks its latest version."""

import json
from collections.abc import Mapping
from typing import Any


class Outbox:
    def __init__(self) -> None:
        self._version = 0
        self._parts: dict[str, tuple[int, str]] = {}

    def put(self, name: str, value: Any) -> None:
        self._version += 1
        self._parts[name] = (self._version, _json({"version": self._version, "value": value}))

    def acknowledge(self, has: Mapping[str, int]) -> None:
        self._parts = {n: part for n, part in self._parts.items() if part[0] > has.get(n, 0)}

    def answer(self, state: Mapping[str, Any]) -> bytes:
        """One JSON object: the small values of `state`, and the parts under "parts"."""
        parts = ",".join(f'"{name}":{text}' for name, (_, text) in self._parts.items())
        return f'{{"parts":{{{parts}}},{_json(state)[1:]}'.encode()


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
