"""What a command says of a table: while it works through it, and afterwards."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from gearxl.commands.terminal import DONE, FLAWED, progress, say, say_lines
from gearxl.tables.outcomes import Outcomes

_QUIET_SECONDS = 30


@contextmanager
def row_progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """A terminal gets a bar. A log gets a line now and then, and none from a short run."""
    done, last_said = 0, monotonic()

    def log(rows: int) -> None:
        nonlocal done, last_said
        done += rows
        if done < total and (now := monotonic()) - last_said >= _QUIET_SECONDS:
            say(f"{label}: {done:,} of {total:,} rows")
            last_said = now

    with progress(label, total) as bar:
        yield bar if sys.stderr.isatty() else log


def summarise(outcomes: Outcomes, written: Path) -> int:
    for kind in ("error", "warning"):
        for number, message in outcomes.first[kind]:
            say_lines(f"{kind}: design {number}", [message])
        if more := outcomes.counts[kind] - len(outcomes.first[kind]):
            say(f"{kind}: and {more:,} more")
    counts = ", ".join(f"{outcomes.counts[kind]:,} {kind}" for kind in ("ok", "warning", "error"))
    failed = outcomes.failed_verdicts
    print(f"wrote {written}: {counts}" + f"; the verdict FAILS for {failed:,}" * bool(failed))
    return FLAWED if outcomes.counts["error"] else DONE
