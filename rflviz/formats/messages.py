"""Pieces of the readers' notes and errors."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rflviz.core.errors import InputError

_LONGEST_QUOTE = 50
_MOST_LISTED = 8


def quoted(value: object) -> str:
    """A user's value in quotes, cut to a length and to characters that are safe to print."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return '"' + "".join(char if char.isprintable() else " " for char in text) + '"'


def listed(items: Sequence[str], last: str = "and") -> str:
    """'a, b and c', with the end of a long list as a count."""
    shown = list(items[:_MOST_LISTED])
    if len(items) > _MOST_LISTED:
        shown.append(f"{len(items) - _MOST_LISTED:,} more")
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}"


def all_quoted(values: Sequence[object], last: str = "and") -> str:
    return listed([quoted(value) for value in values], last)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
