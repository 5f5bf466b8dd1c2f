"""Today's stock, from a column."""

import pytest

from tests.formats.support import load, noted, refusal

HOMES = "name,x,y\na,0,1\nb,2,3"


def stocks(heading, first="3", second="", **given):
    sites = f"name;x;y;{heading}\nS;0;0;{first}\nT;1;1;{second}"
    return [site.stock for site in load(facilities=sites, clients=HOMES, **given).facilities]


@pytest.mark.parametrize("heading", ["stock", "Current stock", "On hand (units)", "INVENTORY"])
def test_a_heading_that_plainly_says_stock(heading):
    assert stocks(heading) == [3, None]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("stock value", "3"), ("max stock", "3"), ("stock", "2.5"), ("stock", "$3"), ("stock", "IBM")],
)
def test_other_columns_are_no_stock(heading, cell):
    assert stocks(heading, cell) == [None, None]


def test_a_chosen_column_holds_units_or_says_which_sites_are_open():
    assert stocks("Tents", "1 200", "0", columns={"stock": "Tents"}) == [1200, 0]
    assert stocks("Open", "Yes", "no", columns={"stock": "Open"}) == [1, 0]
    message = refusal("name,x,y,Tents\nS,0,0,2.5", columns={"stock": "Tents"})
    assert 'row 2: "Tents" is "2.5". It must be a whole number' in message


def test_stock_in_a_matrix_is_no_client():
    instance = load(distances="site,cost,stock,a,b\nS,1,2,3,4\nT,5,6,7,8")
    assert [(site.cost, site.stock) for site in instance.facilities] == [(1, 2), (5, 6)]
    assert instance.distances.tolist() == [[3, 4], [7, 8]]


def test_keeping_stock_needs_some():
    kept = load("name,x,y,stock\nS,0,0,2", keep_stock=True)
    assert kept.keep_stock
    assert not noted(kept, "not used")
    assert "--column stock=NAME" in refusal(HOMES, keep_stock=True)
