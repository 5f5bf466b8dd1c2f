"""An instance and the page's settings as one URL-safe token.

A token is "1." and then, compressed and in base64, one line of JSON followed by the distance
matrix, if any, as little-endian doubles, with infinity for no route. Text would be ten times slower
for a large matrix.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.limits import MAX_FILE_BYTES
from rflviz.formats.json_text import parse_json
from rflviz.formats.messages import located
from rflviz.formats.saved.instance_file import from_document, to_document

# Common proxies and mail programs cut longer addresses. Longer tokens still decode.
MAX_LINK_CHARS = 8_000

_VERSION = 1
# A link without this key was made when a map that named no radius factor was shown at the paper's.
_FITS = "fits"
_UNFITTED_FACTOR = 5.0
_DOUBLE = np.dtype("<f8")
_DAMAGED = "It is cut short or damaged. Copy all of it, or ask for the file."


def encode(instance: Instance, settings: Mapping[str, Any]) -> str:
    """The token for `instance` and `settings`, which may hold any JSON values."""
    content = {"instance": to_document(instance), "settings": dict(settings), _FITS: True}
    payload = json.dumps(content, separators=(",", ":")).encode() + b"\n"
    if instance.distances is not None:
        payload += instance.distances.astype(_DOUBLE).tobytes()
    # Tight packing matters only to tokens that might fit a link; the rest need speed.
    packed = zlib.compress(payload, 9 if len(payload) < 10 * MAX_LINK_CHARS else 1)
    return f"{_VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def decode(token: str) -> tuple[Instance, dict[str, Any]]:
    """The instance and the settings in a token."""
    with located("The link"):
        line, _, doubles = _unpack(token).partition(b"\n")
        match parse_json(line.decode(errors="replace")):
            case {"instance": dict(document), "settings": dict(settings), **rest}:
                instance = from_document(document, _matrix(document, doubles))
                if _FITS not in rest and instance.radius_factor is None:
                    instance = replace(instance, radius_factor=_UNFITTED_FACTOR)
                return instance, settings
        raise InputError(_DAMAGED)


def _unpack(token: str) -> bytes:
    version, _, body = token.strip().partition(".")
    if version != str(_VERSION):
        newer = body and version.isdecimal() and len(version) < 4 and int(version) > _VERSION
        raise InputError("It is from a newer rflviz. Update rflviz." if newer else _DAMAGED)
    inflater = zlib.decompressobj()
    try:
        payload = inflater.decompress(base64.urlsafe_b64decode(body + "=="), MAX_FILE_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(payload) > MAX_FILE_BYTES:
        raise InputError(f"It unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB.")
    if not inflater.eof:
        raise InputError(_DAMAGED)
    return payload


def _matrix(document: dict[str, Any], doubles: bytes) -> Floats | None:
    match document:
        case {"metric": "matrix", "facilities": list(sites), "clients": list(homes)}:
            if len(doubles) != _DOUBLE.itemsize * len(sites) * len(homes):
                raise InputError(_DAMAGED)
            return np.frombuffer(doubles, _DOUBLE).reshape(len(sites), len(homes))
    return None
