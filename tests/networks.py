"""Seeded road maps, and their shortest paths found without scipy."""

from dataclasses import replace

import numpy as np

from rflviz.core.instance import Client, Facility, Instance
from rflviz.formats.saved.instance_file import from_document


def road_map(roads, facilities, clients, **keys):
    """Roads are (from, to) or (from, to, length). Places are given as their junctions."""
    return from_document(
        {
            "format": "rflviz",
            "version": 1,
            "k": 1,
            "metric": "roads",
            "roads": [dict(zip(("from", "to", "length"), road, strict=False)) for road in roads],
            "facilities": [
                {"id": f"F{i}", "at": at, "cost": 1} for i, at in enumerate(facilities, 1)
            ],
            "clients": [{"id": f"c{j}", "at": at} for j, at in enumerate(clients, 1)],
            **keys,
        }
    )


def seeded(seed, size=10, n=3, m=6, k=2):
    """Long thin roads with shortcuts, twins, loops and zeros. Every third map is in two parts."""
    rng = np.random.default_rng(seed)
    cut = size // 2 if seed % 3 == 0 else 0
    pairs = [(a, a - 1) for a in range(1, size) if a != cut]
    pairs += [(a, b) for a, b in rng.integers(size, size=(4, 2)).tolist() if (a < cut) == (b < cut)]
    roads = [(a, b, int(rng.choice([0, 1, 1, 2, 3, 20]))) for a, b in [*pairs, pairs[0]]]
    sites = [0, size - 1, *rng.integers(size, size=n - 2).tolist()]
    instance = road_map(roads, sites, rng.integers(size, size=m).tolist(), k=k)
    priced = [replace(site, cost=int(rng.integers(1, 6))) for site in instance.facilities]
    model = "urfl" if seed % 4 == 1 else "scrfl"
    return replace(instance, facilities=priced, model=model, distance_cost=1 + seed % 2)


def shortest(instance):
    """Between every two junctions, by Floyd and Warshall."""
    network = instance.network
    table = np.where(np.eye(len(network.ids)), 0.0, np.inf)
    for (a, b), length in zip(network.ends, network.lengths, strict=True):
        if np.isnan(length):
            length = np.hypot(*(network.points[a] - network.points[b]))
        table[a, b] = table[b, a] = min(table[a, b], length)
    for via in range(len(table)):
        table = np.minimum(table, table[:, [via]] + table[[via]])
    return table


def between(instance, rows, columns):
    at = ([instance.network.ids.index(place.at) for place in side] for side in (rows, columns))
    return shortest(instance)[np.ix_(*at)]


def as_matrix(instance):
    return Instance(
        [Facility(site.id, None, None, site.cost) for site in instance.facilities],
        [Client(home.id, None, None) for home in instance.clients],
        instance.k,
        model=instance.model,
        metric="matrix",
        distances=between(instance, instance.facilities, instance.clients),
        distance_cost=instance.distance_cost,
    )
