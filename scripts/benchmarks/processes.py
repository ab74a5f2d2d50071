"""Child processes that are bounded in time and never outlive the benchmark."""

import os
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from .figures import BenchError


@contextmanager
def started(command: Sequence[str], stderr: int | None = None) -> Iterator[subprocess.Popen[str]]:
    # A DATABASE_URL, VANTAGE_* or PG* setting of the caller's must not point a benchmark at real data.
    settings = ("DATABASE_URL", "VANTAGE_", "PG")
    env = {name: value for name, value in os.environ.items() if not name.startswith(settings)}
    with subprocess.Popen(
        command,
        env=env,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=stderr,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGTERM)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(timeout=90)
                process.kill()


def run(command: Sequence[str], timeout: float) -> str:
    """What a command prints, if it succeeds in time."""
    with started(command, stderr=subprocess.PIPE) as process:
        try:
            printed, complaints = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            raise BenchError(f"`{' '.join(command)}` took over {timeout:g} seconds") from None
    if process.returncode != 0:
        raise BenchError(f"`{' '.join(command)}` failed:\n{printed}{complaints}")
    return printed
