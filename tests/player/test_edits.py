"""player/edits.js lists exactly the edits that story/edits.py reads."""

import re

from rflviz.story.assets import PLAYER
from rflviz.story.edits import RECORDS, Command, Keep, Record
from tests.player.test_types import Translation, declared

SOURCE = (PLAYER / "edits.js").read_text(encoding="utf-8")


class EditTranslation(Translation):
    def of(self, hint):
        # A value that is kept is left out of the edit.
        return "" if hint is Keep else super().of(hint).removesuffix(" | ")


def test_the_pages_edits_are_the_servers():
    python = EditTranslation({"Kind", "Command"}, Command)
    records = [f'{{op: "{op}", {", ".join(python.members(kind))}}}' for op, kind in RECORDS.items()]
    python.types["Edit"] = " | ".join(["{op: Command}", *records]) + " "
    assert declared(re.sub(r"\n \* +(?=[^@ ])", " ", SOURCE)) == python.types


def test_every_record_is_an_edit():
    assert set(Record.__subclasses__()) == set(RECORDS.values())
