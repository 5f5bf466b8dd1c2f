"""Time and peak memory of the commands, at the usual size and at ten times the clients.

python -m benchmarks.sizes
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from rflviz.api.files import save
from rflviz.formats.examples.generate import uniform

FACILITIES, K = 25, 15
CLIENTS = (100, 1000)
SEEDS = range(3)
# ru_maxrss counts bytes on macOS, and kibibytes on Linux.
BYTES_PER_COUNT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def measure(*arguments: str) -> Run:
    """Run rflviz in a new process, so that start-up and imports count."""
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        process = subprocess.Popen([sys.executable, "-m", "rflviz", *arguments], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"rflviz {' '.join(arguments)} failed.")
        output.seek(0)
        return Run(seconds, usage.ru_maxrss * BYTES_PER_COUNT / 1e6, output.read())


def gap(run: Run) -> float:
    """The gap left on the optimum, or after a quick solve on the static LP."""
    result = json.loads(run.output)
    bounds = result.get("optimum", result["static_lp"])
    return float(1 - bounds["lower"] / bounds["upper"])


def row(command: str, size: str, runs: list[Run], left: str) -> str:
    seconds, memory = [run.seconds for run in runs], max(run.megabytes for run in runs)
    times = f"{median(seconds):.2f} s | {max(seconds):.2f} s"
    return f"| `{command}` | {size} | {times} | {memory:.0f} MB | {left} |"


def main() -> None:
    print("| Command | Size | Median time | Longest | Peak memory | Largest gap |")
    print("|---|---|---|---|---|---|")
    print(row("--help", "", [measure("--help") for _ in range(9)], ""))
    with tempfile.TemporaryDirectory() as folder:
        for m in CLIENTS:
            files = [str(Path(folder, f"{m}-{seed}.json")) for seed in SEEDS]
            for seed, file in zip(SEEDS, files, strict=True):
                save(uniform(FACILITIES, m, K, seed), file)
            for command in ("solve --quick", "solve"):
                runs = [measure(*command.split(), file, "--json") for file in files]
                left = f"{max(map(gap, runs)):.2%}"
                print(row(command, f"{FACILITIES}×{m}", runs, left), flush=True)


if __name__ == "__main__":
    main()
