"""What the user hands over: files, and choices about how to read them."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_FILE_BYTES

# How each kind of binary file begins.
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
XLS = b"\xd0\xcf\x11\xe0"
GEOPACKAGE = b"SQLite format 3\0"
SHAPEFILE = b"\x00\x00\x27\x0a"
SHAPEFILE_PARTS = (".dbf", ".shx", ".prj", ".cpg")


@dataclass(frozen=True)
class Upload:
    """A file's content. The name only labels it: the format is known by the content."""

    name: str
    data: bytes = field(repr=False)
    neighbours: tuple["Upload", ...] = ()  # the other parts of a shapefile

    def __post_init__(self) -> None:
        if len(self.data) > MAX_FILE_BYTES:
            raise InputError(
                f"{self.name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB a file. "
                "Leave out the rows and columns that are not needed."
            )

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> "Upload":
        file = Path(path)
        upload = cls._alone(file)
        if not upload.data.startswith(SHAPEFILE):
            return upload
        spellings = ([file.with_suffix(s), file.with_suffix(s.upper())] for s in SHAPEFILE_PARTS)
        parts = (next(filter(Path.is_file, paths), None) for paths in spellings)
        return replace(upload, neighbours=tuple(cls._alone(part) for part in parts if part))

    @classmethod
    def _alone(cls, file: Path) -> "Upload":
        try:
            if file.is_dir():
                raise InputError(f"{file} is a folder. Name a file inside it.")
            # A pipe has no size to check, so the read itself is bounded.
            with file.open("rb") as stream:
                return cls(file.name, stream.read(MAX_FILE_BYTES + 1))
        except FileNotFoundError:
            raise InputError(f"{file} does not exist. Check the name and the folder.") from None
        except OSError as error:
            raise InputError(f"{file} cannot be read: {error.strerror}.") from None


@dataclass(frozen=True)
class Inputs:
    """One `file` that holds everything, or separate tables."""

    file: Upload | None = None
    facilities: Upload | None = None
    clients: Upload | None = None
    distances: Upload | None = None
    roads: Upload | None = None


@dataclass(frozen=True)
class ReadOptions:
    """Choices that override the files. None leaves a choice to the file, or to a default.

    `columns` maps a role, such as "cost" or "clients.id", to a column's name. `clients_per` is
    how much of the "count" column makes one client. `sheets` maps a table, such as "clients", to
    the name of a sheet or a layer. `crs` maps a table to its coordinate system, and "" to that of
    the tables that declare none.
    """

    model: str | None = None
    k: int | Literal["all"] | None = None
    cost: float | None = None
    distance_cost: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    clients_per: float | None = None
    currency: str | None = None
    distance_unit: str | None = None
    keep_stock: bool | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    crs: Mapping[str, str] = field(default_factory=dict)
