"""A table of measured figures beside their targets."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    what: str
    measured: str
    target: str = ""
    met: bool = True


def show(title: str, rows: list[Row]) -> bool:
    """Print the table, and return whether every target is met."""
    print(f"\n{title}\n\n| What | Measured | Target |\n|---|---|---|")
    for row in rows:
        verdict = row.target and f"{row.target}: {'met' if row.met else 'MISSED'}"
        print(f"| {row.what} | {row.measured} | {verdict} |", flush=True)
    return all(row.met for row in rows)
