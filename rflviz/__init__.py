"""An explorer for robust facility location.

import rflviz

instance = rflviz.Instance.from_points([(0, 0), (9, 0)], [(0, 1), (9, 1)], costs=2, k=1)
print(rflviz.solve(instance))
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

__all__ = [
    "Attack",
    "Bounds",
    "Client",
    "Facility",
    "InputError",
    "Instance",
    "Plan",
    "Solution",
    "SolverError",
    "Split",
    "attack",
    "load",
    "save",
    "solve",
    "split",
]

if TYPE_CHECKING:
    from rflviz.api.files import load, save
    from rflviz.api.functions import attack, solve, split
    from rflviz.api.results import Attack, Plan, Solution, Split
    from rflviz.core.bounds import Bounds
    from rflviz.core.errors import InputError, SolverError
    from rflviz.core.instance import Client, Facility, Instance
else:
    # Names load on first use, so that `rflviz --help` waits for neither numpy nor a solver.
    _HOMES = {
        "api.files": ("load", "save"),
        "api.functions": ("attack", "solve", "split"),
        "api.results": ("Attack", "Plan", "Solution", "Split"),
        "core.bounds": ("Bounds",),
        "core.errors": ("InputError", "SolverError"),
        "core.instance": ("Client", "Facility", "Instance"),
    }

    def __getattr__(name):
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"rflviz.{home}"), name)
        raise AttributeError(f"module 'rflviz' has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
