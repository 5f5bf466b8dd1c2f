"""Plain text for a terminal or a notebook."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence

from rflviz.core.errors import ChooseColumns, ChooseSheet, Hint, Remedy, worded

WIDTH = 96
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Spell out control characters, which in a name could move the cursor or clear the screen."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def paragraph(text: str, bullet: str = "") -> str:
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_on_hyphens=False,
        break_long_words=False,
    )


def as_keyword(remedy: Remedy) -> str:
    """A remedy as an argument of `load`."""
    if isinstance(remedy, ChooseColumns):
        return f"columns={ {str(role): 'NAME' for role in remedy.roles} }"
    if isinstance(remedy, ChooseSheet):
        return f"sheets={ {str(remedy.table): 'NAME'} }"
    return f"{remedy.option}=..."


def note_list(notes: Sequence[str], hint: Hint = as_keyword) -> str:
    items = [paragraph(worded(note, hint), "- ") for note in notes]
    return "\n".join(["Notes", *items]) if notes else ""


def page(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))


def table(rows: Sequence[Sequence[str]], align: str) -> str:
    """Columns that line up, to the left where `align` has "<" and to the right at ">"."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    lines = ("   ".join(map(_padded, row, widths, align)).rstrip() for row in cells)
    return "\n".join(lines)


def _padded(cell: str, width: int, side: str) -> str:
    space = " " * (width - _width(cell))
    return cell + space if side == "<" else space + cell


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )
