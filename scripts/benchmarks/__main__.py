"""Measures Vantage and prints each figure beside its target. Exits with 1 if one is missed."""

import argparse
import signal
import sys
from collections.abc import Callable, Iterator

from . import (
    analysis, assets, billing, browser, documents, edit, firms, imports, memory, overload, pages, people, seals, soak,
    throughput, tokens,
)
from .figures import BenchError, Figure

TOPICS: dict[str, Callable[[], Iterator[Figure]]] = {
    "pages": pages.measure,
    "throughput": throughput.measure,
    "browser": browser.measure,
    "overload": overload.measure,
    "soak": soak.measure,
    "import": imports.measure,
    "people": people.measure,
    "billing": billing.measure,
    "tokens": tokens.measure,
    "seals": seals.measure,
    "documents": documents.measure,
    "analysis": analysis.measure,
    "memory": memory.measure,
    "assets": assets.measure,
    "edit": edit.measure,
}
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)


def unwind(*_: object) -> None:
    """Stops the servers and puts an edited file back. A second signal must not cut that short."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def chosen_topics() -> list[str]:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("topic", nargs="*", help=f"any of {', '.join(TOPICS)}; all by default")
    parser.add_argument("--check", action="store_true", help="only check the arguments")
    args = parser.parse_args()
    for topic in args.topic:
        if topic not in TOPICS:
            parser.error(f"there is no topic {topic}; choose from {', '.join(TOPICS)}")
    if args.check:
        parser.exit()
    return args.topic or list(TOPICS)


def main() -> int:
    topics = chosen_topics()
    for number in STOP_SIGNALS:
        signal.signal(number, unwind)
    missed = []
    for topic in topics:
        print(f"\n{topic}", flush=True)
        for figure in TOPICS[topic]():
            print(f"  {figure}", flush=True)
            if figure.is_missed:
                missed.append(figure.name)
    print(f"\nMissed: {'; '.join(missed)}." if missed else "\nEvery target is met.")
    return 1 if missed else 0


try:
    with firms.RUNNING:
        sys.exit(main())
except (BenchError, OSError) as error:
    sys.exit(f"scripts/bench: {error}")
except KeyboardInterrupt:
    sys.exit(130)
