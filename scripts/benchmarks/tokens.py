"""What a request with a token costs, against the same request with a cookie."""

from collections.abc import Iterator

from .client import Client
from .figures import BenchError, Figure, interleaved_medians
from .server import demo_server

ROUNDS = 201
PATHS = ("/api/v1/me", "/api/v1/entries", "/api/v1/tasks")
# An empty one cuts nothing.
CUTS = {"token": "", "cut token": "entries.view tasks.view"}


def measure() -> Iterator[Figure]:
    with demo_server("--token-rate", "1000000") as server:
        server.grow(100, 20_000)
        person = Client(server, "person1")
        for name, permissions in CUTS.items():
            program = person.with_token(permissions.split())
            for path in PATHS:
                if path != PATHS[0] and program.get(path).body != person.get(path).body:
                    raise BenchError(f"{path} gave a {name} other rows than its person")
                cookie, token = interleaved_medians([person.timing(path), program.timing(path)], ROUNDS)
                yield Figure(f"{path}, {name}", token / cookie, "x", 1.1, f"{cookie * 1000:.2f} ms with a cookie")
