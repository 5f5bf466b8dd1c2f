"""Which Node.js runs the player's tests. `python -m tests.node` prints its path."""

import shutil
import subprocess
import sys
from pathlib import Path

import playwright

_OLDEST = (20, 11)  # the first with the mock timers that the tests use


def node() -> str:
    """The one on the path if it is new enough, or else the one that Playwright itself runs on."""
    if (found := shutil.which("node")) and _version(found) >= _OLDEST:
        return found
    driver = Path(playwright.__file__).with_name("driver")
    return shutil.which("node", path=driver) or sys.exit("The player's tests need Node.js 20.11.")


def _version(program: str) -> tuple[int, ...]:
    printed = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    return tuple(int(number) for number in printed.stdout.lstrip("v").split(".")[:2])


if __name__ == "__main__":
    print(node())
