"""The Sizing, Duty, Materials, Batch and Help sheets."""

from typing import Any

from openpyxl.worksheet.table import Table, TableStyleInfo

from gearxl.design.fields import Field
from gearxl.design.inputs import INPUTS
from gearxl.design.materials import PROPERTIES, built_in
from gearxl.design.outputs import OUTPUTS
from gearxl.design.units import unit_header
from gearxl.functions.lookup import material_table
from gearxl.studies import size_space
from gearxl.studies.size import COLUMNS
from gearxl.workbook import style
from gearxl.workbook.addresses import Area, column_letters
from gearxl.workbook.layout import Page
from gearxl.workbook.template.design import MATERIALS, result

_MATERIAL_ROWS = 100
_CANDIDATES = 10
_DUTY_ROWS = 12
_BATCH_ROWS = 25
_BATCH_INPUTS = (
    "z1 z2 module face_width torque speed pinion wheel dynamic_factor helix_angle x1 x2 load_model"
)
_BATCH_EXAMPLES = [
    ("Spur", 20, 60, 4, 50, 4, 700, "Steel 45", "PA6", 1.2),
    ("Helical", 20, 60, 4, 50, 4, 700, "Steel 45", "PA6", 1.2, 10, None, None, "lines"),
    ("Shifted", 20, 60, 4, 50, 4, 1000, "PA6-L-SV30-1", "Steel 45", 1.2, None, 0.1, -0.1),
]
_HELP = {
    "First steps": (
        "Type your pair into the yellow cells of the Design sheet. Every other sheet follows it.",
        "The numbers update once the add-in is installed: run gearxl install --excel, or "
        "gearxl install --libreoffice. Without it, save the file and run gearxl recalc on it.",
        "If cells show #NAME? after installing, press Ctrl+Alt+Shift+F9 in Excel, or "
        "Ctrl+Shift+F9 in Calc. If the file came from another machine, run gearxl relink on it.",
        "The Design sheet puts errors and warnings in words. In a formula of your own, add "
        '"explain", TRUE to see why it fails.',
        "To add a material, type a row beneath the table on the Materials sheet. The first "
        f"{_MATERIAL_ROWS} rows are read.",
    ),
    "Units": (
        "Lengths are in mm, torque in N·m, power in kW, speed in rpm, angles in degrees, time "
        "in hours and stresses in MPa. Torque and speed are those of gear 1.",
        "To use another unit, change the unit cell beside the value (N·mm, lbf·in, in, W), or "
        "type it with the value: 35 lbf·in. An unknown unit is an error.",
        "A margin is what the design can take over what is asked of it: 1 or more passes. Root "
        "and flank margins already include safeties of 2 and 1.4.",
    ),
    "Limits of the method": (
        "No measured gear life was at hand, so absolute lives are unvalidated. Use them to "
        "rank designs and materials, and test before you promise hours.",
        "The polymers' wear constants were measured dry against steel 45. Heat and moisture do "
        "not enter the wear life or the moduli.",
        'For helical gears the published load model, "pairs", is optimistic: its life is often '
        'two to four times that of the force balance, "lines". The Design sheet shows both.',
        "The block method's curvature constant is a calibration to one published figure. The "
        "published comparisons of steel pairs with polymer ones are not reproduced.",
        "Temperature, root, flank and deflection are checked after VDI 2736, with no claim of "
        'conformity. A criterion without data reads "not checked". A steel gear that runs on a '
        "polymer is not checked for strength.",
        "Only external spur and helical pairs are covered, with rigid teeth and an even load "
        "across the face.",
    ),
}


def _header(field: Field) -> str:
    return unit_header(field.name, field.shown_unit)


def sizing_sheet(workbook: Any) -> None:
    lead = (
        "The smallest pairs that pass every check, under the Design sheet's load and service. "
        "Helical pairs are judged with load model lines."
    )
    widths = [7, 7, 9, 12, 12, 8, 8, 14, 14, 11, 12, 16, 8, 8, 10, 9, 13, 13, 14, 20, 14, 14, 18]
    page = Page(workbook, "Sizing", "Which gears should I use?", lead, widths, wide=True)
    followed = {"ratio": "z2_/z1_", "hours": "", "pinion": "pinion", "wheel": "wheel"}
    fields = [size_space.RATIO, *(INPUTS[name] for name in ("hours", "pinion", "wheel"))]
    fields += [INPUTS[name] for name in ("center_distance", "module", "helix_angle")]
    fields += size_space.LIMITS[:-1]
    page.header(4, 1, ("Requirement", "", "", "", "Value", "", "Unit", "If blank", ""), left=9)
    values = {}
    for row, field in enumerate(fields, 5):
        blank = "searched" if field.name in INPUTS.fields else field.blank or f"{field.default}"
        page.put(row, 1, field.label + ", or several with commas" * field.text)
        page.entry(row, 5, None, field if field.numeric else None)
        page.put(row, 7, field.shown_unit)
        page.put(
            row, 8, "the Design sheet's" if field.name in followed else blank, font=style.QUIET
        )
        for left, right in ((1, 4), (5, 6), (8, 9)):
            page.sheet.merge_cells(str(Area(row, left, row, right)))
        source = followed.get(field.name)
        values[field.name] = f'IF($E${row}="",{source},$E${row})' if source else f"$E${row}"
    freed = (
        "z1",
        "z2",
        "diametral_pitch",
        "face_width",
        "x1",
        "x2",
        "tip_diameter1",
        "tip_diameter2",
        "block_hours",
    )
    arguments = ["design", values.pop("ratio"), values.pop("hours")]
    arguments += [
        f'"{name}",{value}' for name, value in (values | dict.fromkeys(freed, '""')).items()
    ]
    top = len(fields) + 8
    page.paragraph(
        Area(top - 2, 1, top - 1, 16), f'=IF(ISTEXT(A{top + 1}),A{top + 1},"")', style.STRONG
    )
    formats = [
        style.number_format(OUTPUTS[name]) if name in OUTPUTS else "General" for name in COLUMNS
    ]
    formats[0] = "0;0;0;"  # a failure's words show above the table instead
    formula = f'=GEAR_SIZE({",".join(arguments)},"count",{_CANDIDATES},"pad",TRUE,{MATERIALS})'
    page.array(Area(top, 1, top + _CANDIDATES, len(COLUMNS)), formula, formats)
    units = "Lengths are in mm, helix angles in degrees, pressures in MPa and lives in hours."
    page.put(top + _CANDIDATES + 2, 1, units, font=style.QUIET, rule=False)


def duty_sheet(workbook: Any) -> None:
    lead = (
        "The Design sheet's pair under a repeating cycle. Shares are scaled to add up to 1. A "
        "speed of 0 is standstill."
    )
    page = Page(workbook, "Duty", "Duty cycle", lead, (18, 16, 16, 4, 32, 14, 6))
    page.header(
        4, 1, ("time share [%]", _header(INPUTS["torque"]), _header(INPUTS["speed"])), left=0
    )
    examples = [(60, 4, 700), (10, 8, 350), (30, 0, 0)]
    for row in range(_DUTY_ROWS):
        for column in range(3):
            page.entry(5 + row, 1 + column, examples[row][column] if row < len(examples) else None)
    page.name("duty", Area(4, 1, 4 + _DUTY_ROWS, 3))
    page.header(4, 5, ("Results", "", ""))
    cycled = f"GEAR_DUTY(design,duty,{MATERIALS}"
    lives = {
        "Wear life under this cycle": f"{cycled})",
        "Wear life at the Design sheet's load": result("life"),
    }
    for row, (label, formula) in enumerate(lives.items(), 5):
        page.put(row, 5, label)
        page.put(row, 6, f"={formula}", style.number_format(OUTPUTS["life"]), style.STRONG)
        page.put(row, 7, "h")
    advice = "This is wear alone. For heat and strength, enter the hardest row on the Design sheet."
    page.paragraph(Area(8, 5, 13, 7), f'=IF(ISERROR(F5),{cycled},"explain",TRUE),"{advice}")')


def materials_sheet(workbook: Any) -> None:
    lead = (
        "Type a new material in the first empty row: it then appears in the drop-downs and on "
        "the Compare sheet. A blank matters only to a result that needs it."
    )
    header, *rows = material_table(built_in().materials)
    widths = [16, 10, 11, 11, 11, 11, 11, 17, 12, 15, 20, 16, 17, 66]
    page = Page(workbook, "Materials", "Materials", lead, widths, wide=True)
    top, last = 4, len(header)
    page.header(top, 1, [str(title) for title in header], left=2, height=30)
    page.header(top, last, [str(header[-1])], height=30)
    for row, values in enumerate(rows, top + 1):
        for column, (field, value) in enumerate(
            zip(PROPERTIES.fields.values(), values, strict=True), 1
        ):
            scientific = field.name in ("wear_c", "wear_factor")
            page.put(row, column, value, "0.00E+00" if scientific else "General" * field.numeric)
        page.put(row, last, values[-1], font=style.QUIET).alignment = style.WRAPPED_BESIDE
        page.sheet.row_dimensions[row].height = 26
    table = Table(displayName="Materials", ref=str(Area(top, 1, top + len(rows), last)))
    table.tableStyleInfo = TableStyleInfo(name="TableStyleLight1")
    page.sheet.add_table(table)
    page.sheet.freeze_panes = f"B{top + 1}"
    # Fixed ranges with room to spare, because Calc does not grow a table as rows are typed.
    bottom = top + _MATERIAL_ROWS
    page.name("material_table", Area(top, 1, bottom, last))
    page.name("material_names", Area(top + 1, 1, bottom, 1))
    page.name("material_kinds", Area(top + 1, 2, bottom, 2))


def batch_sheet(workbook: Any) -> None:
    lead = (
        "One design a row, independent of the Design sheet. For more rows, copy the last one down."
    )
    fields = [INPUTS[name] for name in _BATCH_INPUTS.split()]
    widths = [12, 6, 6, 9, 12, 9, 8, 15, 15, 16, 12, 10, 10, 12, 9, 10, 60]
    page = Page(workbook, "Batch", "Many designs", lead, widths, wide=True)
    outputs, top = [OUTPUTS["pmax"], OUTPUTS["life"]], 4
    titles = ["name", *map(_header, fields), *(output.header for output in outputs)]
    page.header(top, 1, titles, left=0, height=30)
    page.header(top, len(titles) + 1, ["check"], height=30)
    letters = [column_letters(number) for number in range(2, len(fields) + 2)]
    for index in range(_BATCH_ROWS):
        row, example = (
            top + 1 + index,
            _BATCH_EXAMPLES[index] if index < len(_BATCH_EXAMPLES) else (),
        )
        for column, field in enumerate([None, *fields]):
            page.entry(row, column + 1, example[column] if column < len(example) else None, field)
        pairs = ",".join(f"${letter}${top},${letter}{row}" for letter in letters) + f",{MATERIALS}"
        empty = f"COUNTA(${letters[0]}{row}:${letters[-1]}{row})=0"
        for column, output in enumerate(outputs, len(fields) + 2):
            formula = f'=IF({empty},"",GEAR_RESULT("","{output.name}",{pairs}))'
            page.put(row, column, formula, style.number_format(output), style.STRONG)
        page.put(row, len(titles) + 1, f'=IF({empty},"",GEAR_CHECK("",{pairs}))', font=style.QUIET)
    page.sheet.freeze_panes = f"B{top + 1}"


def help_sheet(workbook: Any) -> None:
    page = Page(workbook, "Help", "Help", "The full manual is in the docs folder of gearxl.", [86])
    row = 2
    for title, paragraphs in _HELP.items():
        row += 2
        page.header(row, 1, [title])
        for text in paragraphs:
            row += 1
            page.put(row, 1, text).alignment = style.WRAPPED
            page.sheet.row_dimensions[row].height = 6 + 14 * (1 + len(text) // 100)
