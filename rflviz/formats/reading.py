"""The one way in: whatever files people have, to an Instance."""

from dataclasses import replace

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.wording import listed
from rflviz.formats.assembly.defaults import apply_options
from rflviz.formats.assembly.instance import assemble
from rflviz.formats.assembly.topics import guess_topics
from rflviz.formats.files.content import open_upload
from rflviz.formats.request import Inputs, ReadOptions, Upload
from rflviz.formats.tables.roles import Topic
from rflviz.formats.tables.table import Table


def read(inputs: Inputs, options: ReadOptions | None = None) -> Instance:
    """Read the files and apply the options. The instance's notes say what was assumed."""
    options = options or ReadOptions()
    named = {
        Topic.FACILITIES: inputs.facilities,
        Topic.CLIENTS: inputs.clients,
        Topic.DISTANCES: inputs.distances,
    }
    tables: dict[Topic, Table] = {}
    if inputs.file:
        content = open_upload(inputs.file)
        if isinstance(content, Instance):
            if any(named.values()) or options.columns or options.clients_per is not None:
                raise InputError(
                    f"{inputs.file.name} is a whole instance. Give it without other tables, "
                    "and without a choice of columns."
                )
            return apply_options(content, options)
        tables = _sorted_out(content)
    tables |= {topic: _table_for(topic, upload) for topic, upload in named.items() if upload}
    return assemble(tables, options)


def _sorted_out(tables: list[Table]) -> dict[Topic, Table]:
    topics = guess_topics(tables)
    if len(tables) == 1:
        return topics
    notes = [f"{table.source} is taken as the {topic}." for topic, table in topics.items()]
    if unused := [table.source for table in tables if table not in topics.values()]:
        notes.append(f"Not used: {listed(unused)}.")
    return {topic: replace(table, notes=(*notes, *table.notes)) for topic, table in topics.items()}


def _table_for(topic: Topic, upload: Upload) -> Table:
    content = open_upload(upload)
    if isinstance(content, Instance):
        raise InputError(
            f"{upload.name} is a whole instance, not a table of {topic}. Give it alone."
        )
    if len(content) == 1:
        return content[0]
    topics = guess_topics(content)
    table = topics.get(topic) or topics.get(Topic.PLACES) or content[0]
    note = f"{table.source} is taken as the {topic}, and no other sheet of that file."
    return replace(table, notes=(note, *table.notes))
