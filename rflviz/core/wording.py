"""Numbers as people read them. A bound is rounded outward, so that it stays true."""

import math
from collections.abc import Sequence

from rflviz.core.bounds import Bounds


def _decimals(value: float) -> int:
    """Enough for four significant digits, and never fewer than none."""
    return max(0, 3 - math.floor(math.log10(abs(value)))) if abs(value) > 1e-12 else 0


def _digits(value: float, decimals: int) -> str:
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")


def number(value: float) -> str:
    return _digits(value, _decimals(value))


def at_most(value: float) -> str:
    decimals = _decimals(value)
    return _digits(math.ceil(value * 10**decimals - 1e-6) / 10**decimals, decimals)


def at_least(value: float) -> str:
    decimals = _decimals(value)
    return _digits(math.floor(value * 10**decimals + 1e-6) / 10**decimals, decimals)


def span(bounds: Bounds) -> str:
    """'240.1' when exact, and '239.8 to 240.1' otherwise."""
    if bounds.exact:
        return number(bounds.upper)
    return f"{at_least(bounds.lower)} to {at_most(bounds.upper)}"


def percent(share: float) -> str:
    """A share such as a gap, rounded up to two significant digits."""
    value = 100 * share
    decimals = max(0, _decimals(value) - 2)
    return _digits(math.ceil(value * 10**decimals - 1e-6) / 10**decimals, decimals) + "%"


def with_unit(amount: str, unit: str) -> str:
    """'12 km' or '240 USD', and the bare amount when the unit has no name."""
    return f"{amount}\N{NO-BREAK SPACE}{unit}" if unit else amount


def count(amount: float, one: str, many: str = "") -> str:
    """'1 client', '2 clients', '0.5 units'."""
    text = number(amount)
    return f"{text} {one if text == '1' else many or one + 's'}"


def listed(names: Sequence[str], joint: str = "and", most: int = 10) -> str:
    """'a', 'a and b', 'a, b and c', and past `most` names 'a, b and 7 more'."""
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return f" {joint} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
