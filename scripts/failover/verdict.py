"""Holds what people were told against what the database has."""

import json
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from .cluster import Cluster
from .load import MARK, NO_ANSWER, Exchange, Identity, Load

# What a fault may cause. Anything else, such as being signed out, is a violation.
OUT_OF_REACH = (NO_ANSWER, 502, 503, 504)

STORED = f"""
    select t.title, t.created_by, t.assignee_id, count(a.id), min(a.user_id::text), min(a.real_user_id::text)
    from tasks t left join audit_log a on a.row_id = t.id and a.subject = 'tasks' and a.action = 'insert'
    where t.title like '{MARK} %' group by t.org_id, t.id"""


def longest_pause(exchanges: Sequence[Exchange], start: float, end: float) -> float:
    """The longest time in which nobody had a success."""
    times = sorted(each.answered_at for each in exchanges if each.is_confirmed and start < each.answered_at < end)
    return max(later - earlier for earlier, later in pairwise([start, *times, end]))


def tally(exchanges: Sequence[Exchange]) -> str:
    counts = sorted(Counter(each.status for each in exchanges).items())
    return ", ".join(f"{count} with {f'status {status}' if status else 'no answer'}" for status, count in counts)


def named_in(read: Exchange) -> Identity:
    me = json.loads(read.body)
    return Identity(me["user"]["id"], me["real_user"]["id"])


def judge(cluster: Cluster, load: Load) -> list[str]:
    """Prints the counts, and returns the violations."""
    rows = cluster.sql(STORED)
    copies = Counter(row[0] for row in rows)
    senders = {write.mark: write.sender for write in load.writes}
    confirmed = {write.mark for write in load.writes if write.is_confirmed}
    print(f"Writes: {tally(load.writes)}")
    print(f"Reads of /api/v1/me: {tally(load.reads)}")
    print(f"Writes that were saved though not confirmed: {len(copies.keys() - confirmed)}")

    checks = {
        "Confirmed writes lost": sorted(confirmed - copies.keys()),
        "Writes saved more than once": [mark for mark, count in copies.items() if count > 1],
        "Writes without exactly one audit record": [row[0] for row in rows if row[3] != "1"],
        "Writes saved or audited as the wrong person": [
            mark
            for mark, author, assignee, _, user, real_user in rows
            if senders.get(mark) != Identity(user, real_user) or {author, assignee} != {user}
        ],
        "Reads that named the wrong person": [
            f"{named_in(read)} for {read.sender}"
            for read in load.reads
            if read.is_confirmed and named_in(read) != read.sender
        ],
        "Answers that no fault excuses": [
            f"{each.status} {each.body}"
            for each in (*load.writes, *load.reads)
            if not each.is_confirmed and each.status not in OUT_OF_REACH
        ],
    }
    for name, cases in checks.items():
        print(f"{name}: {len(cases)}")
    return [f"{name}: {len(cases)}, such as {cases[0]}" for name, cases in checks.items() if cases]
