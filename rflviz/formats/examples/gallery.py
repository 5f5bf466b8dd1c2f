"""The examples that ship with rflviz."""

from pathlib import Path

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.messages import quoted
from rflviz.formats.saved.instance_file import from_json

_TEACHING_ORDER = (
    "town-and-country",
    "three-classes",
    "one-ball",
    "two-towns",
    "crowd",
    "in-the-middle",
    "price-of-static",
    "five-corners",
    "river-town",
    "whole-assignments",
    "hard-limits",
    "third-level",
    "too-many-starved",
    "merge",
    "fractional-urfl",
)


def sample_folder() -> Path:
    """sample_data lies inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[2]
    installed = package / "sample_data"
    return installed if installed.is_dir() else package.parent / "sample_data"


def sample_names() -> list[str]:
    """The examples in teaching order, with any others after them."""
    found = {path.stem for path in sample_folder().glob("*.json")}
    taught = [name for name in _TEACHING_ORDER if name in found]
    return taught + sorted(found.difference(taught))


def load_sample(name: str) -> Instance:
    """Open one of `sample_names()`. No other name reaches the disk."""
    names = sample_names()
    if name not in names:
        raise InputError(f"There is no example {quoted(name)}. Use one of: {', '.join(names)}.")
    path = sample_folder() / f"{name}.json"
    return from_json(path.read_text(encoding="utf-8"), path.name)
