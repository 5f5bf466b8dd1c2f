"""The values of options, from text. Each refusal says what to type instead."""

import math
from argparse import ArgumentTypeError


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        raise ArgumentTypeError(f"{text!r} is not a number. Write one such as 2 or 0.5")
    return value


def factor(text: str) -> float | str:
    if text.lower() == "fit":
        return "fit"
    try:
        return number(text)
    except ArgumentTypeError as error:
        raise ArgumentTypeError(f"{error}, or the word fit") from None


def callers(text: str) -> int | str:
    if text.lower() == "all":
        return "all"
    return _whole(text, 10**15, "Give a whole number, 1 or more, or the word all")


def port(text: str) -> int:
    return _whole(text, 65535, "Give a whole number from 1 to 65535")


def supply(text: str) -> tuple[str, float]:
    """ID=UNITS, split at the last = since an id may hold one."""
    name, _, units = text.rpartition("=")
    if not name:
        raise ArgumentTypeError(f"{text!r} is not ID=UNITS. Write it as in F1=2")
    return name, number(units)


def column(text: str, example: str = "cost=Rent") -> tuple[str, str]:
    """ROLE=NAME, split at the first = since a column's name may hold one."""
    role, equals, name = text.partition("=")
    if not (role and equals):
        raise ArgumentTypeError(f"{text!r} is not ROLE=NAME. Write it as in {example}")
    return role, name


def sheet(text: str) -> tuple[str, str]:
    return column(text, "clients=Shops")


def system(text: str) -> tuple[str, str]:
    """[ROLE=]CODE, where a code such as +proj=utm may hold an = of its own."""
    role, equals, code = text.partition("=")
    return (role, code) if equals and role.isalpha() else ("", text)


def word(text: str) -> str:
    """Text from the shell, less any bytes that are not characters."""
    return text.encode(errors="replace").decode()


def host(text: str) -> str:
    if not text.strip():
        raise ArgumentTypeError("it is empty. Give an address, such as localhost")
    return text


def _whole(text: str, most: int, remedy: str) -> int:
    try:
        value = int(text)
    except ValueError:
        value = 0
    if not 1 <= value <= most:
        raise ArgumentTypeError(f"{text!r} will not do. {remedy}")
    return value
