"""The running cluster: starting its parts, asking how they are, and killing them."""

import csv
import os
import subprocess
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from .layout import DATABASES, ETCDS, HOST, NODES, choose_values, fill_in
from .processes import ClusterError, Processes, environment, say


def fetch(address: str, path: str) -> str | None:
    """The body of a 200."""
    try:
        with closing(HTTPConnection(address, timeout=5)) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.read().decode() if response.status == 200 else None
    except (OSError, HTTPException):
        return None


class Cluster:
    def __init__(self, processes: Processes) -> None:
        self.processes = processes
        self.values = choose_values(processes.directory)
        self.binary = str(Path(os.environ["VANTAGE_BIN"]).resolve())

    def start(self) -> None:
        """Everything but the nodes, with the demo in the database."""
        say(f"Starting etcd, Patroni, HAProxy and PgBouncer, with their logs in {self.processes.directory}")
        for name in ETCDS:
            self.processes.make_folder(name)
            self.processes.start(name, ["etcd", "--config-file", self._write("etcd.yml", name)])
        self.processes.wait_until("etcd has a leader", lambda: fetch(self.values["ETCD1_ADDRESS"], "/health"))
        for name in DATABASES:
            self.processes.make_folder(name)
            self.start_database(name)
        self.processes.start("haproxy", ["haproxy", "-db", "-f", self._write("haproxy.cfg")])
        self._write("userlist.txt")
        self.processes.start("pgbouncer", ["pgbouncer", self._write("pgbouncer.ini")])
        self.wait_for_pair()
        self.sql(fill_in("database.sql", self.values), "postgres")
        say("Making the demo")
        self.start_nodes(NODES[0])
        self.processes.stop(NODES[0])

    def start_database(self, name: str) -> None:
        self.processes.start(name, ["patroni", self._write("patroni.yml", name)])

    def crash_database(self, name: str) -> None:
        postmaster = (self.processes.directory / name / "data/postmaster.pid").read_text().split()[0]
        self.processes.crash(name, int(postmaster))

    def database_that_is(self, role: str) -> str | None:
        """The role is one of Patroni's checks, such as `primary` or `synchronous`."""
        for name in DATABASES:
            if fetch(f"{HOST}:{self.values[name.upper() + '_PATRONI_PORT']}", f"/{role}") is not None:
                return name
        return None

    def wait_for_pair(self) -> None:
        # For a moment after its promotion, a standby answers to both.
        self.processes.wait_until(
            "there is a primary with a synchronous standby",
            lambda: {self.database_that_is("primary"), self.database_that_is("synchronous")} == set(DATABASES),
        )
        self.processes.wait_until(
            "HAProxy knows the primary",
            lambda: [name for name in DATABASES if self._is_up(name)] == [self.database_that_is("primary")],
        )

    def node_settings(self, name: str) -> dict[str, str]:
        lines = fill_in("vantage.env", self.values, name).splitlines()
        return dict(line.split("=", 1) for line in lines if line and not line.startswith("#"))

    def start_nodes(self, *names: str) -> None:
        for name in names:
            self.processes.start(name, [self.binary, "serve", "--demo"], self.node_settings(name))
        self.processes.wait_until(
            f"HAProxy sends requests to {' and '.join(names)}",
            lambda: all(
                fetch(self.values[f"{name.upper()}_ADDRESS"], "/healthz") and self._is_up(name) for name in names
            ),
        )

    def answers_by_node(self) -> dict[str, int]:
        """How many successes and redirects HAProxy has had from each, not counting its own checks."""
        servers = self._servers()
        return {name: int(servers[name]["hrsp_2xx"]) + int(servers[name]["hrsp_3xx"]) for name in NODES}

    def superuser_settings(self) -> dict[str, str]:
        """For psql, to reach the primary."""
        return {
            "PGHOST": HOST,
            "PGPORT": self.values["PRIMARY_PORT"],
            "PGUSER": "postgres",
            "PGPASSWORD": self.values["SUPERUSER_PASSWORD"],
        }

    def sql(self, script: str, database: str = "vantage") -> list[list[str]]:
        """Runs on the primary, past row security."""
        command = ["psql", "-XqAt", "-F", "\t", "-v", "ON_ERROR_STOP=1", "-d", database]
        env = environment() | self.superuser_settings()
        try:
            done = subprocess.run(command, input=script, env=env, capture_output=True, text=True, timeout=120)
        except subprocess.TimeoutExpired:
            raise ClusterError("the primary did not answer in two minutes") from None
        if done.returncode != 0:
            raise ClusterError(f"psql failed: {done.stderr}")
        return [line.split("\t") for line in done.stdout.splitlines()]

    def _servers(self) -> dict[str, dict[str, str]]:
        table = fetch(self.values["STATS_ADDRESS"], "/;csv") or ""
        return {row["svname"]: row for row in csv.DictReader(table.splitlines())}

    def _is_up(self, name: str) -> bool:
        return self._servers().get(name, {}).get("status") == "UP"

    def _write(self, file: str, member: str = "") -> str:
        path = self.processes.directory / (f"{member}-{file}" if member else file)
        path.write_text(fill_in(file, self.values, member))
        # Whatever the umask, the servers' user must read it. The directory keeps everyone else out.
        path.chmod(0o644)
        return str(path)
