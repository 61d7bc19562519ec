"""What is found of some of many designs. It becomes a note for each only when that is wanted."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask
from gearxl.rating.engine.notes import Amount, Kind, Note, Notes
from gearxl.rating.inputs.labels import Labels, groups

Numbers = Floats | Callable[[Ints], Floats]  # a function is asked only about the rows in question


@dataclass(frozen=True)
class Amounts:
    """An `Amount` for each design."""

    values: Numbers
    unit: str
    leans: int = 0


Detail = Numbers | Amounts | Labels[Any] | Amount | str


@dataclass(frozen=True)
class Finding:
    rows: Ints
    kind: Kind
    gear: int | None
    details: Mapping[str, Detail]

    @property
    def is_error(self) -> bool:
        return self.kind.is_error

    def without(self, failed: Mask) -> "Finding":
        return replace(self, rows=self.rows[~failed[self.rows]]) if failed.any() else self

    def notes(self, inch: Mask | None = None) -> Labels[Note]:
        """One for each of `rows`. Designs with equal details share one."""
        units = np.zeros(self.rows.size, np.int8) if inch is None else inch[self.rows].view(np.int8)
        columns = [self._column(detail) for detail in self.details.values()]
        same, first = groups([units, *columns], self.rows.size)
        meter.count_each(first.size, 15)
        shown = [
            [(name, _single(detail, value)) for value in column[first].tolist()]
            for (name, detail), column in zip(self.details.items(), columns, strict=True)
        ]
        each = zip(units[first].tolist(), *shown, strict=True)
        return Labels(same, [Note(self.kind, self.gear, row[1:], row[0] > 0) for row in each])

    def _column(self, detail: Detail) -> NDArray[Any]:
        if isinstance(detail, Amount | str):
            return np.zeros(self.rows.size, np.int8)
        if isinstance(detail, Labels):
            return detail.numbers[self.rows]
        values = detail.values if isinstance(detail, Amounts) else detail
        return values[self.rows] if isinstance(values, np.ndarray) else values(self.rows)


def _single(detail: Detail, value: Any) -> object:
    if isinstance(detail, Amounts):
        return Amount(value, detail.unit, detail.leans)
    if isinstance(detail, Labels):
        return detail.names[value]
    return detail if isinstance(detail, Amount | str) else value


def where(
    mask: Mask, code: str, template: str, gear: int | None = None, /, **details: Detail
) -> Iterator[Finding]:
    return of_kind(mask, Kind(code, template), gear, **details)


def of_kind(
    mask: Mask, kind: Kind, gear: int | None = None, /, **details: Detail
) -> Iterator[Finding]:
    if np.count_nonzero(mask):
        yield Finding(np.flatnonzero(mask), kind, gear, details)


def gathered(findings: Sequence[Finding], count: int, inch: Mask | None) -> Labels[Notes]:
    """Each design's notes. Number 0 is none, and designs with the same history share a number."""
    numbers = np.zeros(count, dtype=np.intp)
    each: list[Notes] = [()]
    for finding in (finding for finding in findings if finding.rows.size):
        earlier, later = numbers[finding.rows], finding.notes(inch)
        same, first = groups([earlier, later.numbers], earlier.size)
        pairs = zip(earlier[first].tolist(), later.numbers[first].tolist(), strict=True)
        numbers[finding.rows] = len(each) + same
        each += [(*each[one], later.names[other]) for one, other in pairs]
    return Labels(numbers, each)


def mm(values: Numbers, leans: int = 0) -> Amounts:
    return Amounts(values, "mm", leans)


def rounded_up(values: Floats, decimals: int) -> Floats:
    """For advice that must hold as printed."""
    return np.ceil(values * 10**decimals) / 10**decimals + 0.0


def rounded_down(values: Floats, decimals: int) -> Floats:
    return np.floor(values * 10**decimals) / 10**decimals + 0.0


def two_digits(values: Floats) -> Floats:
    """Rounded down, for a figure that is no better than that."""
    step = 10 ** (np.floor(np.log10(np.maximum(values, 1e-300))) - 1)
    return np.floor(values / step) * step
