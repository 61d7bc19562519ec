"""The costly loops report their work here, for a caller that has to set it a limit.

Work is counted, not timed, so that it is the same on any machine.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_STEPS_AN_OPERATION, _NUMBERS_A_STEP = 2, 600  # a step takes about half a microsecond

_spend: ContextVar[Callable[[int], None] | None] = ContextVar("who counts", default=None)


def count(operations: int, numbers: int) -> None:
    """About so many array operations are to come, each on so many numbers."""
    if spend := _spend.get():
        spend(operations * _STEPS_AN_OPERATION + operations * numbers // _NUMBERS_A_STEP)


@contextmanager
def reporting_to(spend: Callable[[int], None] | None) -> Iterator[None]:
    """`spend` is told the steps, and may raise to end the work."""
    token = _spend.set(spend)
    try:
        yield
    finally:
        _spend.reset(token)
