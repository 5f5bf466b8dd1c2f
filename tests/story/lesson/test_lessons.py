"""The two lessons: their order of words, their length, their questions and their manual."""

import json
import math
import re
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise

import pytest

from rflviz.core.problem import pose
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.lesson.build import build, pack_lesson
from rflviz.story.lesson.cues import Ask, Lesson, Part, Show
from rflviz.story.lesson.glossary import GLOSSARY
from rflviz.story.lesson.script import LESSON, LESSONS, START
from scripts.make_lesson_docs import pages
from tests import brute

# What is surely jargon. Each must be in the glossary, so that its order is checked too.
JARGON = re.compile(
    r"[α-ωℓ]|\b(?:[A-Z]{2,}[₀-₉]?|C[1-3]|OPT|[rg])\b|x\*|x̂|"
    r"(?:Theorem|Lemma|Appendix|Procedure|Equation) \w|[Ss]cenario|[Ss]tage|paper|\bc\d+\b"
)
each_lesson = pytest.mark.parametrize("name", LESSONS)


def steps_of(lesson):
    return [step for chapter in build(lesson).chapters for step in chapter.tracks[0].steps]


@cache
def steps(name):
    return steps_of(LESSONS[name])


def variants(step):
    """The step, and all that a viewer's choices and drags can make of it or of a later one."""
    yield step
    for stop in step.grab.stops if step.grab else ():
        yield replace(step, text=stop.text, aside=stop.aside, figures=stop.figures, grab=None)
    for choice in step.choices:
        for lead in choice.leads:
            yield from variants(lead)


def words(step):
    """All that is on screen without being unfolded."""
    layers, grab = step.layers, step.grab
    said = [step.headline, step.text, step.aside, step.prompt, step.listing]
    said += [f"{figure.label} {figure.value}" for figure in step.figures]
    said += [f"{line.number} {line.text}" for line in step.code]
    said += [side.words for line in step.code for side in line.sides]
    said += [f"{check.name} {check.statement}" for check in step.checks]
    said += [choice.label for choice in step.choices]
    if grab:
        said += [each.label for each in (grab, *grab.series, *grab.ticks, *grab.zones)]
    if step.chart:
        said += re.findall(
            r'"(?:name|text)": "([^"]*)', json.dumps(vars(step.chart), ensure_ascii=False)
        )
    for side in filter(None, (layers, layers.beside)):
        said += [side.title, *(ball.label for ball in side.balls)]
        said += [*(side.facility_tags or {}).values(), *(side.client_tags or {}).values()]
    return " | ".join(said)


def terms_in(text):
    """The glossary's terms in a text. A longer one hides a shorter one inside it."""
    found = [(m.span(), name) for name, t in GLOSSARY.items() for m in t.pattern.finditer(text)]
    return {
        name
        for (start, end), name in found
        if not any(a <= start and end <= b and b - a > end - start for (a, b), _ in found)
    }


def too_early(steps):
    known, faults = set(), []
    for step in steps:
        known |= set(step.origin.defines)
        faults += [(step.id, term) for term in sorted(terms_in(words(step)) - known)]
    return faults


@each_lesson
def test_no_term_comes_before_the_step_that_explains_it(name):
    assert too_early(steps(name)) == []


def test_a_term_out_of_order_is_seen():
    without_the_idea = [part for part in START.parts if part.id != "idea"]
    assert ("cost", "share") in too_early(steps_of(replace(START, parts=without_the_idea)))


@each_lesson
def test_a_step_that_explains_a_term_does_say_it(name):
    for step in steps(name):
        assert set(step.origin.defines) <= terms_in(words(step)), step.id


@each_lesson
def test_there_is_no_jargon_outside_the_glossary(name):
    unknown = set()
    for step in steps(name):
        places = {place.id for place in step.layers.other_map.scene.clients if place.id.isupper()}
        for told in variants(step):
            text = words(told)
            for term in GLOSSARY.values():
                text = term.pattern.sub("", text)
            unknown |= {(step.id, word) for word in JARGON.findall(text) if word not in places}
    assert unknown == set()


@each_lesson
def test_the_paper_is_named_once(name):
    assert sum("Shmoys" in words(step) for step in steps(name)) == 1


@each_lesson
def test_captions_are_short(name):
    lengths = {
        told.text: len(told.text.split(" ")) for step in steps(name) for told in variants(step)
    }
    assert {text: length for text, length in lengths.items() if length > 31} == {}


@each_lesson
def test_each_question_has_one_answer_and_a_step_to_give_it(name):
    *earlier, last = steps(name)
    assert not last.choices
    for step in earlier:
        if step.choices and not step.choices[0].leads:
            assert sum(choice.right for choice in step.choices) == 1, step.headline


def test_start_here_has_something_to_do_at_every_other_step():
    active = [n for n, step in enumerate(steps("start")) if step.choices or step.grab]
    assert active[0] == 0
    assert max(b - a for a, b in pairwise(active)) <= 2
    assert len(active) >= 0.5 * len(steps("start"))


def test_the_lesson_takes_its_fifty_minutes():
    assert sum(part.minutes for part in LESSON.parts) == 50


def answer_to(headline):
    (ask,) = [
        c for p in LESSON.parts for c in p.cues if isinstance(c, Ask) and c.headline == headline
    ]
    return ask.poll


def shown(example, address):
    """The lesson's last step with this picture, which is the answer and not the question."""
    origins = {(step.origin.example, step.origin.address): step for step in steps("lesson")}
    return origins[example, address]


def test_the_answers_that_rest_on_a_map_are_true_of_it():
    one_ball = pose(load_sample("one-ball"))
    assert f"any {one_ball.k} of {one_ball.m}" in answer_to("Why not try every day?").question
    assert answer_to("Why not try every day?").answer == "About 15,000"
    assert math.comb(one_ball.m, one_ball.k) == pytest.approx(15_000, rel=0.05)
    next_day = shown("in-the-middle", "static/main/another-day")
    assert (next_day.headline, next_day.layers.clients) == ("Only one side rearranges", "faa")
    assert list(next_day.layers.ringed_clients) == [2]

    halves = shown("five-corners", "static/loss/both-ways").layers.beside
    assert f"{halves.supply[0]:g} units" == answer_to("Fix the obvious shares").answer

    price = pose(load_sample("price-of-static"))
    held = shown("price-of-static", "adversary/main/strike").layers.supply
    rounded = [held.get(i, 0) for i in range(price.n)]
    assert answer_to("Would you buy it?").answer == "Over twice as dear"
    assert price.costs @ rounded > 2 * brute.optimum(price)

    limited = pose(load_sample("hard-limits"))
    assert set(limited.limits) == {1}
    assert float(shown("hard-limits", "static/remarks/limits").figures[0].value[:-1]) > 4


def test_the_opening_game_replies_to_every_plan_and_guess():
    crowd, played = pose(load_sample("crowd")), 0
    for plan in steps("start")[0].choices:
        supply = [plan.facilities.count(i) for i in range(crowd.n)]
        costs = {day: brute.service_cost(crowd, supply, day) for day in combinations(range(3), 2)}
        for guess in plan.leads[0].choices:
            right = costs[tuple(guess.clients)] == pytest.approx(max(costs.values()))
            assert guess.right == right
            assert ("beats your guess" in guess.leads[0].headline) != right
            played += 1
    assert played == 9


def test_a_step_that_its_example_lacks_is_named():
    lesson = Lesson("", [Part("only", "", [Show("crowd", "static/main/gone")])])
    with pytest.raises(LookupError, match="crowd has no step static/main/gone"):
        build(lesson)


@each_lesson
def test_a_lesson_is_plain_data_that_needs_no_solver(name):
    text = json.dumps(pack_lesson(name), allow_nan=False)
    assert "awaited" not in text
    assert '"offers"' not in text


def test_the_manual_is_made_from_the_lesson_and_the_glossary():
    """If this fails, run `python -m scripts.make_lesson_docs`."""
    for path, wanted in pages().items():
        assert "|---|" in wanted
        assert path.read_text(encoding="utf-8") == wanted
