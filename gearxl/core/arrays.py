"""The array conventions of the core.

The last axis always counts designs. A quantity of each gear has a first axis of two (gear 1,
gear 2), and points along the path lie between them: (gear, point, design).
"""

from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

Record = TypeVar("Record")


def take(record: Record, rows: Ints | int) -> Record:
    """The same dataclass of arrays, holding only the designs in `rows`. One row loses the axis."""
    untyped: Any = record
    parts = (getattr(record, field.name) for field in fields(untyped))
    return type(record)(*(rows_of(part, rows) for part in parts))


def rows_of(part: Any, rows: Ints | int) -> Any:
    if isinstance(part, np.ndarray):
        return part.take(rows, axis=-1)
    return take(part, rows) if is_dataclass(part) else part  # a lone number serves every design


def given_or(given: Floats | float, derived: Floats | float) -> Floats:
    """`given`, with `derived` wherever it is blank (NaN). It may be `derived` itself."""
    blank = np.isnan(given)
    alike = isinstance(derived, np.ndarray) and derived.shape == blank.shape
    if alike and np.count_nonzero(blank) == blank.size:
        return derived  # type: ignore[return-value]
    return np.where(blank, derived, given)


def either(of_gears: Mask) -> Mask:
    return of_gears[0] | of_gears[-1]


def both(of_gears: Mask) -> Mask:
    return of_gears[0] & of_gears[-1]


def merged(rows: Mask, theirs: Any, others: Any) -> Any:
    """Arrays, or dataclasses of them: `theirs` for those designs, and else `others`."""
    if theirs is others:
        return others
    if is_dataclass(others) and not isinstance(others, type):
        parts = ((getattr(theirs, f.name), getattr(others, f.name)) for f in fields(others))
        return type(others)(*(merged(rows, *part) for part in parts))
    return np.where(rows, theirs, others)


def least_of(values: Floats) -> Ints:
    """For each design, the row with the least value. NaN is never the least."""
    return np.where(np.isnan(values), np.inf, values).argmin(axis=0)


def any_of(rows: Mask) -> Mask:
    """For each design, whether any row has it."""
    return np.logical_or.reduce(rows)
