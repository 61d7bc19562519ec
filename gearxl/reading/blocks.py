"""Blocks of cells as columns of fields: a header above rows, or labels beside values."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.reading.cells import CellError, GearError, Rows, is_blank, quoted, refuse_error
from gearxl.reading.fields import Field
from gearxl.reading.headers import Heading, Vocabulary
from gearxl.reading.numbers import Mark, decimal_mark
from gearxl.reading.units import OURS, Unit, find_unit, is_unit, names_no_unit


@dataclass(frozen=True)
class Column:
    """One field's cells. Design i reads `cells[index[i]]`; a lone cell serves every design."""

    cells: Sequence[object] | NDArray[Any]
    unit: Unit = OURS
    mark: Mark = ""
    index: NDArray[np.integer[Any]] | None = None
    in_table: bool = False

    def is_foreign(self, field: Field) -> bool:
        """A table's own column, from before an input had its name: no value is that input's."""
        if not (field.unclaimed and self.in_table):
            return False
        cells = self.cells.tolist() if isinstance(self.cells, np.ndarray) else self.cells
        filled = [cell for cell in cells if not is_blank(cell)]
        is_error = any(isinstance(cell, CellError) for cell in filled)
        return bool(filled) and not (is_error or field.reads_any(filled, self.unit, self.mark))

    def number(self, field: Field, row: int = 0) -> float:
        return field.number(self.cells[row], self.unit, self.mark)

    def numbers(self, field: Field, name_row: bool = False) -> NDArray[np.floating[Any]]:
        numbers = np.empty(len(self.cells))
        for row in range(numbers.size):
            try:
                numbers[row] = self.number(field, row)
            except GearError as error:
                if not name_row:
                    raise
                raise GearError(f"row {row + 1}: {error}", error.code) from None
        return numbers


@dataclass(frozen=True)
class Table:
    header: Sequence[object]
    rows: Rows
    headings: dict[int, Heading]
    columns: dict[str, Column]


def read_header(
    block: Rows, vocabulary: Vocabulary
) -> tuple[Sequence[object], dict[int, Heading], int]:
    """The header among title rows, its fields with the units of a row beneath it, and where the
    values start."""
    first, count = vocabulary.header_row(block)
    if not count:
        example = ", ".join(list(vocabulary.fields)[:3])
        raise GearError(f"found no header row; head the columns with names such as {example}")
    header, top = block[first], first + 1
    headings = vocabulary.headings(header)
    if top < len(block) and _is_unit_row(block[top], headings):
        headings = {i: with_unit(h, block[top][i]) for i, h in headings.items()}
        top += 1
    return header, headings, top


def read_table(
    block: Rows, vocabulary: Vocabulary, keep_gaps: bool = False, semicolons: bool = False
) -> Table:
    header, headings, top = read_header(block, vocabulary)
    filled = [not all(map(is_blank, row)) for row in block[top:]]
    if keep_gaps:
        rows = block[top : top + len(filled) - filled[::-1].index(True)] if any(filled) else []
    else:
        rows = [row for row, keep in zip(block[top:], filled, strict=True) if keep]
    cells = {index: [row[index] for row in rows] for index in headings}
    return Table(header, rows, headings, columns_of(headings, cells, semicolons))


def columns_of(
    headings: dict[int, Heading], cells: dict[int, list[object]], semicolons: bool = False
) -> dict[str, Column]:
    numeric = (cells[index] for index, heading in headings.items() if heading.field.numeric)
    mark = decimal_mark(chain.from_iterable(numeric), semicolons)
    return {
        h.field.name: Column(cells[index], h.unit, mark, in_table=True)
        for index, h in headings.items()
    }


def _is_unit_row(row: Sequence[object], headings: dict[int, Heading]) -> bool:
    cells = [row[index] for index in headings if not is_blank(row[index])]
    wordy = all(isinstance(cell, str) and not starts_a_number(cell) for cell in cells)
    return wordy and any(map(is_unit, cells))


def starts_a_number(text: str) -> bool:
    return text.strip().lstrip("+-\u2212.,")[:1].isdigit() and not is_unit(text)


def with_unit(heading: Heading, cell: object) -> Heading:
    if is_blank(cell) or not heading.field.numeric:
        return heading
    # A dash says that there is no unit, which a share or a factor may mean, but no torque can.
    if heading.unit_text and find_unit("1", heading.field.unit) is None and names_no_unit(cell):
        return heading
    refuse_error(cell, f"the unit of {heading.field.name}")
    beside = Heading(heading.field, "1" if cell == 1 else str(cell))
    if heading.unit_text and heading.unit != beside.unit:
        raise GearError(
            f"{heading.field.name} has two units, {quoted(heading.unit_text)} and {quoted(cell)}; "
            "keep one"
        )
    return beside
