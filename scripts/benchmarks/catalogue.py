"""The pages that are measured: each role's sections, a row of each list, and the searches and last pages."""

import html
import json
import re
from dataclasses import dataclass
from datetime import date, timedelta

from .client import Client
from .server import Server

ROLES = {
    "manager": "person1",
    "member": "person2",
    **{role: role for role in ("owner", "admin", "executive", "ops", "finance", "viewer", "regulator")},
}
LAST = " (last page)"
ROW = "/*"
SEARCH = "/search?q=site"
SEARCH_IN_VAIN = "/search?q=zeppelin"
LAST_MONTHS_END = f"/month-end?month={date.today().replace(day=1) - timedelta(days=1):%Y-%m}"
# By default the report covers a year, and the smaller firm is not that old. Both firms fill these dates.
RECENT_PROFIT = f"/reports/pnl?from={date.today() - timedelta(days=60)}"
OWN_TIME = ["/timesheet/day", "/timesheet/approvals", "/leave/calendar", "/entries/report"]
MORE = {
    "manager": ["/entries?q=site", "/entries/summary", "/tasks/board", "/entries" + LAST, "/tasks?status=any" + LAST, SEARCH,
                *OWN_TIME],
    "admin": [*OWN_TIME, "/leave/payroll", "/entries/links"],
    "owner": ["/entries?q=site", "/entries/summary", "/tasks?q=site", "/tasks/board", "/profile", "/audit" + LAST, SEARCH,
              SEARCH_IN_VAIN, LAST_MONTHS_END, "/audit/evidence", "/access-requests", "/access-reviews",
              "/settings/access/findings", "/settings/access/history", "/profile/tokens", "/leave/requests"],
    "finance": ["/invoices/receivables", "/invoices/payments", "/invoices/books", "/invoices" + LAST, RECENT_PROFIT,
                SEARCH_IN_VAIN, "/billing/hours", "/billing/rates"],
}

# A query for a text that the page must show. Row security alone narrows it to the account.
EVIDENCE = {
    "/entries": """
        select 'in ' || to_char(count(*), 'FM999,999,999') || ' entr' from entries
        where date >= (select date_trunc('month', max(date))::date from entries where date > current_date - 62)
        having count(*) > 0""",
    "/tasks": "select id from tasks where status <> 'done' and deleted_at is null order by due_date, id limit 1",
    "/proforma-jo": "select id from proformas order by id desc limit 1",
    "/job-orders": "select id from job_orders order by id desc limit 1",
    "/invoices": "select id from invoices where credited_id is null order by id desc limit 1",
    "/import": "select file_name from imports order by id desc limit 1",
    "/transfer": "select to_char(count(*), 'FM999,999,999') || ' entries' from entries where transfer_id is null",
}


@dataclass(frozen=True)
class Page:
    address: str
    evidence: str = "</html>"


def names(client: Client, role: str) -> list[str]:
    sections: list[str] = json.loads(client.get("/api/v1/me").body)["sections"]
    return [*sections, *(section + ROW for section in sections if section != "/"), *MORE.get(role, [])]


def find(server: Server, client: Client, account: str, name: str) -> Page | None:
    """`None` for a row of a list that has none."""
    if name.endswith(ROW):
        section = name.removesuffix(ROW)
        row = re.search(f'href="({section}/[0-9a-f-]{{36}})["?]', client.get(section).body.decode())
        return Page(row[1]) if row else None
    address = name.removesuffix(LAST)
    while name.endswith(LAST) and (link := re.search(r'rel="next" href="([^"]+)', client.get(address).body.decode())):
        address = html.unescape(link[1])
    return Page(address, server.sql(account, EVIDENCE[name])) if name in EVIDENCE else Page(address)
