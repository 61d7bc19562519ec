"""A range that holds labels beside values, or else a header above rows."""

import re

from gearxl.reading.blocks import Column, columns_of, read_table, starts_a_number, with_unit
from gearxl.reading.cells import GearError, Rows, is_blank, refuse_error
from gearxl.reading.headers import Vocabulary
from gearxl.reading.names import key
from gearxl.reading.units import is_unit

_UNIT_HEADERS = {"unit", "units"}
_NOTE_HEADERS = {"note", "notes", "comment", "comments", "remark", "remarks", "description", "help"}
# First words of labels whose numbers are not inputs.
_BOOKKEEPING = re.compile(
    r"\W*(part|project|drawing|order|job|rev|revision|date|id|item|case|quantity|qty|name|version"
    r"|serial|customer|no|ratio|max|count|stages|rank)(number|no)?(?![a-z])",
    re.IGNORECASE,
)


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
        numeric = isinstance(value, float) or (isinstance(value, str) and starts_a_number(value))
        if index not in headings and numeric and not _BOOKKEEPING.match(str(row[0])):
            vocabulary.require(row[0])
    titles = block[: next(i for i, row in enumerate(block) if vocabulary.find(row[labels]))]
    numeric_rows = [index for index, heading in headings.items() if heading.field.numeric]
    for column in set(range(1, len(rows[0]))) - {values}:
        title = {key(str(row[labels + column])) for row in titles}
        cells = {index: rows[index][column] for index in numeric_rows}
        for index in _unit_cells(cells, title, beside=abs(column - values) == 1):
            headings[index] = with_unit(headings[index], cells[index])
    return columns_of(headings, {index: [rows[index][values]] for index in headings})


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
