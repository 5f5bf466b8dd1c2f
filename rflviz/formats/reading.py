"""The one way in: whatever files people have, to an Instance."""

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.assembly.defaults import apply_options
from rflviz.formats.assembly.sheets import all_sheets, one_sheet
from rflviz.formats.assembly.whole import build
from rflviz.formats.files.content import open_upload
from rflviz.formats.request import Inputs, ReadOptions, Upload
from rflviz.formats.tables.roles import Topic, topic_named
from rflviz.formats.tables.table import Table


def read(inputs: Inputs, options: ReadOptions | None = None) -> Instance:
    """Read the files and apply the options. The instance's notes say what was assumed."""
    options = options or ReadOptions()
    named = {
        Topic.FACILITIES: inputs.facilities,
        Topic.CLIENTS: inputs.clients,
        Topic.DISTANCES: inputs.distances,
        Topic.ROADS: inputs.roads,
    }
    sheets = {topic_named(role): name for role, name in options.sheets.items()}
    alone = sum(map(bool, (inputs.file, *named.values()))) == 1 and not options.columns
    content = open_upload(inputs.file, options.encoding, alone=alone) if inputs.file else []
    if isinstance(content, Instance):
        choices = options.columns or sheets or options.crs or options.clients_per is not None
        if any(named.values()) or choices:
            raise InputError(
                f"{inputs.file and inputs.file.name} is a whole instance. Give it without other "
                "tables, and without a choice of columns, sheets or coordinates."
            )
        return apply_options(content, options)
    tables = {
        topic: one_sheet(_tables(upload, topic, options, alone), topic, sheets.pop(topic, None))
        for topic, upload in named.items()
        if upload
    }
    if content:
        tables = all_sheets(content, sheets, tables) | tables
    elif sheets:
        raise InputError(f"A sheet is chosen for the {next(iter(sheets))}, but no file of them.")
    return build(tables, options)


def _tables(upload: Upload, topic: Topic, options: ReadOptions, alone: bool) -> list[Table]:
    content = open_upload(upload, options.encoding, alone=alone)
    if isinstance(content, Instance):
        raise InputError(
            f"{upload.name} is a whole instance, not a table of {topic}. Give it alone."
        )
    return content
