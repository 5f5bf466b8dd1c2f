import numpy as np
import pytest

from rflviz.core.bounds import Bounds
from rflviz.core.wording import at_least, at_most, count, number, percent, span, with_unit


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (240.0563, "240.1"),
        (932615.75, "932,616"),
        (0.00123449, "0.001234"),
        (-2, "−2"),
        (-0.0, "0"),
    ],
)
def test_numbers_have_four_digits_and_no_trailing_zeros(value, text):
    assert number(value) == text


def test_bounds_stay_true_when_rounded():
    for value in 10 ** np.random.default_rng(0).uniform(-4, 9, 500):
        low, high = (float(words(value).replace(",", "")) for words in (at_least, at_most))
        assert value * 0.999 <= low <= value <= high <= value * 1.001
        assert float(percent(value)[:-1].replace(",", "")) >= 100 * value


def test_noise_does_not_push_a_bound_outward():
    assert (at_most(4 + 1e-12), at_least(4 - 1e-12)) == ("4", "4")


def test_a_span_is_one_number_only_when_exact():
    assert span(Bounds(240.0743, 240.0743)) == "240.1"
    assert span(Bounds(239.8571, 240.0143)) == "239.8 to 240.1"


def test_units_and_plurals():
    assert (with_unit("2", "km"), with_unit("2", "")) == ("2\N{NO-BREAK SPACE}km", "2")
    assert [count(n, "city", "cities") for n in (1, 0.5)] == ["1 city", "0.5 cities"]
