"""A second node whose connections pass through this process, which counts and times their round trips."""

import select
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .figures import BenchError
from .server import Server, node

SOCKET = ".s.PGSQL.5432"
# As long as the real role's name, so that a message can be rewritten in place.
UNCHECKED_ROLE = "vantage_all"


class Tap:
    def __init__(self, database_socket: str, has_row_security: bool) -> None:
        self._database_socket = database_socket
        self._role = b"role " + (b"vantage_app" if has_row_security else UNCHECKED_ROLE.encode())
        self.transactions = 0
        self._trips: list[list[float]] = []

    def take(self) -> tuple[int, float]:
        """The round trips since the last call, and their seconds. The rollback follows the page."""
        time.sleep(0.002)
        trips, self._trips = self._trips, []
        return len(trips), sum(answered - asked for asked, answered in trips)

    def accept(self, listener: socket.socket) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=self._relay, args=[listener.accept()[0]], daemon=True).start()

    def _relay(self, client: socket.socket) -> None:
        with client, socket.socket(socket.AF_UNIX) as database, suppress(OSError):
            database.connect(self._database_socket)
            trip, is_answered = [0.0, 0.0], True
            while True:
                source = select.select([client, database], [], [])[0][0]
                if not (data := source.recv(1 << 20)):
                    return
                if source is database:
                    trip[1], is_answered = time.perf_counter(), True
                    client.sendall(data)
                    continue
                if is_answered:
                    trip, is_answered = [time.perf_counter()] * 2, False
                    self._trips.append(trip)
                self.transactions += data.count(b"role vantage_app")
                database.sendall(data.replace(b"role vantage_app", self._role))


@contextmanager
def tapped(server: Server, has_row_security: bool) -> Iterator[tuple[Server, Tap]]:
    if not has_row_security:
        make = f"drop role if exists {UNCHECKED_ROLE}; create role {UNCHECKED_ROLE} bypassrls in role vantage_app"
        server.psql("owner", make)
    tap = Tap(f"{server.data_dir}/socket/{SOCKET}", has_row_security)
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/{SOCKET}")
        listener.listen()
        threading.Thread(target=tap.accept, args=[listener], daemon=True).start()
        with node(server, folder) as second:
            yield second, tap
    if not tap.transactions:
        raise BenchError("no transaction named its role, so row security was never switched off")
