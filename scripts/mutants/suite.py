"""The app's tests, on one PostgreSQL that all the mutants share."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from benchmarks.figures import BenchError
from benchmarks.processes import run, started

# They start servers of their own, which no mutant reaches.
OUT_OF_REACH = ("durability::", "command_line::", "operations::", "promises::limits")


@dataclass(frozen=True)
class Mutant:
    name: str
    # The variable that switches it on, as `NAME=value`.
    switch: str
    # Filters for the tests to try, the likeliest first.
    stages: list[list[str]]


@dataclass(frozen=True)
class Suite:
    program: str
    data_dir: str

    def first_failure(self, mutant: Mutant) -> str | None:
        skipped = [f"--skip={prefix}" for prefix in OUT_OF_REACH]
        for filters in filter(None, mutant.stages):
            command = ["env", f"PROVE_CLUSTER={self.data_dir}", mutant.switch, "timeout", "900", self.program]
            with started([*command, "--test-threads=2", *skipped, *filters]) as process:
                assert process.stdout
                for line in process.stdout:
                    if line.rstrip().endswith("... FAILED"):
                        return line.split()[1]
                if process.wait() != 0:
                    return "a crash or a time-out"
            skipped += [f"--skip={name}" for name in filters]
        return None

    def sql(self, query: str) -> str:
        return run(["psql", "-h", f"{self.data_dir}/socket", "-U", "vantage", "-XAtc", query, "demo"], 60)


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
    with (
        tempfile.TemporaryDirectory(prefix="vantage-prove-") as data_dir,
        started([built["vantage"], "serve", "--listen=127.0.0.1:0", f"--data-dir={data_dir}"]) as server,
    ):
        assert server.stdout
        server.stdout.readline()
        tests = Suite(built["app"], data_dir)
        os.environ["RUST_BACKTRACE"] = "0"
        if failure := tests.first_failure(Mutant("none", "PROVE_NOTHING=", [["row_security::", "refusals::"]])):
            raise BenchError(f"{failure} fails with no mutant")
        yield tests
