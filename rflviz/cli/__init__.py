"""The rflviz command."""

import gc
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from rflviz.cli.parser import as_flags, parse
from rflviz.cli.streams import complain, own_streams, silence_output
from rflviz.core.errors import InputError, SolverError, worded

_BAD_INPUT = 2
_FAILURE = 1


def main() -> int:
    """Run as the process's program: this takes over Ctrl-C and the standard streams."""
    # Python's own handler would wait for the solver to return, and then print a traceback.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    own_streams()
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants.
        silence_output()
        return 0
    except OSError as error:
        silence_output()
        complain(str(error))
        return _FAILURE
    return status


def run(argv: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    try:
        options = parse(argv)
        _commands()[options.command](options)
    except SystemExit as done:
        return int(done.code or 0)
    except InputError as error:
        complain(worded(error.message, as_flags))
        return _BAD_INPUT
    except (SolverError, MemoryError) as error:
        complain(str(error) or "There is not enough memory. Try fewer facilities or clients.")
        return _FAILURE
    return 0


@cache
def _commands() -> Mapping[str, Callable[[Namespace], None]]:
    """Imported late, so that help and mistyped options are answered before numpy has loaded."""
    # What an import makes is kept for good, so searching it for garbage only wastes time.
    gc.disable()
    try:
        from rflviz.cli.commands import COMMANDS
    finally:
        gc.freeze()
        gc.enable()
    return COMMANDS
