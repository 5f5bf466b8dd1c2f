"""One short line on what the last edit did to the static LP's answer."""

import numpy as np

from rflviz.analysis.pipeline import Analysis
from rflviz.core.wording import listed, number, with_unit
from rflviz.story.answer import shorten
from rflviz.web.session.history import Version

_MOST_NAMED = 2
_LONGEST_NAME = 14
_DIGITS = 2


class Changes:
    """Compares each answer with the one before the edit. A whole drag is one edit."""

    def __init__(self) -> None:
        self._version: Version | None = None
        self._before: Analysis | None = None
        self._after: Analysis | None = None
        self._line = ""

    def line(self, version: Version, analysis: Analysis | None) -> str:
        """It is empty while this version has no answer, and on a map that was just opened."""
        if (last := self._version) is not version:
            if last is None or last.opening != version.opening:
                self._before = None
            elif not (version.drag and version.drag == last.drag):
                self._before = self._after
            self._version, self._after, self._line = version, None, ""
        if analysis is not None and analysis is not self._after:
            self._after = analysis
            self._line = what_changed(self._before, analysis) if self._before else ""
        return self._line


def what_changed(before: Analysis, after: Analysis) -> str:
    """Such as 'Static LP 240.1 → 243.5. Supply: F1 +0.4 and F2 −0.4.' Bounds are not compared."""
    if before.static is after.static:
        return ""
    if not all(each.has_static and each.static.bounds.exact for each in (before, after)):
        return ""
    old, new = (number(each.static.bounds.upper) for each in (before, after))
    cost = with_unit(f"stays at {new}" if old == new else f"{old} → {new}", after.instance.currency)
    had, has = _supply(before), _supply(after)
    moves = {name: round(has.get(name, 0) - had.get(name, 0), _DIGITS) for name in had | has}
    largest = sorted(filter(moves.get, moves), key=lambda name: -abs(moves[name]))
    if not largest:
        return f"Static LP {cost}, with the same supply."
    named = [
        f"{shorten(name, _LONGEST_NAME)} {'+' if moves[name] > 0 else ''}{number(moves[name])}"
        for name in largest
    ]
    return f"Static LP {cost}. Supply: {listed(named, most=_MOST_NAMED)}."


def _supply(analysis: Analysis) -> dict[str, float]:
    sites, supply = analysis.instance.facilities, analysis.static.supply
    return {sites[i].id: float(supply[i]) for i in np.flatnonzero(supply)}
