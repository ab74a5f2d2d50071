"""A manager's `/entries` in Chromium on a slow processor, against a static copy of the same answers."""

import json
import statistics
from collections.abc import Iterator
from http.cookies import SimpleCookie

from .client import Client
from .figures import Figure
from .firms import firm
from .processes import run
from .server import HOST


def measure() -> Iterator[Figure]:
    server = firm()
    session = SimpleCookie(Client(server, "person1").cookie)["vantage_session"].value
    settings = [f"BENCH_URL=http://{HOST}:{server.port}", f"BENCH_SESSION={session}"]
    playwright = ["end2end/node_modules/.bin/playwright", "test", "--config", "end2end/bench"]
    printed = run(["env", *settings, *playwright], timeout=900)
    sides = json.loads(printed.partition("measured ")[2].splitlines()[0])
    for name, key in (("largest paint", "paints"), ("a filter's click to its rows", "clicks")):
        live, copy = (statistics.median(side[key]) for side in sides)
        yield Figure(name, live / copy, "x", None, f"{live:.0f} ms against {copy:.0f} ms")
