"""What the import dialog has been given and told so far. It knows nothing of Streamlit."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from rflviz.core.errors import InputError, SetOption
from rflviz.core.instance import Instance
from rflviz.core.routes import unreachable_message
from rflviz.formats.assembly.parts import fitting_scale
from rflviz.formats.assembly.sheets import asked, with_sheet_notes
from rflviz.formats.assembly.topics import Sorting, sort_out
from rflviz.formats.assembly.whole import build
from rflviz.formats.files.content import open_upload
from rflviz.formats.files.layers import with_neighbours
from rflviz.formats.messages import quoted
from rflviz.formats.places.notes import expected_columns
from rflviz.formats.request import ReadOptions, Upload
from rflviz.formats.tables.quantities import read_amounts
from rflviz.formats.tables.roles import MIRRORS, PAIR_ROLES, POSITION_ROLES, ROLES, Role, Topic
from rflviz.formats.tables.table import Table

MAX_FILES = 3
TRIPS = (Topic.DISTANCES, Topic.ROADS)

Form = tuple[Role, ...]
InUse = Mapping[Topic, Mapping[Role, str]]

# Choosing another form keeps the columns that were in use.
_COUNTERPARTS = (
    (Role.LATITUDE, Role.Y, Role.SOUTH),
    (Role.LONGITUDE, Role.X, Role.WEST),
    (Role.POINT, Role.LON_LAT),
)
_OFFERS = {Role.COUNT: "Count clients by", Role.MAX_SUPPLY: "Limit supply to"}


@dataclass(eq=False)
class Entry:
    """A table with the user's corrections. An empty `form` leaves the form to the guess."""

    table: Table
    topic: Topic | None = None
    form: Form = ()
    columns: dict[Role, str] = field(default_factory=dict)
    crs: str = ""

    def set_form(self, form: Form, in_use: Mapping[Role, str]) -> None:
        """Say how the table gives its positions, or how it lays out its distances."""
        self.form = form
        roles = PAIR_ROLES if self.topic in TRIPS else POSITION_ROLES
        self.columns = {role: name for role, name in self.columns.items() if role not in roles}
        if not form:
            return
        wanted = {*form, *(MIRRORS.get(role) for role in form)}
        self.columns |= {role: "" for role in roles if role not in wanted}
        for role in form:
            kin = next((roles for roles in _COUNTERPARTS if role in roles), ())
            if name := next(filter(None, map(in_use.get, (role, *kin))), None):
                self.columns[role] = name
        labels = in_use.get(Role.FACILITY) or in_use.get(Role.CLIENT)
        if labels and len(form) == 1:
            self.columns[form[0]] = labels

    def set_column(self, role: Role, name: str) -> None:
        """A column has one role, so choosing it for one takes it from any other."""
        self.columns = {r: taken for r, taken in self.columns.items() if not name or taken != name}
        self.columns[role] = name


@dataclass
class Draft:
    files: list[tuple[str, bytes]]
    encoding: str | None = None
    entries: list[Entry] = field(default_factory=list)
    whole: Instance | InputError | None = None  # set where there is nothing to ask
    _sorting: Sorting = field(default_factory=lambda: Sorting({}))
    _last: tuple[object, Instance | InputError] | None = None

    @classmethod
    def of(cls, files: list[tuple[str, bytes]]) -> "Draft":
        draft = cls(files)
        draft.set_encoding(None)
        return draft

    def set_encoding(self, encoding: str | None) -> None:
        """Read the files again. The corrections stay, as far as they still apply."""
        self.encoding, self.whole = encoding, None
        try:
            content = _opened(self.files, encoding)
        except InputError as error:
            self.whole = error
            return
        if isinstance(content, Instance):
            self.whole = content if content.network else _with_routes(content)
        elif len(content) == len(self.entries):
            for entry, table in zip(self.entries, content, strict=True):
                names = {"", *(column.name for column in table.columns)}
                entry.table = table
                entry.columns = {r: name for r, name in entry.columns.items() if name in names}
            self._sort(self.tables)
        else:
            self.entries = list(map(Entry, content))
            self._sort({})

    @property
    def needs_encoding(self) -> bool:
        """Whether some file is not Unicode."""
        texts = [note for entry in self.entries for note in entry.table.notes]
        texts += self.whole.notes if isinstance(self.whole, Instance) else []
        return bool(self.encoding) or any(_offers(text, "encoding") for text in texts)

    @property
    def tables(self) -> dict[Topic, Table]:
        return {entry.topic: entry.table for entry in self.in_order if entry.topic}

    @property
    def in_order(self) -> list[Entry]:
        return sorted(self.entries, key=lambda entry: [*Topic, None].index(entry.topic))

    @property
    def columns(self) -> dict[str, str]:
        return {
            f"{entry.topic}.{role}": name
            for entry in self.entries
            for role, name in entry.columns.items()
            if entry.topic and role in ROLES[entry.topic]
        }

    @property
    def ties(self) -> dict[Topic, list[Entry]]:
        """The topics that several tables fit equally, until the user chooses."""
        return {
            topic: [entry for entry in self.entries if entry.table in tables]
            for topic, tables in self._sorting.ties.items()
        }

    def set_topic(self, entry: Entry, topic: Topic | None) -> None:
        """Two tables cannot have one topic, so they change places."""
        moves = [(other, entry.topic) for other in self.entries if topic and other.topic is topic]
        for moved, to in [*moves, (entry, topic)]:
            if moved.topic in TRIPS or to in TRIPS:
                moved.form, moved.columns = (), {}
            moved.topic = to
        if self._sorting.ties and topic:
            self._sort(self.tables)

    def _sort(self, chosen: Mapping[Topic, Table]) -> None:
        self._sorting = sort_out([entry.table for entry in self.entries], chosen)
        topics = {table: topic for topic, table in self._sorting.topics.items()}
        for entry in self.entries:
            entry.topic = topics.get(entry.table)

    def offers(self, in_use: InUse, result: Instance | InputError) -> dict[str, Callable[[], None]]:
        """What one click can do, by the words for its button."""
        found: dict[str, Callable[[], None]] = {}
        for entry in self.in_order:
            if entry.topic is Topic.DISTANCES and _offers(getattr(result, "message", ""), "roads"):
                found["Use as roads"] = partial(self.set_topic, entry, Topic.ROADS)
            if entry.topic and entry.topic not in TRIPS and isinstance(result, Instance):
                taken = in_use[entry.topic]
                unused = [c for c in entry.table.columns if c.name not in taken.values()]
                for role, (column, *_) in expected_columns(unused, entry.topic).items():
                    if role not in taken:
                        label = f"{_OFFERS[role]} {quoted(column.name)}"
                        found[label] = partial(entry.set_column, role, column.name)
        return found

    def scale(self) -> float | None:
        """How much of the count one client may well stand for. None if nothing is counted."""
        for entry in self.entries:
            if entry.topic and Role.COUNT in ROLES[entry.topic] and entry.columns.get(Role.COUNT):
                column = entry.table.column(entry.columns[Role.COUNT])
                with suppress(InputError):  # the reading will say what is wrong
                    return fitting_scale(read_amounts(entry.table, column, []).values)
                return 1.0
        return None

    def result(self, options: ReadOptions) -> Instance | InputError:
        """The reading, kept until something changes, since a large table takes seconds."""
        if unanswered := asked(self._sorting):
            return unanswered
        systems = {str(e.topic): e.crs for e in self.entries if e.topic and e.crs.strip()}
        options = replace(options, columns=self.columns, crs=systems)
        question = (self.tables, options)
        if self._last is None or self._last[0] != question:
            tables = with_sheet_notes(self.tables, [entry.table for entry in self.entries])
            try:
                self._last = question, _with_routes(build(tables, options))
            except InputError as error:
                self._last = question, error
        return self._last[1]


def _opened(files: list[tuple[str, bytes]], encoding: str | None) -> Instance | list[Table]:
    uploads = with_neighbours([Upload(name, data) for name, data in files])
    if len(uploads) > MAX_FILES:
        raise InputError(
            f"There are {len(uploads)} files, and at most {MAX_FILES} can be used: "
            "facilities, clients, and distances or roads. Remove the others."
        )
    tables: list[Table] = []
    for upload in uploads:
        content = open_upload(upload, encoding)
        if not isinstance(content, Instance):
            tables += content
        elif len(uploads) == 1:
            return content
        else:
            raise InputError(f"{upload.name} is a whole instance. Remove the other files.")
    return tables


def _with_routes(instance: Instance) -> Instance | InputError:
    """A client that nothing can reach is said here, where the table can still be changed."""
    if instance.facilities and (instance.distances is not None or instance.network):
        stranded = np.flatnonzero(np.isinf(instance.trips()).all(axis=0)).tolist()
        if stranded:
            return InputError(unreachable_message(instance, stranded))
    return instance


def _offers(text: str, option: str) -> bool:
    remedies = getattr(text, "remedies", ())
    return any(isinstance(remedy, SetOption) and remedy.option == option for remedy in remedies)
