"""Kills a node and then the primary, under a write load."""

import time
from collections.abc import Sequence

from .cluster import Cluster
from .layout import NODES
from .load import Load, Person, running
from .processes import ClusterError, say
from .verdict import judge, longest_pause

WRITERS = ("owner", "admin", "adi", "manager")
# Adi also writes in person, so only the audit log can tell the two apart.
SUPER_ADMIN, VIEWED = "rian", "adi"
STEADY_SECONDS = 5


def sign_in(cluster: Cluster) -> list[Person]:
    ids = {email: user_id for email, user_id in cluster.sql("select email, id from users")}
    emails = [f"{account}@example.com" for account in (*WRITERS, SUPER_ADMIN)]
    people = [Person(cluster.values["WEB_BIND"], email, ids[email]) for email in emails]
    people[-1].view_as(ids[f"{VIEWED}@example.com"])
    return people


def wait_for_service(cluster: Cluster, load: Load, people: Sequence[Person]) -> None:
    """Until everyone has had another write confirmed, and a while longer."""
    so_far = len(load.writes)

    def can_all_write() -> bool:
        writes = load.writes[so_far:]
        for write in writes:
            if 400 <= write.status < 500:
                raise ClusterError(f"{write.mark!r} was refused with status {write.status}: {write.body}")
        return len({write.sender for write in writes if write.is_confirmed}) == len(people)

    cluster.processes.wait_until("everyone can write", can_all_write)
    time.sleep(STEADY_SECONDS)


def lose_primary(cluster: Cluster) -> None:
    primary = cluster.database_that_is("primary")
    if not primary:
        raise ClusterError("there is no primary to kill")
    say(f"Killing the primary, {primary}: its Patroni and its PostgreSQL")
    killed_at = time.monotonic()
    cluster.crash_database(primary)
    cluster.processes.wait_until("the standby is promoted", lambda: cluster.database_that_is("primary"))
    # Any sooner, and it would carry on as the primary. Until it is back, no write can be confirmed.
    say(f"The standby was promoted after {time.monotonic() - killed_at:.1f} s. Starting {primary} as its standby")
    cluster.start_database(primary)
    cluster.wait_for_pair()
    say(f"{primary} is the synchronous standby, {time.monotonic() - killed_at:.1f} s after it was killed")


def run(cluster: Cluster) -> list[str]:
    """Returns what went wrong."""
    cluster.start_nodes(*NODES)
    people = sign_in(cluster)
    say(f"{len(people)} people are writing, one of them a super admin viewing as someone else")
    with running(people) as load:
        wait_for_service(cluster, load, people)

        say(f"Killing {NODES[0]}")
        node_killed = time.monotonic()
        cluster.processes.crash(NODES[0])
        wait_for_service(cluster, load, people)
        say(f"Starting {NODES[0]} again")
        cluster.start_nodes(NODES[0])
        wait_for_service(cluster, load, people)

        primary_killed = time.monotonic()
        lose_primary(cluster)
        wait_for_service(cluster, load, people)
        ended = time.monotonic()

    problems = judge(cluster, load)
    for fault, span in (("a node", (node_killed, primary_killed)), ("the primary", (primary_killed, ended))):
        writes, reads = (longest_pause(exchanges, *span) for exchanges in (load.writes, load.reads))
        print(f"Longest pause after killing {fault}: {writes:.2f} s for writes, {reads:.2f} s for reads")
    return problems
