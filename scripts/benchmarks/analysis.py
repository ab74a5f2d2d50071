"""Analyzing a 200-page script against 5,000 terms, beside a bare automaton and `\\copy`."""

import json
import os
import random
import re
import tempfile
import uuid
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .client import Answer, Client
from .figures import BenchError, Figure, interleaved_medians
from .processes import run
from .server import Server, demo_server

ACCOUNT = "admin"
TERMS = 5000
PAGES = 200
LINES_A_PAGE = 50
FINDINGS_A_PAGE = 10
# Terms have syllables of their own, so that the baseline, which knows no word boundary, finds the same.
TERM_SYLLABLES = [consonant + vowel for consonant in "bdgkvz" for vowel in "aeiou"]
PROSE = "She turns to the window and waits, then he says nothing. INT. HALL - NIGHT café Don’t".split()


def make_terms() -> list[str]:
    """Words of one length, so that none is inside another. One in five is a phrase."""
    chance = random.Random(1)
    words = sorted({"".join(chance.choices(TERM_SYLLABLES, k=4)) for _ in range(2 * TERMS)})
    return [word if n % 5 else f"{word} offer" for n, word in enumerate(chance.sample(words, TERMS))]


def make_text(terms: list[str], pages: int) -> str:
    chance = random.Random(pages)
    lines = []
    for number in range(pages * LINES_A_PAGE):
        words = chance.choices(PROSE, k=6)
        if number % (LINES_A_PAGE // FINDINGS_A_PAGE) == 0:
            words[3] = chance.choice(terms)
        lines.append(" ".join(words) + "\n")
    return "".join(lines)


def succeeded(answer: Answer) -> Answer:
    if answer.status != 200:
        raise BenchError(f"a request gave status {answer.status}: {answer.body.decode()}")
    return answer


@dataclass(frozen=True)
class Script:
    server: Server
    client: Client
    id: str
    file: Path
    findings: int

    @classmethod
    def upload(cls, server: Server, client: Client, folder: Path, terms: list[str], pages: int) -> "Script":
        file = folder / f"{pages}.txt"
        file.write_text(make_text(terms, pages), encoding="utf-8")
        location = json.loads(succeeded(client.post("/api/scripts/upload", {}, file)).body)["location"]
        return cls(server, client, location.rpartition("/")[2], file, pages * FINDINGS_A_PAGE)

    def analyze(self) -> float:
        seconds = succeeded(self.client.post("/api/scripts/analyze", {"id": self.id})).seconds
        self._check_and_clear()
        return seconds

    def baseline(self, terms_file: Path) -> float:
        searching, *found = run([os.environ["BASELINE_BIN"], str(terms_file), str(self.file)], 60).splitlines()
        terms = terms_file.read_text().splitlines()
        line_ends = [end.start() for end in re.finditer(b"\n", self.file.read_bytes())]
        rows = self.file.with_suffix(".tsv")
        with rows.open("w") as out:
            for match in found:
                term, start, stop = map(int, match.split())
                place = (start, stop, bisect_right(line_ends, start) + 1)
                cells = (uuid.uuid4(), self.id, 1, *place, terms[term], terms[term], "Benchmark", "low")
                print(*cells, sep="\t", file=out)
        columns = "id, script_id, number, start, stop, line, excerpt, term, category, severity"
        copy = f"\\copy findings ({columns}) from '{rows}'"
        # The server's connections are warm, so this one is too.
        printed = self.server.psql(ACCOUNT, "begin", copy, "rollback", "vacuum findings", "\\timing on", copy)
        storing = re.search(r"Time: (\d+)[.,](\d+) ms", printed)
        if not storing:
            raise BenchError(f"psql did not time the copy: {printed}")
        self._check_and_clear()
        return float(searching) + float(f"{storing[1]}.{storing[2]}") / 1000

    def _check_and_clear(self) -> None:
        """Every run starts from the demo's findings alone."""
        printed = self.server.psql(ACCOUNT, f"delete from findings where script_id = '{self.id}'", "vacuum findings")
        if f"DELETE {self.findings}" not in printed.splitlines():
            raise BenchError(f"{self.findings} findings should have been stored: {printed}")


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="vantage-bench-files-") as name, demo_server() as server:
        folder, client, terms = Path(name), Client(server, ACCOUNT), make_terms()
        terms_file, table = folder / "terms.txt", folder / "terms.csv"
        terms_file.write_text("\n".join(terms))
        table.write_text("Term,Category,Severity\n" + "".join(f"{term},Benchmark,low\n" for term in terms))
        server.psql(ACCOUNT, "delete from glossary_terms")
        succeeded(client.post("/api/glossary/import", {}, table))
        short, long = (Script.upload(server, client, folder, terms, pages) for pages in (PAGES, 10 * PAGES))
        baseline, once, tenfold = interleaved_medians(
            [lambda: short.baseline(terms_file), short.analyze, long.analyze]
        )
        note = f"{once * 1000:.0f} ms against {baseline * 1000:.0f} ms, {short.findings:,} findings"
        yield Figure("200 pages against the baseline", once / baseline, "x", 3, note)
        yield Figure("ten times the text", tenfold / once, "x", 12, f"{tenfold * 1000:.0f} ms")
