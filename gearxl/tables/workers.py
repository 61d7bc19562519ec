"""Evaluating a table's designs, with the slow ones spread over the processor's cores."""

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import ExitStack
from functools import partial
from threading import Thread
from typing import NamedTuple

import numpy as np

from gearxl.core.arrays import Ints
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.evaluation import cores, evaluate_designs
from gearxl.rating.engine.topic import Values
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.labels import Texts
from gearxl.reading.cells import GearError

SLOW_METHOD = "loaded"
_SHARE = 4  # slow designs that a worker takes at once: seconds of work, so the cores end together
_MOST_WORKERS = 61  # Windows can wait for no more
# Each worker has a core to itself, so the linear algebra must not start a thread for every core.
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Rated(NamedTuple):
    """A value that failed is NaN, or None for text."""

    values: dict[str, Values]
    status: Ints
    messages: Texts


class Workers(ExitStack):
    """Its processes start only when slow designs call for them, and end with the `with` block."""

    _pool: Executor | None = None

    def rate(self, designs: Designs, names: Sequence[str], advance: Callable[[int], None]) -> Rated:
        is_slow = designs.chose("method", SLOW_METHOD)
        if not is_slow.any():
            rated = _rated(names, designs)
            advance(designs.count)
            return rated
        quick, slow = np.flatnonzero(~is_slow), np.flatnonzero(is_slow)
        shares = [slow[first : first + _SHARE] for first in range(0, slow.size, _SHARE)]
        shared_out = self._each(partial(_rated, names), [designs.part(rows) for rows in shares])
        parts = [_rated(names, designs.part(quick))] if quick.size else []
        advance(quick.size)
        try:
            for part in shared_out:
                parts.append(part)
                advance(part.status.size)
        except BrokenExecutor:
            raise GearError(
                "a worker process ended early, perhaps for lack of memory; close other programs, "
                "and run the command again"
            ) from None
        order = np.argsort(np.concatenate([quick, slow]))
        return Rated(
            {name: np.concatenate([part.values[name] for part in parts])[order] for name in names},
            np.concatenate([part.status for part in parts])[order],
            np.concatenate([part.messages for part in parts])[order],
        )

    def _each(self, work: Callable[[Designs], Rated], shares: list[Designs]) -> Iterator[Rated]:
        if len(shares) < 2 or cores() < 2:
            yield from map(work, shares)
        else:
            self._pool = self._pool or self._start()
            yield from self._pool.map(work, shares)

    def _start(self) -> Executor:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        for name in _THREAD_COUNTS:
            if name not in os.environ:
                os.environ[name] = "1"
                self.callback(os.environ.pop, name, None)
        # Windows can only spawn. Doing so everywhere leaves one way to test.
        count = min(cores(), _MOST_WORKERS)
        pool = ProcessPoolExecutor(count, get_context("spawn"), _end_with_the_command)
        self.callback(pool.shutdown, cancel_futures=True)
        return pool


def _rated(names: Sequence[str], designs: Designs) -> Rated:
    results = evaluate_designs(designs, [OUTPUTS[name] for name in names])
    return Rated(results.values, results.status, results.messages.each())


def _end_with_the_command() -> None:
    """Ctrl+C ends a worker without a traceback, and a command that is killed leaves none behind."""
    from multiprocessing import parent_process

    def watch() -> None:
        if command := parent_process():
            command.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Thread(target=watch, daemon=True).start()
