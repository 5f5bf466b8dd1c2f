"""The large parts of an answer. Each is sent once, and again only if the line broke under it."""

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
        self.put_json(name, as_json(value))

    def put_json(self, name: str, text: str) -> None:
        self._version += 1
        self._parts[name] = _Part(self._version, text)

    def acknowledge(self, has: Mapping[str, int]) -> None:
        self._parts = {n: part for n, part in self._parts.items() if part.version > has.get(n, 0)}

    def send_again(self) -> None:
        for part in self._parts.values():
            part.sent = False

    def answer(self, state: Mapping[str, Any]) -> str:
        """One JSON object: `state`, and the "parts" not sent yet."""
        due = {name: part for name, part in self._parts.items() if not part.sent}
        for part in due.values():
            part.sent = True
        parts = ",".join(
            f'"{name}":{{"version":{part.version},"value":{part.text}}}'
            for name, part in due.items()
        )
        return f'{{"parts":{{{parts}}},{as_json(state)[1:]}'


def as_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
