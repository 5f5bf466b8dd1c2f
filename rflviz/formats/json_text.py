"""Parse JSON from strangers: its size and depth are checked before anything is built."""

import json
from collections import Counter
from typing import Any

import numpy as np

from rflviz.core.errors import InputError

MAX_DEPTH = 32
MAX_VALUES = 5_000_000
MAX_CONTAINERS = 2_500_000

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))


def parse_json(text: str) -> Any:
    """The value in `text`. The caller adds the file's name to any message."""
    _check_structure(text)
    try:
        return json.loads(text.lstrip("\ufeff"), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON breaks off or is mistyped at line {error.lineno}, column {error.colno} "
            f"({error.msg.removesuffix(' at')}). Mend it there, or save the file again."
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("A number has thousands of digits. Shorten it.") from None


def _check_structure(text: str) -> None:
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), dtype=np.uint8)
    quotes = marks == ord('"')
    marks = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    brackets = marks[marks != ord(",")]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    steps = np.where(opens[: 2 * MAX_CONTAINERS], np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise InputError(f"The JSON is nested too deeply. The limit is {MAX_DEPTH} levels.")
    for found, limit, what in (
        (len(marks) - len(brackets), MAX_VALUES, "values"),
        (np.count_nonzero(opens), MAX_CONTAINERS, "lists and objects"),
    ):
        if found > limit:
            raise InputError(
                f"The JSON holds {found:,} {what}, and the limit is {limit:,}. "
                "Leave out some places, or simplify the shapes."
            )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The key {json.dumps(key[:40])} appears twice in one object. Keep one.")
    return fields
