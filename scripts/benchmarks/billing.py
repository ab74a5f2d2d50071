"""How drafting an invoice grows with its hours, the month's end with its people, and timesheets with their history."""

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta

from .client import Client
from .figures import Figure, interleaved_medians
from .server import Server, demo_server

FEW_HOURS = 1000
FEW_PEOPLE = 100
ENTRIES_A_PERSON = 200
ROUNDS = 7
LAST_MONTH = f"{date.today().replace(day=1) - timedelta(days=1):%Y-%m}"


def drafting(server: Server, hours: int) -> Callable[[], float]:
    """Each trial drafts the same entries of one hour, and then deletes the draft."""
    server.psql(
        "owner",
        f"""insert into entries (team_id, member_id, project_id, transfer_id, date, seconds, billable, description)
            select m.team_id, m.id, p.id, (select id from transfers where org_id = p.org_id limit 1),
                   date '2021-01-01' + n % 365, 3600, true, 'Work ' || n
            from projects p join team_members m on m.org_id = p.org_id and m.name = 'Mei Tanaka',
                 generate_series(1, {hours}) n
            where p.name = 'Library annex'""",
        "analyze",
    )
    finance = Client(server, "finance")
    form = {"customer_id": "all", "from": "2021-01-01", "to": "2021-12-31", "timesheet": "true"}

    def trial() -> float:
        answer = finance.post("/api/billing/draft", form)
        draft = json.loads(answer.body)["location"].rpartition("/")[2]
        finance.get(f"/api/v1/invoices/{draft}", f'"quantity":"{hours}"')
        finance.post("/api/invoices/delete", {"id": draft})
        return answer.seconds

    return trial


def page_load(server: Server, account: str, path: str, evidence: str) -> Callable[[], float]:
    return Client(server, account).timing(path, evidence, "</html>")


def growth(name: str, trials: Sequence[Callable[[], float]], limit: float, rounds: int) -> Figure:
    before, after = interleaved_medians(trials, rounds)
    return Figure(name, after / before, "x", limit, f"{before * 1000:.1f} ms, then {after * 1000:.1f} ms")


def measure() -> Iterator[Figure]:
    with demo_server() as few, demo_server() as many:
        yield growth("drafting ten times the hours", [drafting(few, FEW_HOURS), drafting(many, 10 * FEW_HOURS)], 12, ROUNDS)

    with demo_server() as small, demo_server() as old, demo_server() as large:
        small.grow(FEW_PEOPLE, FEW_PEOPLE * ENTRIES_A_PERSON)
        old.grow(FEW_PEOPLE, 10 * FEW_PEOPLE * ENTRIES_A_PERSON)
        large.grow(10 * FEW_PEOPLE, 10 * FEW_PEOPLE * ENTRIES_A_PERSON)
        month = f"/month-end?month={LAST_MONTH}&everyone=true"
        loads = [page_load(server, "owner", month, "Mei Tanaka") for server in (small, large)]
        yield growth("the month's end, ten times the people", loads, 12, ROUNDS)
        for account, path in [("member", "/timesheet"), ("admin", "/timesheet/approvals")]:
            loads = [page_load(server, account, path, "Timesheet") for server in (small, old)]
            yield growth(f"{path}, ten times the history", loads, 1.5, 41)
