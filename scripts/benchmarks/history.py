"""How much slower pages are with ten times the history."""

from collections.abc import Callable, Iterator

from .client import Client
from .figures import Figure, interleaved_medians
from .server import Server, demo_server

PEOPLE = 1000
SHORT_HISTORY = 100_000
ACCOUNTS = {"manager": "person1", "member": "person2", "owner": "owner", "ops": "ops", "finance": "finance"}

# Role, path and the most that the ratio may be.
CASES: list[tuple[str, str, float | None]] = [
    ("manager", "/entries", 1.5),
    ("member", "/entries", None),
    ("owner", "/entries", None),
    ("manager", "/tasks", 1.5),
    ("manager", "/tasks?status=any", None),
    ("manager", "/tasks/board", None),
    ("owner", "/tasks", None),
    ("manager", "/proforma-jo", 1.5),
    ("manager", "/job-orders", 1.5),
    ("ops", "/job-orders", 1.5),
    ("finance", "/invoices", 1.5),
    ("manager", "/", None),
    ("owner", "/", None),
    ("manager", "/import", None),
    ("owner", "/import", None),
    ("owner", "/transfer", None),
]

# For each page, a query for a text that it must show. Row security alone narrows it to the account.
EVIDENCE = {
    "/entries": """
        select 'in ' || to_char(count(*), 'FM999,999,999') || ' entr' from entries
        where date >= (select date_trunc('month', max(date))::date from entries where date > current_date - 31)""",
    "/": "select 'Hours by week'",
    "/tasks": """
        select id from tasks where status <> 'done' and deleted_at is null order by due_date, id limit 1""",
    "/tasks?status=any": "select id from tasks order by due_date, id limit 1",
    "/tasks/board": "select id from tasks where status = 'blocked' order by due_date, id limit 1",
    "/proforma-jo": "select id from proformas order by id desc limit 1",
    "/job-orders": "select id from job_orders order by id desc limit 1",
    "/invoices": "select id from invoices order by id desc limit 1",
    "/import": "select file_name from imports order by id desc limit 1",
    "/transfer": """
        select to_char(count(*), 'FM999,999,999') || ' entries' from entries where transfer_id is null""",
}


def page_load(server: Server, account: str, path: str) -> Callable[[], float]:
    client, evidence = Client(server, account), server.sql(account, EVIDENCE[path])
    return lambda: client.get(path, evidence, "</html>").seconds


def measure() -> Iterator[Figure]:
    with demo_server() as short, demo_server() as long:
        print(f"  Growing two demos to {PEOPLE:,} people. This takes a few minutes.", flush=True)
        short.grow(PEOPLE, SHORT_HISTORY)
        long.grow(PEOPLE, 10 * SHORT_HISTORY)
        for role, path, limit in CASES:
            before, after = interleaved_medians(
                [page_load(server, ACCOUNTS[role], path) for server in (short, long)]
            )
            note = f"{before * 1000:.1f} ms, then {after * 1000:.1f} ms"
            yield Figure(f"{role}'s {path}", after / before, "x", limit, note)
