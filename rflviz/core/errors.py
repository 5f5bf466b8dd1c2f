"""The errors that rflviz raises on purpose."""


class InputError(ValueError):
    """Bad input. The message names the cause, the place and, where there is one, the remedy."""


class SolverError(RuntimeError):
    """The solver failed on a problem that should have a solution."""
