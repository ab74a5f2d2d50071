"""A demo server on loopback, with a data directory that goes when it does."""

import os
import re
import select
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from .figures import BenchError
from .processes import run, started

HOST = "127.0.0.1"


@dataclass(frozen=True)
class Server:
    pid: int
    port: int
    data_dir: str

    def grow(self, people: int, entries: int) -> None:
        printed = self._command("sample", "--people", str(people), "--entries", str(entries))
        if f" {people} people and {entries} entries" not in printed:
            raise BenchError(
                f"`vantage sample` did not reach {people} people and {entries} entries: {printed}"
            )

    def sql(self, account: str, query: str) -> str:
        return self._command("sql", "--as", f"{account}@example.com", query).strip()

    def _command(self, *args: str) -> str:
        return run([os.environ["VANTAGE_BIN"], *args, "--data-dir", self.data_dir], timeout=1800)


@contextmanager
def demo_server() -> Iterator[Server]:
    serve = [os.environ["VANTAGE_BIN"], "serve", "--demo", "--listen", f"{HOST}:0", "--data-dir"]
    # Directly under the temp folder: for root, PostgreSQL runs as another user, who must get there.
    with (
        tempfile.TemporaryDirectory(prefix="vantage-bench-") as data_dir,
        started([*serve, data_dir]) as process,
    ):
        assert process.stdout
        has_spoken, _, _ = select.select([process.stdout], [], [], 120)
        address = re.search(r"http://\S+:(\d+)", process.stdout.readline() if has_spoken else "")
        if not address:
            raise BenchError("the server did not start")
        yield Server(process.pid, int(address[1]), data_dir)
