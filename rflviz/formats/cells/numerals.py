"""Numbers as people type them: 1 234,5 € and $1,234.50 and 12 km and 1:25."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from rflviz.formats.cells.units import parse_duration

_BLANKS = frozenset(
    {"", "-", "--", "–", "—", ".", "..", "?", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null"}
    | {"none", "nil", "\\n", "unknown", "missing", "tbd", "tbc"}
)
_INFINITY = frozenset({"inf", "+inf", "infinity", "+infinity", "∞", "no route", "unreachable"})
_CURRENCY = (
    r"(?:US|CA|AU|NZ|HK|[ACRS])?\$|[€£¥₹₩₽₺₪₫₱₦฿]|zł|Kč|\b(?:kr|Ft|Rs|Fr)\b\.?|(?<![A-Za-z])(?i:USD|"
    r"EUR|GBP|JPY|CNY|RMB|INR|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|SGD|HKD|FJD|"
    r"euros?|dollars?)(?![A-Za-z])"
)
_DISTANCE_UNITS = {
    **dict.fromkeys(("km", "Km", "KM", "kms", "kilometers", "kilometres"), "km"),
    **dict.fromkeys(("mi", "mile", "miles"), "mi"),
    **dict.fromkeys(("m", "meters", "metres"), "m"),
    **dict.fromkeys(("ft", "feet"), "ft"),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), "min"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), "h"),
    **dict.fromkeys(("s", "sec", "secs", "seconds"), "s"),
}
_NUMERAL = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>-?)"
    r"(?P<digits>[0-9][0-9.,' ]*?|[.,][0-9]+)(?P<exponent>[eE][-+]?[0-9]{1,3})?(?:[.,]-)?"
    rf" ?(?P<after>{_CURRENCY}|{'|'.join(_DISTANCE_UNITS)})?"
)
_SPELLINGS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?"),
}
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "’": "'"})
_LONGEST = 60


@dataclass(frozen=True)
class Numeral:
    """A cell's value under each decimal mark, or None where that mark makes no sense of it."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""

    @property
    def ambiguous(self) -> bool:
        return None not in (self.with_point, self.with_comma) and self.with_point != self.with_comma

    def value(self, mark: str) -> float:
        preferred, other = self.with_point, self.with_comma
        if mark == ",":
            preferred, other = other, preferred
        return (other or 0.0) if preferred is None else preferred


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or holds one of the usual ways to say so."""
    return cell.lower() in _BLANKS


def plain_spelling(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).translate(_TYPOGRAPHY)


def parse_numeral(cell: str) -> Numeral | None:
    if cell.lower() in _INFINITY:
        return Numeral(math.inf, math.inf)
    if len(cell) > _LONGEST:
        return None
    match = _NUMERAL.fullmatch(plain_spelling(cell))
    if match is None:
        duration = parse_duration(cell) if cell[:1].isdecimal() else None
        return duration and Numeral(duration[0], *duration)
    if match["before"] and match["after"] in _DISTANCE_UNITS:
        return None
    sign = "-" if "-" in match["sign"] + match["late_sign"] else ""
    digits, exponent = match["digits"], match["exponent"] or ""
    values = [
        float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent)
        if spelling.fullmatch(digits)
        else None
        for mark, spelling in _SPELLINGS.items()
    ]
    if values == [None, None]:
        return None
    unit = match["before"] or match["after"] or ""
    return Numeral(values[0], values[1], _DISTANCE_UNITS.get(unit, unit))


def decimal_mark(numerals: Iterable[Numeral | None]) -> str | None:
    """The mark that most of the telling numbers use."""
    votes = Counter(
        "." if numeral.with_comma is None else ","
        for numeral in numerals
        if numeral and None in (numeral.with_point, numeral.with_comma)
    )
    return votes.most_common(1)[0][0] if votes else None


def currency_in(text: str) -> str:
    match = re.search(_CURRENCY, text)
    if match is None:
        return ""
    return match[0].upper() if len(match[0]) == 3 else match[0]


def distance_unit_in(words: Iterable[str]) -> str:
    return next((_DISTANCE_UNITS[word] for word in words if word in _DISTANCE_UNITS), "")
