"""The server's resident memory at rest and while it exports a million rows, without PostgreSQL."""

import time
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZipFile

from .client import Client
from .figures import BenchError, Figure
from .firms import firm
from .processes import run
from .server import demo_server, node

PAGES = {
    "/": "Hours by week",
    "/entries": "Billable",
    "/import": "Batches",
    "/team": "Studio",
    "/transfer": "Past transfers",
}


def count_rows(file: bytes, file_format: str) -> int:
    if file_format == "csv":
        return file.count(b"\r\n")
    return ZipFile(BytesIO(file)).read("xl/worksheets/sheet1.xml").count(b"</row>")


def measure() -> Iterator[Figure]:
    with demo_server() as server:
        client = Client(server, "owner")
        for _ in range(5):
            for path, text in PAGES.items():
                client.get(path, text)
        time.sleep(2)
        kibibytes = int(run(["ps", "-o", "rss=", "-p", str(server.pid)], timeout=10))
        yield Figure("idle memory", kibibytes * 1024 / 1e6, "MB", 50)
    entries = int(firm().sql("owner", "select count(*) from entries"))
    for file_format in ("csv", "xlsx"):
        with node(firm()) as server:
            client = Client(server, "owner")
            server.take_peak_megabytes()
            answer = client.get(f"/entries/export?from=&to=&format={file_format}")
            if count_rows(answer.body, file_format) != entries + 1:
                raise BenchError(f"the {file_format} export is not whole")
            note = f"{answer.seconds:.0f} s"
            yield Figure(f"exporting a million rows as {file_format}", server.take_peak_megabytes(), "MB", 100, note)
