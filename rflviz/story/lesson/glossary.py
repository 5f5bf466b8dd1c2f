"""The terms of `player/lesson/glossary.js`, for the docs and for checking a lesson's order."""

import json
import re
from dataclasses import dataclass

from rflviz.story.assets import PLAYER


@dataclass(frozen=True)
class Term:
    line: str
    pattern: re.Pattern[str]


_SOURCE = (PLAYER / "lesson" / "glossary.js").read_text(encoding="utf-8")
_ENTRIES = json.loads(_SOURCE.partition("export default")[2].strip().removesuffix(";"))

GLOSSARY = {
    name: Term(entry["line"], re.compile(rf"(?<!\w)(?:{entry.get('forms', name)})(?!\w)", re.I))
    for name, entry in _ENTRIES.items()
}
