"""The program that call.py runs: a request on its input, and JSON on its output.

It imports nothing of rflviz, so that it starts at once. Where a sheet or a layer is past a limit,
it gives only the size, and the caller words the refusal.
"""

import gc
import importlib
import json
import sys
from contextlib import suppress
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

_MAX_MEMORY = 2_000_000_000
_GDAL_SETTINGS = {
    "LIBKML_EXTERNAL_STYLE": "NO",
    "LIBKML_RESOLVE_STYLE": "NO",
    "OGR_SQLITE_STATIC_VIRTUAL_OGR": "NO",
    "SHAPE_RESTORE_SHX": "YES",
}

Record = dict[str, Any]


def cell_text(value: object) -> str:
    """A cell's value as a spreadsheet would show it, with all its digits."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None or value != value else str(value)


def sheets(folder: str, most_cells: int, name: str, only: str | None = None) -> list[Record]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, found = CalamineWorkbook.from_path(str(Path(folder, name))), []
    for entry in book.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet or only not in (None, entry.name):
            continue
        record: Record = {"title": entry.name, "cells": 0, "rows": []}
        record["hidden"] = entry.visible != SheetVisibleEnum.Visible
        found.append(record)
        if not record["hidden"] and (sheet := book.get_sheet_by_name(entry.name)).end:
            record["cells"] = (sheet.end[0] + 1) * (sheet.end[1] + 1)
            if sum(each["cells"] for each in found) <= most_cells:
                texts = _Texts()
                rows = sheet.to_python(skip_empty_area=False)
                record["rows"] = [list(map(texts.__getitem__, row)) for row in rows]
    return found


class _Texts(dict[object, str]):
    def __missing__(self, value: object) -> str:
        text = cell_text(value)
        # True equals 1, and must not share its text.
        if len(self) < 100_000 and value not in (0, 1):
            self[value] = text
        return text


def layers(
    folder: str, most_cells: int, driver: str, files: list[Record], most_rows: int
) -> list[Record]:
    """Each file has a `name`, and may have an `encoding` and the `layers` that can be read."""
    pyogrio = _gdal_with_only(driver)
    found, cells = [], 0
    for file in files:
        path = str(Path(folder, file["name"]))
        for title, _ in pyogrio.list_layers(path):
            if title not in file.get("layers", [title]):
                continue
            meta, _, shapes, fields = pyogrio.raw.read(
                path,
                layer=title,
                encoding=file.get("encoding"),
                force_2d=True,
                max_features=most_rows + 1,
                datetime_as_string=True,
            )
            rows = max(map(len, [*fields, () if shapes is None else shapes]))
            record = {"title": title, "rows": rows, "crs": meta["crs"]}
            found.append(record)
            record["cells"] = cells = cells + rows * len(fields)  # in all the layers so far
            if rows <= most_rows and cells <= most_cells:
                record["shapes"] = None if shapes is None else [s and s.hex() for s in shapes]
                record["fields"] = {
                    name: list(map(cell_text, values.tolist()))
                    for name, values in zip(meta["fields"], fields, strict=True)
                }
    return found


def _gdal_with_only(driver: str) -> Any:
    """GDAL offers a file to every driver, and some would open whatever the file points to."""
    # pyogrio imports these if it can, which takes most of a second.
    sys.modules.update(dict.fromkeys(("pandas", "geopandas", "pyarrow", "pyproj", "shapely")))  # type: ignore[arg-type]
    import pyogrio

    others = ",".join(name for name in pyogrio.list_drivers() if name != driver)
    pyogrio.set_gdal_config_options({"GDAL_SKIP": others + ",", **_GDAL_SETTINGS})
    importlib.reload(pyogrio.core)  # registers the drivers anew, less those that are skipped
    if (left := list(pyogrio.list_drivers())) != [driver]:
        raise ImportError(f"GDAL should be left with {driver} alone, but has {left[:3]}")
    return pyogrio


def main() -> None:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is already set
            resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY, _MAX_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    gc.disable()  # it would walk a million rows again and again, and the process is short-lived
    request = json.load(sys.stdin)
    task: Any = {"sheets": sheets, "layers": layers}[request.pop("task")]
    sys.stdout.write(json.dumps(task(**request), separators=(",", ":")))


if __name__ == "__main__":
    main()
