"""A storyboard: plain data that the player draws. `player/types.js` mirrors it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from rflviz.story.edits import Edit
from rflviz.story.geography.basemap import Outlines
from rflviz.story.scene import Scene

Json = Mapping[str, Any]


class Mark(StrEnum):
    """How a client is drawn."""

    PLAIN = "."
    FADED = "f"
    C1 = "1"
    C2 = "2"
    C3 = "3"
    CALLS = "a"


class Rim(StrEnum):
    INTERNAL = "internal"
    MEDIUM = "medium"
    EXTERNAL = "external"
    KEPT = "kept"
    DROPPED = "dropped"


class Thing(StrEnum):
    """What one side of a test counts."""

    CLIENTS = "clients"
    UNITS = "units"
    CLIENTS_NEEDED = "clients-needed"
    UNITS_NEEDED = "units-needed"
    COST = "cost"


class Click(StrEnum):
    """What a click on the map does in a track."""

    EDIT = "edit"
    PICK = "pick"
    CHOOSE = "choose"
    STOCK = "stock"
    HOLD = "hold"
    LOSE = "lose"


@dataclass(frozen=True)
class Ball:
    centre: int
    radius: float  # in units of distance, not of money
    style: Rim
    label: str = ""
    quiet: bool = False
    reach: "Links | None" = None  # on roads: two junctions and their distances, four numbers a road


@dataclass(frozen=True, eq=False)
class Links:
    """Numbers that many steps share, such as lines: facility, client and share, three each."""

    flat: Sequence[float]


@dataclass(frozen=True, eq=False)
class OtherMap:
    """A map that is not the user's, and cannot be edited. Steps that share one send it once."""

    scene: Scene
    outlines: Outlines | None = None


@dataclass(frozen=True)
class Layers:
    """All that one step lays over the points."""

    supply: Mapping[int, float] | None = None
    used: Mapping[int, float] | None = None
    clients: str = ""  # one Mark a client
    removed: Sequence[int] = ()
    links: Links | None = None
    trips: Links | None = None  # on roads: a facility's junction, a count, and a path towards it
    balls: Sequence[Ball] = ()
    ringed_clients: Sequence[int] = ()
    ringed_facilities: Sequence[int] = ()
    facility_tags: Mapping[int, str] | None = None
    client_tags: Mapping[int, str] | None = None
    title: str = ""
    beside: "Layers | None" = None  # a second picture of the same points, with the same camera
    other_map: OtherMap | None = None


@dataclass(frozen=True)
class Side:
    """One side of a test, drawn as that many things in a row."""

    words: str
    amount: float
    thing: Thing


@dataclass(frozen=True)
class CodeLine:
    number: str
    text: str
    verdict: str = ""
    lit: bool = False
    sides: Sequence[Side] = ()


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    mark: Mark | None = None


@dataclass(frozen=True)
class Table:
    """The first row and the first column are headings. `strong` counts the rows below them."""

    rows: Sequence[Sequence[str]]
    strong: int | None = None


@dataclass(frozen=True)
class CheckCard:
    name: str
    statement: str
    sides: str
    holds: bool
    lapsed: str = ""


@dataclass(frozen=True)
class Chart:
    """A Plotly figure. A colour written "@name" is filled in from the player's theme."""

    label: str
    data: Sequence[Json]
    layout: Json
    picks_k: bool = False


@dataclass(frozen=True)
class Detail:
    """Text that stays folded until it is asked for."""

    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Offer:
    """A button that sends an edit. An exported page has none."""

    label: str
    edit: Edit
    on: bool | None = None  # given only if the button is a switch


@dataclass(frozen=True)
class Question:
    answer: str
    reason: str
    code: Sequence[CodeLine] = ()  # shown once it is answered


@dataclass(frozen=True)
class Gloss:
    """Some words of one caption, what they mean, and the places that light up with them."""

    words: str
    meaning: str
    clients: Sequence[int] = ()
    facilities: Sequence[int] = ()


@dataclass(frozen=True)
class Choice:
    """One answer to a step that asks. Choosing it moves on to the next step."""

    label: str
    right: bool = False
    clients: Sequence[int] = ()  # a tap on each of these places makes the same choice
    facilities: Sequence[int] = ()
    leads: Sequence["Step"] = ()  # they stand in for the track's steps of the same ids


@dataclass(frozen=True)
class Origin:
    """Where a lesson's step comes from, and the terms that it is the first to explain."""

    example: str
    address: str
    defines: Sequence[str] = ()  # its caption explains these
    k: int = 0  # shown over the map, once it is explained


@dataclass(frozen=True)
class Stop:
    """One outcome of a grab. What it leaves out, in its layers too, stays as the step has it."""

    at: float  # its place along the strip, from 0 to 1
    label: str
    layers: Layers = Layers()
    headline: str = ""
    text: str = ""
    aside: str = ""
    figures: Sequence[Figure] = ()
    chart: Chart | None = None
    edit: Edit | None = None  # the app sends it when the viewer lets go here


@dataclass(frozen=True)
class Series:
    label: str
    colour: str  # a name in `player/look.js`
    heights: Sequence[float]  # one a stop, from 0 to 1


@dataclass(frozen=True)
class Tick:
    at: float
    label: str


@dataclass(frozen=True)
class Zone:
    """A stretch of the strip where something goes wrong."""

    start: float
    end: float
    label: str = ""


@dataclass(frozen=True)
class Grab:
    """A quantity to drag along a strip. Its outcomes are worked out beforehand, in rising order."""

    label: str
    stops: Sequence[Stop]
    start: int = 0
    series: Sequence[Series] = ()  # plotted over the strip
    stacked: bool = False
    ticks: Sequence[Tick] = ()
    levels: Sequence[Tick] = ()  # named heights, drawn across the series
    zones: Sequence[Zone] = ()
    bars: Sequence[float] = ()  # from 0 to 1; a line cuts them at the stop, and can be dragged too
    rims: bool = False  # each stop has its own balls, whose rims can be dragged too
    spoils: bool = False  # its marks answer later questions, so Predict hides them


@dataclass(frozen=True)
class Step:
    """One idea. Share links name a step by the ids of its chapter, its track and itself."""

    id: str
    headline: str
    text: str
    layers: Layers = Layers()
    code: Sequence[CodeLine] = ()
    figures: Sequence[Figure] = ()
    table: Table | None = None
    checks: Sequence[CheckCard] = ()
    chart: Chart | None = None
    listing: str = ""
    aside: str = ""
    detail: Detail | None = None
    offers: Sequence[Offer] = ()
    question: Question | None = None
    grab: Grab | None = None
    picked: Sequence[str] = ()
    glosses: Sequence[Gloss] = ()
    choices: Sequence[Choice] = ()
    prompt: str = ""  # over the choices, if the caption is not itself the question
    formerly: Sequence[str] = ()  # addresses in older links that now lead here
    origin: Origin | None = None


@dataclass(frozen=True)
class Track:
    """A run of steps. A chapter's first track is its main line, and the others go deeper."""

    id: str
    title: str
    steps: Sequence[Step]
    click: Click | None = None


@dataclass(frozen=True)
class Chapter:
    id: str
    title: str
    tracks: Sequence[Track]
    steady: bool = False  # a better result must not replace it in the middle of playback


@dataclass(frozen=True)
class Story:
    title: str
    scene: Scene
    chapters: Sequence[Chapter]
    revision: int = 0
