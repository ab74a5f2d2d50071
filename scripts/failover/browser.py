"""The browser tests, through the cluster. Their side of it is end2end/support/cluster.ts."""

import json
import subprocess
from collections.abc import Sequence

from .cluster import Cluster
from .layout import NODES, ROOT
from .processes import environment, say

TEMPLATE = "vantage_template"


def run(cluster: Cluster, arguments: Sequence[str]) -> list[str]:
    """Returns what went wrong."""
    say("Running the browser tests, each on two fresh nodes and a fresh database")
    # A database can't be copied while PgBouncer holds connections to it.
    cluster.sql(
        f"""select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = 'vantage';
            create database {TEMPLATE} template vantage;""",
        "postgres",
    )
    description = {
        "url": cluster.values["PUBLIC_URL"],
        "statsUrl": f"http://{cluster.values['STATS_ADDRESS']}/;csv",
        "template": TEMPLATE,
        "superuser": cluster.superuser_settings(),
        "nodes": [cluster.node_settings(name) for name in NODES],
    }
    settings = {
        "VANTAGE_BIN": cluster.binary,
        "VANTAGE_CLUSTER": json.dumps(description),
        # So that the browser's profiles go too, when a run is cut short.
        "TMPDIR": str(cluster.processes.directory),
    }
    before = cluster.answers_by_node()
    # HAProxy knows one pair of nodes, so tests take turns.
    command = ["npx", "playwright", "test", "--workers=1", *arguments]
    tests = subprocess.run(command, cwd=ROOT / "end2end", env=environment() | settings, stdin=subprocess.DEVNULL)
    answers = {name: count - before[name] for name, count in cluster.answers_by_node().items()}
    print("Requests served: " + ", ".join(f"{count} by {name}" for name, count in answers.items()))

    problems = ["the browser tests failed"] if tests.returncode != 0 else []
    if min(answers.values()) <= sum(answers.values()) / 3:
        problems.append("the nodes did not share the browser tests' requests")
    return problems
