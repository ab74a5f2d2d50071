"""A measured figure, and the way to time things that are compared."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

WARM_UP_ROUNDS = 10
ROUNDS = 41


class BenchError(Exception):
    """Something answered wrongly or not at all, so there is no figure to give."""


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    limit: float | None = None
    note: str = ""
    # Whether the limit is the least that will do, and not the most.
    is_floor: bool = False

    @property
    def is_missed(self) -> bool:
        return self.limit is not None and (self.value < self.limit if self.is_floor else self.value > self.limit)

    def __str__(self) -> str:
        verdict = "MISSED" if self.is_missed else "met"
        target = "no target" if self.limit is None else f"{'least' if self.is_floor else 'limit'} {self.limit:g} {self.unit}: {verdict}"
        return f"{self.name:<40}{self.value:>8.2f} {self.unit:<4}{target:<22}{self.note}".rstrip()


def interleaved_medians(trials: Sequence[Callable[[], float]], rounds: int = ROUNDS) -> list[float]:
    """The median of each trial's results. They take turns, so the machine's other work slows them alike."""
    results: list[list[float]] = [[] for _ in trials]
    turns = list(zip(trials, results))
    for _ in range(WARM_UP_ROUNDS + rounds):
        for trial, seconds in turns:
            seconds.append(trial())
        turns.reverse()
    return [statistics.median(seconds[WARM_UP_ROUNDS:]) for seconds in results]
