"""Finds which tests reach which mutants. No other test could catch them, so no other is tried."""

import tempfile
import time
from collections import defaultdict
from multiprocessing.pool import ThreadPool

from .suite import Suite


def survey(tests: Suite, pool: ThreadPool) -> dict[int, list[str]]:
    """For each mutant's number, the tests that reach it, the quickest first."""

    def trace(test: str) -> tuple[float, str, set[int]]:
        with tempfile.NamedTemporaryFile("r") as log:
            start = time.monotonic()
            tests.expect_to_pass(test, f"PROVE_REACHED={log.name}")
            return time.monotonic() - start, test, set(map(int, log))

    reaching = defaultdict(list)
    for _, test, numbers in sorted(pool.imap_unordered(trace, tests.names)):
        for number in numbers:
            reaching[number].append(test)
    return reaching
