import numpy as np
import pytest

from rflviz.core.problem import pose
from tests.formats.support import ids, load, noted, refusal

ROADS = "from,to,km\nMill,Church,4\nChurch,Abbey,3.5\n"
TRIPS = [[0, 4, 7.5], [4, 0, 3.5], [7.5, 3.5, 0]]


@pytest.mark.parametrize(
    "text",
    [
        ROADS,
        "Mill,Church,4\nChurch,Abbey,3.5\n",
        "Mill Church 4\nChurch Abbey 3.5\n",
        "von;nach;Entfernung\nMill;Church;4\nChurch;Abbey;3,5\n",
        "length,target,source\n4,Church,Mill\n3.5,Abbey,Church\n",
        "id,node 1,node 2,miles\n1,Mill,Church,4\n2,Church,Abbey,3.5\n",
        ",u,v,key,length,lanes\n0,Mill,Church,0,4,2\n1,Church,Abbey,0,3.5,1\n",
        "Roads of the town\n\nfrom,to,length\nMill,Church,4 km\nchurch ,Abbey,3.5 km\nTotal,,7.5\n",
        ROADS + "Abbey,Church.,9\n",
        ROADS + "Abbey,Mill,inf\n",
    ],
)
def test_alone_every_junction_is_a_site_and_a_client(text):
    instance = load(roads=text)
    assert ids(instance.facilities) == ids(instance.clients) == ["Mill", "Church", "Abbey"]
    assert instance.trips().tolist() == TRIPS
    assert np.isfinite(pose(instance).costs).all()


def test_a_first_line_of_counts_is_no_road_but_a_road_of_numbers_is():
    counted = load(roads="3 4 1\n1 2 30\n2 3 46\n3 1 90\n1 2 31\n")
    assert (counted.network.ids, counted.trips()[0, 2]) == (("1", "2", "3"), 76)
    assert len(load(roads="3 2 1\n1 2 30\n2 3 46\n").network.ends) == 3


def test_the_names_of_places_are_junctions():
    instance = load(
        roads=ROADS, facilities="name,cost\nmill,5\nIsland,2\n", clients="name\nAbbey\n"
    )
    assert instance.trips().tolist() == [[7.5], [np.inf]]
    assert [site.cost for site in instance.facilities] == [5, 2]
    assert instance.distance_unit == "km"
    assert noted(instance, 'no road leads to "Island"')


def test_another_column_may_name_the_junction_and_a_cost_is_never_taken_for_it():
    instance = load(
        roads="from,to,km\n1,2,4\n2,3,3\n", facilities="name,cost,node\nNorth,1,3\nSouth,2,2\n"
    )
    assert [(site.id, site.at) for site in instance.facilities] == [("North", "3"), ("South", "2")]
    assert ids(instance.clients) == ["1", "2", "3"]


def test_places_lend_their_coordinates_so_that_lengths_may_be_left_out():
    places = "name,lat,lon\nMill,50,8\nChurch,51,8\n"
    instance = load(places, roads="from,to\nMill,Church\n")
    assert instance.trips()[0, 1] == pytest.approx(111.195, abs=1e-3)
    assert (instance.geographic, instance.distance_unit) == (True, "km")


def test_a_count_puts_several_clients_at_one_junction():
    instance = load(
        roads=ROADS, clients="name,people\nMill,2\nAbbey,1\n", columns={"count": "people"}
    )
    assert [home.at for home in instance.clients] == ["Mill", "Mill", "Abbey"]


def test_the_columns_can_be_chosen():
    text = "from,to,km,minutes\nMill,Church,4,9\n"
    assert load(roads=text).trips()[0, 1] == 4
    assert load(roads=text, columns={"length": "minutes"}).trips()[0, 1] == 9


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"roads": ROADS + "Abbey,Park,-2\n"}, 'row 4: "km" is "-2"'),
        ({"roads": ROADS + "Abbey,Park,\n"}, 'row 4: "km" is empty. Give the road a length'),
        ({"roads": ROADS + "Abbey,,2\n"}, 'row 4: "to" is empty'),
        ({"roads": "from,to\nMill,Church\n"}, "no column of lengths"),
        ({"roads": "name\nMill\nChurch\n"}, "a column for each end"),
        ({"roads": "name,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n"}, "not look like a list of roads"),
        ({"roads": ROADS, "clients": "name\nParis\n"}, "No name in clients.csv is a junction"),
        ({"roads": ROADS, "distances": "0,1\n1,0\n"}, "Give one of the two"),
        (
            {"roads": "from,to,km\n" + "".join(f"a{n},a{n + 1},1\n" for n in range(1500))},
            "1,501 junctions, too many for each to be a site and a client",
        ),
    ],
)
def test_a_fault_is_named(given, message):
    assert message in refusal(**given)
