"""Instances from and to the disk."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from rflviz.api.text import as_keyword
from rflviz.core.errors import InputError, worded
from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import sample_folder, sample_names
from rflviz.formats.reading import read
from rflviz.formats.request import Inputs, ReadOptions, Upload
from rflviz.formats.saved.instance_file import to_json

File = str | os.PathLike[str]


def load(
    file: File | None = None,
    *,
    facilities: File | None = None,
    clients: File | None = None,
    distances: File | None = None,
    roads: File | None = None,
    model: str | None = None,
    k: int | Literal["all"] | None = None,
    cost: float | None = None,
    distance_cost: float | None = None,
    columns: Mapping[str, str] | None = None,
    clients_per: float | None = None,
    currency: str | None = None,
    distance_unit: str | None = None,
    keep_stock: bool | None = None,
    sheets: Mapping[str, str] | None = None,
    encoding: str | None = None,
    crs: str | int | Mapping[str, str] | None = None,
) -> Instance:
    """Read an instance file, tables, or an example by its name, such as "three-classes".

    The keywords are the command line's options. `Instance.notes` says what was assumed.
    """
    if isinstance(file, str) and file in sample_names() and not Path(file).is_file():
        file = sample_folder() / f"{file}.json"
    paths = (file, facilities, clients, distances, roads)
    inputs = Inputs(*(None if path is None else Upload.from_path(path) for path in paths))
    options = ReadOptions(
        model=model,
        k=k,
        cost=cost,
        distance_cost=distance_cost,
        columns=columns or {},
        clients_per=clients_per,
        currency=currency,
        distance_unit=distance_unit,
        keep_stock=keep_stock,
        sheets=sheets or {},
        encoding=encoding,
        crs={"": str(crs)} if isinstance(crs, str | int) else crs or {},
    )
    try:
        return read(inputs, options)
    except InputError as error:
        error.args = (worded(error.message, as_keyword),)
        raise


def save(instance: Instance, file: File) -> None:
    """Write the instance file, which `load`, the commands and the app all open."""
    write(file, to_json(instance).encode())


def write(file: File, data: bytes) -> None:
    try:
        Path(file).write_bytes(data)
    except OSError as error:
        raise InputError(
            f"{file} cannot be written: {error.strerror}. "
            "Check the folder, and that no other program has the file open."
        ) from None
