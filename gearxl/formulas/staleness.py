"""Whether a stored result differs from the fresh one by more than a tolerance, and than noise."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from gearxl.reading.cells import Cell

TOLERANCE = 1e-7
_REACH = 4  # noise counts up to so many times the scatter that shaking gave
_STEP, _TINY = 1e4, 1e-9  # a gap so many times the smallest is a step, unless it is tiny
_HUGE = 1e6  # near a pole, as of TAN(PI()/2), it is the reciprocal that moves a little
_MARK = re.compile(r"(?<=[0-9]),(?=[0-9])")
_ALL_DIGITS = re.compile(r"(-?(?=[0-9.]{12})[0-9]+\.[0-9]+(?:E[-+][0-9]+)?)")


def _parts(cell: Cell) -> tuple[object, list[float]]:
    """What must be equal, and the numbers. A text may hold some, joined to it unrounded."""
    if isinstance(cell, str):
        pieces = _ALL_DIGITS.split(cell)
        return pieces[::2], list(map(float, pieces[1::2]))
    return (float, [cell]) if type(cell) is float else (cell, [])


def is_stored_otherwise(stored: Cell, fresh: Cell, tolerance: float) -> bool:
    """The same value from an Excel with decimal commas, or from a program without truths."""
    if isinstance(stored, str) and isinstance(fresh, str):
        return agrees(_MARK.sub(".", stored), _MARK.sub(".", fresh), tolerance)
    return type(stored) is float and type(fresh) is bool and stored == fresh


def agrees(stored: Cell, fresh: Cell, tolerance: float, shaken: Sequence[Cell] = ()) -> bool:
    """`shaken` are the cell's values in calculations with other noise."""
    if type(stored) is type(fresh) and stored == fresh:
        return True
    (frame, old), (new_frame, new) = _parts(stored), _parts(fresh)
    if frame != new_frame:
        return False
    others = [numbers for other_frame, numbers in map(_parts, shaken) if other_frame == frame]
    for index, (one, other) in enumerate(zip(old, new, strict=True)):
        values = [one, other, *(numbers[index] for numbers in others)]
        if min(map(abs, values[1:])) > _HUGE:
            values = [1 / value if value else math.inf for value in values]
        noise = _REACH * _scatter(values[1:])
        if not math.isclose(values[0], values[1], rel_tol=tolerance, abs_tol=noise):
            return False
    return True


def _scatter(values: Sequence[float]) -> float:
    """How far they spread, but for steps, as of ROUND or IF: nothing between its sides is noise."""
    gaps = [high - low for low, high in pairwise(sorted(set(values)))]
    return sum(gap for gap in gaps if gap < max(_STEP * min(gaps), _TINY)) if len(gaps) > 1 else 0


def differs_plainly(stored: Cell, fresh: Cell) -> bool:
    """A reader of the sheet would see it."""
    small = type(stored) is type(fresh) is float and abs(stored - fresh) < 1e-6
    return not (small or agrees(stored, fresh, 1e-3))
