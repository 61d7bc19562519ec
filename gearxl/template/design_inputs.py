"""A named cell for every input: the usual ones in view, and the rest in collapsed groups."""

import re

from openpyxl.styles import Font

from gearxl.functions.catalogue import EXAMPLE_DESIGN
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cell_text import text_of
from gearxl.reading.fields import Field
from gearxl.template.page import Page
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

# The papers' load factor is typed as K_A. It gives a polymer the same numbers, where a
# dynamic_factor would replace the factors of a metal pair's standard.
EXAMPLE = {
    "application_factor" if name == "dynamic_factor" else str(name): value
    for name, value in EXAMPLE_DESIGN
} | {"hours": 5000.0}

_USUAL = {
    "Gears": "gearing z1 z2 module face_width helix_angle pressure_angle x1 x2 worm_diameter "
    "pinion wheel",
    "Load": "torque power output_torque peak_torque speed application_factor reversing",
    "Service": "hours lubrication ambient_temperature",
}
# A title, what a closed group says that it holds, and its inputs.
_GROUPS = (
    (
        "Loads and heat",
        "Tangential force, dynamic factor, housing, running share",
        "force dynamic_factor housing housing_area running_share",
    ),
    (
        "Racks, worms and bevels",
        "A rack's stroke, the shaft angle, a worm's axial module",
        "stroke shaft_angle axial_module",
    ),
    (
        "Tooth form",
        "Diametral pitch, centre distance, tip diameters, basic rack, a ring's cutter",
        "diametral_pitch center_distance tip_diameter1 tip_diameter2 addendum dedendum root_radius "
        "tip_rounding tip_shortening cutter_teeth cutter_shift",
    ),
    (
        "Backlash and tolerances",
        "Accuracy class, allowances, tolerances, runout, extremes of temperature",
        "accuracy_class thickness_allowance1 thickness_allowance2 thickness_tolerance1 "
        "thickness_tolerance2 center_tolerance tip_tolerance1 tip_tolerance2 runout1 runout2 "
        "bearing_play min_temperature max_temperature housing_material",
    ),
    (
        "Mould and inspection",
        "Shrinkage, pins, teeth in the span",
        "shrinkage1 shrinkage2 axial_shrinkage1 axial_shrinkage2 pin_diameter1 pin_diameter2 "
        "span_teeth1 span_teeth2",
    ),
    (
        "Metal pairs",
        "ISO or AGMA, roughness, the oil's viscosity",
        "rating_standard agma_quality reliability roughness viscosity",
    ),
    (
        "Wear model",
        "Method, wear limit, friction, load model, abrasion",
        "method wear_limit wear_scale friction load_model block_hours step_angle "
        "curvature_constant abrasion_coefficient",
    ),
    (
        "For the method loaded",
        "Tip relief, crowning, misalignment",
        "tip_relief1 tip_relief2 tip_relief_length crowning misalignment",
    ),
)
# Where the reference's words are too long for the column, or say too little.
_HINTS = {
    "gearing": "worm, crossed, bevel",
    "z1": "or a worm's starts",
    "z2": "ring: negative; or rack",
    "module": "or a pitch, as 48P",
    "worm_diameter": "worm or crossed only",
    "torque": "or one of the next two",
    "peak_torque": "blank: as running",
    "speed": "0: a standing load",
    "application_factor": "for shocks",
    "hours": "needed for an OK",
    "dynamic_factor": "blank: 1, or the standard's",
    "stroke": "needed for a rack",
    "housing_area": "needed unless open",
    "abrasion_coefficient": "for abrasion only",
    "tip_shortening": "blank: derived",
    "tip_relief_length": "blank: derived",
}
_NOTE, _HELP, _LAST = 4, 6, 10


def defined_name(name: str) -> str:
    """z1 and x1 are cell addresses, which Excel does not allow as names."""
    return f"{name}_" if re.fullmatch(r"[a-z]{1,3}[0-9]+", name) else name


def _hint(field: Field, usual: bool) -> str:
    blank = field.blank or ("" if usual or field.default is None else text_of(field.default))
    plain = not blank or blank.startswith(("required", "in place"))
    return _HINTS.get(field.name, blank if plain else f"blank: {blank}")


def _input(page: Page, row: int, field: Field, usual: bool) -> str:
    """It returns the unit's cell. A hidden cell stays blank, so that whatever it holds was set."""
    page.put(row, 1, field.label)
    page.entry(row, 2, EXAMPLE.get(field.name, field.default) if usual else None, field)
    page.put(row, 3, field.shown_unit)
    page.put(row, _NOTE, _hint(field, usual), font=style.QUIET)
    page.name(defined_name(field.name), Area(row, 2, row, 2))
    return page.at(row, 3)


def design_inputs(page: Page, top: int, groups_top: int) -> tuple[dict[str, str], int]:
    """Each input's unit cell, and the last row. A group hides whole rows, so none has results."""
    page.header(top, 1, ("Input", "Value"))
    page.header(top, 3, ("Unit", "Note"), left=2)
    row, units = top, {}
    for section, names in _USUAL.items():
        row += 1
        page.put(row, 1, section, font=style.SECTION, rule=False)
        for name in names.split():
            row += 1
            units[name] = _input(page, row, INPUTS[name], usual=True)
    row = max(row + 2, groups_top)
    page.header(row, 1, ["More inputs", "", "", "", "", *[""] * (_LAST - 5)])
    page.header(row, _NOTE, ["Open a group with its + in the left margin"])
    page.sheet.merge_cells(str(Area(row, _NOTE, row, _LAST)))
    for title, about, names in _GROUPS:
        fields = [INPUTS[name] for name in names.split()]
        head = row + 1
        for row, field in enumerate(fields, head + 1):
            units[field.name] = _input(page, row, field, usual=False)
            page.put(row, _HELP, field.help, font=style.QUIET, span=_LAST - _HELP + 1)
            if len(field.help) > 90:
                page.sheet.cell(row, _HELP).alignment = style.WRAPPED_BESIDE
                page.sheet.row_dimensions[row].height = 3 + 12 * (1 + len(field.help) // 85)
        _group_head(page, head, title, about, fields)
        page.collapse(head, row)
    page.name("design", Area(top, 1, row, 3))
    return units, row


def _group_head(page: Page, row: int, title: str, about: str, fields: list[Field]) -> None:
    """It lists what is set in the group, so that no input acts unseen or goes unprinted."""
    page.put(row, 1, title, font=style.SECTION, span=_NOTE - 1)
    own = range(row + 1, row + 1 + len(fields))
    each = "&".join(
        f'IF(B{at}="","","; {field.name} "&B{at}&IF(AND(ISNUMBER(B{at}),C{at}<>"")," "&C{at},""))'
        for at, field in zip(own, fields, strict=True)
    )
    some = f"COUNTA($B${own[0]}:$B${own[-1]})>0"
    words = f'=IF({some},MID({each},3,999),"{about}")'
    page.put(row, _NOTE, words, font=style.QUIET, span=_LAST - _NOTE + 1)
    page.when(
        Area(row, _NOTE, row, _NOTE),
        some,
        font=Font(color="000000"),
        fill=style.fill_of(style.INPUT_FILL.start_color.rgb),
    )
