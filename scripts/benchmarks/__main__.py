"""Measures Vantage and prints each figure beside its target. Exits with 1 if one is missed."""

import argparse
import signal
import sys
from collections.abc import Callable, Iterator

from . import assets, edit, history, memory
from .figures import BenchError, Figure

TOPICS: dict[str, Callable[[], Iterator[Figure]]] = {
    "history": history.measure,
    "memory": memory.measure,
    "assets": assets.measure,
    "edit": edit.measure,
}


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
    # These unwind as Ctrl-C does, so that servers stop and an edited file is put back.
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, signal.default_int_handler)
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
    sys.exit(main())
except (BenchError, OSError) as error:
    sys.exit(f"scripts/bench: {error}")
except KeyboardInterrupt:
    sys.exit(130)
