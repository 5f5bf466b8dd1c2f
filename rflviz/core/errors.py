"""The errors that rflviz raises on purpose, and the remedies that errors and notes carry."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self


@dataclass(frozen=True)
class ChooseColumns:
    advice: str
    roles: tuple[str, ...]


@dataclass(frozen=True)
class SetOption:
    advice: str
    option: Literal["cost", "distances", "roads", "model", "encoding", "crs"]


@dataclass(frozen=True)
class ChooseSheet:
    advice: str
    table: str


Remedy = ChooseColumns | ChooseSheet | SetOption
# How one front end takes a remedy: a flag, a keyword or a control.
Hint = Callable[[Remedy], str]


class Message(str):
    """A cause and its remedies. As plain text, it suits every front end."""

    cause: str
    remedies: tuple[Remedy, ...]

    def __new__(cls, cause: str, *remedies: Remedy) -> Self:
        advice = ", or ".join(remedy.advice for remedy in remedies)
        message = super().__new__(cls, f"{cause} {advice}." if remedies else cause)
        message.cause, message.remedies = cause, remedies
        return message


def worded(text: str, hint: Hint) -> str:
    """A note or an error's message, with one front end's hint after each remedy."""
    if not (isinstance(text, Message) and text.remedies):
        return text
    advice = ", or ".join(f"{remedy.advice} ({hint(remedy)})" for remedy in text.remedies)
    return f"{text.cause} {advice}."


class InputError(ValueError):
    """Bad input. The message names the cause, the place and, where there is one, the remedy."""

    def __init__(self, cause: str = "", *remedies: Remedy) -> None:
        self.message = Message(cause, *remedies)
        super().__init__(self.message)


class SolverError(RuntimeError):
    """The solver failed on a problem that should have a solution."""
