"""What the record of access costs a write, and how checking the audit log grows."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator

from .client import Client
from .figures import BenchError, Figure, interleaved_medians
from .server import Server, demo_server

FEW_RECORDS = 30_000
# Everything that a write runs for the sake of the history and the seals.
WITHOUT_OVERSIGHT = """
    create or replace function seal_audit_log() returns boolean language sql return false;
    drop function note_access_change cascade"""


def writes(server: Server) -> list[Callable[[], float]]:
    owner = Client(server, "owner")
    person = server.sql("owner", "select id from users where email = 'member@example.com'")
    scopes = ["own", "team"]

    def post(path: str, form: dict[str, str]) -> float:
        answer = owner.post(path, form)
        if answer.status != 200:
            raise BenchError(f"{path} gave status {answer.status}")
        return answer.seconds

    def change_access() -> float:
        scopes.reverse()
        return post("/api/users/override", {"id": person, "permission": "calls.view", "scope": scopes[0]})

    return [lambda: post("/api/tasks/create", {"title": "Bench"}), change_access]


def verify(server: Server) -> tuple[float, float]:
    """The command's seconds, and its peak memory in megabytes."""
    start = time.perf_counter()
    command = [os.environ["VANTAGE_BIN"], "audit", "verify", "--data-dir", server.data_dir]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise BenchError("the audit log did not pass its check")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def verify_at(server: Server, records: int) -> tuple[float, float]:
    server.psql(
        "owner",
        f"""insert into audit_log (action, subject, row_id, after)
            select 'insert', 'tasks', gen_random_uuid(), jsonb_build_object('title', 'Task ' || n)
            from generate_series((select count(*) from audit_log) + 1, {records}) n""",
    )
    verify(server)
    server.psql("owner", "vacuum analyze audit_log, audit_seals")
    return sorted(verify(server) for _ in range(3))[1]


def measure() -> Iterator[Figure]:
    with demo_server() as server, demo_server() as bare:
        bare.psql("owner", WITHOUT_OVERSIGHT)
        for name, ours, theirs in zip(("saving a task", "changing an override"), writes(server), writes(bare)):
            with_it, without = interleaved_medians([ours, theirs], 201)
            yield Figure(name, with_it / without, "x", 1.1, f"{without * 1000:.2f} ms without history and seals")
        (seconds, memory), (more_seconds, more_memory) = (verify_at(server, size * FEW_RECORDS) for size in (1, 10))
        yield Figure("verifying ten times the records", more_seconds / seconds, "x", 12, f"{seconds:.2f} s, then {more_seconds:.2f} s")
        yield Figure("the command's memory then", more_memory / memory, "x", 1.1, f"{memory:.0f} MB before")
