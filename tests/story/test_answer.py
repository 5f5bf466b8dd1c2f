from dataclasses import replace

import pytest

from rflviz.core.bounds import Bounds
from rflviz.story.answer import answer
from tests.examples import islands, solved


def words(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def test_the_sentence_says_what_to_stock_what_it_costs_and_how_good_it_is():
    assert words(answer(solved(islands(["Ely", "Rye"], currency="GBP")))) == (
        "Stock 1 unit at Ely and 1 at Rye for 4 GBP; serving any 2 clients then costs up to "
        "6 GBP more, and no plan has a lower worst-case total."
    )


def test_in_urfl_sites_are_opened():
    sentence = answer(solved(islands(["Ely", "Rye", "Ayr"], model="urfl", k=1)))
    assert sentence.startswith("Open Ely, Rye and Ayr for a cost of 6; serving any one client then")


def test_open_bounds_are_rounded_against_us():
    analysis = solved(islands(["Ely"]))
    plan = analysis.optimum.recommended
    loose = replace(plan, attack=replace(plan.attack, upper=3.0001))
    optimum = replace(analysis.optimum, recommended=loose, integer=Bounds(4.9395, 5.0001))
    assert answer(replace(analysis, optimum=optimum)).endswith(
        "at most 3.001 more, and no plan can lower the worst-case total by more than 1.3%."
    )


@pytest.mark.parametrize("model", ["scrfl", "urfl"])
def test_many_long_names_still_make_a_short_sentence(model):
    names = [f"Regional distribution centre {'north ' * 9}{i}" for i in range(14)]
    sentence = answer(solved(islands(names, model=model, currency="EUR")))
    assert len(sentence) <= 250
    assert "14 sites (including " in sentence


def test_an_exact_worst_day_is_rounded_as_everywhere_else():
    analysis = solved(replace(islands(["Ely"]), distance_cost=1000.1))
    assert "up to 3,000 more" in answer(analysis)
