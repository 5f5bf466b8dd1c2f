"""What a table of distances holds, whether it is a matrix or has one row a pair."""

from dataclasses import dataclass, replace

from rflviz.core.arrays import Floats
from rflviz.formats.tables.roles import Role
from rflviz.formats.tables.table import Table

EXTRA_ROLES = (Role.COST, Role.STOCK, Role.COUNT)


@dataclass(frozen=True, eq=False)
class Axis:
    """One side of a distance table. `rows` has one row a label, where the table has such rows."""

    labels: list[str]
    labelled: bool = True
    rows: Table | None = None


@dataclass(frozen=True, eq=False)
class Distances:
    table: Table
    facilities: Axis
    clients: Axis
    values: Floats  # one row a facility, with NaN for a gap and inf for no route
    unit: str
    extras: dict[Role, str]  # columns of costs, stock or counts, by name

    def transposed(self) -> "Distances":
        return replace(self, facilities=self.clients, clients=self.facilities, values=self.values.T)
