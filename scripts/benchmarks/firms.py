"""Demos grown to a thousand people. Growing takes minutes, so the topics of one run share them."""

from contextlib import ExitStack
from datetime import date
from functools import cache

from .server import Server, demo_server

PEOPLE = 1000
ENTRIES = 1_000_000
# Every twentieth person manages a team.
MANAGERS = [f"person{number}" for number in range(1, PEOPLE - 20, 20)]

# Closing it stops their servers.
RUNNING = ExitStack()


@cache
def firm(entries: int = ENTRIES) -> Server:
    print(f"  Growing a demo to {PEOPLE:,} people and {entries:,} entries.", flush=True)
    server = RUNNING.enter_context(demo_server())
    server.grow(PEOPLE, entries)
    # Lists open on the latest month. One that has only just begun would flatter them.
    if date.today().day < 15:
        server.psql("owner", "delete from entries where date >= date_trunc('month', current_date)", "vacuum analyze")
    return server
