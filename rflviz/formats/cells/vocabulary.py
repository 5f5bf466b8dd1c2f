"""The words that people use for columns, sheets and roles, in several languages."""

import re
import unicodedata
from functools import lru_cache


def words(text: str) -> tuple[str, ...]:
    """'shopLat (°N)' gives ('shop', 'lat', 'n'): lower case, without accents or marks."""
    return _words(text[:100])


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    bare = "".join(char for char in letters if not unicodedata.combining(char))
    return tuple(re.findall(r"[^\W\d_]+|\d+", bare))


def _terms(text: str) -> frozenset[str]:
    return frozenset("".join(words(term)) for term in text.split())


def _with_plurals(text: str) -> frozenset[str]:
    terms = _terms(text)
    return terms | {re.sub("y$", "ie", term) + end for term in terms for end in ("s", "es", "n")}


def is_one_of(text: str, terms: frozenset[str]) -> bool:
    """Whether all of `text`, but for a unit in brackets, is one of the terms."""
    return "".join(words(re.sub(r"(?<=.)[(\[].*", "", text[:100]))) in terms


def mentions(text: str, terms: frozenset[str]) -> bool:
    return not terms.isdisjoint(words(text)) or is_one_of(text, terms)


LATITUDE = _terms(
    "lat lats latitude latitudes lattitude latitute latitud latitudine lati latd latdd ylat geolat "
    "intptlat reclat breite breitengrad breedtegraad breddegrad szerokość enlem lintang широта "
    "纬度 緯度 위도"
)
LONGITUDE = _terms(
    "lon lons long lng longitude longitudes longtitude longitute logitude longitud longitudine "
    "longi lond longd londd longdd xlong xlon geolon intptlong intptlon reclong länge laenge "
    "längengrad laengengrad lengtegraad lengdegrad długość boylam bujur долгота 经度 経度 經度 경도"
)
X = _terms("x xcoord xcoordinate xcor xpos coordx posx easting eastings east rechtswert utmx")
Y = _terms("y ycoord ycoordinate ycor ypos coordy posy northing northings north hochwert utmy")
POINT = _terms(
    "geometry geom wkt point geopoint shape coordinates coordinate coords coord location position "
    "gps geo geolocation centroid latlon latlng latlong lonlat lnglat longlat xy coordonnées "
    "koordinaten coordenadas"
)
LONGITUDE_FIRST = _terms("lonlat lnglat longlat xy")

NAME = _terms(
    "name names label title nom nombre nome naam navn namn nazwa bezeichnung название 名称"
)
CODE = _terms("id ids code identifier key ref no nr number geoid node zip zipcode postcode")
PLACE = _terms("place location city town village ville commune stadt ort ciudad cidade città tract")
FACILITY = _with_plurals(
    "facility fac site depot warehouse dc distributioncenter distributioncentre hub candidate "
    "supplier supply plant factory entrepôt lager standort standorte almacén depósito magazzino"
)
CLIENT = _with_plurals("client customer demand demandpoint consumer cust kunde cliente klant")
# A store is a warehouse's client, and a customer's facility.
OUTLET = _with_plurals("store shop branch outlet retailer station hospital school magasin filiale")
ORIGIN = _terms("from origin orig source src start input von origine origen i")
DESTINATION = _terms("to destination dest dst target end nach ziel destino j")
ROLE = _terms("role type kind category class group layer typ tipo art rolle")

UNIT_COST = _terms("cost costs unitcost costperunit supplycost")
COST = UNIT_COST | _terms(
    "price rent fixedcost openingcost setupcost facilitycost sitecost coût prix kosten fixkosten "
    "stückkosten variablecost holdingcost "
    "preis costo coste custo precio koszt kostnad стоимость 成本"
)
BY_UNIT = _terms(
    "unit units unitcost costperunit supplycost variable var marginal holding item piece unitaire "
    "unitario stückkosten stück"
)
BY_SITE = _terms(
    "fixed fix fixe fijo fisso fixo opening open setup startup build construction fixedcost "
    "openingcost setupcost facilitycost sitecost fixkosten ouverture"
)
MAX_SUPPLY = _terms("maxsupply maximumsupply supplylimit maxunits maxstock")
STOCK = _terms(
    "stock stocks currentstock stocktoday todaysstock stocknow existingstock instock unitsinstock "
    "stockonhand onhand unitsonhand stocklevel stockunits inventory currentinventory bestand "
    "lagerbestand stockactuel existencias inventario estoque voorraad 库存"
)
CAPACITY = _terms("capacity cap supply capacité kapazität capacidad")
DEMAND = _terms(
    "demand population pop weight count quantity qty volume households people inhabitants orders "
    "einwohner bedarf nachfrage demande habitants población demanda"
)
DISTANCE = _terms(
    "distance distances dist km kilometers kilometres miles meters metres length entfernung "
    "distanz distancia distanza afstand"
)
TRAVEL = COST | _terms("time duration minutes mins hours seconds traveltime value d")
MATRIX = DISTANCE | _terms("matrix od entfernungen")
TOTAL = _terms("total totals grandtotal sum average mean summe gesamt")
ADDRESS = _terms(
    "address addresses addr street streetaddress postcode postalcode postal zip zipcode adresse "
    "anschrift straße plz rue dirección calle indirizzo endereço adres адрес 地址 住所 주소"
)
REMARK = _with_plurals("note remark comment memo observation remarque bemerkung kommentar 备注")
RESULT = _terms(
    "objective obj objval optimum optimal opt gap runtime cpu time iterations iter iters nodes "
    "status bound ub lb solution sol best worst avg std stdev score solver method algorithm "
    "instance seed run trial accuracy error fitness"
)
FLOW = _terms(
    "flow flows assigned assignment allocation allocated share fraction shipped served trips "
    "units amount quantity qty volume count"
)
PAIR_END = CLIENT | OUTLET | DESTINATION
ROAD_END = ORIGIN | DESTINATION | _terms("u v node vertex junction tail head fnode tnode")

LABEL = NAME | CODE | PLACE | FACILITY | CLIENT | OUTLET | ORIGIN
