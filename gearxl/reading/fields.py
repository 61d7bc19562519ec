"""The declaration of one input, and the reading of one typed value for it."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.reading.cells import NUM, GearError, is_blank, quoted, refuse_error
from gearxl.reading.names import key, listed
from gearxl.reading.numbers import Mark, bare_numbers, is_fraction, not_a_number, split_number
from gearxl.reading.units import OURS, Unit, find_unit, unit_header, usual_spellings

_FEW_THOUSANDS = re.compile(r"\s*[1-9][0-9]?\.")


@dataclass(frozen=True)
class Field:
    """A number within `low` to `high`, one of `choices`, or (with `text`) a name.

    `blank` says in words what a blank means where there is no `default`. `lookalikes` are names
    that are probably meant for this field, but cannot safely be taken for it. `thousands` marks a
    field whose 1.450 is more likely 1450. `synonyms` pair another word with its choice.
    `notation` reads a way of writing that only this field has, and gives None for any other.
    `words` stand for values outside the range. A `signed` field's range is that of its size.
    `hints` are other people's names for it, which only an error message uses, and `instead` pairs
    a name that is not quite it with what to write. A `newer` field
    came after tables were first read, so a header that merely resembles it is none of its business.
    An `unclaimed` one's name may head an older table's own column, which must still pass through.
    One that `keeps_blank` has a default that not every rule takes.
    """

    name: str
    label: str
    unit: str = ""
    low: float = 0
    high: float = 1e12
    positive: bool = False
    whole: bool = False
    default: float | str | None = None
    blank: str = ""
    choices: tuple[str, ...] = ()
    synonyms: tuple[tuple[str, str], ...] = ()
    text: bool = False
    aliases: str = ""
    help: str = ""
    if_negative: str = ""
    lookalikes: str = ""
    thousands: bool = False
    notation: Callable[[str, Mark], float | None] | None = None
    words: tuple[tuple[str, float], ...] = ()
    signed: bool = False
    hints: str = ""
    instead: tuple[tuple[str, str], ...] = ()
    newer: bool = False
    unclaimed: bool = False
    keeps_blank: bool = False

    @property
    def numeric(self) -> bool:
        return not (self.choices or self.text)

    @property
    def shown_unit(self) -> str:
        return "" if self.unit in ("teeth", "share", "time share") else self.unit

    @property
    def in_words(self) -> str:
        """The label inside a sentence."""
        named = self.label.startswith(("Young", "Poisson", "Brinell"))
        return self.label if named else self.label[0].lower() + self.label[1:]

    @property
    def header(self) -> str:
        return unit_header(self.name, self.shown_unit)

    @property
    def allowed(self) -> str:
        if self.choices:
            return listed(self.choices)
        low = "above zero and up" if self.positive else f"from {self.low:g}"
        return f"{low} to {self.high:g} {self.shown_unit}".strip() + ", or negative" * self.signed

    def in_range(self, value: NDArray[np.floating[Any]]) -> NDArray[np.bool_]:
        value = abs(value) if self.signed else value
        inside = ((value > 0) if self.positive else (value >= self.low)) & (value <= self.high)
        return inside & (np.floor(value) == value) if self.whole else inside

    def takes_all(self, values: NDArray[Any]) -> bool:
        """A quick look at the extremes. False says only that each value needs its own."""
        if not values.size or (self.whole and values.dtype.kind == "f"):
            return False
        ends = np.array([values.min(), values.max()], dtype=float)
        return bool(self.in_range(ends).all() and (ends[0] > 0 or not self.signed))

    def unit_from(self, text: str) -> Unit:
        unit = find_unit(text, self.unit)
        if unit is None:
            usual = usual_spellings(self.unit)
            mend = f"use {listed(usual)}" if usual else "it has none"
            raise GearError(f"{quoted(text)} is not a unit of {self.name}; {mend}")
        return unit

    def number(self, cell: object, unit: Unit = OURS, mark: Mark = "") -> float:
        """The cell in our unit, checked for range; NaN if blank. Its own unit beats `unit`."""
        if self.words and isinstance(cell, str) and key(cell) in dict(self.words):
            return dict(self.words)[key(cell)]
        value = self.unchecked(cell, unit, mark)
        if self.whole and abs(value) < 1e15 and abs(value - round(value)) < 1e-9:
            value = float(round(value))  # 20 * 3.05 is a whole number, though not in binary
        if value != value or self.in_range(value):  # type: ignore[arg-type]
            return value
        shown = f"{self.name} = {quoted(value)} {self.shown_unit}".strip()
        if value < 0 and self.if_negative:
            raise GearError(f"{shown}: {self.if_negative}", NUM)
        if self.whole and self.low <= abs(value) <= self.high:
            raise GearError(f"{shown}, but {self.name} must be a whole number", NUM)
        allowed = "above zero" if self.positive and value <= 0 else self.allowed
        if self.unit == "share" and value >= 1 and self.low <= value / 100 <= self.high:
            allowed += f"; for a percentage, write {value:g}%"
        raise GearError(f"{shown} is out of range; {self.name} must be {allowed}", NUM)

    def unchecked(self, cell: object, unit: Unit = OURS, mark: Mark = "") -> float:
        if type(cell) is not float:
            if is_blank(cell):
                return math.nan
            refuse_error(cell, self.name)
            if isinstance(cell, str):
                if self.notation and (noted := self.notation(cell, mark)) is not None:
                    return noted
                typed, (cell, own_unit) = cell, self.split(cell, mark)
                if self.unit == "mm" and unit == OURS and not own_unit and is_fraction(typed):
                    mend = f'write "{typed.strip()} in" or "{typed.strip()} mm"'
                    raise GearError(f"{self.name} = {quoted(typed)} needs its unit; {mend}")
                unit = self.unit_from(own_unit) if own_unit else unit
            elif isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
                cell = _to_float(cell)
            else:
                raise not_a_number(cell, self.name)
        return cell * unit.scale + unit.offset

    def split(self, text: str, mark: Mark) -> tuple[float, str]:
        doubtful = self.thousands and not mark and _FEW_THOUSANDS.match(text)
        return split_number(text, self.name, "?" if doubtful else mark)

    def bare_numbers(self, cells: Sequence[object], mark: Mark) -> NDArray[np.float64] | None:
        """A whole column as `split` would read it, but quickly; None if any cell needs care."""
        doubtful = self.thousands and not mark
        return bare_numbers(cells, "?" if doubtful else mark) if self.numeric else None

    def reads_any(self, cells: Iterable[object], unit: Unit = OURS, mark: Mark = "") -> bool:
        for cell in cells:
            with suppress(GearError):
                if not is_blank(cell):
                    _ = self.choice(cell) if self.choices else self.number(cell, unit, mark)
                    return True
        return False

    def choice(self, cell: object) -> str | None:
        """One of `choices`; None if blank."""
        if is_blank(cell):
            return None
        refuse_error(cell, self.name)
        typed = key(f"{cell:g}" if isinstance(cell, float) else str(cell))
        for spelling, choice in (*zip(self.choices, self.choices, strict=True), *self.synonyms):
            if key(spelling) == typed:
                return choice
        raise GearError(f"{self.name} = {quoted(cell)} is unknown; use {self.allowed}")


def _to_float(number: Real | Decimal) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf
