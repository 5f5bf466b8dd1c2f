"""Hold every bound against brute force, on matrices with vast distances and missing routes.

Run `python -m benchmarks.far_distances [COUNT [FIRST_SEED]]`. It fails if any instance does.
"""

import sys
import traceback
from collections import Counter

from tests.far import verify


def main(count: int = 5_000, first: int = 0) -> int:
    tally: Counter[str] = Counter()
    for seed in range(first, first + count):
        try:
            tally += verify(seed)
        except (AssertionError, RuntimeError, ValueError) as error:
            tally["failed"] += 1
            place = traceback.extract_tb(error.__traceback__)[-1]
            print(f"seed {seed}: {error!r} in {place.name}: {place.line}", flush=True)
    print(f"{count:,} instances, of which {tally['failed']:,} failed")
    for name, times in tally.most_common():
        print(f"{times:7,}  {name}")
    return int(tally["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
