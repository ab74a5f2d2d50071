"""A manager's `/entries` under load, against PostgreSQL alone."""

import os
import statistics
from collections.abc import Iterator

from .crowd import Crowd
from .figures import Figure
from .firms import firm

ROUNDS = 3
SECONDS = 4


def measure() -> Iterator[Figure]:
    server = firm()
    crowd = Crowd(server)
    crowd.ask(64, SECONDS)
    server.take_peak_megabytes()
    rounds = [
        (crowd.bare_reads_a_second(8, SECONDS), crowd.ask(8, SECONDS), crowd.ask(8, SECONDS, "gzip"), crowd.ask(64, SECONDS))
        for _ in range(ROUNDS)
    ]
    bare = statistics.median(each[0] for each in rounds)
    for name, index, least in (("pages against pgbench", 1, 20), ("the same, gzipped", 2, None)):
        rate = statistics.median((each[1], each[2])[index - 1].rate for each in rounds)
        yield Figure(name, 100 * rate / bare, "%", least, f"{rate:.0f} against {bare:.0f} a second", is_floor=True)
    used_before = server.processor_seconds()
    pages = crowd.ask(8, SECONDS).right
    seconds, cores = (server.processor_seconds() - used_before) / pages, len(os.sched_getaffinity(0))
    note = f"the server uses {seconds * 1000:.2f} ms a page, and pgbench with PostgreSQL {cores / bare * 1000:.2f} ms a read"
    yield Figure("the same, if PostgreSQL took no time", 100 * cores / seconds / bare, "%", None, note)
    many = sorted((each[3] for each in rounds), key=lambda outcome: outcome.p99 / outcome.p50)[ROUNDS // 2]
    note = f"{many.p99 * 1000:.0f} ms against {many.p50 * 1000:.0f} ms"
    yield Figure("p99 against p50, 64 connections", many.p99 / many.p50, "x", 4, note)
    yield Figure("errors and wrong answers", sum(run.failed + run.busy for each in rounds for run in each[1:]), "", 0)
    yield Figure("memory under that load", server.take_peak_megabytes(), "MB", 100)
