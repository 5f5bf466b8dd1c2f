"""Every claim in `claims.py`, wherever it is made, on the gallery and on seeded random maps."""

import json
import os
import re
import zlib
from contextlib import suppress
from fnmatch import fnmatch
from functools import cache

import numpy as np
import pytest

from rflviz.story.packing import pack
from tests.story.truth.claims import CLAIMS
from tests.story.truth.facts import Facts, TooLarge
from tests.story.truth.maps import cases, played
from tests.story.truth.passages import passages, story_of

CASES = cases(range(int(os.environ.get("RFLVIZ_STORY_SEEDS", 6))))
_NUMBER = r"−?\d+(?:,\d{3})*(?:\.\d+)?"


def _number(text):
    return float(text.replace(",", "").replace("−", "-"))


def _span(text):
    ends = [_number(end) for end in text.split(" to ")]
    return ends[0], ends[-1]


_BLANKS = {
    "#": (f"({_NUMBER})", _number),
    "~": (f"({_NUMBER}(?: to {_NUMBER})?)", _span),
    "@": ("([^|]+?)", str.strip),
}


def made(words, passage):
    """What the blanks stand for, each time that the passage has these words."""
    pattern = re.sub("[#~@]", lambda blank: _BLANKS[blank.group()][0], words)
    readers = [_BLANKS[blank][1] for blank in re.findall("[#~@]", words)]
    for match in re.finditer(pattern, passage.words):
        yield [read(text) for read, text in zip(readers, match.groups(), strict=True)]


@cache
def judged(name):
    """The words of the claims that were put to the test, and the passages found false."""
    seed = zlib.crc32(name.encode())
    findings, choices = played(*CASES[name], seed)
    json.dumps(pack(story_of(findings, choices)), allow_nan=False)
    facts, tested, false = Facts(findings), set(), []
    for passage in passages(findings, choices, live=seed % 5 > 0):
        if re.search(r"\b(nan|inf)\b|∞|\d{2}(,\d{3}){2}(?![\d,]* ways)", passage.words):
            false.append(("a stand-in for no route", passage.address, passage.words))
        if passage.layers.links and np.isinf(facts.d[passage.shares > 0]).any():
            false.append(("a line with no route", passage.address, passage.words))
        for where, words, fact in CLAIMS:
            for blanks in made(words, passage) if fnmatch(passage.address, where) else ():
                with suppress(TooLarge):
                    if not fact(facts, passage, *blanks):
                        false.append((words, passage.address, passage.words))
                    tested.add((where, words))
    return tested, false


@pytest.mark.parametrize("name", CASES)
def test_nothing_said_is_false(name):
    _, false = judged(name)
    assert not false, "\n".join(map(str, false))


def test_every_claim_is_put_to_the_test_on_some_map():
    """If this fails after a rewording, give the claim its new words in `claims.py`."""
    tested = set().union(*(judged(name)[0] for name in CASES))
    idle = [words for where, words, _ in CLAIMS if (where, words) not in tested]
    assert not idle, "\n".join(idle)
