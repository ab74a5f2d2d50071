"""The processes of one run, and their directory. None of them outlives it."""

import ctypes
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

PR_SET_CHILD_SUBREAPER = 36
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class ClusterError(Exception):
    """The cluster did not do what it must."""


def say(text: str) -> None:
    print(f"==> {text}", flush=True)


def environment() -> dict[str, str]:
    """The caller's, without what could point a program at real data, or through a proxy."""
    settings = ("DATABASE_URL", "VANTAGE_", "PG", "PATRONI", "ETCD")
    return {
        name: value
        for name, value in os.environ.items()
        if name == "VANTAGE_CHROMIUM" or not (name.startswith(settings) or name.lower().endswith("_proxy"))
    }


def descendants(ancestor: int) -> list[int]:
    """Parents come before their children."""
    children: dict[int, list[int]] = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, IndexError):
            parent = int(stat.read_text(errors="replace").rpartition(")")[2].split()[1])
            children.setdefault(parent, []).append(int(stat.parent.name))
    found = [ancestor]
    for pid in found:
        found += children.get(pid, [])
    return found[1:]


def kill(pids: Sequence[int]) -> None:
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    for pid in pids:
        with suppress(ChildProcessError):
            os.waitpid(pid, 0)


def reap() -> None:
    """Patroni takes a PostgreSQL that has exited for a running one, until its parent has waited for it."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


class Processes:
    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self._running: dict[str, subprocess.Popen[bytes]] = {}
        # PostgreSQL and PgBouncer refuse to run as root.
        self._user = pwd.getpwnam("postgres") if os.geteuid() == 0 else None
        if self._user:
            os.chown(directory, -1, self._user.pw_gid)
            directory.chmod(0o750)

    def make_folder(self, name: str) -> None:
        """One that a server may write to."""
        (self.directory / name).mkdir(mode=0o700)
        if self._user:
            os.chown(self.directory / name, self._user.pw_uid, self._user.pw_gid)

    def start(self, name: str, command: Sequence[str], settings: Mapping[str, str] | None = None) -> None:
        """A program with settings is Vantage, which runs as the caller, who can reach its binary."""
        user = None if settings else self._user
        with (self.directory / f"{name}.log").open("ab") as log:
            self._running[name] = subprocess.Popen(
                command,
                cwd=self.directory,
                env={**environment(), "HOME": str(self.directory), **(settings or {})},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                user=user.pw_uid if user else None,
                group=user.pw_gid if user else None,
                extra_groups=[] if user else None,
                # Ctrl-C then reaches only this script, which stops things in order.
                start_new_session=True,
            )

    def stop(self, name: str) -> None:
        process = self._running.pop(name)
        process.terminate()
        deadline = time.monotonic() + 15
        while process.poll() is None and time.monotonic() < deadline:
            reap()
            time.sleep(0.05)
        process.kill()
        process.wait()

    def crash(self, name: str, *detached: int) -> None:
        """Does `kill -9` to a program, to the processes that it detached, and to all their children."""
        process = self._running.pop(name)
        roots = [process.pid, *(pid for pid in detached if pid in descendants(os.getpid()))]
        # Frozen first, so that none of them sees another die, or starts a child that would be missed.
        for pid in roots:
            os.kill(pid, signal.SIGSTOP)
        kill(roots + [pid for root in roots for pid in descendants(root)])
        process.wait()

    def wait_until(self, what: str, is_so: Callable[[], object], seconds: float = 120) -> None:
        deadline = time.monotonic() + seconds
        while not is_so():
            reap()
            for name, process in self._running.items():
                if process.poll() is not None:
                    raise ClusterError(f"{name} stopped while waiting until {what}")
            if time.monotonic() > deadline:
                raise ClusterError(f"waited {seconds:g} seconds in vain until {what}")
            time.sleep(0.2)

    def stop_all(self) -> None:
        for name in reversed(list(self._running)):
            self.stop(name)
        while left := descendants(os.getpid()):
            kill(left)

    def print_logs(self) -> None:
        for log in sorted(self.directory.glob("*.log")):
            print(f"--- The end of {log.name}", *log.read_text(errors="replace").splitlines()[-8:], sep="\n")


@contextmanager
def supervised() -> Iterator[Processes]:
    # Patroni detaches PostgreSQL. This makes such orphans our children, so that we can find and end them.
    if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
        raise ClusterError("this system does not let a process adopt its orphans")
    for number in STOP_SIGNALS:
        signal.signal(number, signal.default_int_handler)
    # Directly under /tmp: for root, the servers run as another user, who must get there.
    processes = Processes(Path(tempfile.mkdtemp(prefix="vantage-cluster-", dir="/tmp")))
    try:
        yield processes
    except ClusterError:
        processes.print_logs()
        raise
    finally:
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        processes.stop_all()
        shutil.rmtree(processes.directory)
        say("Stopped everything")
