"""The parts of an Instance that come from lists of places, however distance is measured."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.errors import ChooseColumns, InputError, SetOption
from rflviz.core.instance import Client, Facility
from rflviz.core.limits import MAX_CLIENTS, MAX_NUMBER
from rflviz.core.wording import count, listed, number
from rflviz.formats.cells.numerals import currency_in
from rflviz.formats.messages import all_quoted, quoted
from rflviz.formats.places.costs import chosen_model, cost_notes
from rflviz.formats.places.lists import Places
from rflviz.formats.places.notes import name_rows
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.quantities import read_amounts, refuse_rows
from rflviz.formats.tables.roles import Role, Topic
from rflviz.formats.tables.table import Table, told_apart

_LONGEST_JOINED_NAME = 40
_AS_UNITS = dict.fromkeys(("yes", "true", "open"), "1") | dict.fromkeys(
    ("no", "false", "closed"), "0"
)


def check_topics(tables: Mapping[Topic, Table]) -> None:
    sides = [side for side in (Topic.FACILITIES, Topic.CLIENTS) if side in tables]
    if Topic.PLACES in tables and sides:
        raise InputError(
            f"{tables[Topic.PLACES].source} lists both facilities and clients, so "
            f"{tables[sides[0]].source} is one table too many. Give one list, or two."
        )
    if not tables:
        raise InputError("There is nothing to read. Give a file of places or of distances.")
    if len(tables) == len(sides) == 1:
        other = Topic.CLIENTS if sides[0] is Topic.FACILITIES else Topic.FACILITIES
        raise InputError(
            f"{tables[sides[0]].source} lists the {sides[0]}, but there are no {other}. Add a "
            "table of them, or give this one alone as a list where each point is both."
        )


def instance_name(tables: Mapping[Topic, Table]) -> str:
    stems = list(dict.fromkeys(PurePath(table.file).stem for table in tables.values()))[:2]
    return listed(stems if len(listed(stems)) <= _LONGEST_JOINED_NAME else stems[:1])


def read_costs(sites: Places, options: ReadOptions, notes: list[str]) -> tuple[Floats | None, str]:
    column = sites.columns.get(Role.COST)
    if column is None or options.cost is not None:
        return None, ""
    notes += cost_notes(sites.table, column, chosen_model(options.model))
    costs = read_amounts(sites.table, column, notes)
    remedy = SetOption("Fill in the cost, or set one cost for every facility", "cost")
    refuse_rows(sites.table, column, np.isnan(costs.values), remedy)
    if costs.unit and not currency_in(costs.unit):
        row = np.array([cell.endswith(costs.unit) for cell in column.cells])
        refuse_rows(sites.table, column, row, "Write the cost out in full, as a number.")
    return costs.values, currency_in(costs.unit) or currency_in(column.heading.replace("_", " "))


def _units(sites: Places, role: Role, notes: list[str]) -> list[int | None]:
    column = sites.columns.get(role)
    if column is None:
        return [None] * len(sites.names)
    if role is Role.STOCK:  # as in a column that says which sites are open
        column = replace(column, cells=[_AS_UNITS.get(c.lower(), c) for c in column.cells])
    amounts = read_amounts(sites.table, column, notes).values
    refuse_rows(sites.table, column, amounts % 1 > 0, "It must be a whole number of units.")
    return [None if np.isnan(amount) else int(amount) for amount in amounts]


def read_copies(homes: Places, clients_per: float | None, notes: list[str]) -> Ints:
    """How many clients each place stands for."""
    column = homes.columns.get(Role.COUNT)
    if column is None:
        if clients_per is not None:
            raise InputError(
                "A scale needs a column to count by.", ChooseColumns("Choose one", (Role.COUNT,))
            )
        return np.ones(len(homes.names), dtype=np.intp)
    per = 1.0 if clients_per is None else clients_per
    if not 1 / MAX_NUMBER <= per <= MAX_NUMBER:
        raise InputError(f"The amount that makes one client is {per:g}. It must be above 0.")
    amounts = read_amounts(homes.table, column, notes).values
    if blank := np.flatnonzero(np.isnan(amounts)).tolist():
        rows, name = name_rows(homes.table, blank), quoted(column.name)
        notes.append(f"{homes.table.source}: {rows} left out of the clients, having no {name}.")
    copies = np.where(amounts > 0, np.maximum(1, np.floor(amounts / per + 0.5)), 0)
    label = f"{homes.table.source}: {quoted(column.name)}"
    if not copies.any():
        raise InputError(f"{label} is 0 or empty in every row, which leaves no clients.")
    if copies.sum() > MAX_CLIENTS:
        raise InputError(
            f"{label} makes {copies.sum():,.0f} clients, and the limit is {MAX_CLIENTS:,}. Let one "
            f"client stand for more, such as {fitting_scale(amounts):,.0f}."
        )
    notes.append(
        f"{label} gives one client for each {number(per)}, rounded, and at least one a place: "
        f"{count(copies.sum(), 'client')} in all."
    )
    if empty := [name for name, each in zip(homes.names, amounts, strict=True) if each == 0]:
        notes.append(f"{label} is 0 for {all_quoted(empty)}, so there is no client there.")
    return copies.astype(np.intp)


def fitting_scale(amounts: Floats) -> float:
    """A round amount for one client to stand for, which leaves at most about 1,000 of them."""
    return float(10 ** np.ceil(np.log10(max(1, np.nansum(amounts) / 1000))))


def _ids(places: Places, notes: list[str]) -> list[str]:
    ids = told_apart(places.names)
    if renamed := [new for old, new in zip(places.names, ids, strict=True) if new != old]:
        notes.append(f"{places.table.source}: repeated names are numbered: {all_quoted(renamed)}.")
    return ids


def _spots(places: Places) -> list[tuple[float | None, float | None]]:
    return [(None, None) if np.isnan(x) else (x, y) for x, y in places.positions.points.tolist()]


def as_facilities(sites: Places, costs: Floats | None, notes: list[str]) -> tuple[Facility, ...]:
    prices = [0.0] * len(sites.names) if costs is None else costs.tolist()
    limits, stocks = (_units(sites, role, notes) for role in (Role.MAX_SUPPLY, Role.STOCK))
    rows = zip(_ids(sites, notes), _spots(sites), prices, limits, stocks, strict=True)
    return tuple(
        Facility(name, *spot, cost, limit, stock) for name, spot, cost, limit, stock in rows
    )


def as_clients(homes: Places, copies: Ints, notes: list[str]) -> tuple[Client, ...]:
    rows = np.repeat(np.arange(len(copies)), copies)
    names, spots = _ids(homes, notes), _spots(homes)
    ids = told_apart([names[row] for row in rows])
    return tuple(Client(name, *spots[row]) for name, row in zip(ids, rows, strict=True))
