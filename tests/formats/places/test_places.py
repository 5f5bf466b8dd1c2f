"""Lists of places: headers, separators, coordinates, names, costs, roles and counts."""

import pytest

from rflviz.core.distances import Metric
from tests.formats.support import ids, load, noted, refusal, spots

TWO = [("Aa", -1.5, 48.25), ("Bb", 2.75, 47.5)]
SITES = "name,lat,lon,cost\nS,48,2,5\n"


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\nAa,48.25,-1.5\nBb,47.5,2.75",
        "name,lat,lon\rAa,48.25,-1.5\rBb,47.5,2.75\r",
        "name,lat,lon\r\r\nAa,48.25,-1.5\r\r\nBb,47.5,2.75\r\r\n\x1a",
        ' "name" , lat , lon \n "Aa" , 48.25 , -1.5\nBb, 47.5, 2.75',
        "name|lat|lon\nAa|48.25|-1.5\nBb|47.5|2.75",
        "| name | lat | lon |\n|---|---|---|\n| Aa | 48.25 | -1.5 |\n| Bb | 47.5 | 2.75 |",
        "name lat lon\nAa 48.25 -1.5\nBb 47.5 2.75",
        "```csv\nname,lat,lon\nA\x00a,48.25,-1.5\nBb,47.5,2.75\n```\n",
        "name lat lon\nAa 48,25 -1,5\nBb 47,5 2,75",
        "# name lat lon\nAa 48.25 -1.5\nBb 47.5 2.75",
        "Site name    lat      lon\nAa           48.25    -1.5\nBb           47.5     2.75",
        "sep=;\nname;lat;lon\nAa;48,25;−1,5\nBb;47,5;+2,75",
        'name,lat,lon\nAa,"48,25","-1,5"\nBb,"47,5","2,75"',
        '"name,lat,lon"\n"Aa,48.25,-1.5"\n"Bb,47.5,2.75"',
        'name,lat,lon\n="Aa",48.25,-1.5\n="Bb",47.5,2.75',
        "name,lat,lon,\nAa,48.25,-1.5,\nBb,47.5,2.75,,,",
        "name,lat,lon\nAa,48.25,-1.5,\nBb,47.5,2.75,",
        "name,lat,lon,remark\nAa,48.25,-1.5\nBb,47.5,2.75,new",
        '"name","lat","lon"\n"1","Aa",48.25,-1.5\n"2","Bb",47.5,2.75',
        "Report\nYear,2026\nBy,Sales,North\n\nname,lat,lon\nAa,48.25,-1.5\nBb,47.5,2.75",
        "# columns: lat, lon\nname,lat,lon\nAa,48.25,-1.5\n# closed,1,2\nBb,47.5,2.75",
        ",,Position,\n,name,lat,lon\n,Aa,48.25,-1.5\n,Bb,47.5,2.75",
        "name,lat,lon\n,deg,deg\nAa,48.25,-1.5\nname,lat,lon\nBb,47.5,2.75\nSource: survey",
        "name,lat,lon\nAa,48.25,-1.5\nBb,47.5,2.75\nTotal,95.75,1.25",
        "name,lat,lon\nAa,48.25,-1.5\nX,N/A,#N/A\nY,47,\nBb,47.5,2.75",
        "name,Lat,Long_,2019,2020\nAa,48.25,-1.5,1,2\nBb,47.5,2.75,3,4",
        "stop_id,stop_name,stop_lat,stop_lon\n9,Aa,48.25,-1.5\n4,Bb,47.5,2.75",
        "long_name,decimalLatitude,decimalLongitude\nAa,48.25,-1.5\nBb,47.5,2.75",
        "GEOID,NAME,INTPTLAT,INTPTLONG\n01,Aa,+48.25,-001.5\n02,Bb,+47.5,+002.75",
        "STORENAME,STORELAT,STORELON\nAa,48.25,-1.5\nBb,47.5,2.75",
        "Ort;Breitengrad;Längengrad\nAa;48,25;-1,5\nBb;47,5;2,75",
        "名称,纬度,经度\nAa,48.25,-1.5\nBb,47.5,2.75",
        "name,Latitude (°N),Longitude (°E)\nAa,48.25°,-1.5°\nBb,47.5°,2.75°",
        "name,lat,lon\nAa,48.25 N,1.5 W\nBb,N47.5,E2.75",
        "name;lat;lon\nAa;48°15′00″N;1°30′W\nBb;47 30 0;2:45:00",
        "name,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\nAa,48,15,0,N,1,30,0,W\nBb,47,30,0,N,2,45,0,E",
        "name,lat,lat_dir,lon,lon_dir\nAa,48.25,N,1.5,W\nBb,47.5,N,2.75,E",
        "name,x,y,lat,lon\nAa,600000,10,48.25,-1.5\nBb,700000,20,47.5,2.75",
        "name,lat,lon,lat_copy\nAa,48.25,-1.5,1\nBb,47.5,2.75,2",
        "state,name,lat,lon\nZ,Aa,48.25,-1.5\nZ,Bb,47.5,2.75",
        "name,city,lat,lon\nAa,Z,48.25,-1.5\nBb,Y,47.5,2.75",
        "city,lat,lon,id\nAa,48.25,-1.5,1392\nBb,47.5,2.75,1360",
        "name,lat,lon,price\nAa,48.25,-1.5,149\nBb,47.5,2.75,",
        "name,facility_type,lat,lon\nAa,depot,48.25,-1.5\nBb,school,47.5,2.75",
        "name;geo_point;geo_shape\nAa;48.25, -1.5;MULTIPOINT (0 0)\nBb;47.5, 2.75;MULTIPOINT (1 1)",
        '{"name":"Aa","lat":48.25,"lon":-1.5}\n{"name":"Bb","lat":47.5,"lon":2.75}\n',
        "whatever,lat,lon\nAa,48.25,-1.5\nBb,47.5,2.75",
        'name,location\nAa,"48.25,-1.5"\nBb,"47.5,2.75"',
        "name;GPS\nAa;48,25 -1,5\nBb;47,5 2,75",
        'name,lon_lat\nAa,"[-1.5, 48.25]"\nBb,"[2.75, 47.5]"',
        "name,where\nAa,48.25°N 1.5°W\nBb,47.5°N 2.75°E",
        'name,geometry\nAa,"c(-1.5, 48.25)"\nBb,"c(2.75, 47.5)"',
        'name,Location 1\nAa,"1 Main St\nTown\n(48.25, -1.5)"\nBb,"2 Main St\n(47.5, 2.75)"',
        "name,the_geom\nZ,POINT EMPTY\nAa,SRID=4326;POINT(-1.5 48.25)\nBb,Point Z (2.75 47.5 10)",
        'name,wkt\nAa,"POLYGON ((-2 48,-1 48,-1 48.5,-2 48.5,-2 48))"\nBb,MULTIPOINT ((2.75 47.5))',
        'name;geo\nAa;{"type":"Point","coordinates":[-1.5,48.25]}\nBb;POINT (2.75 47.5)',
        '[{"name":"Aa","at":{"lat":48.25,"lng":-1.5}},{"name":"Bb","at":{"lat":47.5,"lng":2.75}}]',
    ],
)
def test_ordinary_tables_read_like_a_clean_one(text):
    instance = load(facilities=SITES, clients=text)
    assert spots(instance.clients) == TWO
    assert spots(load(text).clients) == TWO
    assert instance.metric is Metric.GREAT_CIRCLE


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("", ["is empty"]),
        ("name,lat,lon\n", ["no rows"]),
        ("name,lat,lon\nA,,\n", ["no row has a position"]),
        ("name,colour\nA,red\n", ["latitude or longitude", '"colour"', "--column"]),
        ("name,lat\nA,48.5\n", ["no column of longitude"]),
        ("name,lat,lon\nA,48,2\nB,4x8,2\n", ["row 3", '"4x8"']),
        ("name,lat,lon\nA,48,-2\nB,48,200\n", ["row 3", '"200"']),
        ("name,lat,lon\nA,-122.4,37.7\n", ["row 2", "swapped"]),
        ("name,lat,lon\nA,2 E,48 N\n", ["row 2", "swapped"]),
        ("name,lat,lon\nA,5400000,600000\n", ["projected", "x and y"]),
        ("name,lat,lon\nA,48,2\nB, Inc,47,3\n", ["row 3", "double quotes"]),
        ("name,lat,lon\nA,48,25,2,5\n", ["row 2", "double quotes"]),
        ('name,lat,lon\nA,48,2\n"B,47,3\nC,46,4\n', ["row 3", "never closes"]),
        ("start_lat,start_lon,end_lat,end_lon\n1,2,3,4\n", ['"start_lat", "end_lat"', "journeys"]),
        ("site,lat,lon\nA,48,2\n\nclient,lat,lon\nB,47,3\n", ["row 4", "second table"]),
        ("name,x,y,cost\nA,1,2,5\nB,3,4,\n", ["row 3", "empty", "--cost"]),
        ("name,x,y,cost\nA,1,2,5\nB,3,4,cheap\n", ["row 3", '"cheap"']),
        ("name,x,y,cost\nA,1,2,-5\n", ["row 2", "0 or more"]),
        ("name,x,y,cost\nA,1,2,inf\n", ["row 2", '"inf"']),
        ("name,x,y,cost\nA,1,2,5k\n", ["row 2", '"5k"']),
        ("name,x,y,cost\nA,1,2,$5m\n", ["row 2", '"$5m"']),
        ("name,x,y,cost\nA,1,2,5 €\nB,3,4,$5\n", ["mixes"]),
        ("name\tx\ty\tcost\nA\t1\t2\t1,200\n", ["row 2", "thousands or decimals"]),
        ("name,x,y,cost 2025,cost 2026\nA,1,2,3,4\n", ["could each be the cost"]),
        ("name,x,y,max_supply\nA,1,2,2.5\n", ["row 2", "whole number"]),
        ("type,x,y\nfacility,1,2\nclient,3,4\nclinet,5,6\n", ["row 4", '"clinet"']),
        (b"\xd0\xcf\x11\xe0" + bytes(50), ["cut short", "Save it again"]),
        ("<!DOCTYPE html><html>", ["web page"]),
        (bytes(range(256)), ["not text"]),
    ],
)
def test_bad_tables_get_one_message_with_the_place_and_the_remedy(text, phrases):
    message = refusal(text)
    assert all(phrase in message for phrase in ["file.csv", *phrases]), message


@pytest.mark.parametrize(
    ("cells", "costs", "currency"),
    [
        (["1200", "12.5"], [1200, 12.5], ""),
        (["$1,200.50", "$12"], [1200.5, 12], "$"),
        (["$1,200", "$12"], [1200, 12], "$"),
        (["1.200,50 €", "12 €"], [1200.5, 12], "€"),
        (["1\u202f200,5", "12,-"], [1200.5, 12], ""),
        (["CHF 1'200.50", "CHF 12"], [1200.5, 12], "CHF"),
        (["1.200", "12,5"], [1200, 12.5], ""),
        (["1,200", "12.5"], [1200, 12.5], ""),
        (["1,200", "1,000,000"], [1200, 1e6], ""),
        (["₹1,20,000", "₹12"], [120000, 12], "₹"),
        (["1,2E+03", "0,125"], [1200, 0.125], ""),
    ],
)
def test_costs_in_any_spelling(cells, costs, currency):
    instance = load(f"name\tx\ty\tUnit cost\nA\t0\t0\t{cells[0]}\nB\t1\t1\t{cells[1]}")
    assert [site.cost for site in instance.facilities] == costs
    assert instance.currency == currency


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("name;lat;lon;cost\nA;48,25;2,5;1.200", 1200),
        ("name;lat;lon;cost\nA;48.25;2.5;1,200", 1200),
        ('name,x,y,cost\nA,1,2,"1,200"', 1200),
        ("name;x;y;cost\nA;1;2;1,200", 1.2),
    ],
)
def test_a_doubtful_mark_follows_the_rest_of_the_table_with_a_note(text, cost):
    instance = load(text)
    assert instance.facilities[0].cost == cost
    assert noted(instance, f"is read as {cost}")


def test_the_currency_can_come_from_the_heading():
    assert load("name,x,y,Cost (EUR)\nA,0,0,1").currency == "EUR"
    assert load("name,x,y,cost_usd\nA,0,0,1").currency == "USD"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *[(code, ["Orléans", "Nîmes"]) for code in ("cp1252", "mac_roman", "cp850", "utf-32")],
        *[(code, ["Orléans", "東京"]) for code in ("utf-16", "utf-16-le", "utf-16-be")],
        ("cp1252", ["São João", "Düsseldorf", "Málaga", "Århus", "L’Haÿ", "Größe"]),
        ("cp1250", ["Łódź", "Wrocław", "Gdańsk"]),
        ("cp1250", ["Plzeň", "České Budějovice"]),
        ("cp1254", ["İzmir", "Eskişehir", "Muğla", "Aydın"]),
        ("cp1251", ["Москва", "Нижний Новгород", "Екатеринбург", "Казань"]),
        ("cp932", ["東京都", "さいたま市", "大阪府", "名古屋市"]),
        ("gb18030", ["北京市", "上海市", "广州市", "深圳市"]),
    ],
)
def test_encodings(encoding, names):
    text = "name,x,y\r\n" + "".join(f"{name},{i},0\r\n" for i, name in enumerate(names))
    assert ids(load(text.encode(encoding)).clients) == names


def test_a_stray_byte_in_utf8():
    text = "name,x,y\nÉpinal Orléans Nîmes Besançon,0,0\n".encode() + b"Caf\xe9,1,1"
    assert ids(load(text).clients) == ["Épinal Orléans Nîmes Besançon", "Café"]


def test_names_stay_text():
    names = ["007", "1e5", "NA", "None", "1.10", "TRUE", "Total", "a (2)", "a", "a"]
    instance = load("id,x,y\n" + "".join(f"{name},{i},1\n" for i, name in enumerate(names)))
    assert ids(instance.clients) == [*names[:-1], "a (3)"]


def test_places_without_names_are_numbered():
    assert ids(load("x,y\n5,6\n7,8").clients) == ["P1", "P2"]
    assert ids(load("name,x,y\nA,5,6\n,7,8").clients) == ["A", "row 3"]


@pytest.mark.parametrize("text", ["5,6\n7,8", "1 5 6\n2 7 8", "A;5;6\nB;7;8", "5 6\n7 8\n"])
def test_a_table_without_a_header(text):
    assert [spot[1:] for spot in spots(load(text).clients)] == [(5, 6), (7, 8)]


def test_degrees_are_found_in_a_wide_table_without_a_header():
    instance = load("1,Goroka,-6.08169,145.39199,5282,10\n2,Madang,-5.20708,145.78901,20,10")
    assert spots(instance.clients)[0] == ("Goroka", 145.39199, -6.08169)
    assert instance.metric is Metric.GREAT_CIRCLE


def test_x_and_y_are_degrees_only_when_they_look_it_or_are_chosen():
    precise = "name,X,Y\nA,-122.41942,37.77493\nB,-122.27111,37.80437"
    assert load(precise).metric is Metric.GREAT_CIRCLE
    assert noted(load(precise), "look like longitude and latitude")
    assert load(precise, columns={"x": "X", "y": "Y"}).metric is Metric.EUCLIDEAN
    made_up = "name,x,y\nA,0.41942,37.77493\nB,52.27111,3.80437"
    assert load(made_up).metric is Metric.EUCLIDEAN
    assert load(made_up, columns={"longitude": "x", "lat": "y"}).metric is Metric.GREAT_CIRCLE
    assert "same coordinates" in refusal(facilities=SITES, clients="x,y\n5000,7000")


def test_the_order_in_a_pair_can_be_settled_by_range_or_by_choice():
    assert spots(load('name,at\nA,"-122.5, 37.5"').clients) == [("A", -122.5, 37.5)]
    text = 'name,at\nA,"2.5, 48.5"'
    assert noted(load(text), "latitude, then longitude")
    assert spots(load(text, columns={"lon_lat": "at"}).clients) == [("A", 2.5, 48.5)]


def test_suspicious_positions_are_noted():
    assert noted(load(facilities=SITES, clients="name,lat,lon\nA,2,48"), "swapped")
    assert noted(load("name,lat,lon\nA,48,2\nB,0,0"), "row 3", "unknown position")


@pytest.mark.parametrize(
    ("heading", "site", "home"),
    [
        ("role", "Facility", "Client"),
        ("anything", "warehouse", "customer"),
        ("Type", "F", "C"),
        ("node_type", "DC", "store"),
        ("kind", "store", "customer"),
        ("type", "candidate site", "demand point"),
        ("category", "depot", "school"),
        ("is_depot", "TRUE", "FALSE"),
        ("is_facility", "1", "0"),
    ],
)
def test_a_role_column(heading, site, home):
    instance = load(f"name,{heading},x,y,cost\nA,{site},0,0,5\nB,{home},1,1,\nC,{home},2,2,-")
    assert (ids(instance.facilities), ids(instance.clients)) == (["A"], ["B", "C"])


def test_a_type_column_that_is_no_role_is_left_alone():
    assert len(load("name,type,x,y\nA,city,0,0\nB,town,1,1").facilities) == 2
    for first, second in (("plant", "warehouse"), ("consumer", "business")):
        assert len(load(f"name,type,x,y\nA,{first},0,0\nB,{second},1,1").facilities) == 2
    two = load(facilities="name,type,x,y\nA,warehouse,0,0\nB,store,1,1", clients="x,y\n1,2")
    assert ids(two.facilities) == ["A", "B"]


def test_a_count_is_used_only_when_chosen():
    text = "name,x,y,people\nA,0,0,26000\nB,1,1,400\nC,2,2,0"
    assert ids(load(text).clients) == ["A", "B", "C"]
    instance = load(text, columns={"count": "people"}, clients_per=10_000)
    assert spots(instance.clients) == [("A", 0, 0), ("A (2)", 0, 0), ("A (3)", 0, 0), ("B", 1, 1)]
    assert ids(instance.facilities) == ["A", "B", "C"]
    assert noted(instance, "is 0 for", '"C"')
    assert "limit is 10,000" in refusal(text, columns={"count": "people"})
    assert "above 0" in refusal(text, columns={"count": "people"}, clients_per=0)
    assert "count" in refusal(text, clients_per=10)


def test_a_capacity_limits_supply_only_when_chosen():
    text = "name,x,y,capacity\nA,0,0,3\nB,1,1,"
    assert load(text).facilities[0].max_supply is None
    assert noted(load(text), '"capacity" is not used')
    limited = load(text, columns={"max_supply": "capacity"})
    assert [site.max_supply for site in limited.facilities] == [3, None]


def test_columns_can_be_chosen_for_all_tables_or_for_one():
    tables = {"facilities": "name,code,u,v\nS,s1,0,1", "clients": "name,code,u,v\nA,a1,2,3"}
    instance = load(**tables, columns={"x": "U", "y": "4", "clients.id": "code"})
    assert spots(instance.facilities + instance.clients) == [("S", 0, 1), ("a1", 2, 3)]
    assert '"name", "code"' in refusal(**tables, columns={"x": "east"})
    assert "latitude, longitude" in refusal(**tables, columns={"height": "u"})
    assert "table of facilities" in refusal(**tables, columns={"clients.cost": "u"})
    assert "not there" in refusal(**tables, columns={"distances.facility": "u"})


def test_a_cost_option_stands_in_for_a_broken_column():
    instance = load("name,x,y,cost\nA,1,2,ask\nB,3,4,", cost=7)
    assert [site.cost for site in instance.facilities] == [7, 7]


def test_one_side_alone_is_refused():
    assert "no clients" in refusal(facilities=SITES)
    assert "nothing to read" in refusal()
