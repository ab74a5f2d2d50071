"""Starts two Vantage nodes behind HAProxy, on PgBouncer and a PostgreSQL pair under Patroni, all on loopback.
With no command, runs the browser tests and then the drill."""

import argparse
import math
import sys

from benchmarks.client import PASSWORD

from . import browser, drill
from .cluster import Cluster
from .layout import NODES
from .processes import ClusterError, say, supervised


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/cluster", description=__doc__)
    parser.add_argument("--check", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument(
        "command",
        nargs="?",
        choices=("browser", "drill", "up"),
        help="only the browser tests; only killing a node and the primary under load; or serving until Ctrl-C",
    )
    parser.add_argument("playwright", nargs=argparse.REMAINDER, help="after `browser`, arguments for Playwright")
    options = parser.parse_args()
    if options.playwright and options.command != "browser":
        parser.error(f"{options.command} takes no arguments")
    return options


def serve(cluster: Cluster) -> None:
    cluster.start_nodes(*NODES)
    say(f"Vantage is at {cluster.values['PUBLIC_URL']}. Sign in as rian@example.com with the password {PASSWORD}")
    say(f"HAProxy's statistics are at http://{cluster.values['STATS_ADDRESS']}. Ctrl-C stops everything")
    try:
        cluster.processes.wait_until("Ctrl-C", lambda: False, math.inf)
    except KeyboardInterrupt:
        say("Stopping")


def main() -> int:
    options = parse()
    if options.check:
        return 0
    problems: list[str] = []
    try:
        with supervised() as processes:
            cluster = Cluster(processes)
            cluster.start()
            if options.command == "up":
                serve(cluster)
            if options.command in (None, "browser"):
                problems += browser.run(cluster, options.playwright)
            if options.command in (None, "drill"):
                problems += drill.run(cluster)
    except ClusterError as error:
        problems.append(str(error))
    except KeyboardInterrupt:
        return 130
    for problem in problems:
        print(f"FAILED: {problem}", file=sys.stderr)
    return 1 if problems else 0


sys.exit(main())
