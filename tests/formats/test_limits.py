"""Each limit is tried in a process whose memory is capped."""

import os
import subprocess
import sys

import pytest

from tests.formats.oversized import PAST, WITHIN
from tests.formats.support import HERE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap works on Linux only")


def outcome(name):
    result = subprocess.run(
        [sys.executable, "-m", "tests.formats.oversized", name],
        cwd=HERE.parents[1],
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit_the_refusal_names_it(name):
    message = outcome(name)
    assert "limit" in message
    assert PAST[name][1] in message


@pytest.mark.parametrize("name", WITHIN)
def test_within_the_limits_a_file_opens(name):
    assert str(WITHIN[name][1]) in outcome(name)
