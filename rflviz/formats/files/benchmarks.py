"""The text formats of OR-Library and UflLib, known by their content."""

import re
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.limits import check_size
from rflviz.formats.messages import located, quoted

_COUNTS = r"\s*(\d{1,9})[ \t]+(\d{1,9})"
_UFLLIB = re.compile(rf"(?:\s*FILE:[^\r\n]*[\r\n]|(?=\s*\d+\s+\d+\s+0\s+1\s)){_COUNTS}\s+0\s", re.I)
_OR_LIBRARY = re.compile(rf"{_COUNTS}[ \t]*[\r\n](?=\s*(?:capacity|[\d.]+)[ \t]+[\d.])", re.I)


def read_benchmark(text: str, source: str) -> Instance | None:
    """The instance, as URFL with every client calling. None if the text is in neither format."""
    head = re.sub(r"\A(?:\s*#[^\r\n]*)++", "", text[:10_000])
    ufllib = _UFLLIB.match(head)
    match = ufllib or _OR_LIBRARY.match(head)
    if match is None:
        return None
    n, m = int(match[1]), int(match[2])
    body = text[min(len(text), 10_000) - len(head) + match.end() :]
    if not (n and m) or ("FILE:" not in match[0].upper() and _is_a_table(body, bool(ufllib), n, m)):
        return None
    with located(source):
        check_size(n, m)
        costs, distances = _ufllib(body, n, m) if ufllib else _or_library(body, n, m)
        instance = Instance.from_distances(distances, costs=costs, k=m, model="urfl")
    note = f"{source} is read as a UflLib file."
    if not ufllib:
        note = (
            f"{source} is read as an OR-Library file. Its capacities are not used, nor are its "
            "demands, which the costs of serving already include."
        )
    return replace(instance, name=source, notes=(note,))


def _is_a_table(body: str, ufllib: bool, n: int, m: int) -> bool:
    """A list of points or of roads starts like these files, and then never changes width."""
    lines = [line.split() for line in body[:200_000].splitlines()[:-1] if line.strip()]
    fits = len(body[:200_000].split()) == (n * (m + 2) if ufllib else 2 * n + m * (n + 1))
    return not fits and {len(line) for line in lines} in (set(), {3}, {2 + ufllib})


def _ufllib(body: str, n: int, m: int) -> tuple[Floats, Floats]:
    rows = _numbers(body, n * (m + 2), n, m).reshape(n, m + 2)
    return rows[:, 1], rows[:, 2:]


def _or_library(body: str, n: int, m: int) -> tuple[Floats, Floats]:
    values = _numbers(body.lower().replace("capacity", "0"), 2 * n + m * (n + 1), n, m)
    return values[1 : 2 * n : 2], values[2 * n :].reshape(m, n + 1)[:, 1:].T


def _numbers(body: str, wanted: int, n: int, m: int) -> Floats:
    tokens = body.split(maxsplit=wanted)
    if len(tokens) != wanted:
        found = "more" if len(tokens) > wanted else f"only {len(tokens):,}"
        raise InputError(
            f"It starts like an OR-Library or UflLib file with {n} facilities and {m} clients, "
            f"which needs {wanted:,} numbers, but it has {found}. Check that the file is whole."
        )
    values = np.empty(wanted)
    for i, token in enumerate(tokens):
        try:
            values[i] = float(token)
        except ValueError:
            raise InputError(
                f"Value {i + 1:,} after the counts is {quoted(token)}. It must be a number."
            ) from None
    return values
