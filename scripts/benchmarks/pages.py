"""Every page of every role: with ten times the history, in a view, and without row security."""

import re
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from . import catalogue
from .client import Client
from .figures import ROUNDS, BenchError, Figure, interleaved_medians
from .firms import ENTRIES, firm
from .server import demo_server
from .tap import Tap, tapped

YARDSTICK = "manager's /entries"
# These have cards about sign-ins, tokens or views, which a view is not shown.
DIFFERS_IN_A_VIEW = re.compile(r"/profile.*|/settings/users/.+|/audit/evidence")
FEW_ROUNDS = 11
# A slower page's time varies little, and more rounds of it would take most of the run.
SLOW_SECONDS = 0.03


@dataclass(frozen=True)
class Measured:
    name: str
    seconds: float
    at_a_tenth: float
    in_a_view: float
    sql: float
    sql_unchecked: float
    trips: int
    trips_in_the_demo: int

    def __str__(self) -> str:
        return (
            f"{self.name:<44}{self.seconds * 1000:7.1f} ms{self.seconds / self.at_a_tenth:8.2f}"
            f"{self.in_a_view / self.seconds:8.2f}{self.sql / self.sql_unchecked:8.2f}{self.trips:7}"
        )


def load(client: Client, page: catalogue.Page, same_as: Client | None = None) -> Callable[[], float]:
    """With `same_as`, its content must also be what that client is shown."""
    own = client.get(page.address, page.evidence).main
    is_compared = not DIFFERS_IN_A_VIEW.fullmatch(page.address)
    if same_as and is_compared and own != same_as.get(page.address).main != client.get(page.address).main:
        raise BenchError(f"{page.address} is not the same in a view or without row security")
    return lambda: client.get(page.address, page.evidence, "</html>").seconds


def in_the_database(tap: Tap, trial: Callable[[], float], trips: list[int]) -> Callable[[], float]:
    def timed() -> float:
        tap.start()
        trial()
        count, seconds = tap.stop()
        trips.append(count)
        return seconds

    return timed


def measure_each() -> Iterator[Measured]:
    short, long = firm(ENTRIES // 10), firm()
    with (
        demo_server() as demo,
        tapped(demo, True) as (small, small_tap),
        tapped(long, True) as (checked, checked_tap),
        tapped(long, False) as (unchecked, unchecked_tap),
    ):
        for role, account in catalogue.ROLES.items():
            own, earlier, view = Client(long, account), Client(short, account), Client(long, "rian")
            view.view_as(own)
            tapped_own, without = Client(checked, account), Client(unchecked, account)
            few = Client(small, {"manager": "adi", "member": "member"}.get(role, account))
            for name in catalogue.names(own, role):
                page = catalogue.find(long, own, account, name)
                earlier_page = catalogue.find(short, earlier, account, name)
                if not page or not earlier_page:
                    continue
                trips: list[int] = []
                loads = [load(own, page), load(earlier, earlier_page), load(view, page, own)]
                times = interleaved_medians(loads, FEW_ROUNDS if loads[0]() > SLOW_SECONDS else ROUNDS)
                sql = interleaved_medians(
                    [
                        in_the_database(checked_tap, load(tapped_own, page), trips),
                        in_the_database(unchecked_tap, load(without, page, own), []),
                    ],
                    FEW_ROUNDS,
                )
                # Which queries a row's page runs depends on that row's state.
                few_trips = trips if name.endswith(catalogue.ROW) else []
                for _ in range(0 if few_trips else 6):
                    in_the_database(small_tap, load(few, catalogue.Page(name.removesuffix(catalogue.LAST))), few_trips)()
                yield Measured(f"{role}'s {name}", times[0], times[1], times[2], sql[0], sql[1], min(trips), min(few_trips))


def measure() -> Iterator[Figure]:
    pages: list[Measured] = []
    for page in measure_each():
        if not pages:
            print(f"  {'':<44}{'time':>10}{'history':>8}{'view':>8}{'SQL':>8}{'trips':>7}")
        print(f"  {page}", flush=True)
        pages.append(page)
    yardstick = next(page for page in pages if page.name == YARDSTICK)

    def worst(name: str, unit: str, limit: float, value: Callable[[Measured], float]) -> Figure:
        over, typical = sum(value(page) > limit for page in pages), statistics.median(map(value, pages))
        page = max(pages, key=value)
        return Figure(name, value(page), unit, limit, f"{page.name}; {over} of {len(pages)} over; median {typical:.2f}")

    yield Figure(f"round trips for a {YARDSTICK}", yardstick.trips, "", 3)
    yield worst("more trips with more rows", "", 0, lambda page: page.trips - page.trips_in_the_demo)
    typical = statistics.median(page.sql / page.sql_unchecked for page in pages)
    yield Figure("SQL with row security, the median page", typical, "x", 1.1)
    yield worst("SQL with row security", "x", 1.5, lambda page: page.sql / page.sql_unchecked)
    yield worst("in a view", "x", 1.1, lambda page: page.in_a_view / page.seconds)
    yield worst("ten times the history", "x", 1.3, lambda page: page.seconds / page.at_a_tenth)
    yield worst(f"against a {YARDSTICK}", "x", 10, lambda page: page.seconds / yardstick.seconds)
