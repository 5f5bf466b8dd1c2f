import os
import re
from graphlib import TopologicalSorter

from rflviz.story.assets import PLAYER


def test_imports_form_no_cycle_since_the_loader_links_each_module_after_those_it_needs():
    needs = {
        str(path): [
            os.path.normpath(path.parent / name)
            for name in re.findall(r'from "(\.[^"]+)', path.read_text(encoding="utf-8"))
        ]
        for path in PLAYER.rglob("*.js")
    }
    assert set(TopologicalSorter(needs).static_order()) == set(needs)
