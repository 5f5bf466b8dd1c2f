"""Zip archives, measured before they are unpacked."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from rflviz.core.errors import InputError

_MAX_PARTS = 10_000


@contextmanager
def damage_refused(source: str) -> Iterator[None]:
    """zipfile, XML and openpyxl raise almost anything on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise damaged(source) from error


def damaged(source: str) -> InputError:
    return InputError(f"{source} is cut short or damaged. Save it again, or save the data as CSV.")


def open_archive(data: bytes, source: str) -> zipfile.ZipFile:
    """The archive. No part of it yields more than the size that it declares."""
    check_unpacked(source, data.count(b"PK\x01\x02"), _MAX_PARTS, "parts")
    archive = zipfile.ZipFile(io.BytesIO(data))
    for part in archive.infolist():
        # Other methods unpack without bound.
        if part.flag_bits & 1 or part.compress_type not in (0, zipfile.ZIP_DEFLATED):
            raise InputError(f"{source} has a password, or is packed in a rare way. Unpack it.")
    return archive


def check_size_unpacked(source: str, parts: list[zipfile.ZipInfo], limit: int) -> None:
    check_unpacked(source, sum(part.file_size for part in parts) / 1e6, limit // 10**6, "MB")


def check_unpacked(source: str, amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(
            f"{source} unpacks to more than the limit of {limit:,} {what}. "
            "Save only the data that is needed, as CSV."
        )
