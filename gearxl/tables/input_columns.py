"""An input's column: as the rating reads it, and as the results show it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np

from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.blocks import Column
from gearxl.reading.cells import GearError, is_blank
from gearxl.reading.headers import Heading
from gearxl.reading.numbers import Ambiguous, Mark, is_fraction
from gearxl.reading.units import names_no_unit
from gearxl.tables.result_files import ResultColumn

# Without it, the decimal points of the results would settle the number in a second run.
_AMBIGUOUS = " (ambiguous)"
_GLANCE = 500


def input_column(cells: Sequence[object], heading: Heading, mark: Mark) -> Column:
    """Each distinct text is read once."""
    varied = len(set(cells[:_GLANCE])) == _GLANCE  # then there is little to share
    if varied and (numbers := heading.field.bare_numbers(cells, mark)) is not None:
        return Column(numbers, heading.unit, mark)
    places: defaultdict[object, int] = defaultdict(count().__next__)
    index = np.fromiter(map(places.__getitem__, cells), np.intp, len(cells))
    distinct = list(places)
    if (numbers := heading.field.bare_numbers(distinct, mark)) is not None:
        return Column(numbers, heading.unit, mark, index)
    if all(isinstance(cell, str) for cell in distinct):
        return Column(distinct, heading.unit, mark, index)
    return Column(cells, heading.unit, mark)  # a sheet's cells, where a dict would take TRUE for 1


def shown_column(header: object, column: Column, heading: Heading) -> ResultColumn:
    """Numbers come out in one spelling, and such that a second run reads them as this one did."""
    cells = column.cells
    if not isinstance(cells, np.ndarray):
        texts = {cell for cell in cells if isinstance(cell, str)}
        spelled = {text: _spelled(text, heading, column.mark) for text in texts}
        cells = [spelled[cell] if isinstance(cell, str) else cell for cell in cells]
    return ResultColumn(_shown_header(header, heading), cells, index=column.index)


def _shown_header(cell: object, heading: Heading) -> str:
    """A unit from a row of units moves up into it."""
    header = str(cell).strip()
    if not names_no_unit(heading.unit_text) and INPUTS.find(header) != heading:
        return f"{heading.field.name} [{heading.unit_text.strip('[]()')}]"
    return header


def _spelled(text: str, heading: Heading, mark: Mark) -> object:
    field = heading.field
    if not field.numeric:
        return text.strip()
    if is_blank(text) or text.endswith(_AMBIGUOUS):
        return None if is_blank(text) else text
    try:
        if field.notation and (noted := field.notation(text, mark)) is not None:
            # 48P says more than 0.529. But a sign would look like a formula, and a mark may be
            # read otherwise among the results' points.
            as_typed = text.replace(" ", "").isalnum() or not math.isfinite(noted)
            return text.strip() if as_typed else heading.unit.from_ours(noted)
        if is_fraction(text):
            field.unchecked(text, heading.unit, mark)  # as 0.375, a bare 3/8 would pass for mm
        number, unit = field.split(text, mark)
    except Ambiguous:
        return text + _AMBIGUOUS
    except GearError:
        return text
    return text if not math.isfinite(number) else f"{number:.15g} {unit}" if unit else number
