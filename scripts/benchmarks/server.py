"""A demo server on loopback, with a data directory that goes when it does."""

import os
import re
import select
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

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

    def psql(self, account: str, *commands: str) -> str:
        """Runs as the tables' owner, past row security, and commits. The account is who the rows name."""
        identity = f"""
            select set_config('vantage.user_id', user_id::text, false),
                   set_config('vantage.real_user_id', user_id::text, false),
                   set_config('vantage.org_id', org_id::text, false)
            from memberships join users on users.id = user_id where email = '{account}@example.com'"""
        return run(self._psql(identity, *commands), timeout=600)

    @contextmanager
    def locked_task(self) -> Iterator[str]:
        """The id of a task that someone in psql has locked."""
        task = self.sql("owner", "select id from tasks where deleted_at is null and status = 'todo' limit 1")
        lock = f"select 'locked' from tasks where id = '{task}' for update"
        with started(self._psql("begin", lock, r"\! sleep 600")) as psql:
            assert psql.stdout
            if "locked\n" not in iter(psql.stdout.readline, ""):
                raise BenchError("the task could not be locked")
            yield task

    def _psql(self, *commands: str) -> list[str]:
        connection = ["-h", f"{self.data_dir}/socket", "-U", "vantage", "-d", "vantage"]
        return ["psql", *connection, "-XAt", "-v", "ON_ERROR_STOP=1", *(f"--command={each}" for each in commands)]

    def take_peak_megabytes(self) -> float:
        """The most resident memory since the last call, as Linux has recorded it."""
        process = Path(f"/proc/{self.pid}")
        kibibytes = int((process / "status").read_text().partition("VmHWM:")[2].split()[0])
        (process / "clear_refs").write_text("5")
        return kibibytes * 1024 / 1e6

    def processor_seconds(self) -> float:
        """What it has used so far, without PostgreSQL."""
        user, system = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def _command(self, *args: str) -> str:
        return run([os.environ["VANTAGE_BIN"], *args, "--data-dir", self.data_dir], timeout=1800)


@contextmanager
def serving(command: list[str], data_dir: str, log: int = subprocess.DEVNULL) -> Iterator[Server]:
    with started([*command, "--listen", f"{HOST}:0"], stderr=log) as process:
        assert process.stdout
        has_spoken, _, _ = select.select([process.stdout], [], [], 120)
        address = re.search(r"http://\S+:(\d+)", process.stdout.readline() if has_spoken else "")
        if not address:
            raise BenchError("the server did not start")
        yield Server(process.pid, int(address[1]), data_dir)


@contextmanager
def demo_server(*flags: str) -> Iterator[Server]:
    # Directly under the temp folder: for root, PostgreSQL runs as another user, who must get there.
    with (
        tempfile.TemporaryDirectory(prefix="vantage-bench-") as data_dir,
        serving([os.environ["VANTAGE_BIN"], "serve", "--demo", "--data-dir", data_dir, *flags], data_dir) as server,
    ):
        yield server


def node(of: Server, socket_folder: str = "", setting: str = "") -> AbstractContextManager[Server]:
    """Another server on the same database. `setting` is one of PostgreSQL's, as `name=value`, for its connections."""
    url = f"postgres://vantage@localhost/vantage?host={socket_folder or of.data_dir + '/socket'}"
    url += f"&options={quote(f'-c {setting}')}" if setting else ""
    return serving(["env", f"DATABASE_URL={url}", os.environ["VANTAGE_BIN"], "serve"], of.data_dir)
