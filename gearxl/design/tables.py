"""Blocks of cells as columns of fields: a header above rows, or labels beside values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from gearxl.core.arrays import Floats, Ints
from gearxl.design.cells import GearError, Rows, is_blank, quoted, refuse_error
from gearxl.design.fields import Field, Mark, decimal_mark
from gearxl.design.headers import Heading, Vocabulary
from gearxl.design.names import key
from gearxl.design.units import OURS, Unit, is_unit

_UNIT_HEADERS = {"unit", "units"}
_NOTE_HEADERS = {"note", "notes", "comment", "comments", "remark", "remarks", "description", "help"}
# First words of labels whose numbers are not inputs.
_BOOKKEEPING = re.compile(
    r"\W*(part|project|drawing|order|job|rev|revision|date|id|item|case|quantity|qty|name|version"
    r"|serial|customer|no|ratio|max|count)(number|no)?(?![a-z])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    """One field's cells. Design i reads `cells[index[i]]`; a lone cell serves every design."""

    cells: Sequence[object] | Floats
    unit: Unit = OURS
    mark: Mark = ""
    index: Ints | None = None

    def number(self, field: Field, row: int = 0) -> float:
        return field.number(self.cells[row], self.unit, self.mark)

    def numbers(self, field: Field) -> Floats:
        return np.array([self.number(field, row) for row in range(len(self.cells))])


@dataclass(frozen=True)
class Table:
    header: Sequence[object]
    rows: Rows
    headings: dict[int, Heading]
    columns: dict[str, Column]


def read_table(
    block: Rows, vocabulary: Vocabulary, keep_gaps: bool = False, semicolons: bool = False
) -> Table:
    """Find the header among title rows, with perhaps a row of units beneath it."""
    first, count = vocabulary.header_row(block)
    if not count:
        example = ", ".join(list(vocabulary.fields)[:3])
        raise GearError(f"found no header row; head the columns with names such as {example}")
    header, top = block[first], first + 1
    headings = vocabulary.headings(header)
    if top < len(block) and _is_unit_row(block[top], headings):
        headings = {i: _with_unit(h, block[top][i]) for i, h in headings.items()}
        top += 1
    filled = [not all(map(is_blank, row)) for row in block[top:]]
    if keep_gaps:
        rows = block[top : top + len(filled) - filled[::-1].index(True)] if any(filled) else []
    else:
        rows = [row for row, keep in zip(block[top:], filled, strict=True) if keep]
    cells = {index: [row[index] for row in rows] for index in headings}
    return Table(header, rows, headings, _columns(headings, cells, semicolons))


def _columns(
    headings: dict[int, Heading], cells: dict[int, list[object]], semicolons: bool = False
) -> dict[str, Column]:
    numeric = (cells[index] for index, heading in headings.items() if heading.field.numeric)
    mark = decimal_mark(chain.from_iterable(numeric), semicolons)
    return {h.field.name: Column(cells[index], h.unit, mark) for index, h in headings.items()}


def _is_unit_row(row: Sequence[object], headings: dict[int, Heading]) -> bool:
    cells = [row[index] for index in headings if not is_blank(row[index])]
    wordy = all(isinstance(cell, str) and not _starts_a_number(cell) for cell in cells)
    return wordy and any(map(is_unit, cells))


def _starts_a_number(text: str) -> bool:
    return text.strip().lstrip("+-\u2212.,")[:1].isdigit() and not is_unit(text)


def _with_unit(heading: Heading, cell: object) -> Heading:
    if is_blank(cell) or not heading.field.numeric:
        return heading
    refuse_error(cell, f"the unit of {heading.field.name}")
    beside = Heading(heading.field, "1" if cell == 1 else str(cell))
    if heading.unit_text and heading.unit != beside.unit:
        raise GearError(
            f"{heading.field.name} has two units, {quoted(heading.unit_text)} and {quoted(cell)}; "
            "keep one"
        )
    return beside


def read_design_range(block: Rows, vocabulary: Vocabulary) -> tuple[dict[str, Column], int]:
    """The columns of a `design` argument, and how many designs it holds."""
    across = vocabulary.header_row(block)[1]
    columns = list(zip(*block[:1000], strict=True))
    down = [vocabulary.count(column) for column in columns[:-1]]
    if not across:
        raise GearError(
            "design names no input; give a range of labels beside values, such as z1 | 20, "
            "or a header row above one design a row"
        )
    if down and max(down) >= across:
        return _labelled_values(block, down.index(max(down)), vocabulary), 1
    table = read_table(block, vocabulary, keep_gaps=True)
    if not table.rows:
        raise GearError("design has a header row but no design beneath it; extend the range")
    return table.columns, len(table.rows)


def _labelled_values(block: Rows, labels: int, vocabulary: Vocabulary) -> dict[str, Column]:
    rows = [row[labels:] for row in block if not is_blank(row[labels])]
    for row in rows:
        refuse_error(row[0], "a label of design")
    known = [row for row in rows if vocabulary.find(row[0])]
    units_first = len(rows[0]) > 2 and 2 * sum(is_unit(row[1]) for row in known) > len(known)
    values = 2 if units_first else 1
    # A label without a value is a section's title, whatever it resembles.
    rows = [row for row in rows if vocabulary.find(row[0]) or not is_blank(row[values])]
    headings = vocabulary.headings([row[0] for row in rows])
    for index, row in enumerate(rows):
        value = row[values]
        numeric = isinstance(value, float) or (isinstance(value, str) and _starts_a_number(value))
        if index not in headings and numeric and not _BOOKKEEPING.match(str(row[0])):
            vocabulary.require(row[0])
    titles = block[: next(i for i, row in enumerate(block) if vocabulary.find(row[labels]))]
    numeric_rows = [index for index, heading in headings.items() if heading.field.numeric]
    for column in set(range(1, len(rows[0]))) - {values}:
        title = {key(str(row[labels + column])) for row in titles}
        cells = {index: rows[index][column] for index in numeric_rows}
        for index in _unit_cells(cells, title, beside=abs(column - values) == 1):
            headings[index] = _with_unit(headings[index], cells[index])
    return _columns(headings, {index: [rows[index][values]] for index in headings})


def _unit_cells(cells: dict[int, object], title: set[str], beside: bool) -> list[int]:
    """Which cells of a further column are units. In doubt they are, so none is ignored."""
    texts = {i: cell for i, cell in cells.items() if isinstance(cell, str) and not is_blank(cell)}
    known = [index for index, text in texts.items() if is_unit(text)]
    if title & _UNIT_HEADERS:
        return list(cells)
    if title & _NOTE_HEADERS:
        return []
    terse = all(len(text.split()) == 1 and len(text) <= 10 for text in texts.values())
    mostly_units = 2 * len(known) >= len(texts) and (beside or len(known) > 1)
    return list(texts) if mostly_units or (beside and terse) else known if beside else []
