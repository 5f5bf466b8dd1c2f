"""Checks on an output file, made before the solving so that a slip costs no waiting."""

import os
from collections.abc import Sequence
from pathlib import Path

from rflviz.core.errors import InputError
from rflviz.core.wording import listed


def checked_output(name: str, suffixes: Sequence[str], inputs: Sequence[str]) -> Path:
    path = Path(name)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"The output {name!r} must end in {listed(suffixes, 'or')}.")
    try:
        _check_place(path, [Path(each) for each in inputs])
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    return path


def _check_place(path: Path, inputs: Sequence[Path]) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file.")
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist. Make it, or name another.")
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(f"{path} is an input, and would be overwritten. Name another output.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"{path} cannot be written: permission is denied. Name another place.")
