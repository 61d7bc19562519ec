"""What the commands show: results on standard output, everything else on standard error."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TextIO

from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import Grid

DONE, FLAWED, COULD_NOT_RUN = 0, 1, 2

_MOST_LISTED = 20


class _Redirected(io.FileIO):
    """Drops what nobody reads any more, so that a command still finishes its files."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self.fileno())
            if error.errno in (errno.EPIPE, errno.EINVAL):  # the second is Windows' closed pipe
                return len(data)
            error.filename = "the output"
            raise


def for_any_text(stream: TextIO) -> TextIO:
    """Pipes and files get UTF-8, where Windows would use a code page that lacks most letters."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty():
        stream.reconfigure(errors="backslashreplace")
        return stream
    return io.TextIOWrapper(
        io.BufferedWriter(_Redirected(stream.fileno(), "w", closefd=False)),
        stream.encoding if os.environ.get("PYTHONIOENCODING") else "utf-8",
        errors="backslashreplace",
        line_buffering=stream.line_buffering or stream.write_through,
    )


def say(text: str) -> None:
    print(text, file=sys.stderr)


def say_lines(kind: str, texts: Iterable[str]) -> None:
    for text in texts:
        for line in text.splitlines():
            say(f"{kind}: {line}")


def note(notes: Sequence[str]) -> None:
    for note in notes:
        say(f"note: {note}")


def say_each(kind: str, entries: Iterable[tuple[str, str]], everything: bool = False) -> None:
    """(where, what) entries. Unless `everything`, a long list is cut short."""
    listed = list(entries)
    shown = listed if everything else listed[:_MOST_LISTED]
    for place, text in shown:
        say_lines(f"{kind}: {place}", [text])
    if len(listed) > len(shown):
        say(f"{kind}: and {len(listed) - len(shown):,} more")


def show(grid: Grid) -> None:
    """A pipe gets every digit, between tabs. A terminal gets a table."""
    if len(grid) * len(grid[0]) == 1:
        print(text_of(grid[0][0]))
        return
    if not sys.stdout.isatty():
        for row in grid:
            print("\t".join(" ".join(text_of(cell).split()) for cell in row))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    headed = len(grid) > 1 and all(isinstance(cell, str) for cell in grid[0])
    body = grid[headed:]
    table = Table(box=box.SIMPLE_HEAD, show_header=headed, pad_edge=False, collapse_padding=True)
    for title, column in zip(grid[0], zip(*body, strict=True), strict=True):
        numeric = any(isinstance(cell, float) for cell in column)
        table.add_column(Text(text_of(title)), justify="right" if numeric else "left", max_width=70)
    for row in body:
        table.add_row(*(Text(text_of(cell, digits=5)) for cell in row))
    # Wide enough for any table: a number must never be cut or folded.
    Console(width=1000).print(table)


@contextmanager
def progress(label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Yields the function that advances the bar. Only a terminal shows one."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)
