"""The array conventions of the core.

The last axis always counts designs. A quantity of each gear has a first axis of two (gear 1,
gear 2), and points along the path lie between them: (gear, point, design).
"""

from dataclasses import fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

Record = TypeVar("Record")


def take(record: Record, rows: Ints) -> Record:
    """The same dataclass of arrays, holding only the designs in `rows`."""
    untyped: Any = record
    parts = (getattr(record, field.name) for field in fields(untyped))
    return type(record)(
        *(p.take(rows, axis=-1) if isinstance(p, np.ndarray) else take(p, rows) for p in parts)
    )


def given_or(given: Floats, derived: Floats | float) -> Floats:
    """`given`, with `derived` wherever it is blank (NaN)."""
    return np.where(np.isnan(given), derived, given)
