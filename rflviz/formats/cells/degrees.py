"""Coordinates as people type them: 49,44 and 1.68 W and 49°26'24"N and (49.44, 1.09)."""

import re
from dataclasses import dataclass

from rflviz.formats.cells.numerals import plain_spelling
from rflviz.formats.cells.shapes import WKT, geometry_centre, wkt_centre
from rflviz.formats.cells.vocabulary import words
from rflviz.formats.json_text import parse_json

_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+])? ?(?P<degrees>(?:{_PART}|[.,]\d+)(?:E[-+]?\d\d?)?)\.?"
    rf"(?:(?: ?[°D:-] ?| )(?P<minutes>{_PART})(?:(?: ?['M:-] ?| )(?P<seconds>{_PART}))?)?"
    r" ?(?:°|DEG|'{1,2}|\")? ?(?P<after>[NSEW])?"
)
_SYMBOLS = str.maketrans({"º": "°", "˚": "°", "′": "'", "″": '"', "”": '"', "´": "'"})
_DIVIDERS = (r" ?[;/|] ?", r", ", r" ?,", r"(?<=[NSEW]) ", r" (?=[NSEW])", r" ")
_SIDES = {
    "west": ("w|west|western|ouest|oeste|ovest", "e|east|est|este"),
    "south": ("s|south|southern|sud|sur|sul", "n|north|nord|norte"),
}
_LONGEST = 80


@dataclass(frozen=True)
class Angle:
    value: float
    hemisphere: str = ""


@dataclass(frozen=True)
class Pair:
    """Two coordinates from one cell. If `ordered`, the cell itself says that `first` is x."""

    first: float
    second: float
    ordered: bool


def parse_angle(cell: str) -> Angle | None:
    match = _ANGLE.fullmatch(_tidied(cell)) if len(cell) <= _LONGEST else None
    if match is None or (match["before"] and match["after"]):
        return None
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) > 60 or (match["minutes"] and not match["degrees"].isdecimal()):
        return None
    hemisphere = match["before"] or match["after"] or ""
    sign = -1 if match["sign"] == "-" or hemisphere in ("S", "W") else 1
    return Angle(sign * (degrees + minutes / 60 + seconds / 3600), hemisphere)


def parse_pair(cell: str) -> Pair | None:
    """A pair of numbers, WKT or GeoJSON geometry. None if the cell is none of these."""
    if WKT.match(cell) or cell.startswith("{"):
        try:
            centre = wkt_centre(cell) if cell[0] != "{" else geometry_centre(parse_json(cell))
        except ValueError:
            return None
        return centre and Pair(*centre, ordered=True)
    # Open-data portals put the pair in brackets after an address.
    bracketed = re.search(r"[(\[]([^()\[\]]*)[)\]]$", cell[-_LONGEST:])
    text = bracketed[1].strip() if bracketed else cell
    if len(text) > _LONGEST:
        return None
    for divider in _DIVIDERS:
        halves = re.split(divider, _tidied(text))
        if len(halves) == 2 and (a := parse_angle(halves[0])) and (b := parse_angle(halves[1])):
            if a.hemisphere in ("N", "S") or b.hemisphere in ("E", "W"):
                return Pair(b.value, a.value, ordered=True)
            # R writes its points as c(x, y).
            return Pair(a.value, b.value, bool(a.hemisphere or b.hemisphere or cell[:2] == "c("))
    return None


def names_hemisphere(heading: str, side: str, partner: str = "") -> bool:
    """Whether a heading such as "Longitude (°W)" says that `side`, west or south, is positive.

    `partner` heads the other coordinate. A letter in both, as in lat_s and lon_s, means no side.
    """
    own, opposite = _SIDES[side]
    text = re.sub(r"(?i)['’]s\b|\bu\.s\b", "", heading[:100])
    if re.search(
        rf"(?i)(?:\+|pos\w*)\W*(?:is )?(?:{own})\b|\b(?:{own})\W*(?:\+|(?:is )?pos)", text
    ):
        return not re.search(rf"(?i)[-−] ?(?:{own})\b|\b(?:{own}) ?[-−=] ?(?:neg|[,;)]|$)", text)
    said = set(words(text)) - set(words(partner))
    contrary = any(re.fullmatch(rf"{opposite}|neg\w*|minus", word) for word in said)
    signed = re.search(rf"(?i)(?<!\w)[-−] ?(?:{own})\b|\b(?:{own}) ?(?:= ?)?[-−](?!\w)", text)
    return any(re.fullmatch(own, word) for word in said) and not (contrary or signed)


def _tidied(cell: str) -> str:
    return " ".join(plain_spelling(cell.translate(_SYMBOLS)).upper().split())
