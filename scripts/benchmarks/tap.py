"""A second node whose connections pass through this process, which counts their round trips.

The time of their statements comes from PostgreSQL's own log, so the relay's is not in it.
"""

import re
import select
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .figures import BenchError
from .server import Server, node

SOCKET = ".s.PGSQL.5432"
DURATION = re.compile(rb"duration: ([\d.]+) ms")
# As long as the real role's name, so that a message can be rewritten in place.
UNCHECKED_ROLE = "vantage_all"


class Tap:
    def __init__(self, data_dir: str, has_row_security: bool) -> None:
        self._database_socket = f"{data_dir}/socket/{SOCKET}"
        self._log = Path(data_dir, "postgres/log")
        self._logged = 0
        self._role = b"role " + (b"vantage_app" if has_row_security else UNCHECKED_ROLE.encode())
        self.transactions = 0
        self._trips = 0

    def start(self) -> None:
        self._trips, self._logged = 0, self._log.stat().st_size

    def stop(self) -> tuple[int, float]:
        """The round trips since the start, and the seconds that PostgreSQL spent on their statements."""
        # The rollback follows the page.
        time.sleep(0.002)
        with self._log.open("rb") as log:
            log.seek(self._logged)
            return self._trips, sum(map(float, DURATION.findall(log.read()))) / 1000

    def accept(self, listener: socket.socket) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=self._relay, args=[listener.accept()[0]], daemon=True).start()

    def _relay(self, client: socket.socket) -> None:
        with client, socket.socket(socket.AF_UNIX) as database, suppress(OSError):
            database.connect(self._database_socket)
            is_answered = True
            while True:
                source = select.select([client, database], [], [])[0][0]
                if not (data := source.recv(1 << 20)):
                    return
                if source is database:
                    is_answered = True
                    client.sendall(data)
                    continue
                self._trips += is_answered
                is_answered = False
                self.transactions += data.count(b"role vantage_app")
                database.sendall(data.replace(b"role vantage_app", self._role))


@contextmanager
def tapped(server: Server, has_row_security: bool) -> Iterator[tuple[Server, Tap]]:
    if not has_row_security:
        make = f"drop role if exists {UNCHECKED_ROLE}; create role {UNCHECKED_ROLE} bypassrls in role vantage_app"
        server.psql("owner", make)
    tap = Tap(server.data_dir, has_row_security)
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/{SOCKET}")
        listener.listen()
        threading.Thread(target=tap.accept, args=[listener], daemon=True).start()
        with node(server, folder, "log_duration=on") as second:
            yield second, tap
    if not tap.transactions:
        raise BenchError("no transaction named its role, so row security was never switched off")
