"""Writing a table of results as CSV or .xlsx."""

import codecs
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from gearxl.core.arrays import Ints
from gearxl.rating.engine.topic import Output, Values
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import GearError
from gearxl.tables.number_formats import format_of
from gearxl.xlsx.addresses import COLUMNS, ROWS, column_letters
from gearxl.xlsx.atomic_files import replacing

_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_PIECE = 1 << 20


@dataclass(frozen=True)
class ResultColumn:
    """In an array of numbers, NaN is a blank. With `index`, row i has `cells[index[i]]`."""

    header: str
    cells: Sequence[object] | Values
    output: Output | None = None
    index: Ints | None = None

    def by_row(self, of_cells: Sequence[object] | Values | None = None) -> Sequence[Any]:
        """Each row's cell, or what stands for that cell in `of_cells`."""
        each = self.cells if of_cells is None else of_cells
        if self.index is not None:
            each = np.array(each, dtype=object).take(self.index)
        return each.tolist() if isinstance(each, np.ndarray) else each


Columns = Sequence[ResultColumn]


def refuse_unknown_kind(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise GearError(f"cannot write {path}: give a name that ends in .csv or .xlsx")


def refuse_too_many_rows(path: Path, count: int) -> None:
    if path.suffix.lower() == ".xlsx" and count >= ROWS:
        raise GearError(f"{count:,} rows are past a sheet's limit of {ROWS:,}; write a .csv file")


def write_table(path: Path, columns: Columns) -> None:
    refuse_too_many_rows(path, len(columns[0].by_row()))
    write_chunks(path, [columns])


def write_chunks(path: Path, chunks: Iterable[Columns]) -> None:
    """Each chunk continues the same columns. A file that is locked is refused before the first."""
    refuse_unknown_kind(path)
    with replacing(path) as file:
        if path.suffix.lower() == ".xlsx":
            file.write(_as_xlsx(chunks))
        else:
            _write_csv(file, chunks)


def _write_csv(file: BinaryIO, chunks: Iterable[Columns]) -> None:
    """The csv module would look at every letter of every repeated message, and double the time."""
    marked = False
    for columns in chunks:
        header = [] if file.tell() else [_csv_fields([column.header for column in columns])]
        fields = (column.by_row(_csv_fields(column.cells)) for column in columns)
        rows = chain(header, zip(*fields, strict=True))
        text = "\r\n".join([*map(",".join, rows), ""])
        # Excel reads UTF-8 only behind a byte-order mark, which plain ASCII can do without.
        if not (marked or text.isascii()):
            _prepend(file, codecs.BOM_UTF8)
            marked = True
        file.write(text.encode(errors="replace"))


def _prepend(file: BinaryIO, start: bytes) -> None:
    file.flush()
    size = file.tell()
    with open(file.name, "rb") as written:
        for place in reversed(range(0, size, _PIECE)):
            written.seek(place)
            file.seek(place + len(start))
            file.write(written.read(min(_PIECE, size - place)))
    file.seek(0)
    file.write(start)
    file.seek(size + len(start))


def _csv_fields(cells: Sequence[object] | Values) -> list[str]:
    if isinstance(cells, np.ndarray) and cells.dtype == float:
        listing = f"{repr((cells + 0.0).tolist())[1:-1]}, "  # what csv_text gives, all at once
        return listing.replace(".0,", ",").replace("nan", "").split(", ")[: cells.size]
    distinct = set(cells)
    if not all(cell is None or isinstance(cell, str) for cell in distinct):
        return list(map(_csv_field, cells))  # a set takes TRUE for 1
    return list(map({cell: _csv_field(cell) for cell in distinct}.__getitem__, cells))


def _csv_field(cell: object) -> str:
    text = csv_text(cell)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def csv_text(cell: object) -> str:
    if isinstance(cell, str):
        # Without the apostrophe, a spreadsheet would run it as a formula.
        risky = cell.lstrip().startswith(("=", "+", "-", "@")) and not _PLAIN_NUMBER.fullmatch(cell)
        return f"'{cell}" if risky else cell
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ")
    return text_of(cell)


def _width(column: ResultColumn, header: str) -> float:
    texts = (len(str(cell)) for cell in column.by_row()[:1000] if isinstance(cell, str | datetime))
    return min(max(len(header) + 4, max(texts, default=0) + 2, 12 if column.output else 8), 100)


def _as_xlsx(chunks: Iterable[Columns]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    from gearxl.xlsx import style

    chunks = iter(chunks)
    columns, count = next(chunks), 0
    if len(columns) > COLUMNS:
        raise GearError(f"the table is past a sheet's limit of {COLUMNS:,} columns; write a .csv")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Results")
    sheet.freeze_panes = "A2"
    formats = [format_of(c.output) if c.output else None for c in columns]

    def cells(values: Iterable[object], header: bool = False) -> list[object]:
        row = []
        for value, number_format in zip(values, formats, strict=True):
            cell = WriteOnlyCell(sheet)
            style.set_value(cell, None if value == "" or value != value else value)
            if header:
                cell.font, cell.fill = style.HEADER, style.HEADER_FILL
            elif number_format and isinstance(value, float):
                cell.number_format = number_format
            row.append(cell)
        return row

    headers = [
        c.output.header if c.output and c.header == c.output.name else c.header for c in columns
    ]
    for number, (column, header) in enumerate(zip(columns, headers, strict=True), 1):
        sheet.column_dimensions[column_letters(number)].width = _width(column, header)
    sheet.append(cells(headers, header=True))
    for chunk in chain([columns], chunks):
        for row in zip(*(column.by_row() for column in chunk), strict=True):
            sheet.append(cells(row))
            count += 1
    sheet.auto_filter.ref = f"A1:{column_letters(len(columns))}{count + 1}"
    return style.saved(workbook)
