"""Someone signed in to a demo server, whose every answer is checked."""

import gzip
import time
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPMessage
from urllib.parse import urlencode

from .figures import BenchError
from .server import HOST, Server

PASSWORD = "vantage-demo-password"


@dataclass(frozen=True)
class Answer:
    status: int
    headers: HTTPMessage
    sent: bytes
    seconds: float

    @property
    def body(self) -> bytes:
        return gzip.decompress(self.sent) if self.headers["Content-Encoding"] == "gzip" else self.sent


class Client:
    def __init__(self, server: Server, account: str) -> None:
        self._port = server.port
        self._account = account
        self._headers = {"Accept": "text/html", "Accept-Encoding": "gzip"}
        answer = self._request("/api/sign_in", {"email": f"{account}@example.com", "password": PASSWORD})
        cookies = answer.headers.get_all("Set-Cookie")
        if answer.status >= 400 or not cookies:
            raise BenchError(f"{account} could not sign in: status {answer.status}")
        self._headers["Cookie"] = "; ".join(cookie.partition(";")[0] for cookie in cookies)

    def get(self, path: str, *expected: str) -> Answer:
        """Fails unless the answer is a 200 that holds each expected text."""
        answer = self._request(path)
        if answer.status != 200:
            raise BenchError(f"{path} gave {self._account} status {answer.status}")
        body = answer.body
        for text in expected:
            if text.encode() not in body:
                raise BenchError(f"{path} did not show {self._account} {text!r}")
        return answer

    def _request(self, path: str, form: dict[str, str] | None = None) -> Answer:
        with closing(HTTPConnection(HOST, self._port, timeout=30)) as connection:
            connection.connect()
            start = time.perf_counter()
            if form is None:
                connection.request("GET", path, headers=self._headers)
            else:
                headers = {**self._headers, "Content-Type": "application/x-www-form-urlencoded"}
                connection.request("POST", path, urlencode(form), headers)
            response = connection.getresponse()
            sent = response.read()
            return Answer(response.status, response.headers, sent, time.perf_counter() - start)
