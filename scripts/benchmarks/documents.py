"""The server's peak memory while it takes in and sends out a small document and the largest."""

import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .client import Client
from .figures import BenchError, Figure
from .server import demo_server

ACCOUNT = "adi"
# A server that held the larger file whole would grow by 47 MB.
GROWTH_LIMIT = 15


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="vantage-bench-files-") as folder, demo_server() as server:
        client = Client(server, ACCOUNT)
        project = server.sql(ACCOUNT, "select id from projects where name = 'Library annex'")
        peaks = []
        for megabytes in (5, 50):
            file = Path(folder) / "document.bin"
            file.write_bytes(os.urandom(megabytes << 20))
            server.take_peak_megabytes()
            up = client.post("/api/documents/upload", {"project_id": project}, file)
            if up.status != 200:
                raise BenchError(f"uploading {megabytes} MB gave status {up.status}")
            down = client.get(f"{json.loads(up.body)['location']}/download")
            if down.body != file.read_bytes():
                raise BenchError(f"the {megabytes} MB document came back changed")
            peaks.append(server.take_peak_megabytes())
            note = f"up in {up.seconds:.2f} s, down in {down.seconds:.2f} s"
            yield Figure(f"memory, a {megabytes} MB document", peaks[-1], "MB", None, note)
        yield Figure("more memory for ten times the file", peaks[1] - peaks[0], "MB", GROWTH_LIMIT)
