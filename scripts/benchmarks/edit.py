"""The time from editing one page's source to a Rust test's result."""

import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from .figures import BenchError, Figure
from .processes import run

PAGE = Path("src/timesheets/entries/pages/list.rs")
# Text inside a view, so that changing it changes the compiled page, as a comment would not.
TEXT = b"Try other dates or fewer filters."
CARGO_TEST = ["cargo", "test", "--locked", "--test", "app", "--"]
EDITS = 3


def an_entries_test() -> str:
    listed = run([*CARGO_TEST, "--list", "entries"], timeout=3600).splitlines()
    tests = [line.removesuffix(": test") for line in listed if line.endswith(": test")]
    if not tests:
        raise BenchError("tests/app has no test of entries")
    return tests[0]


def seconds_to_pass(test: str) -> float:
    start = time.perf_counter()
    if " 1 passed" not in run([*CARGO_TEST, "--exact", test], timeout=900):
        raise BenchError(f"the test {test} did not run")
    return time.perf_counter() - start


def measure() -> Iterator[Figure]:
    # Listing the tests builds them, which is the warm-up.
    test = an_entries_test()
    original = PAGE.read_bytes()
    if TEXT not in original:
        raise BenchError(f"{PAGE} no longer says {TEXT.decode()!r}; change TEXT in {__file__}")
    seconds = []
    try:
        for edit in range(EDITS):
            PAGE.write_bytes(original.replace(TEXT, b"%s Edit %d." % (TEXT, edit)))
            seconds.append(seconds_to_pass(test))
    finally:
        PAGE.write_bytes(original)
    yield Figure("from an edit to a test's result", statistics.median(seconds), "s", 90, test)
