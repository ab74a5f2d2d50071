"""The server's resident memory at rest, without PostgreSQL."""

import time
from collections.abc import Iterator

from .client import Client
from .figures import Figure
from .processes import run
from .server import demo_server

PAGES = {
    "/": "Hours by week",
    "/entries": "Billable",
    "/import": "Batches",
    "/team": "Studio",
    "/transfer": "Past transfers",
}


def measure() -> Iterator[Figure]:
    with demo_server() as server:
        client = Client(server, "owner")
        for _ in range(5):
            for path, text in PAGES.items():
                client.get(path, text)
        time.sleep(2)
        kibibytes = int(run(["ps", "-o", "rss=", "-p", str(server.pid)], timeout=10))
        yield Figure("idle memory", kibibytes * 1024 / 1e6, "MB", 50)
