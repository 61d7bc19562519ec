"""One calculated workbook for each row of a table."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import Cell, CellError, GearError, Rows, is_blank
from gearxl.reading.fields import Field
from gearxl.reading.headers import HEADER_WITHIN, Vocabulary
from gearxl.reading.names import key
from gearxl.reading.numbers import decimal_mark
from gearxl.reading.units import unit_header
from gearxl.recalc.overrides import Setting, find_place, named_outputs
from gearxl.recalc.refresh import Recalculation
from gearxl.tables.design_table import DesignTable
from gearxl.tables.outcomes import Outcomes
from gearxl.tables.result_files import ResultColumn, csv_text, write_table
from gearxl.tables.source_files import open_table
from gearxl.xlsx.atomic_files import same_file, write_bytes
from gearxl.xlsx.book import Book, read_book
from gearxl.xlsx.package import Package

SUMMARY = "summary.csv"
_NAMING = ("file", "filename", "name", "partnumber", "part", "partno", "id", "design")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def file_names(table: DesignTable, rows: Rows, suffix: str) -> Iterator[str]:
    """From a column such as name or part number. No name can leave the folder, or be used twice."""
    headers = {key(header).rstrip("."): index for index, header in table.extras.items()}
    column = next((headers[name] for name in _NAMING if name in headers), None)
    used = set()
    for number, row in enumerate(rows, 1):
        typed = "" if column is None or is_blank(row[column]) else csv_text(row[column])
        stem = re.sub(r"[^\w.+-]+|\.{2,}", "_", re.sub(r"(?i)\.xls[xm]$", "", typed.strip()))
        stem = stem[:60].strip("._+-") or f"design_{number:03d}"
        stem = f"{stem}_".replace(".", "_") if _DEVICES.fullmatch(stem) else stem
        while stem.casefold() in used:
            stem = f"{stem}_{number}"
        used.add(stem.casefold())
        yield stem + suffix


class Job:
    def __init__(self, template: Path, table: Path, encoding: str = "", sheet: str = "") -> None:
        self.template, self.sources = template, (template, table)
        self.package = Package.open(template)
        book = read_book(self.package)
        # A template may have names of its own, beside those of the inputs.
        self.shown = list(named_outputs(book))
        own = [
            Field(n, n, text=True) for _, n in book.names if not (INPUTS.find(n) or n in self.shown)
        ]
        names = Vocabulary([*INPUTS.fields.values(), *own], "input")
        source = open_table(table, names, encoding, sheet)
        # Only the header counts: a file called "b" is no face width.
        head = list(islice(source.rows, HEADER_WITHIN)) or [[]]
        with_inputs = INPUTS.count(head[names.header_row(head)[0]]) > 0
        self.table = DesignTable(source, INPUTS if with_inputs else Vocabulary(own, "name"))
        chunks = self.table.chunks_as_given()
        self.rows = [row for chunk in chunks for row in zip(*chunk, strict=True)]
        self.targets = _targets(book, self.table)
        unused = [h for i, h in self.table.extras.items() if h and i not in self.targets]
        self.notes = source.notes + [f"not in the template: {', '.join(unused)}"] * bool(unused)
        filled = (row[index] for row in self.rows for index in self.targets)
        self.mark = decimal_mark(filled, source.semicolons)

    def run(self, folder: Path, advance: Callable[[int], None], replace: bool = False) -> Outcomes:
        """Write the workbooks and their summary."""
        table = self.table
        names = list(file_names(table, self.rows, self.template.suffix.lower()))
        ours = _written_before(folder)
        for path in (folder / name for name in (*names, SUMMARY)):
            if any(same_file(path, source) for source in self.sources) or path.is_symlink():
                raise GearError(f"{path} is a link or one of the inputs; write to another folder")
            if path.exists() and path.name not in ours and not replace:
                raise GearError(f"{path} is not from an earlier fill; move it, or give --force")
        folder.mkdir(parents=True, exist_ok=True)
        results: list[list[Cell]] = []
        for name, row in zip(names, self.rows, strict=True):
            settings = [Setting(target, row[i], self.mark) for i, target in self.targets.items()]
            results.append(_one(self.package, settings, folder / name, self.shown))
            advance(1)
        files, *outputs, statuses, messages = zip(*results, strict=True)
        columns = [ResultColumn("file", files)]
        for index in sorted({*table.headings, *table.extras}):
            header = str(table.header[index] or "")
            taken = key(header) in ("file", "status", "message", *map(key, self.shown))
            cells = [row[index] for row in self.rows]
            columns.append(ResultColumn(f"{header} (input)" if taken else header, cells))
        columns += [ResultColumn(*pair) for pair in zip(self.shown, outputs, strict=True)]
        columns += [ResultColumn("status", statuses), ResultColumn("message", messages)]
        write_table(folder / SUMMARY, columns)
        outcomes = Outcomes()
        outcomes.add(statuses, messages)
        return outcomes


def _written_before(folder: Path) -> set[str]:
    """The files that the folder's summary lists, which a new run may replace."""
    if not (folder / SUMMARY).is_file():
        return set()
    with (folder / SUMMARY).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        header, *rows = list(csv.reader(file)) or [[]]
    is_ours = header[:1] + header[-2:] == ["file", "status", "message"]
    return {SUMMARY, *(row[0] for row in rows if row)} if is_ours else set()


def _targets(book: Book, table: DesignTable) -> dict[int, str]:
    """The name to set for each column. An input without a cell must not be dropped silently."""
    targets = {}
    for index, heading in table.headings.items():
        names = (unit_header(heading.field.name, heading.unit_text), str(table.header[index]))
        targets[index] = next((name for name in names if find_place(book, name)), "")
        if not targets[index]:
            raise GearError(
                f"the template has no defined name for the column {heading.field.name}; "
                "name a cell so, or remove the column"
            )
    for index, header in table.extras.items():
        place = find_place(book, header) if header else None
        if place and place[1] not in place[0].formulas:
            targets[index] = header
    return targets


def _one(package: Package, settings: list[Setting], path: Path, shown: list[str]) -> list[Cell]:
    try:
        done = Recalculation(package, settings)
    except GearError as error:
        if path.exists():
            return [path.name, *[None] * len(shown), "error", f"{error}. The file is an older one"]
        return [None, *[None] * len(shown), "error", str(error)]
    write_bytes(path, done.workbook())
    cells = [sheet.values.get(position) for sheet, position in named_outputs(done.book).values()]
    problems = [*done.outcome.errors, *done.outcome.stuck]
    worded = [entry for entry in problems if " " in entry[1]] or problems or done.outcome.warnings
    status = "error" if problems else "warning" if worded else "ok"
    message = ": ".join(worded[0]) if worded else ""
    return [path.name, *(None if isinstance(c, CellError) else c for c in cells), status, message]
