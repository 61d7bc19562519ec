"""Tables as people save them: CSV in any dialect, or a sheet of a workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path

from gearxl.materials.columns import PROPERTIES
from gearxl.materials.library import Library, library_with
from gearxl.reading.blocks import read_table
from gearxl.reading.cells import GearError, Rows, is_blank
from gearxl.reading.headers import Vocabulary
from gearxl.tables.csv_files import CsvRows
from gearxl.xlsx.atomic_files import file_problem
from gearxl.xlsx.book import MAX_CELLS, Book, Sheet
from gearxl.xlsx.cell_formats import shows_a_date
from gearxl.xlsx.package import OLE_SIGNATURE, Package


@dataclass
class Block:
    """A file's cells, all rows equally long, and what was assumed in reading them."""

    rows: Rows
    semicolons: bool = False
    notes: list[str] = field(default_factory=list)


@dataclass
class Source:
    """As a block, but without empty rows, and perhaps read from the disk anew at each pass."""

    rows: Iterable[Sequence[object]]
    semicolons: bool
    notes: list[str]


def open_table(path: Path, vocabulary: Vocabulary, encoding: str = "", sheet: str = "") -> Source:
    try:
        with path.open("rb") as file:
            head = file.read(4)
        if head in (b"PK\x03\x04", OLE_SIGNATURE) or ".xls" in path.suffix.lower():
            block = _from_workbook(Package.open(path), vocabulary, sheet)
            filled = [row for row in block.rows if not all(map(is_blank, row))]
            return Source(filled, False, block.notes)
        rows = CsvRows(path, vocabulary, encoding)
    except OSError as error:
        raise file_problem("read", path, error) from None
    return Source(rows, rows.delimiter == ";", rows.notes)


def read_block(path: Path, vocabulary: Vocabulary, encoding: str = "", sheet: str = "") -> Block:
    source = open_table(path, vocabulary, encoding, sheet)
    return Block(list(source.rows), source.semicolons, source.notes)


def doubts_of(rows: Rows, vocabulary: Vocabulary, name: str) -> list[str]:
    """For a table that was given by itself. In a workbook, an empty one is only room to fill."""
    try:
        empty = not read_table(rows, vocabulary).rows
    except GearError:  # its own reader refuses that header, or makes do with a part of it
        empty = all(is_blank(c) for row in rows[vocabulary.header_row(rows)[0] + 1 :] for c in row)
    return [f"{name} has a header and no rows, so it adds nothing; fill it in"] * empty


def materials_in(block: Block, name: str) -> tuple[Library, list[str]]:
    library = library_with(block.rows, block.semicolons)
    header = block.rows[PROPERTIES.header_row(block.rows)[0]]
    unread = ", ".join(
        str(cell) for cell in header if not (is_blank(cell) or PROPERTIES.find(cell))
    )
    return library, block.notes + [f"not read from {name}: {unread}"] * bool(unread)


def _from_workbook(package: Package, vocabulary: Vocabulary, wanted: str) -> Block:
    """Formulas are calculated first, so that a stale cache is never read."""
    from gearxl.recalc.refresh import Recalculation  # a CSV file needs no formula engine

    calculated = Recalculation(package, styles=True)
    book = calculated.book
    sheets = [sheet for sheet in book.sheets if wanted.casefold() in ("", sheet.name.casefold())]
    if not sheets:
        names = ", ".join(sheet.name for sheet in book.sheets)
        raise GearError(f"{package.name} has no sheet {wanted}; it has {names}")
    dates = {style for style, code in enumerate(book.formats) if shows_a_date(code)}
    blocks = {sheet.name: _rows(sheet, book, dates) for sheet in sheets}
    counts = {name: vocabulary.header_row(rows)[1] for name, rows in blocks.items()}
    best = max(counts, key=counts.__getitem__)
    notes = [
        f"{address} keeps its stored value: {why}" for address, why in calculated.outcome.stuck
    ]
    if sum(count > 1 for count in counts.values()) > 1:
        notes.append(f"{package.name} has several tables; read the one on sheet {best}")
    return Block(blocks[best], notes=notes)


def _rows(sheet: Sheet, book: Book, dates: set[int]) -> list[list[object]]:
    """Only the rows and columns in use. Dates stay dates, so that none passes for a number."""
    numbers = {number: i for i, number in enumerate(sorted({row for row, _ in sheet.values}))}
    columns = {number: i for i, number in enumerate(sorted({column for _, column in sheet.values}))}
    if len(numbers) * len(columns) > 4 * MAX_CELLS:
        raise GearError(
            f"sheet {sheet.name} spreads past the limit of {MAX_CELLS:,} cells; split it"
        )
    rows: list[list[object]] = [[None] * len(columns) for _ in numbers]
    for (row, column), value in sheet.values.items():
        cell: object = value
        if (
            sheet.styles.get((row, column)) in dates
            and isinstance(value, float)
            and 0 <= value < 2e6
        ):
            cell = book.epoch + timedelta(seconds=round(value * 86400))
        rows[numbers[row]][columns[column]] = cell
    return rows
