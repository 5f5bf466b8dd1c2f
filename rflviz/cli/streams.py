"""Standard output and standard error, kept clean whatever the solver or the console does."""

import os
import sys

from rflviz.api.text import printable

_STDOUT = 1


def own_streams() -> None:
    """Move Python's standard output to a descriptor of its own, and discard the old one's text.

    HiGHS can print from C++, past sys.stdout, and C may hold that text back until the process
    ends. So the old descriptor is never given back.
    """
    if sys.stdout is None:
        sys.stdout = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
        return
    # A console that lacks a character then shows its code, and does not end the command.
    sys.stdout = os.fdopen(
        os.dup(_STDOUT), "w", encoding=sys.stdout.encoding, errors="backslashreplace"
    )
    _discard(_STDOUT)


def silence_output() -> None:
    """Drop what could not be written, or Python would try again at exit and print the failure."""
    _discard(sys.stdout.fileno())


def complain(message: str) -> None:
    print(f"rflviz: {printable(message)}", file=sys.stderr)


def _discard(descriptor: int) -> None:
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, descriptor)
    os.close(nowhere)
