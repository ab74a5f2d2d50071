"""People who write and ask who they are without pause, and what each was answered."""

import itertools
import json
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlencode

from benchmarks.client import FORM, PASSWORD

from .processes import ClusterError

MARK = "drill"
NO_ANSWER = 0
REST_SECONDS = 0.05


@dataclass(frozen=True)
class Identity:
    user: str
    real_user: str


@dataclass(frozen=True)
class Exchange:
    sender: Identity
    status: int
    body: str
    answered_at: float
    # The title of the task that a write asked for.
    mark: str = ""

    @property
    def is_confirmed(self) -> bool:
        return 200 <= self.status < 300


class Person:
    def __init__(self, address: str, email: str, user_id: str) -> None:
        self._address = address
        self._cookies: dict[str, str] = {}
        self._numbers = itertools.count()
        self._email = email
        self.identity = Identity(user_id, user_id)
        self._act("sign_in", {"email": email, "password": PASSWORD})

    def view_as(self, user_id: str) -> None:
        self._act("view_as/enter", {"user_id": user_id})
        self.identity = Identity(user_id, self.identity.real_user)

    def write(self) -> Exchange:
        mark = f"{MARK} {self._email} {next(self._numbers)}"
        return self._request("/api/v1/tasks", json.dumps({"title": mark}), mark=mark)

    def ask_who(self) -> Exchange:
        return self._request("/api/v1/me")

    def _act(self, action: str, form: dict[str, str]) -> None:
        answer = self._request(f"/api/{action}", urlencode(form), FORM)
        if not answer.is_confirmed:
            raise ClusterError(f"{action} gave {self._email} status {answer.status}: {answer.body}")

    def _request(
        self, path: str, body: str | None = None, content_type: str = "application/json", mark: str = ""
    ) -> Exchange:
        """Sends it once, whatever happens."""
        cookies = "; ".join(f"{name}={value}" for name, value in self._cookies.copy().items())
        headers = {"Accept": "application/json", "Content-Type": content_type, "Cookie": cookies}
        try:
            with closing(HTTPConnection(self._address, timeout=60)) as connection:
                connection.request("GET" if body is None else "POST", path, body, headers)
                response = connection.getresponse()
                status, text = response.status, response.read().decode()
            for cookie in response.headers.get_all("Set-Cookie", []):
                name, _, value = cookie.partition(";")[0].partition("=")
                self._cookies[name] = value
        except (OSError, HTTPException) as error:
            status, text = NO_ANSWER, repr(error)
        return Exchange(self.identity, status, text, time.monotonic(), mark)


@dataclass
class Load:
    writes: list[Exchange] = field(default_factory=list)
    reads: list[Exchange] = field(default_factory=list)


@contextmanager
def running(people: Sequence[Person]) -> Iterator[Load]:
    load = Load()
    over = threading.Event()

    def repeat(send: Callable[[], Exchange], record: list[Exchange]) -> None:
        while not over.wait(REST_SECONDS):
            record.append(send())

    # Reads have threads of their own, so that a write that waits does not hide whether they are served.
    pool = ThreadPoolExecutor(2 * len(people))
    try:
        loops = [pool.submit(repeat, person.write, load.writes) for person in people]
        loops += [pool.submit(repeat, person.ask_who, load.reads) for person in people]
        yield load
    finally:
        over.set()
        # After a failure, stopping the cluster ends the requests that still wait.
        pool.shutdown(wait=False)
    for loop in loops:
        loop.result()
