"""The largest inputs that rflviz accepts. Readers check these before they allocate."""

from rflviz.core.errors import InputError

MAX_FACILITIES = 2_000
MAX_CLIENTS = 10_000
MAX_PAIRS = 2_000_000
MAX_ROADS = 200_000
MAX_JUNCTIONS = 200_000
MAX_FILE_BYTES = 50_000_000
MAX_NUMBER = 1e15


def check_size(facilities: int, clients: int) -> None:
    """Refuse an instance of this size if it is past a limit."""
    for count, limit, what in (
        (facilities, MAX_FACILITIES, "facilities"),
        (clients, MAX_CLIENTS, "clients"),
        (facilities * clients, MAX_PAIRS, "pairs of a facility and a client"),
    ):
        if count > limit:
            raise InputError(
                f"There are {count:,} {what}, and the limit is {limit:,}. "
                "Merge nearby places or leave some out."
            )


def check_roads(junctions: int, roads: int) -> None:
    """Refuse a network of this size if it is past a limit."""
    for count, limit, what in (
        (roads, MAX_ROADS, "roads"),
        (junctions, MAX_JUNCTIONS, "junctions"),
    ):
        if count > limit:
            raise InputError(
                f"There are {count:,} {what}, and the limit is {limit:,}. "
                "Leave out the minor roads, or those far from every place."
            )
