"""Errors and warnings about some of many designs, put into words only when they are wanted."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask

Texts = NDArray[np.object_]
WARNING = ""
_READY = "{words}"


@dataclass(frozen=True)
class Labels:
    """A text for each design: `names[numbers[i]]`."""

    numbers: Ints
    names: Sequence[str]

    @classmethod
    def of(cls, texts: Texts) -> "Labels":
        numbers: dict[str, int] = {}
        each = [numbers.setdefault(text, len(numbers)) for text in texts.tolist()]
        return cls(np.array(each, dtype=np.intp), list(numbers))

    def texts(self) -> Texts:
        return np.array(self.names, dtype=object)[self.numbers]


Detail = Floats | Labels | Callable[[Ints], Floats]


@dataclass(frozen=True)
class Finding:
    """`code` is an error value, or WARNING. `details` fill the template, design by design."""

    rows: Ints
    code: str
    template: str
    details: Mapping[str, Detail]

    def without(self, failed: Mask) -> "Finding":
        return replace(self, rows=self.rows[~failed[self.rows]]) if failed.any() else self

    def among(self, rows: Ints, count: int) -> "Finding":
        """Found in those `rows` of `count` designs, and now about the whole."""
        words, numbers = self.words(), np.zeros(count, dtype=np.intp)
        numbers[rows[self.rows]] = words.numbers
        return Finding(rows[self.rows], self.code, _READY, {"words": Labels(numbers, words.names)})

    def words(self) -> Labels:
        """A message for each of `rows`. Designs with equal details share one."""
        if self.template == _READY and isinstance(ready := self.details["words"], Labels):
            return Labels(ready.numbers[self.rows], ready.names)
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


def groups(columns: Sequence[NDArray[Any]], count: int) -> tuple[Ints, Ints]:
    """Each row's group of rows that are equal in every column, and one row of each group."""
    varying = [column for column in columns if count > 1 and column.min() != column.max()]
    if not varying:
        return np.zeros(count, dtype=np.intp), np.zeros(1, dtype=np.intp)
    key = varying[0]
    for column in varying[1:]:
        ranks = _ranks(column)
        key = _ranks(key) * (ranks.max() + 1) + ranks
    same = _ranks(key)
    member = np.empty(same.max() + 1, dtype=np.intp)
    member[same] = np.arange(count)
    return same, member


def _ranks(values: NDArray[Any]) -> Ints:
    """Small whole numbers are counted, which is many times faster than sorting them."""
    if values.dtype.kind == "i" and values.min() >= 0 and values.max() < 16 * values.size:
        return (np.cumsum(np.bincount(values) > 0) - 1)[values]
    return np.unique(values, return_inverse=True)[1]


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
