"""The Batch sheet: one design a row."""

from typing import Any

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.units import unit_header
from gearxl.tables.number_formats import format_of
from gearxl.template.figures import NOT_RATED, converted, heading
from gearxl.template.page import Page
from gearxl.template.workings import IN_UNITS
from gearxl.xlsx import style
from gearxl.xlsx.addresses import column_letters

_BATCH_ROWS = 14
_INPUTS = {"z1": 8, "z2": 8, "module": 8, "face_width": 7, "torque": 9, "speed": 9, "pinion": 12}
_INPUTS |= {"wheel": 12, "hours": 9, "application_factor": 11, "helix_angle": 7, "x1": 9, "x2": 9}
_INPUTS |= {"load_model": 7}
_OUTPUTS = ("pmax", "allowable_torque", "life_low", "life")
_EXAMPLES = [
    ("Spur", 18, 45, 1.5, 15, 1, 300, "Steel 45", "POM", 1000, 1.2),
    ("Helical", 18, 45, 1.5, 15, 1, 300, "Steel 45", "POM", 1000, 1.2, 15, None, None, "lines"),
    ("Ring", 22, -80, 1.5, 15, 1, 300, "Steel 45", "POM", 1000, 1.2, None, 0.2, -0.2),
]
_TOP = 4


def batch_sheet(workbook: Any) -> None:
    lead = (
        "One design a row, independent of the Design sheet. For more rows, copy the last one down."
    )
    widths = [9, *_INPUTS.values(), *[10] * len(_OUTPUTS), 62]
    page = Page(workbook, "Batch", "Many designs", lead, widths, wide=True)
    page.sheet.page_setup.fitToHeight = 0
    fields, outputs = [INPUTS[name] for name in _INPUTS], [OUTPUTS[name] for name in _OUTPUTS]
    titles = ["Name", *(unit_header(f.label, f.shown_unit) for f in fields)]
    titles += [heading(output.label, output.unit) for output in outputs]
    page.header(_TOP, 1, titles, left=0, height=56)
    last = len(titles) + 1
    page.header(_TOP, last, ["Verdict and warnings"], height=56)
    letters = [column_letters(number) for number in range(2, len(fields) + 2)]
    for index in range(_BATCH_ROWS):
        row, example = _TOP + 1 + index, _EXAMPLES[index] if index < len(_EXAMPLES) else ()
        page.sheet.row_dimensions[row].height = 38
        for column, field in enumerate([None, *fields]):
            page.entry(row, column + 1, example[column] if column < len(example) else None, field)
        pairs = ",".join(f"${letter}${_TOP},${letter}{row}" for letter in letters) + f",{IN_UNITS}"
        empty = f"COUNTA(${letters[0]}{row}:${letters[-1]}{row})=0"
        for column, output in enumerate(outputs, len(fields) + 2):
            result = f'GEAR_RESULT("","{output.name}",{pairs})'
            scale = converted("1", output.unit)
            result += f"*{scale}" * (scale != "1")
            # Bad input stays an error in the first of them. The others may just lack data.
            result = result if output is outputs[0] else f"IFERROR({result},{NOT_RATED})"
            page.put(row, column, f'=IF({empty},"",{result})', format_of(output), style.STRONG)
        check = page.put(row, last, f'=IF({empty},"",GEAR_CHECK("",{pairs}))', font=style.SMALL)
        check.alignment = style.WRAPPED_BESIDE
    page.sheet.freeze_panes = f"B{_TOP + 1}"
