"""A limit on the work of one calculation, counted in steps so that it is the same on any machine.

A step is about one operation on one cell of an array, or one character of a formula.
"""

from contextvars import ContextVar

from gearxl.formulas.syntax import Incalculable
from gearxl.xlsx.book import MAX_CELLS

MAX_STEPS = 100_000_000
STEPS_A_FORMULA = 140  # to read it, schedule it and write its result
STEPS_A_RESULT = 70  # the same, for each further cell of an array formula

_account: ContextVar[list[int]] = ContextVar("steps spent, and their limit")


def allow(steps: int) -> None:
    _account.set([0, steps])


def spent() -> int:
    return _account.get()[0]


def spend(steps: int) -> None:
    account = _account.get()
    if account[0] + steps > account[1]:
        raise Incalculable(
            f"the work is past the limit of {account[1]:,} steps; allow more with "
            f"recalc --effort {10 * max(account[1] // MAX_STEPS, 1)}, or use smaller ranges"
        )
    account[0] += steps


def refuse_too_large(cells: float, limit: int = MAX_CELLS) -> None:
    if cells > limit:
        raise Incalculable(f"an array is past the limit of {limit:,} cells; use a smaller range")
