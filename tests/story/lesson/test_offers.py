"""A link to an example lands on the step that shows what it promised."""

from dataclasses import replace
from functools import cache

import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.formats.examples.gallery import load_sample
from rflviz.static.whole_assignments import best_whole_assignment
from rflviz.story.choices import Choices
from rflviz.story.edits import Example
from rflviz.story.findings import Findings
from tests.story.truth.passages import story_of


def ratio(step):
    return float(step.figures[0].value.removesuffix("×"))


PROMISES = {
    "See a crowd beat distance": lambda step: [f.value for f in step.figures] == ["25", "105.1"],
    "See a map where it loses": lambda step: ratio(step) > 1.2,
    "See shares pay off": lambda step: ratio(step) > 1.05,
    "See a map with hard limits": lambda step: ratio(step) > 4,
    "See partly open facilities": lambda step: 0 < min(step.layers.supply.values()) < 1,
    "See a map that needs a merge": lambda step: step.headline.startswith("Merge for"),
    "Start from five corners": lambda step: ratio(step) == 1.5,
}


@cache
def steps(name, model=None):
    instance = load_sample(name)
    analysis = solve_fully(replace(instance, model=model or instance.model), Budget.of(30))
    findings = Findings(analysis, whole=best_whole_assignment(analysis.problem, Budget.of(30)))
    return {
        f"{chapter.id}/{track.id}/{step.id}": step
        for chapter in story_of(findings, Choices()).chapters
        for track in chapter.tracks
        for step in track.steps
    }


@cache
def links():
    told = [*steps("two-towns").values(), *steps("two-towns", "urfl").values()]
    offers = [offer for step in told for offer in step.offers]
    return {offer.label: offer.edit for offer in offers if isinstance(offer.edit, Example)}


def test_every_link_has_its_promise_checked():
    assert set(links()) == set(PROMISES)


@pytest.mark.parametrize("label", PROMISES)
def test_a_link_lands_on_what_it_promises(label):
    edit = links()[label]
    assert PROMISES[label](steps(edit.name)[edit.step])


@pytest.mark.parametrize(
    "address",
    [
        "static/main/splits",
        "static/main/supply",
        "static/main/cost",
        "static/lp/listing",
        "static/theorem-1/other-model",
        "round/main/checks",
        "round/recommended/result",
        "round/costs/ladder",
        "adversary/main/farthest",
    ],
)
def test_a_step_in_an_older_link_leads_to_one_step(address):
    heirs = [own for own, step in steps("two-towns").items() if address in (own, *step.formerly)]
    assert len(heirs) == 1


def test_no_main_line_ends_on_a_check():
    last = {address.rpartition("/")[0]: step for address, step in steps("two-towns").items()}
    mains = {track: step for track, step in last.items() if track.endswith("/main")}
    assert len(mains) == 6
    assert [track for track, step in mains.items() if step.checks] == []
