"""The left half of the Design sheet: a named cell for every input."""

import re

from gearxl.functions.catalogue import EXAMPLE_DESIGN
from gearxl.rating.inputs.fields import INPUTS
from gearxl.template.page import Page
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

EXAMPLE = {str(name): value for name, value in EXAMPLE_DESIGN} | {"hours": 5000.0}

_SECTIONS = {
    "Gears": "z1 z2 module diametral_pitch face_width helix_angle pressure_angle x1 x2 "
    "pinion wheel",
    "Service": "torque power force peak_torque speed dynamic_factor reversing hours stroke "
    "lubrication ambient_temperature housing housing_area running_share",
    "Worms and bevels": "gearing shaft_angle worm_diameter axial_module output_torque",
    "Metal pairs": "application_factor accuracy_class rating_standard agma_quality reliability "
    "roughness viscosity",
    "Wear model": "method wear_limit wear_scale friction load_model block_hours step_angle "
    "curvature_constant abrasion_coefficient",
    "Tooth form": "center_distance tip_diameter1 tip_diameter2 addendum dedendum root_radius "
    "tip_rounding tip_shortening cutter_teeth cutter_shift",
    "Backlash and inspection": "thickness_allowance1 thickness_allowance2 housing_material "
    "pin_diameter1 pin_diameter2 span_teeth1 span_teeth2",
    "Tolerances": "center_tolerance thickness_tolerance1 thickness_tolerance2 tip_tolerance1 "
    "tip_tolerance2 runout1 runout2 bearing_play min_temperature max_temperature",
    "Mould": "shrinkage1 shrinkage2 axial_shrinkage1 axial_shrinkage2",
    "For the method loaded": "tip_relief1 tip_relief2 tip_relief_length crowning misalignment",
}
# Where the reference's words are too long for the column, or say too little.
_HINTS = {
    "z2": "ring: negative; or rack",
    "module": "or the pitch",
    "torque": "or power, or force",
    "peak_torque": "blank: as running",
    "speed": "0: a standing load",
    "hours": "needed for an OK",
    "stroke": "needed for a rack",
    "housing_area": "needed unless open",
    "abrasion_coefficient": "for abrasion only",
    "tip_shortening": "blank: derived",
    "tip_relief_length": "blank: derived",
}


def defined_name(name: str) -> str:
    """z1 and x1 are cell addresses, which Excel does not allow as names."""
    return f"{name}_" if re.fullmatch(r"[a-z]{1,3}[0-9]+", name) else name


def hint(name: str, blank: str) -> str:
    plain = not blank or blank.startswith(("required", "in place"))
    return _HINTS.get(name, blank if plain else f"blank: {blank}")


def design_inputs(page: Page, top: int) -> tuple[dict[str, str], int]:
    """Each input's unit cell, and the last row."""
    page.header(top, 1, ("Input", "Value"))
    page.header(top, 3, ("Unit", "Note"), left=2)
    row, units = top, {}
    for section, names in _SECTIONS.items():
        row += 1
        page.put(row, 1, section, font=style.SECTION, rule=False)
        for field in map(INPUTS.__getitem__, names.split()):
            row += 1
            page.put(row, 1, field.label)
            page.entry(row, 2, EXAMPLE.get(field.name, field.default), field)
            page.put(row, 3, field.shown_unit)
            page.put(row, 4, hint(field.name, field.blank), font=style.QUIET)
            page.name(defined_name(field.name), Area(row, 2, row, 2))
            units[field.name] = page.at(row, 3)
    page.name("design", Area(top, 1, row, 3))
    return units, row
