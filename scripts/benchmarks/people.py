"""How much slower finding someone is with ten times the people."""

from collections.abc import Callable, Iterator

from .client import Client
from .figures import Figure, interleaved_medians
from .server import Server, demo_server

FEW = 1000

# A name, a path, a text that it must show, and the most that the ratio may be.
CASES: list[tuple[str, str, str, float | None]] = [
    ("the list of users", "/settings/users", "Adi Santoso", 1.5),
    ("the switcher's search for one person", "/view-as?q=santoso", "adi@example.com", 1.5),
    ("the switcher's search for a common name", "/view-as?q=jensen", "Jensen", 1.5),
    ("the switcher's search for a role", "/view-as?q=manager", "adi@example.com", None),
    ("the directory", "/people", "Adi Santoso", None),
]


def page_load(server: Server, path: str, evidence: str) -> Callable[[], float]:
    client = Client(server, "rian")
    return lambda: client.get(path, evidence, "</html>").seconds


def measure() -> Iterator[Figure]:
    with demo_server() as few, demo_server() as many:
        few.grow(FEW, 2000)
        many.grow(10 * FEW, 2000)
        for name, path, evidence, limit in CASES:
            before, after = interleaved_medians([page_load(server, path, evidence) for server in (few, many)])
            yield Figure(name, after / before, "x", limit, f"{before * 1000:.1f} ms, then {after * 1000:.1f} ms")
