"""Flash a million states, check every answer, and print the table of docs/flash.md. Fails if the goal is missed."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator

from benchmarks.tables import print_table
from tests.reference.fluids import FLUIDS
from tests.reference.survey import survey

COLUMNS = ("states", "1 phases", "2 phases", "3 phases", "4 phases", "audited", "wrong", "unconverged")
HEADER = ("fluid", "states", "one phase", "two", "three", "warned of a fourth", "audited", "wrong", "unconverged")
MOST_UNCONVERGED = 1e-5


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=60_000, help="for each fluid")
    parser.add_argument("--audits", type=int, default=150, help="for each fluid")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    total: Counter[str] = Counter()
    faults = []

    def rows() -> Iterator[tuple[object, ...]]:
        for name, fluid in FLUIDS.items():
            states = options.states // (4 if len(fluid.z) > 30 else 1)
            outcome = survey(fluid, states, options.audits, options.seed)
            counts = outcome.counts + Counter(what.split()[0] for what, *_ in outcome.faults)
            total.update(counts)
            faults.extend((name, *fault) for fault in outcome.faults)
            yield name, *(counts[column] for column in COLUMNS)
        yield "all", *(total[column] for column in COLUMNS)

    print_table("Each state is flashed by TP, and sent back through PH and PS.", HEADER, rows())
    for name, what, z, T, P in faults[:50]:
        print(f"{name}: {what} at z={z}, T={T!r}, P={P!r}")
    return int(total["wrong"] > 0 or total["unconverged"] >= MOST_UNCONVERGED * total["states"])


if __name__ == "__main__":
    sys.exit(main())
