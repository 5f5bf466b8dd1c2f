"""Changes to a road map. They name spots on the map, which outlive other changes to the roads."""

from dataclasses import replace
from itertools import count

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.network import Network
from rflviz.story.geography.junctions import is_made_up, junction_points
from rflviz.story.geography.layout import lay_out
from rflviz.story.geography.viewport import project

Spot = tuple[float, float]

_AT_THE_END = 0.15  # a point within this share of a road's length from a junction goes there
_ON_A_ROAD = 0.01  # times the typical road


def with_stop(instance: Instance, spot: Spot) -> tuple[Instance, str]:
    """The map with a junction on the road nearest to the spot, and that junction."""
    network, drawn, point = _opened(instance, spot)
    if not len(network.ids):
        raise InputError("Points stand on roads here. Add a road first.")
    network, junction = _stop(network, drawn, point)
    return replace(instance, network=network, geographic=network.geographic), network.ids[junction]


def with_road(instance: Instance, start: Spot, stop: Spot) -> Instance:
    """The map with one more road. An end joins the road that it lies on, or else stands free."""
    ends = []
    for spot in (start, stop):
        network, drawn, point = _opened(instance, spot)
        if len(drawn) and _nearest(network, drawn, point)[2] <= _slack(network, drawn):
            network, junction = _stop(network, drawn, point)
        else:
            network, junction = _with_junction(network, np.array(spot)), len(drawn)
        instance = replace(instance, network=network, geographic=network.geographic)
        ends.append(junction)
    if ends[0] == ends[1]:
        raise InputError("A road needs two different ends. Click its start, and then its end.")
    lengths = np.append(network.lengths, _pace(network) * network.straight(np.array([ends])))
    network = replace(network, ends=np.vstack([network.ends, ends]), lengths=lengths)
    return replace(instance, network=network)


def without_road(instance: Instance, start: Spot, stop: Spot) -> Instance:
    """The map without the roads between two junctions. If there is none, nothing changes."""
    network, drawn, first = _opened(instance, start)
    second = _opened(instance, stop)[2]
    a, b = drawn[network.ends.T]
    misses = np.minimum(abs(a - first) + abs(b - second), abs(a - second) + abs(b - first))
    if not len(misses) or misses.min() > _slack(network, drawn):
        return instance
    kept = (np.sort(network.ends) != np.sort(network.ends[misses.argmin()])).any(axis=1)
    network = replace(network, ends=network.ends[kept], lengths=network.lengths[kept])
    return replace(instance, network=network, geographic=network.geographic)


def tidied(instance: Instance, junction: str | None) -> Instance:
    """The map without a junction that a point has left, if it only cuts a straight road in two."""
    network = instance.network
    taken = {site.at for site in instance.facilities} | {home.at for home in instance.clients}
    if network is None or not junction or not junction.startswith("+"):
        return instance
    gone = network.index[junction]
    touching = (network.ends == gone).any(axis=1)
    others = network.ends[touching][network.ends[touching] != gone]
    if len(others) != 2 or touching.sum() != 2 or junction in taken:
        return instance
    legs = np.abs((network.points[others] - network.points[gone]) @ (1, 1j)).sum()
    if not legs <= np.abs(np.diff(network.points[others] @ (1, 1j))) * (1 + 1e-9):
        return instance
    ends = np.vstack([network.ends[~touching], others])
    whole = replace(
        network,
        ids=network.ids[:gone] + network.ids[gone + 1 :],
        points=np.delete(network.points, gone, axis=0),
        ends=ends - (ends > gone),
        lengths=np.append(network.lengths[~touching], network.lengths[touching].sum()),
    )
    return replace(instance, network=whole)


def _opened(instance: Instance, spot: Spot) -> tuple[Network, np.ndarray, complex]:
    """The network, its junctions as drawn, and the spot as drawn, both as complex numbers.

    Junctions that were laid out keep their positions from now on, or every edit would move them.
    """
    network, layout = instance.network, lay_out(instance)
    if network is None or layout.junctions is None:
        raise InputError("This map has no roads. Open one that has, such as the town on a river.")
    if not np.isfinite(spot).all():
        raise InputError("That spot is not on the map.")
    if np.isnan(network.points).any():
        on_earth = network.geographic and not is_made_up(network)
        network = replace(network, points=junction_points(network), geographic=on_earth)
    drawn = project(layout.kind, np.vstack([layout.junctions, spot])) @ (1, 1j)
    return network, drawn[:-1], complex(drawn[-1])


def _slack(network: Network, drawn: np.ndarray) -> float:
    spans = np.abs(np.diff(drawn[network.ends]))
    return _ON_A_ROAD * float(np.median(spans)) if len(spans) else 0.0


def _nearest(network: Network, drawn: np.ndarray, point: complex) -> tuple[int, float, float]:
    """The nearest road, how far along it, and how far off. Junctions count as further roads."""
    a, b = np.concatenate([drawn[network.ends.T], [drawn, drawn]], axis=1)
    along = (((point - a) * (b - a).conj()).real / np.maximum(abs(b - a) ** 2, 1e-300)).clip(0, 1)
    gaps = abs(a + along * (b - a) - point)
    # Roads may cross at a junction that is not theirs. A click on it means the junction.
    gaps[len(network.ends) :] -= _slack(network, drawn)
    road = int(gaps.argmin())
    return road, float(along[road]), float(gaps[road])


def _stop(network: Network, drawn: np.ndarray, point: complex) -> tuple[Network, int]:
    road, along, _ = _nearest(network, drawn, point)
    if road >= len(network.ends):
        return network, road - len(network.ends)
    if not _AT_THE_END < along < 1 - _AT_THE_END:
        return network, int(network.ends[road, round(along)])
    along, new = round(along, 2), len(network.ids)
    # Roads with the same ends are drawn as one, so the shortest takes the place of them all.
    twins = (np.sort(network.ends) == np.sort(network.ends[road])).all(axis=1)
    length = network.lengths[twins][network.measured[twins].argmin()]
    start, stop = network.ends[road]
    step = network.points[stop] - network.points[start]
    if network.geographic:
        step[0] = (step[0] + 180) % 360 - 180
        length = network.measured[twins].min()
    network = _with_junction(network, network.points[start] + along * step)
    ends = np.vstack([network.ends[~twins], (start, new), (new, stop)])
    lengths = np.append(network.lengths[~twins], (along * length, (1 - along) * length))
    return replace(network, ends=ends, lengths=lengths), new


def _with_junction(network: Network, point: Floats) -> Network:
    """A junction that an edit makes is named +1, +2, …."""
    name = next(name for number in count(1) if (name := f"+{number}") not in network.index)
    return replace(network, ids=(*network.ids, name), points=np.vstack([network.points, point]))


def _pace(network: Network) -> float:
    """How much longer than its straight line the typical road is, or NaN if it is straight."""
    straight = network.straight(network.ends)
    paces = network.measured[straight > 0] / straight[straight > 0]
    pace = float(np.median(paces)) if len(paces) else 1.0
    return np.nan if pace == 1 else pace
