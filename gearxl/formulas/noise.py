"""Shaking inexact results in their last digits, as another processor or program would.

What moves a long way under that is noise, such as COS(PI()/2) or the residual of an exact fit.
"""

from dataclasses import dataclass, replace
from typing import Any

from gearxl.formulas import effort
from gearxl.formulas.arrays import Array

ROUNDING = 1e-14  # a sine, a power, a sum in another order
MANY_ROUNDINGS = 1e-12  # a distribution, an add-in's long calculation
SEARCH = 5e-8  # a root or an optimum


@dataclass(frozen=True)
class Shake:
    """`strength` is 1 at the usual tolerance. Equal numbers move alike within a `round`."""

    round: int
    strength: float

    def __call__(self, value: Any, share: float, exact_too: bool = False) -> Any:
        if type(value) is float:
            if not exact_too and is_exact(value):
                return value
            scatter = hash((value, self.round, share)) % 2001 / 2000 - 0.5
            return value * (1 + share * self.strength * (scatter + (0.5 if scatter > 0 else -0.5)))
        if isinstance(value, list):
            effort.spend(len(value))
            return [self(cell, share, exact_too) for cell in value]
        if isinstance(value, Array):
            return replace(value, cells=self(value.cells, share, exact_too), memo={})
        return value


def is_exact(value: Any) -> bool:
    """A result such as 40 or 12.5, which any program finds. Limits and lookup keys are such
    numbers, so shaking one would excuse either outcome of a comparison."""
    if isinstance(value, Array):
        return all(map(is_exact, value.cells))
    if not isinstance(value, float):
        return True
    if value.is_integer():
        return abs(value) < 1e15
    return abs(float(f"{value:.8g}") - value) < 1e-12 * abs(value)


def cancels(one: Any, other: Any) -> bool:
    """Whether their sum or difference may be mostly rounding, which programs treat differently."""
    both = type(one) is type(other) is float
    return both and 0 < abs(abs(one) - abs(other)) < 1e-6 * abs(other)
