"""The costly loops report their work here, for a caller that has to set it a limit.

Work is counted, not timed, so that it is the same on any machine.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_STEPS_AN_OPERATION, _NUMBERS_A_STEP = 3, 450  # a step is under half a microsecond

_spend: ContextVar[Callable[[int], None] | None] = ContextVar("who counts", default=None)


def count(operations: int, numbers: int) -> None:
    """About so many array operations are to come, each on so many numbers."""
    if spend := _spend.get():
        spend(operations * _STEPS_AN_OPERATION + operations * numbers // _NUMBERS_A_STEP)


def count_each(items: int, steps: int) -> None:
    """So many items are to be handled one by one, in Python."""
    if spend := _spend.get():
        spend(items * steps)


@contextmanager
def reporting_to(spend: Callable[[int], None] | None) -> Iterator[None]:
    """`spend` is told the steps, and may raise to end the work."""
    token = _spend.set(spend)
    try:
        yield
    finally:
        _spend.reset(token)
