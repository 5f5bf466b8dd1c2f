"""Other people's data, which is not in the repository. docs/testing.md says where to get it."""

import os
from pathlib import Path

import pytest

_DEFAULT = Path(__file__).resolve().parents[1] / "public-data"

PUBLIC = Path(os.environ.get("RFLVIZ_PUBLIC_DATA") or _DEFAULT).resolve()
needs_public = pytest.mark.skipif(
    not PUBLIC.is_dir(), reason=f"There is no public data in {PUBLIC}. See docs/testing.md."
)
