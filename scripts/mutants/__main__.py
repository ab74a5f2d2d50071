"""Exits with 1 if a mutant survives that `harmless.tsv` does not explain."""

import re
import signal
import sys
from collections import Counter
from pathlib import Path

from benchmarks.figures import BenchError

from . import guards, policies
from .suite import suite


def main(kind: str, only: str = "") -> int:
    lines = (Path(__file__).parent / "harmless.tsv").read_text().splitlines()
    harmless = dict(line.split("\t") for line in lines)
    tree, woven = guards.weave() if kind == "guards" else (Path.cwd(), None)
    tally: Counter[str] = Counter()
    with suite(tree) as tests:
        for mutant in woven or policies.mutants(tests):
            if not re.search(only, mutant.name):
                continue
            reason = harmless.get(mutant.name)
            killer = None if reason else tests.first_failure(mutant)
            verdict = "harmless" if reason else "caught" if killer else "SURVIVED"
            print(f"{verdict}\t{mutant.name}\t{reason or killer or ''}", flush=True)
            tally[verdict] += 1
    print(f"{tally.total()} mutants: " + ", ".join(f"{count} {verdict}" for verdict, count in tally.items()))
    return 1 if tally["SURVIVED"] else 0


signal.signal(signal.SIGTERM, signal.default_int_handler)
try:
    sys.exit(main(*sys.argv[1:]))
except BenchError as error:
    sys.exit(f"scripts/prove: {error}")
except KeyboardInterrupt:
    sys.exit(130)
