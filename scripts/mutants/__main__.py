"""Exits with 1 if a mutant survives that `harmless.tsv` does not explain."""

import re
import signal
import sys
from collections import Counter
from multiprocessing.pool import ThreadPool
from pathlib import Path

from benchmarks.figures import BenchError

from . import guards, policies
from .suite import WORKERS, Mutant, suite
from .survey import survey


def main(kind: str, only: str = "") -> int:
    lines = (Path(__file__).parent / "harmless.tsv").read_text().splitlines()
    harmless = dict(line.split("\t") for line in lines)
    tree, woven = guards.weave() if kind == "guards" else (Path.cwd(), {})
    tally: Counter[str] = Counter()
    with suite(tree) as tests, ThreadPool(WORKERS) as pool:

        def judge(mutant: Mutant) -> str:
            reason = harmless.get(mutant.name)
            catcher = None if reason else tests.first_failure(mutant)
            verdict = "harmless" if reason else "caught" if catcher else "SURVIVED"
            print(f"{verdict}\t{mutant.name}\t{reason or catcher or ''}", flush=True)
            return verdict

        mutants = guards.mutants(woven, survey(tests, pool)) if woven else policies.mutants(tests)
        tally.update(pool.imap(judge, [mutant for mutant in mutants if re.search(only, mutant.name)]))
    print(f"{tally.total()} mutants: " + ", ".join(f"{count} {verdict}" for verdict, count in tally.items()))
    return 1 if tally["SURVIVED"] else 0


signal.signal(signal.SIGTERM, signal.default_int_handler)
try:
    sys.exit(main(*sys.argv[1:]))
except BenchError as error:
    sys.exit(f"scripts/prove: {error}")
except KeyboardInterrupt:
    sys.exit(130)
