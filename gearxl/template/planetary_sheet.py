"""The Planetary sheet: a stage with inputs of its own."""

from typing import Any

from gearxl.rating.inputs.fields import INPUTS
from gearxl.studies.planetary import plan
from gearxl.studies.planetary.rating import STAGE_OUTPUTS
from gearxl.template.figures import (
    figure,
    one_word,
    unit_cell,
    verdict_box,
    verdict_word,
)
from gearxl.template.own_inputs import Entries, own_inputs
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_OWN = (plan.Z_RING, plan.PLANETS)
_FIELDS = INPUTS.fields | {field.name: field for field in (*_OWN, *plan.SIMPLE)}
_INPUTS: Entries = {
    "z1": ("Teeth of the sun", 18),
    "z2": ("Teeth of a planet", 27),
    "z_ring": ("", 72),
    "planets": ("", 3),
    "module": ("", 1.5),
    "face_width": ("", 15),
    "helix_angle": ("", 0),
    "pressure_angle": ("", 20),
    "x1": ("Profile shift of the sun", 0),
    "x2": ("Profile shift of a planet", 0),
    "x_ring": ("", None),
    "tip_diameter_ring": ("", None),
    "pinion": ("Material of the sun", "Steel 45"),
    "wheel": ("Material of the planets", "POM"),
    "ring": ("", None),
    "fixed": ("", "ring"),
    "driver": ("", "sun"),
    "torque": ("Torque of the driver", 2),
    "peak_torque": ("Peak torque of the driver", None),
    "speed": ("Speed of the driver", 600),
    "application_factor": ("", 1.2),
    "mesh_load_factor": ("", None),
    "hours": ("", 500),
    "lubrication": ("", "dry"),
    "friction": ("", None),
    "ambient_temperature": ("", 20),
    "housing": ("", "open"),
    "housing_area": ("", None),
    "running_share": ("", 1),
    "wear_scale": ("", 1),
    "thickness_allowance1": ("Thickness allowance of the sun", -0.05),
    "thickness_allowance2": ("Thickness allowance of a planet", -0.05),
    "thickness_allowance_ring": ("", -0.05),
}
_SHOWN = """allowable_torque allowable_peak_torque life_low life service_life failure_mode
expected_life output_member ratio output_speed output_torque efficiency planet_speed center_distance
x_ring planet_gap mesh_load_factor sun_mesh_margin sun_mesh_governing ring_mesh_margin
ring_mesh_governing sun_root_stress planet_root_stress ring_root_stress"""
_OF_WORDS = ("failure_mode", "output_member", "sun_mesh_governing", "ring_mesh_governing")
_LABELS = {"expected_life": "Expected life, not for signing"}
_TOP = 4


def planetary_sheet(workbook: Any, workings: Workings) -> None:
    lead = "A stage of its own, independent of the Design sheet. Any member can be fixed."
    page = Page(workbook, "Planetary", "Planetary stage", lead, (28, 11, 8, 22, 1.5, 36, 13, 8))
    stage, cells = own_inputs(page, _TOP, workings, _INPUTS, _FIELDS, [f.name for f in _OWN])
    call = f'GEAR_PLANETARY({stage},{cells["z_ring"]},{cells["planets"]},"output",{{}},{IN_WORDS})'
    results = workings.outputs("Its results", call, ["verdict", "warnings", *_SHOWN.split()])
    cut, warnings = results["verdict"], results["warnings"]
    verdict = workings.whole_verdict(cut, call)
    word = workings.cell("Its first word", verdict_word(verdict))
    verdict_box(page, Area(_TOP, 6, _TOP + 7, 8), verdict, word)
    for row, name in enumerate(_SHOWN.split(), _TOP + 8):
        output, value = STAGE_OUTPUTS[name], results[name]
        font = style.STRONG if row < _TOP + 13 else style.BODY
        page.put(row, 6, _LABELS.get(name, output.label), font=font)
        if name in _OF_WORDS:
            page.put(row, 7, one_word(value), "General")
        else:
            figure(page, row, 7, value, (name, output.unit), font=font)
        page.put(row, 8, unit_cell(output.unit))
    row = _TOP + len(_INPUTS) + 2
    page.header(row, 1, ["Warnings", *[""] * 7])
    shown = f'=IF(OR({warnings}="",{warnings}={cut}),"None.",{warnings})'
    page.paragraph(Area(row + 1, 1, row + 8, 8), shown, style.SMALL)
