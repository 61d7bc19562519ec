"""The hidden sheet that makes the template's calls, so that the others only show their results.

Its calls ask for "explain", so each cell holds a value or else the reasons why any of its call's
are missing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.worksheet.formula import ArrayFormula

from gearxl.template.page import Page, reference
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area, column_letters

TABLES = '"materials",material_table,"curves",curve_table'
IN_UNITS = f'{TABLES},"message_units",word_units'
EXPLAINED = f'"explain",TRUE,{TABLES}'  # for calls whose words are not shown
IN_WORDS = f'"explain",TRUE,{IN_UNITS}'
LONGEST_ARRAY_TEXT = 255  # Excel cuts a text in a function's array here
_NAME = "Workings"


@dataclass(frozen=True)
class Block:
    """`block[row, column]` counts from 0, and is a reference for a formula on any sheet."""

    area: Area

    def __str__(self) -> str:
        return reference(_NAME, self.area)

    def __getitem__(self, place: tuple[int, int]) -> str:
        row, column = self.area.top + place[0], self.area.left + place[1]
        return reference(_NAME, Area(row, column, row, column))

    def columns(self, first: int, count: int = 1) -> "Block":
        left = self.area.left + first
        return Block(self.area._replace(left=left, right=left + count - 1))

    def without_header(self) -> "Block":
        return Block(self.area._replace(top=self.area.top + 1))


class Workings:
    def __init__(self, workbook: Any) -> None:
        lead = "The other sheets read these cells, which are in mm, N·m, MPa, h and °C."
        self.page = Page(workbook, _NAME, _NAME, lead, [24] * 8)
        self.page.sheet.sheet_state = "hidden"
        self.bottom = 2

    def _room(self, title: str, rows: int, columns: int) -> Block:
        self.page.put(self.bottom + 2, 1, title, font=style.SECTION, rule=False)
        block = Block(Area(self.bottom + 3, 1, self.bottom + 2 + rows, columns))
        self.bottom = block.area.bottom
        return block

    def cells(self, title: str, rows: Sequence[Sequence[object]]) -> Block:
        block = self._room(title, len(rows), len(rows[0]))
        for row, values in enumerate(rows, block.area.top):
            for column, value in enumerate(values, 1):
                self.page.sheet.cell(
                    row, column, _local(value) if isinstance(value, str) else value
                )
        return block

    def cell(self, title: str, formula: str, name: str = "") -> str:
        block = self.cells(title, [[f"={formula}"]])
        if name:
            self.page.name(name, block.area)
        return block[0, 0]

    def ranks(self, title: str, keys: Block, count: int, order: str) -> Block:
        """The row of each rank among distinct keys, by LARGE or SMALL; past the last, a blank."""
        formula = '=IF({1}>COUNT({0}),"",MATCH({2}({0},{1}),{0},0))'
        return self.cells(title, [[formula.format(keys, n + 1, order)] for n in range(count)])

    def _fill(self, block: Block, formula: str) -> Block:
        first = self.page.sheet.cell(block.area.top, block.area.left)
        first.value = ArrayFormula(str(block.area), _local(f"={formula}"))
        return block

    def array(self, title: str, formula: str, rows: int, columns: int) -> Block:
        return self._fill(self._room(title, rows, columns), formula)

    def padded(self, title: str, call: str, rows: int, columns: int) -> Block:
        """For a table of unknown length. The rows past its end are blank, and not #N/A."""
        shape = f"ROW($A$1:$A${rows})*COLUMN($A$1:${column_letters(columns)}$1)"
        return self.array(title, f'IFERROR(IF({shape},{call}),"")', rows, columns)

    def beside(self, block: Block, formula: str, columns: int = 1) -> Block:
        return self._fill(block.columns(block.area.shape[1], columns), formula)

    def outputs(self, title: str, call: str, names: Iterable[str]) -> dict[str, str]:
        """The cell of each output, from one call, which has {} in place of their names."""
        names = list(dict.fromkeys(names))
        listed = self.cells(title, [[name] for name in names])
        values = self.beside(listed, call.format(listed))
        return {name: values[row, 0] for row, name in enumerate(names)}

    def whole_verdict(self, cut: str, call: str) -> str:
        """The verdict of `outputs` in full: if its array has cut it, it is asked for alone."""
        alone = call.format('"verdict"')
        return self.cell("Its verdict", f"IF(LEN({cut})<{LONGEST_ARRAY_TEXT},{cut},{alone})")

    def table(self, title: str, call: str, names: Sequence[str], rows: int) -> dict[str, Block]:
        """The same for many designs: a column for each output."""
        values = self.array("", call.format(self.cells(title, [names])), rows, len(names))
        return {name: values.columns(column) for column, name in enumerate(names)}


def _local(formula: str) -> str:
    """Without the sheet's own name. Excel's VBA can enter an array formula only if it is short."""
    return formula.replace(f"{_NAME}!", "")


def as_typed(cell: str) -> str:
    """A formula would turn a blank into 0."""
    return f'IF({cell}="","",{cell})'
