"""Pieces of the readers' notes and errors."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rflviz.core.errors import InputError
from rflviz.core.wording import listed

_LONGEST_QUOTE = 50
MOST_LISTED = 8


def quoted(value: object) -> str:
    """A user's value in quotes, cut to a length and to characters that are safe to print."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return '"' + "".join(char if char.isprintable() else " " for char in text) + '"'


def all_quoted(values: Sequence[object]) -> str:
    return listed([quoted(value) for value in values], most=MOST_LISTED)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error.message.cause}", *error.message.remedies) from None


def only_addresses(source: str, columns: Sequence[str] = ()) -> InputError:
    where = f" ({all_quoted(columns)})" if columns else ""
    return InputError(
        f"{source} has addresses{where}, but no coordinates. Addresses must first be turned into "
        "coordinates, with a geocoder: rflviz looks nothing up. Bring a table with latitudes and "
        "longitudes, or one of distances."
    )
