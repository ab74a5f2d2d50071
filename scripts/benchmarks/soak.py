"""Whether the server's memory grows under ten minutes of load."""

from collections.abc import Iterator

from .crowd import Crowd
from .figures import BenchError, Figure
from .firms import firm


def measure() -> Iterator[Figure]:
    server = firm()
    crowd, peaks, pages = Crowd(server), [], 0.0
    for _ in range(10):
        server.take_peak_megabytes()
        outcome = crowd.ask(64, 60, "gzip")
        if outcome.failed or outcome.busy:
            raise BenchError(f"the soak gave {outcome}")
        peaks.append(server.take_peak_megabytes())
        pages += outcome.right
    note = f"{', '.join(f'{peak:.0f}' for peak in peaks)} MB, over {pages:,.0f} pages"
    yield Figure("the tenth minute against the second", peaks[-1] / peaks[1], "x", 1.05, note)
