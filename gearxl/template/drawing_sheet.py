"""The Drawing sheet: the gear data that a drawing and its inspection need."""

from typing import Any

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.template.design_inputs import defined_name
from gearxl.template.design_results import Design
from gearxl.template.figures import NOT_RATED, converted, figure, notes, unit_cell, unit_words
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

# Outputs and inputs. A # stands for the gear's number.
_SECTIONS = {
    "Gear data": "z# normal_module normal_diametral_pitch pressure_angle helix_angle x# face_width",
    "Basic rack": "addendum dedendum root_radius tip_rounding",
    "Diameters": "reference_diameter# base_diameter# tip_diameter# root_diameter# form_diameter# "
    "active_root_diameter#",
    "Tooth thickness": "thickness_allowance# tooth_thickness# chordal_thickness# chordal_height# "
    "span_teeth# span# pin_diameter# over_pins#",
    "The pair": "center_distance working_pressure_angle contact_ratio overlap_ratio backlash "
    "running_backlash cutter_teeth travel",
}
_BLANK = '""'
_ABOUT = (
    "Helical gears have opposite hands, and a ring has its pinion's. A ring's span counts gaps, "
    "and its size is between pins. The sizes include the allowance. For outlines to cut from, run "
    "gearxl draw."
)


def _of_gears(entry: str) -> list[str]:
    return [entry.replace("#", gear) for gear in "12"]


def drawing_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = '=TRIM(project&" "&part_number&IF(revision="",""," revision "&revision))'
    page = Page(workbook, "Drawing", "Data for the drawing", lead, (40, 17, 17, 10))
    names = [n for text in _SECTIONS.values() for e in text.split() for n in _of_gears(e)]
    call = f"GEAR_RESULT(design,{{}},{IN_WORDS})"
    sizes = workings.outputs("Drawing", call, [*(n for n in names if n in OUTPUTS), "warnings"])
    page.header(4, 1, ("", "Gear 1", "Gear 2", ""))
    for column, value in enumerate(("Material", '=""&pinion', '=""&wheel', ""), 1):
        page.put(5, column, value, "General" * (column > 1))
    row = 5
    for section, entries in _SECTIONS.items():
        row += 1
        page.put(row, 1, section, font=style.SECTION, rule=False)
        for entry in entries.split():
            row += 1
            both = _of_gears(entry) if section != "The pair" else [entry]
            if both[0] in OUTPUTS:
                _output(page, row, both, sizes)
            else:
                _input(page, row, both, design)
    page.paragraph(Area(row + 2, 1, row + 4, 4), _ABOUT, style.QUIET)
    words = notes(sizes["center_distance"], "Error", sizes["warnings"])
    page.paragraph(Area(row + 5, 1, row + 9, 4), words, style.STRONG)


def _output(page: Page, row: int, names: list[str], sizes: dict[str, str]) -> None:
    output = OUTPUTS[names[0]]
    page.put(row, 1, output.label.removesuffix(" of gear 1"))
    page.put(row, 3, "")
    for column, name in enumerate(names, 2):
        apart = ",".join(f'ISNUMBER(FIND("gear 2 is {w}",{sizes[name]}))' for w in ("a ", "no "))
        missing = f'IF(OR({apart}),"does not apply",{NOT_RATED})'
        # A module is in mm in any system.
        kind = (name, "") if name == "normal_module" else name
        figure(page, row, column, sizes[name], kind, missing)
    page.put(row, 4, "mm" if output.name == "normal_module" else unit_cell(output.unit))


def _input(page: Page, row: int, names: list[str], design: Design) -> None:
    """One that has a unit of its own stays as it was typed."""
    field = INPUTS[names[0]]
    page.put(row, 1, field.label.removesuffix(" of gear 1"))
    for column, name in enumerate(names, 2):
        cell, unit = defined_name(name), design.units[name]
        value = f'IF({cell}="",{field.default if field.default is not None else _BLANK},{cell})'
        other = f'AND(ISNUMBER({cell}),{unit}&""<>"{field.shown_unit}")'
        ours = f"IF(ISNUMBER({value}),ROUND({converted(value, field.unit)},5),{value})"
        page.put(row, column, f'=IF({other},{cell}&" "&{unit},{ours})', "General")
    plain = ",".join(f"ISNUMBER({letter}{row})" for letter in "BC")
    page.put(row, 4, f'=IF(OR({plain}),{unit_words(field.shown_unit)},"")')
