"""A sheet of the workbooks that we ship: its cells, tables and input cells."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

from gearxl.reading.fields import Field
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area, column_letters, sheet_prefix

_RECENT_EXCEL = 191029
PROBABLE = Font(name=style.BODY.name, size=style.BODY.sz, italic=True)  # not for signing
CAUTION = Font(name=style.SMALL.name, size=style.SMALL.sz, bold=True, color=style.AMBER)


def new_workbook() -> Any:
    workbook = Workbook()
    workbook.remove(workbook.active)
    # A recalculation on loading would wipe the numbers for a reader without the add-in.
    workbook.calculation.fullCalcOnLoad, workbook.calculation.calcId = False, _RECENT_EXCEL
    return workbook


def reference(sheet: str, area: Area) -> str:
    corners = dict.fromkeys([(area.top, area.left), (area.bottom, area.right)])
    cells = ":".join(f"${column_letters(column)}${row}" for row, column in corners)
    return (f"{sheet}!" if sheet.isalpha() else sheet_prefix(sheet)) + cells


class Page:
    """A sheet that prints one page wide, under a title and one line of explanation."""

    def __init__(
        self,
        workbook: Any,
        name: str,
        title: str,
        lead: str,
        widths: Sequence[float],
        wide: bool = False,
    ) -> None:
        self.workbook, self.sheet = workbook, workbook.create_sheet(name)
        sheet = self.sheet
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = 15, True
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.orientation = "landscape" if wide else "portrait"
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = margins.bottom = 0.4
        for number, width in enumerate(widths, 1):
            sheet.column_dimensions[column_letters(number)].width = width
        sheet.row_dimensions[1].height = 26
        self.put(1, 1, title, font=style.TITLE, rule=False)
        self.put(2, 1, lead, font=style.QUIET, rule=False)

    def at(self, row: int, column: int) -> str:
        """The cell, for a formula on any sheet."""
        return reference(self.sheet.title, Area(row, column, row, column))

    def put(
        self,
        row: int,
        column: int,
        value: object,
        number_format: str = "",
        font: Any = style.BODY,
        rule: bool = True,
        span: int = 1,
    ) -> Any:
        """Text that starts with = is a formula. A cell with a number format aligns right."""
        cell = self.sheet.cell(row, column, None if value == "" else value)
        cell.font = font
        if rule:
            cell.border = style.RULE
        cell.number_format = number_format or "General"
        cell.alignment = Alignment(
            "right" if number_format else "left",
            "center",
            indent=int(rule and not number_format),
            shrink_to_fit=rule,
        )
        if span > 1:
            self.sheet.merge_cells(str(Area(row, column, row, column + span - 1)))
        return cell

    def header(
        self, row: int, column: int, titles: Sequence[str], left: int = 1, height: float = 0
    ) -> None:
        """The first `left` titles align left, and the others right."""
        for offset, title in enumerate(titles):
            cell = self.put(row, column + offset, title, "General" * (offset >= left), style.HEADER)
            cell.fill = style.HEADER_FILL
            cell.alignment = Alignment(
                cell.alignment.horizontal,
                "center",
                wrap_text=bool(height),
                indent=int(offset < left),
            )
        if height:
            self.sheet.row_dimensions[row].height = height

    def paragraph(self, area: Area, value: str, font: Any = style.BODY) -> Any:
        self.sheet.merge_cells(str(area))
        cell = self.put(area.top, area.left, value, font=font, rule=False)
        cell.alignment = style.WRAPPED
        return cell

    def entry(
        self, row: int, column: int, value: object, field: Field | None = None, span: int = 1
    ) -> str:
        """A cell to type in, with the field's drop-down or range. It returns its reference."""
        cell = self.put(row, column, value, "General", span=span)
        cell.fill = style.INPUT_FILL
        if field is not None and field.numeric:
            cell.alignment = Alignment("right", "center")  # a long number is rounded, not shrunk
        if field is not None:
            rule = _validation(field)
            rules = self.sheet.data_validations.dataValidation
            same = (r for r in rules if (r.formula1, r.error) == (rule.formula1, rule.error))
            shared = next(same, rule)
            if shared is rule:
                self.sheet.add_data_validation(rule)
            shared.add(cell)
        return self.at(row, column)

    def choice(self, row: int, column: int, field: Field, span: int = 1) -> None:
        """A label of `span` columns, and beside it a drop-down under the field's name."""
        self.put(row, column, field.label, span=span)
        self.entry(row, column + span, field.default, field)
        self.name(field.name, Area(row, column + span, row, column + span))

    def name(self, name: str, area: Area) -> None:
        target = reference(self.sheet.title, area)
        self.workbook.defined_names[name] = DefinedName(name, attr_text=target)

    def when(self, area: Area, test: str, **look: Any) -> None:
        """A conditional font, fill or border. The first test that holds counts."""
        self.sheet.conditional_formatting.add(
            str(area), FormulaRule([test], stopIfTrue=True, **look)
        )

    def unruled(self, area: Area, test: str) -> None:
        """For rows that are empty while the test holds."""
        self.when(area, test, border=Border(left=style.NO_RULE, bottom=style.NO_RULE))

    def collapse(self, head: int, last: int) -> None:
        """The rows after `head` become a closed group, whose button stands beside it."""
        self.sheet.sheet_properties.outlinePr.summaryBelow = False
        self.sheet.sheet_format.outlineLevelRow = 1
        self.sheet.row_dimensions[head].collapsed = True
        self.sheet.row_dimensions.group(head + 1, last, hidden=True)


def _validation(field: Field) -> Any:
    """Only a warning, as a value may carry a unit, and a material may go by a trade name."""
    if field.numeric:
        high = f"{field.high:.0f}" if field.high > 1e3 else f"{field.high:g}"
        low = f"-{high}" if field.signed else f"{field.low:g}"
        rule = DataValidation("whole" if field.whole else "decimal", low, high, operator="between")
        rule.error = f"{field.name} must be {field.allowed}. Keep it if it has its own unit."[:255]
    elif field.choices:
        rule = DataValidation("list", f'"{",".join(field.choices)}"')
    else:
        rule = DataValidation("list", "material_names")
        rule.error = "That is no row of the Materials sheet. Keep it if it is a trade name."
    rule.errorStyle = "stop" if field.choices else "warning"
    rule.allow_blank = rule.showErrorMessage = True
    return rule


def switch(name: str, label: str) -> Field:
    return Field(name, label, choices=("off", "on"), default="off")


def is_on(switch: Field) -> str:
    """A test for a formula. From outside, people also set TRUE, yes or 1."""
    name = switch.name
    return f'OR({name}="on",{name}="yes",{name}=TRUE,{name}=1)'
