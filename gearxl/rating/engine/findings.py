"""Errors and warnings about some of many designs, put into words only when they are wanted."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask
from gearxl.rating.inputs.labels import Labels, groups

WARNING = ""


Detail = Floats | Labels[str] | Callable[[Ints], Floats]


@dataclass(frozen=True)
class Finding:
    """`code` is an error value, or WARNING. `details` fill the template, design by design."""

    rows: Ints
    code: str
    template: str
    details: Mapping[str, Detail]

    def without(self, failed: Mask) -> "Finding":
        return replace(self, rows=self.rows[~failed[self.rows]]) if failed.any() else self

    def words(self) -> Labels[str]:
        """A message for each of `rows`. Designs with equal details share one."""
        columns = [self._column(detail) for detail in self.details.values()]
        same, first = groups(columns, self.rows.size)
        meter.count_each(first.size, 15)
        shown = [
            [detail.names[n] for n in column[first].tolist()]
            if isinstance(detail, Labels)
            else column[first].tolist()
            for detail, column in zip(self.details.values(), columns, strict=True)
        ]
        names = tuple(self.details)
        texts = [_fill(self.template, names, values) for values in zip(*shown, strict=True)]
        return Labels(same, texts if names else [self.template])

    def _column(self, detail: Detail) -> NDArray[Any]:
        if isinstance(detail, Labels):
            return detail.numbers[self.rows]
        return detail[self.rows] if isinstance(detail, np.ndarray) else detail(self.rows)


@lru_cache(maxsize=1 << 15)
def _fill(template: str, names: tuple[str, ...], values: tuple[object, ...]) -> str:
    return template.format(**dict(zip(names, values, strict=True)))


def where(mask: Mask, code: str, template: str, **details: Detail) -> Iterator[Finding]:
    if np.count_nonzero(mask):
        yield Finding(np.flatnonzero(mask), code, template, details)


def rounded_up(values: Floats, decimals: int) -> Floats:
    """For advice that must hold as printed."""
    return np.ceil(values * 10**decimals) / 10**decimals + 0.0


def rounded_down(values: Floats, decimals: int) -> Floats:
    return np.floor(values * 10**decimals) / 10**decimals + 0.0


def two_digits(values: Floats) -> Floats:
    """Rounded down, for a figure that is no better than that."""
    step = 10 ** (np.floor(np.log10(np.maximum(values, 1e-300))) - 1)
    return np.floor(values / step) * step
