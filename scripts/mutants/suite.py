"""The app's tests, run one to a process on PostgreSQL servers that all the mutants share."""

import json
import os
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from queue import Queue

from benchmarks.figures import BenchError
from benchmarks.processes import run, started

WORKERS = os.cpu_count() or 1
# They start servers of their own, which no mutant reaches.
OUT_OF_REACH = ("durability::", "command_line::", "operations::", "promises::limits")


@dataclass(frozen=True)
class Mutant:
    name: str
    # The variable that switches it on, as `NAME=value`.
    switch: str
    # The quick tests that are likeliest to catch it.
    quick: list[str]
    # Tried when those pass.
    slow: list[str]
    # A quick test that caught one of a family is tried first on the next.
    family: str


@dataclass
class Suite:
    program: str
    names: list[str]
    # A test drops the databases that earlier ones left, so each worker needs a server to itself.
    idle_servers: Queue[str]
    catchers: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    is_closed: bool = False

    def named(self, *prefixes: str) -> list[str]:
        return [name for prefix in prefixes for name in self.names if name.startswith(prefix)]

    @contextmanager
    def server(self) -> Iterator[str]:
        data_dir = self.idle_servers.get()
        try:
            yield data_dir
        finally:
            self.idle_servers.put(data_dir)

    def passes(self, test: str, switch: str) -> bool:
        with self.server() as data_dir:
            settings = [f"PROVE_CLUSTER={data_dir}", "RUST_BACKTRACE=0", switch]
            with started(["env", *settings, "timeout", "900", self.program, "--exact", test]) as process:
                process.communicate()
        if self.is_closed:
            # The test lost its server, which says nothing of the mutant.
            raise BenchError("interrupted")
        return process.returncode == 0

    def first_failure(self, mutant: Mutant) -> str | None:
        proven = [test for test in reversed(self.catchers[mutant.family]) if test in mutant.quick]
        for test in dict.fromkeys([*proven[:2], *mutant.quick, *mutant.slow]):
            if not self.passes(test, mutant.switch):
                self.catchers[mutant.family].append(test)
                return test
        return None

    def expect_to_pass(self, test: str, switch: str = "PROVE_NOTHING=") -> None:
        if not self.passes(test, switch):
            raise BenchError(f"{test} fails with no mutant")

    def sql(self, query: str) -> str:
        with self.server() as data_dir:
            return run(["psql", "-h", f"{data_dir}/socket", "-U", "vantage", "-XAtc", query, "demo"], 60)


def modules_mentioning(*words: str) -> list[str]:
    """The tests of single areas whose source has one of these words, those with the most first."""
    root, counts = Path("tests/app"), {}
    for path in root.rglob("*.rs"):
        module = path.relative_to(root).with_suffix("").parts
        if module[0] not in ("support", "promises", "model", "refusals", "durability", "main"):
            counts["::".join(module) + "::"] = sum(path.read_text().count(word) for word in words)
    return sorted((module for module in counts if counts[module]), key=lambda module: -counts[module])


@contextmanager
def suite(tree: Path) -> Iterator[Suite]:
    build = ["cargo", "test", f"--manifest-path={tree}/Cargo.toml", "--test=app", "--no-run"]
    messages = [json.loads(line) for line in run([*build, "--message-format=json"], 3600).splitlines()]
    built = {each["target"]["name"]: each["executable"] for each in messages if each.get("executable")}
    listed = [line.removesuffix(": test") for line in run([built["app"], "--list", "--format=terse"], 60).splitlines()]
    tests = Suite(built["app"], [name for name in listed if not name.startswith(OUT_OF_REACH)], Queue())
    with ExitStack() as running:
        for _ in range(WORKERS):
            data_dir = running.enter_context(tempfile.TemporaryDirectory(prefix="vantage-prove-"))
            serve = [built["vantage"], "serve", "--listen=127.0.0.1:0", f"--data-dir={data_dir}"]
            server = running.enter_context(started(serve))
            assert server.stdout
            server.stdout.readline()
            tests.idle_servers.put(data_dir)
        # The servers take turns, and a server's first test fills its demo.
        for _ in range(WORKERS):
            tests.expect_to_pass(tests.named("row_security::")[0])
        try:
            yield tests
        finally:
            tests.is_closed = True
