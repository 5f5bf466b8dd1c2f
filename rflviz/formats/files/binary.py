"""Workbooks, maps and archives, each to its reader."""

from rflviz.core.errors import InputError
from rflviz.formats.files.archive import damage_refused, open_archive
from rflviz.formats.files.layers import (
    read_geopackage,
    read_shapefiles,
    read_zipped_map,
)
from rflviz.formats.files.workbooks.other import is_ods, read_ods, read_xls
from rflviz.formats.files.workbooks.xlsx import is_xlsx, read_xlsx
from rflviz.formats.request import GEOPACKAGE, XLS, ZIP, Upload
from rflviz.formats.tables.table import Table


def read_binary(upload: Upload, encoding: str | None, alone: bool) -> list[Table]:
    data, name = upload.data, upload.name
    if data.startswith(ZIP):
        with damage_refused(name):
            return _archive(data, name, encoding, alone)
    if data.startswith(XLS):
        return read_xls(data, name)
    if data.startswith(GEOPACKAGE):
        return read_geopackage(data, name)
    if name.lower().endswith(".shx"):
        raise InputError(f"{name} is a shapefile's index. Give the .shp with the files beside it.")
    return read_shapefiles([upload], name, encoding)


def _archive(data: bytes, name: str, encoding: str | None, alone: bool) -> list[Table]:
    with open_archive(data, name) as archive:
        if is_xlsx(archive):
            return read_xlsx(data, archive, name, alone)
        if is_ods(archive):
            return read_ods(data, archive, name)
        if layers := read_zipped_map(archive, name, encoding):
            return layers
    raise InputError(
        f"{name} is an archive, but holds no workbook, shapefile or map that can be read. "
        "Unpack it, or save the data as .xlsx, CSV or GeoJSON."
    )
