"""The time and memory that large imports and exports take, and what they do to other people's pages."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from .client import Client
from .figures import BenchError, Figure, interleaved_medians
from .importer import ACCOUNT, Importer
from .server import Server, demo_server
from .time_exports import SHEET, TimeExport, write_csv, write_oversized_csv, write_swelling_xlsx, write_xlsx

MAX_ROWS = 500_000
MEMORY_LIMIT = 150
ROUNDS = 3
COPIED = (
    "team_id, member_id, import_id, source_key, date, start_time, end_time, seconds, billable, "
    "client, project, task, description, tags"
)


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="vantage-bench-files-") as name:
        folder = Path(name)
        with demo_server() as server:
            importer, export = Importer(server), write_csv(folder / "usual.csv", 100_000)
            server.psql(ACCOUNT, "create table demo_entries as table entries")
            yield from against_copy(importer, export, folder / "copied.tsv")
            yield other_pages(importer, export)
            small = write_csv(folder / "small.csv", MAX_ROWS // 10)
            yield from largest_files(importer, small, folder)
            yield from refusals(importer, folder)


def restore_entries(server: Server) -> None:
    """Every timed load starts from the demo's entries, with no vacuuming left over from the last."""
    server.psql(ACCOUNT, "truncate entries cascade", "insert into entries table demo_entries", "vacuum analyze")


def against_copy(importer: Importer, export: TimeExport, dump: Path) -> Iterator[Figure]:
    server, imports, copies = importer.server, [], []
    for _ in range(ROUNDS):
        restore_entries(server)
        imports.append(importer.import_new(export))
        rows = f"select {COPIED} from entries where import_id = '{imports[-1].batch}' order by id"
        server.psql(ACCOUNT, f"\\copy ({rows}) to '{dump}'")
        restore_entries(server)
        start = time.perf_counter()
        if f"COPY {export.rows}" not in server.psql(ACCOUNT, f"\\copy entries ({COPIED}) from '{dump}'"):
            raise BenchError("\\copy did not load every row")
        copies.append(time.perf_counter() - start)
    first, copy = sorted(imports, key=lambda done: done.seconds)[ROUNDS // 2], statistics.median(copies)
    yield Figure("100,000 rows against \\copy", first.seconds / copy, "x", 1.5, f"{first}, and {copy:.1f} s")
    before, again = first.upload + first.preview, importer.upload_again(export)
    note = f"{before:.1f} s, then {again:.1f} s"
    yield Figure("previewing the same rows again", again / before, "x", None, note)


def other_pages(importer: Importer, export: TimeExport) -> Figure:
    restore_entries(importer.server)
    other = Client(importer.server, "manager")

    def load() -> float:
        return other.get("/entries", "Billable", "</html>").seconds

    (idle,), busy = interleaved_medians([load]), []
    with ThreadPoolExecutor() as pool:
        importing = pool.submit(importer.import_new, export)
        while not importing.done():
            busy.append(load())
            time.sleep(0.05)
        importing.result()
    median = statistics.median(busy)
    note = f"{idle * 1000:.1f} ms, then {median * 1000:.1f} ms; at worst {max(busy) * 1000:.0f} ms"
    return Figure("another's /entries meanwhile", median / idle, "x", None, note)


def largest_files(importer: Importer, small: TimeExport, folder: Path) -> Iterator[Figure]:
    server = importer.server
    restore_entries(server)
    short = importer.import_new(small)
    restore_entries(server)
    server.take_peak_megabytes()
    long = importer.import_new(write_csv(folder / "large.csv", MAX_ROWS))
    yield Figure("ten times the rows", long.seconds / short.seconds, "x", 12, f"{short}, then {long}")
    yield peak(server, "importing CSV", long.seconds)

    # The same rows, so that the server also holds a match for each.
    yield peak(server, "previewing xlsx", importer.upload_again(write_xlsx(folder / "large.xlsx", MAX_ROWS)))

    for kind, label, count_rows in (("csv", "CSV", csv_rows), ("xlsx", "xlsx", xlsx_rows)):
        answer = importer.client.get(f"/entries/export?batch={long.batch}&format={kind}")
        if count_rows(answer.body) != 1 + MAX_ROWS:
            raise BenchError(f"the {label} export does not hold every row")
        yield peak(server, f"exporting {label}", answer.seconds)
        if kind == "csv":
            note = f"{answer.seconds_to_first_byte:.2f} s of {answer.seconds:.1f} s"
            yield Figure("the CSV's first byte", 100 * answer.seconds_to_first_byte / answer.seconds, "%", 5, note)


def csv_rows(file: bytes) -> int:
    return file.count(b"\n")


def xlsx_rows(file: bytes) -> int:
    return ZipFile(BytesIO(file)).read(SHEET).count(b"</row>")


def refusals(importer: Importer, folder: Path) -> Iterator[Figure]:
    for what, path, reason in (
        ("101 MB", write_oversized_csv(folder / "heavy.csv", 101), "100 MB"),
        ("500,001 rows", write_csv(folder / "long.csv", MAX_ROWS + 1).path, "500,000 rows"),
        ("1.1 GB unpacked", write_swelling_xlsx(folder / "swelling.xlsx", 1100), "1 GB when unpacked"),
    ):
        yield peak(importer.server, f"refusing {what}", importer.be_refused(path, reason))


def peak(server: Server, activity: str, seconds: float) -> Figure:
    return Figure(f"memory, {activity}", server.take_peak_megabytes(), "MB", MEMORY_LIMIT, f"{seconds:.2f} s")
