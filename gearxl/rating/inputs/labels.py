"""Something for each of many designs, of which few differ."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from gearxl.core.arrays import Ints

Texts = NDArray[np.object_]
Label = TypeVar("Label", bound=Hashable, covariant=True)
Other = TypeVar("Other", bound=Hashable)


@dataclass(frozen=True)
class Labels(Generic[Label]):
    """Design i has `names[numbers[i]]`."""

    numbers: Ints
    names: Sequence[Label]

    @classmethod
    def of(cls, each: Iterable[Label]) -> "Labels[Label]":
        numbers: dict[Label, int] = {}
        numbered = [numbers.setdefault(label, len(numbers)) for label in each]
        return cls(np.array(numbered, dtype=np.intp), list(numbers))

    def turned(self, into: Callable[[Label], Other], blank: Other) -> "Labels[Other]":
        """Only the names that some design has are worked on."""
        used = np.bincount(self.numbers, minlength=len(self.names)).tolist()
        pairs = zip(self.names, used, strict=True)
        return Labels(self.numbers, [into(name) if uses else blank for name, uses in pairs])

    def each(self) -> Texts:
        return np.fromiter(self.names, dtype=object, count=len(self.names))[self.numbers]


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
