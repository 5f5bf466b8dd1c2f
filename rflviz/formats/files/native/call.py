"""Run calamine or GDAL in a process of its own.

Either can abort on a damaged file, or ask for hundreds of gigabytes for a small one, which would
take the app down for every visitor.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rflviz.core.errors import InputError
from rflviz.formats.files.archive import damaged
from rflviz.formats.tables.table import MAX_CELLS

MAX_SECONDS = 120

_PROGRAM = Path(__file__).with_name("program.py")
_SETTINGS = {"OPENBLAS_NUM_THREADS": "1", "RUST_BACKTRACE": "0"}


def read_apart(task: str, files: Mapping[str, bytes], source: str, /, **arguments: object) -> Any:
    """The result of a task in program.py, run in a folder that holds only `files`."""
    with tempfile.TemporaryDirectory(prefix="rflviz-") as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        request = {"task": task, "folder": folder, "most_cells": MAX_CELLS, **arguments}
        try:
            done = subprocess.run(
                [sys.executable, "-P", str(_PROGRAM)],
                input=json.dumps(request).encode(),
                capture_output=True,
                env=os.environ | _SETTINGS,
                timeout=MAX_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise InputError(
                f"{source} takes longer to read than the limit of {MAX_SECONDS} seconds. "
                "Save only the data that is needed, as CSV."
            ) from None
    if b"memory allocation" in done.stderr or b"MemoryError" in done.stderr:
        raise InputError(
            f"{source} is damaged, or spans more cells than the limit of {MAX_CELLS:,}. "
            "Save only the data that is needed, as CSV."
        )
    if b"ImportError" in done.stderr or b"ModuleNotFoundError" in done.stderr:
        cause = done.stderr.decode(errors="replace").strip().splitlines()[-1]
        raise InputError(f"{source} needs a reader that does not load ({cause}). Reinstall rflviz.")
    if b"PasswordError" in done.stderr:
        raise InputError(f"{source} is protected by a password. Save it without one.")
    if done.returncode:
        raise damaged(source)
    return json.loads(done.stdout)
