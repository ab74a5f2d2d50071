"""Mutates the guards and the permission helpers.

cargo-mutants finds the mutants. Building each would take a day, so they are woven into one copy of the
source, where a variable chooses which of them runs.
"""

import json
import os
import re
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.figures import BenchError
from benchmarks.processes import run

from .suite import Mutant, modules_mentioning

GUARDS = (
    r"(.*::)?(guard_\w+|can_\w+|refusal|allows|reaches\w*|require|require_permission|admit"
    r"|check|check_all|effective_project_role|is_look_only|has|has_projects|distance_to)"
)
# No proof of access can be made out of nothing, so the compiler need not be asked about these.
NEVER_COMPILES = r"Default::default\(\)|(Allowed|Managed)::"
AREAS = ["access", "admin", "auth", "customers", "http", "inbox", "jobs", "review", "timesheets", "view_as", "work"]
# The tests that try every area's guards. They are slow, so a few quick ones go before them.
SWEEPS = ("refusals::each_is_refused_by_the_first_wall", "model::the_guards_alone")
QUICK_TRIES = 5
MOST_TRIES = 25
SWITCH = r"""
pub fn mutant(number: u32) -> bool {
    use std::{collections::BTreeSet, env::var, fs::File, io::Write, sync::{LazyLock, Mutex}};
    static CHOSEN: LazyLock<Option<u32>> = LazyLock::new(|| var("PROVE_MUTANT").ok()?.parse().ok());
    static LOG: LazyLock<Option<File>> = LazyLock::new(|| File::options().append(true).open(var("PROVE_REACHED").ok()?).ok());
    static REACHED: Mutex<BTreeSet<u32>> = Mutex::new(BTreeSet::new());
    if let Some(mut log) = LOG.as_ref() && REACHED.lock().unwrap().insert(number) {
        log.write_all(format!("{number}\n").as_bytes()).unwrap();
    }
    *CHOSEN == Some(number)
}
"""

Found = dict[str, Any]


def offset(source: str, place: dict[str, int]) -> int:
    return sum(map(len, source.splitlines(keepends=True)[: place["line"] - 1])) + place["column"] - 1


def write(tree: Path, found: list[Found], left_out: set[int]) -> dict[tuple[str, int], int]:
    """Starts each function with a line for each of its mutants, and says which mutant is on which line."""
    by_file: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for number, mutant in enumerate(found):
        source = Path(mutant["file"]).read_text()
        start, end = (offset(source, mutant["span"][edge]) for edge in ("start", "end"))
        first, last = (offset(source, mutant["function"]["span"][edge]) for edge in ("start", "end"))
        opening = source.index("{\n", source.index("fn ", first)) + 1
        body = re.sub(r"^\s*//.*", "", source[opening:start] + mutant["replacement"] + source[end : last - 1], flags=re.M)
        body = " ".join(body.replace("\\\n", "").split())
        line = f"\nif crate::mutant({number}) {{ return {{ {body} }}; }}\n"
        by_file[mutant["file"]][opening].append("" if number in left_out else line)
    lines = {}
    for file, additions in by_file.items():
        source = Path(file).read_text()
        for opening in sorted(additions, reverse=True):
            source = source[:opening] + "".join(additions[opening]) + source[opening:]
        (tree / file).write_text(source)
        for line_number, text in enumerate(source.splitlines(), 1):
            if match := re.match(r"if crate::mutant\((\d+)\)", text):
                lines[file, line_number] = int(match[1])
    return lines


def that_do_not_compile(tree: Path, lines: dict[tuple[str, int], int]) -> set[int]:
    command = ["cargo", "build", "--lib", "--message-format=short"]
    built = subprocess.run(command, cwd=tree, capture_output=True, text=True, check=False)
    places = re.findall(r"^(src/\S+?):(\d+):\d+: error", built.stderr, flags=re.M)
    broken = {lines[file, int(line)] for file, line in places if (file, int(line)) in lines}
    if built.returncode != 0 and not broken:
        raise BenchError(f"the woven source does not compile:\n{built.stderr[-3000:]}")
    return broken


def copy_of_the_source() -> Path:
    tree = Path(os.environ["CARGO_TARGET_DIR"]) / "mutants"
    shutil.rmtree(tree, ignore_errors=True)
    for file in run(["git", "ls-files"], 60).splitlines():
        (tree / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(file, tree / file)
    # Under another version, its build can't be taken for the real one's.
    manifest = re.sub(r'^version = "(.*)"', r'version = "\1-mutants"', Path("Cargo.toml").read_text(), flags=re.M)
    (tree / "Cargo.toml").write_text(manifest.replace('"cdylib", ', "") + "\n[workspace]\n")
    (tree / "src/lib.rs").write_text(Path("src/lib.rs").read_text() + SWITCH)
    return tree


def is_of_a_guard(mutant: Found) -> bool:
    """A mutant that returns "xyzzy" is left out, since it has a twin that returns ""."""
    name = mutant["function"]["function_name"] if mutant["function"] else ""
    return re.fullmatch(GUARDS, name) is not None and "xyzzy" not in mutant["replacement"]


def weave() -> tuple[Path, dict[int, Found]]:
    files = [f"--file=src/{area}/**/*.rs" for area in AREAS]
    listed = run(["cargo", "mutants", "--list", "--json", "--exclude=**/{reader,matching}/**", *files], 600)
    found: list[Found] = [mutant for mutant in json.loads(listed) if is_of_a_guard(mutant)]
    tree = copy_of_the_source()
    left_out = {number for number, mutant in enumerate(found) if re.search(NEVER_COMPILES, mutant["replacement"])}
    while broken := that_do_not_compile(tree, write(tree, found, left_out)):
        left_out |= broken
    print(f"{len(left_out)} of {len(found)} mutants do not compile.", flush=True)
    return tree, {number: mutant for number, mutant in enumerate(found) if number not in left_out}


def name_of(mutant: Found) -> str:
    """By its code and not by its line, so that `harmless.tsv` outlives other edits."""
    source = Path(mutant["file"]).read_text()
    start, end = (offset(source, mutant["span"][edge]) for edge in ("start", "end"))
    changed = "the body" if mutant["genre"] == "FnValue" else " ".join(source[start : end + 30].split())
    return f"{mutant['file']} {mutant['function']['function_name']}: {changed} → {mutant['replacement']}"


def likeliest(name: str, switch: str, reaching: list[str], file: str) -> Mutant:
    """A guard that neither its own area's tests nor the sweeps hold has survived, whatever else passes through it."""
    *folders, stem = Path(file).with_suffix("").parts[2:]
    own = tuple(modules_mentioning(*(f"/api/{word.rstrip('s')}" for word in folders or [stem])))
    tests = [test for test in reaching if not test.startswith(("promises::", "model::", "refusals::"))]
    tests.sort(key=lambda test: not test.startswith(own))
    sweeps = [test for sweep in SWEEPS for test in reaching if test.startswith(sweep)]
    return Mutant(name, switch, tests[:QUICK_TRIES], [*sweeps[:1], *tests[QUICK_TRIES:MOST_TRIES], *sweeps[1:]], file)


def mutants(woven: dict[int, Found], reaching: dict[int, list[str]]) -> Iterator[Mutant]:
    for number, mutant in woven.items():
        yield likeliest(name_of(mutant), f"PROVE_MUTANT={number}", reaching.get(number, []), mutant["file"])
