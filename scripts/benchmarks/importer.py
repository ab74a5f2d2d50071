"""A manager who imports files over HTTP, with every step checked."""

import json
from dataclasses import dataclass
from pathlib import Path

from .client import Answer, Client
from .figures import BenchError
from .server import Server
from .time_exports import FIRST_DESCRIPTION, PEOPLE, TimeExport

ACCOUNT = "adi"


@dataclass(frozen=True)
class Imported:
    batch: str
    upload: float
    preview: float
    confirm: float

    @property
    def seconds(self) -> float:
        return self.upload + self.preview + self.confirm

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.upload:.1f} + {self.preview:.1f} + {self.confirm:.1f})"


class Importer:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.client = Client(server, ACCOUNT)
        self._team = server.sql(ACCOUNT, "select id from teams where name = 'Studio'")

    def import_new(self, export: TimeExport) -> Imported:
        batch, upload, preview = self._preview(export, f"Import {export.rows:,} entries")
        confirm = self.client.post("/api/imports/confirm", {"id": batch})
        expect(confirm, f"Imported {export.rows:,} entries")
        totals = "concat_ws(' ', count(*), sum(seconds), count(distinct member_id))"
        stored = self.server.sql(ACCOUNT, f"select {totals} from entries where import_id = '{batch}'")
        if stored != f"{export.rows} {export.seconds} {PEOPLE}":
            raise BenchError(f"{export.path.name} gave the wrong rows, seconds or people: {stored}")
        return Imported(batch, upload, preview, confirm.seconds)

    def upload_again(self, export: TimeExport) -> float:
        """The seconds until the preview says that there is nothing to import."""
        batch, upload, preview = self._preview(export, "is already in Vantage")
        expect(self.client.post("/api/imports/discard", {"id": batch}), "discarded")
        return upload + preview

    def be_refused(self, path: Path, reason: str) -> float:
        return expect(self._upload(path), reason, (413, 422)).seconds

    def _upload(self, path: Path) -> Answer:
        return self.client.post("/api/imports/upload", {"team_id": self._team}, path)

    def _preview(self, export: TimeExport, verdict: str) -> tuple[str, float, float]:
        upload = expect(self._upload(export.path), "location")
        address = json.loads(upload.body)["location"]
        preview = self.client.get(address, f"{export.rows:,} rows", FIRST_DESCRIPTION, verdict, "</html>")
        return address.rpartition("/")[2], upload.seconds, preview.seconds


def expect(answer: Answer, text: str, statuses: tuple[int, ...] = (200,)) -> Answer:
    if answer.status not in statuses or text.encode() not in answer.body:
        raise BenchError(f"expected {text!r}, and got status {answer.status}: {answer.body[:300]!r}")
    return answer
