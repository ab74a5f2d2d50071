"""Someone signed in to a demo server, whose every answer is checked."""

import copy
import gzip
import json
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPMessage
from pathlib import Path
from urllib.parse import urlencode

from .figures import BenchError
from .server import HOST, Server

PASSWORD = "vantage-demo-password"
FORM = "application/x-www-form-urlencoded"


@dataclass(frozen=True)
class Answer:
    status: int
    headers: HTTPMessage
    sent: bytes
    seconds: float
    # Of the body, not of the headers.
    seconds_to_first_byte: float

    @property
    def body(self) -> bytes:
        return gzip.decompress(self.sent) if self.headers["Content-Encoding"] == "gzip" else self.sent

    @property
    def main(self) -> bytes:
        return self.body.partition(b"<main")[2].partition(b"</main>")[0]


class Client:
    def __init__(self, server: Server, account: str) -> None:
        self._port = server.port
        self._account = account
        self._headers = {"Accept": "text/html", "Accept-Encoding": "gzip"}
        answer = self.post("/api/sign_in", {"email": f"{account}@example.com", "password": PASSWORD})
        cookies = answer.headers.get_all("Set-Cookie")
        if answer.status >= 400 or not cookies:
            raise BenchError(f"{account} could not sign in: status {answer.status}")
        self._headers["Cookie"] = "; ".join(cookie.partition(";")[0] for cookie in cookies)

    @property
    def cookie(self) -> str:
        return self._headers["Cookie"]

    def view_as(self, other: "Client") -> None:
        person = json.loads(other.get("/api/v1/me").body)["user"]["id"]
        if self.post("/api/view_as/enter", {"user_id": person}).status != 200:
            raise BenchError(f"{self._account} could not view as {other._account}")
        self._headers["Cookie"] += f"; view_as_user_id={person}"

    def with_token(self, permissions: list[str]) -> "Client":
        """The same person as a program, with a new token and no cookie."""
        form = urlencode({"name": "Bench", "permission": permissions}, doseq=True).encode()
        made = self.request("/api/tokens/create", form, {"Accept": "application/json", "Content-Type": FORM})
        program = copy.copy(self)
        program._headers = {"Accept-Encoding": "gzip", "Authorization": f"Bearer {json.loads(made.body)['token']}"}
        return program

    def timing(self, path: str, *expected: str) -> Callable[[], float]:
        return lambda: self.get(path, *expected).seconds

    def get(self, path: str, *expected: str) -> Answer:
        """Fails unless the answer is a 200 that holds each expected text."""
        answer = self.request(path)
        if answer.status != 200:
            raise BenchError(f"{path} gave {self._account} status {answer.status}")
        body = answer.body
        for text in expected:
            if text.encode() not in body:
                raise BenchError(f"{path} did not show {self._account} {text!r}")
        return answer

    def post(self, path: str, form: dict[str, str], file: Path | None = None) -> Answer:
        """Posts as a script does, so the answer is JSON and comes when the work is done."""
        body, content_type = multipart(form, file) if file else (urlencode(form).encode(), FORM)
        return self.request(path, body, {"Accept": "application/json", "Content-Type": content_type})

    def request(self, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> Answer:
        with closing(HTTPConnection(HOST, self._port, timeout=300)) as connection:
            method = "GET" if body is None else "POST"
            connection.connect()
            start = time.perf_counter()
            # A refusal may come before the whole file has been sent.
            with suppress(BrokenPipeError, ConnectionResetError):
                connection.request(method, path, body, self._headers | (headers or {}))
            response = connection.getresponse()
            sent = response.read(1)
            first_byte_at = time.perf_counter()
            sent += response.read()
            return Answer(response.status, response.headers, sent, time.perf_counter() - start, first_byte_at - start)


def multipart(form: dict[str, str], file: Path) -> tuple[bytes, str]:
    boundary = "vantage-bench-boundary"
    part = f"--{boundary}\r\nContent-Disposition: form-data; name="
    fields = "".join(f'{part}"{name}"\r\n\r\n{value}\r\n' for name, value in form.items())
    head, tail = f'{fields}{part}"file"; filename="{file.name}"\r\n\r\n', f"\r\n--{boundary}--\r\n"
    body = b"".join([head.encode(), file.read_bytes(), tail.encode()])
    return body, f"multipart/form-data; boundary={boundary}"
