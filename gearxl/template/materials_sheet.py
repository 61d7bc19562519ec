"""The Materials and Curves sheets: the library, with room for the user's own rows."""

from typing import Any

from openpyxl.styles import Font
from openpyxl.worksheet.table import Table, TableStyleInfo

from gearxl.materials.columns import PROPERTIES
from gearxl.materials.curves import POINT_COLUMNS
from gearxl.materials.library import built_in
from gearxl.reading.fields import Field
from gearxl.reading.units import unit_header
from gearxl.template.page import Page
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

MATERIAL_ROWS = 120
_POINT_ROWS = 40
_TOP = 4
_WIDTHS = {"name": 19, "source": 70, "base": 14, "structure": 15, "estimated": 44}
_SCIENTIFIC = ("wear_c", "wear_factor", "expansion")


def _header(field: Field) -> str:
    return unit_header(field.label, field.shown_unit)


def materials_sheet(workbook: Any) -> None:
    lead = (
        "Type a new material in the first empty row: it then appears in the drop-downs and on "
        "the Compare sheet. Values in amber italics are estimates."
    )
    fields = sorted(PROPERTIES.fields.values(), key=lambda field: field.name == "source")
    widths = [_WIDTHS.get(field.name, 12) for field in fields]
    page = Page(workbook, "Materials", "Materials", lead, widths, wide=True)
    materials, last = built_in().materials, len(fields)
    guessed = Font(style.BODY.name, style.BODY.sz, i=True, color=style.AMBER)
    for column, field in enumerate(fields, 1):
        page.header(_TOP, column, [_header(field)], left=not field.numeric, height=42)
        for row, material in enumerate(materials, _TOP + 1):
            estimated = field.name in str(material.properties.get("estimated", "")).split()
            font = guessed if estimated else style.QUIET if widths[column - 1] > 40 else style.BODY
            shown = "0.00E+00" if field.name in _SCIENTIFIC else "General" * field.numeric
            cell = page.put(row, column, material.properties.get(field.name), shown, font)
            if font is style.QUIET:
                cell.alignment = style.WRAPPED_BESIDE
            page.sheet.row_dimensions[row].height = 25
    table = Table(displayName="Materials", ref=str(Area(_TOP, 1, _TOP + len(materials), last)))
    table.tableStyleInfo = TableStyleInfo(name="TableStyleLight1")
    page.sheet.add_table(table)
    page.sheet.freeze_panes = f"B{_TOP + 1}"
    page.sheet.page_setup.fitToWidth, page.sheet.page_setup.fitToHeight = 3, 0
    page.sheet.print_title_rows, page.sheet.print_title_cols = f"{_TOP}:{_TOP}", "A:A"
    # Fixed ranges with room to spare, because Calc does not grow a table as rows are typed.
    bottom = _TOP + MATERIAL_ROWS
    page.name("material_table", Area(_TOP, 1, bottom, last))
    page.name("material_names", Area(_TOP + 1, 1, bottom, 1))
    page.name("material_kinds", Area(_TOP + 1, 2, bottom, 2))


def curves_sheet(workbook: Any) -> None:
    lead = "A row for each point of a supplier's curve or your own tests. It replaces the estimate."
    fields = list(POINT_COLUMNS.fields.values())
    page = Page(workbook, "Curves", "Your fatigue curves", lead, [20, *[15] * (len(fields) - 1)])
    page.header(
        _TOP,
        1,
        [unit_header(f.label, f.unit * (f.unit != "cycles")) for f in fields],
        left=0,
        height=30,
    )
    for row in range(_TOP + 1, _TOP + 1 + _POINT_ROWS):
        for column, field in enumerate(fields, 1):
            page.entry(row, column, None, field)
    page.name("curve_table", Area(_TOP, 1, _TOP + _POINT_ROWS, len(fields)))
