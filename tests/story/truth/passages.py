"""All that a reader is told about one map: each step, the report and the workbook."""

import io
import re
from dataclasses import dataclass, field, replace
from html import unescape

import numpy as np
from openpyxl import load_workbook

from rflviz.story.board import Layers, Step
from rflviz.story.decision.comparison import compare
from rflviz.story.geography.layout import lay_out
from rflviz.story.outputs.report import report_html
from rflviz.story.outputs.spreadsheet import plan_xlsx
from rflviz.story.scene import scene_of
from rflviz.story.tell import tell


@dataclass
class Passage:
    """Some words, and what the map beside them shows. `others` are the rest, by address."""

    address: str
    words: str
    layers: Layers
    shape: tuple[int, int]
    live: bool
    others: dict = field(repr=False)

    @property
    def supply(self):
        return np.array([self.layers.supply.get(i, 0.0) for i in range(self.shape[0])])

    @property
    def shares(self):
        shares = np.zeros(self.shape)
        for i, j, share in np.reshape(self.layers.links.flat, (-1, 3)):
            shares[int(i), int(j)] = share
        return shares

    def marked(self, mark):
        return [j for j, each in enumerate(self.layers.clients) if each == mark]

    @property
    def callers(self):
        return self.marked("a")

    def radius(self, rim):
        return next(ball.radius for ball in self.layers.balls if ball.style == rim)

    @property
    def centre(self):
        return self.layers.balls[-1].centre


def story_of(findings, choices, live=True):
    instance = findings.analysis.instance
    return tell(findings, scene_of(instance, lay_out(instance)), choices, live=live)


def passages(findings, choices, live):
    analysis, found = findings.analysis, {}

    def add(address, words, layers):
        words = " ".join(words.split())
        shape = analysis.problem.distances.shape
        found[address] = Passage(address, words, layers, shape, live, found)

    for chapter in story_of(findings, choices, live).chapters:
        for track in chapter.tracks:
            for step in track.steps:
                if step.layers.other_map:  # tests/story/roads holds these to their own map
                    continue
                add(f"{chapter.id}/{track.id}/{step.id}", _words(step), step.layers)
                if chapter.id == "split" and step.grab:
                    for n, held in enumerate(_held(step)):
                        add(f"split/{track.id}/{step.id}-at-{n}", _words(held), held.layers)
                for n, lead in enumerate(_leads(step)):
                    add(f"{chapter.id}/{track.id}/{lead.id}-{n}", _words(lead), lead.layers)
    if findings.robustness or findings.today:
        plan = Layers(dict(enumerate(compare(findings).plan.supply)))
        page = report_html(findings).split("<body>")[1]
        add("report", unescape(re.sub("<[^>]*>", " ", page)), plan)
        book = load_workbook(io.BytesIO(plan_xlsx(findings)))
        rows = book["Summary"].iter_rows(values_only=True)
        add("workbook", " | ".join(f"{label}: {value}" for label, value in rows), plan)
    return list(found.values())


def _held(step: Step):
    """The step at each stop of its grab."""
    for stop in step.grab.stops:
        told = {key: getattr(stop, key) for key in ("headline", "text", "aside", "figures")}
        yield replace(step, layers=stop.layers, **{key: said for key, said in told.items() if said})


def _leads(step: Step):
    for choice in step.choices:
        for lead in choice.leads:
            yield from (lead, *_leads(lead))


def _words(step: Step):
    figures = [f"{figure.label}: {figure.value}" for figure in step.figures]
    rows = [f"{name}: {'; '.join(cells)}" for name, *cells in step.table.rows] if step.table else []
    panes = (step.layers, step.layers.beside) if step.table else ()
    figures += [*rows, *(pane.title for pane in panes if pane)]
    sides = [side.words for line in step.code for side in line.sides]
    lapses = [check.lapsed for check in step.checks]
    details = step.detail.lines if step.detail else ()
    return " | ".join(
        [step.headline, step.text, step.aside, *figures, *details, *lapses, *sides, ""]
    )
