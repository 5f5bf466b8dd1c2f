"""What the import dialog has been given and told so far. It knows nothing of Streamlit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.assembly.instance import assemble
from rflviz.formats.assembly.topics import guess_topics
from rflviz.formats.files.content import open_upload
from rflviz.formats.request import ReadOptions, Upload
from rflviz.formats.tables.roles import PAIR_ROLES, POSITION_ROLES, ROLES, Role, Topic
from rflviz.formats.tables.table import Table

MAX_FILES = 3
_MOST_TABLES_SHOWN = 8

Form = tuple[Role, ...]

# Choosing another form keeps the columns that were in use.
_COUNTERPARTS = {
    Role.LATITUDE: Role.Y,
    Role.Y: Role.LATITUDE,
    Role.LONGITUDE: Role.X,
    Role.X: Role.LONGITUDE,
    Role.POINT: Role.LON_LAT,
    Role.LON_LAT: Role.POINT,
}


@dataclass
class Entry:
    """A table with the user's corrections. An empty `form` leaves the form to the guess."""

    table: Table
    topic: Topic | None
    form: Form = ()
    columns: dict[Role, str] = field(default_factory=dict)

    def set_form(self, form: Form, in_use: Mapping[Role, str]) -> None:
        """Say how the table gives its positions, or how it lays out its distances."""
        self.form = form
        roles = PAIR_ROLES if self.topic is Topic.DISTANCES else POSITION_ROLES
        self.columns = {role: name for role, name in self.columns.items() if role not in roles}
        if not form:
            return
        self.columns |= {role: "" for role in roles if role not in form}
        for role in form:
            if name := in_use.get(role) or in_use.get(_COUNTERPARTS.get(role, role)):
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
    entries: list[Entry] = field(default_factory=list)
    whole: Instance | InputError | None = None  # set where there is nothing to ask
    _last: tuple[object, Instance | InputError] | None = None

    @classmethod
    def of(cls, files: list[tuple[str, bytes]]) -> "Draft":
        try:
            if len(files) > MAX_FILES:
                raise InputError(
                    f"There are {len(files)} files, and at most {MAX_FILES} can be used: "
                    "facilities, clients and distances. Remove the others."
                )
            tables: list[Table] = []
            for name, data in files:
                content = open_upload(Upload(name, data))
                if not isinstance(content, Instance):
                    tables += content
                elif len(files) == 1:
                    return cls(whole=content)
                else:
                    raise InputError(f"{name} is a whole instance. Remove the other files.")
        except InputError as error:
            return cls(whole=error)
        topics = {table: topic for topic, table in guess_topics(tables).items()}
        tables.sort(key=lambda table: [*Topic, None].index(topics.get(table)))
        return cls([Entry(table, topics.get(table)) for table in tables[:_MOST_TABLES_SHOWN]])

    @property
    def tables(self) -> dict[Topic, Table]:
        return {entry.topic: entry.table for entry in self.entries if entry.topic}

    @property
    def columns(self) -> dict[str, str]:
        return {
            f"{entry.topic}.{role}": name
            for entry in self.entries
            for role, name in entry.columns.items()
            if entry.topic and role in ROLES[entry.topic]
        }

    def set_topic(self, entry: Entry, topic: Topic | None) -> None:
        """Two tables cannot have one topic, so they change places."""
        moves = [(other, entry.topic) for other in self.entries if topic and other.topic is topic]
        for moved, to in [*moves, (entry, topic)]:
            if Topic.DISTANCES in (moved.topic, to):
                moved.form, moved.columns = (), {}
            moved.topic = to

    def result(self, options: ReadOptions) -> Instance | InputError:
        """The reading, kept until something changes, since a large table takes seconds."""
        question = (self.tables, options)
        if self._last is None or self._last[0] != question:
            try:
                self._last = question, assemble(self.tables, options)
            except InputError as error:
                self._last = question, error
        return self._last[1]
