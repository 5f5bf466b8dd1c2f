"""The report and the notebook's figure draw every road, and trips that keep to them."""

import re
from itertools import pairwise

import numpy as np
import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.findings import compared
from rflviz.story.outputs.figure import solution_figure
from rflviz.story.outputs.report import report_html


@pytest.fixture(scope="module")
def town():
    return solve_fully(load_sample("river-town"), Budget.of(30))


def legs(lines):
    return {frozenset(leg) for line in lines for leg in pairwise(line)}


def test_the_report(town):
    picture = report_html(compared(town, Budget.of(0)))
    roads, trips = (
        legs(
            move.split()
            for move in re.search(f'class="{kind}[^>]* d="(.*?)"', picture)[1].split("M")
        )
        for kind in ("road", "route")
    )
    assert len(roads) == len(town.instance.network.ends)
    assert set() < trips < roads


def test_the_figure(town):
    def lines(trace):
        points = np.column_stack([trace.x, trace.y])
        parts = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
        return [list(map(tuple, part[1:])) for part in parts]

    _, roads, trips = (legs(lines(trace)) for trace in solution_figure(town).data[:3])
    network = town.instance.network
    assert roads == legs(map(tuple, road) for road in network.points[network.ends])
    assert set() < trips < roads
