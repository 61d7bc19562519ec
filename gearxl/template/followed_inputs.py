"""The Design sheet's load, materials and conditions, as a design range for other gears."""

import re
from collections.abc import Collection, Mapping

from gearxl.rating.inputs.fields import INPUTS
from gearxl.template.design_inputs import defined_name
from gearxl.template.design_results import Design
from gearxl.template.workings import Block, Workings, as_typed

# What belongs to the Design sheet's own gears.
_LEFT_OUT = re.compile(
    "z[12]|module|diametral_pitch|face_width|helix_angle|x[12]|center_distance|tip_diameter"
    "|block_hours|pin_|span_|cutter_|tip_relief|crowning|misalignment|message_units"
    "|worm_diameter|axial_module"
)
_BLANK = '""'


def followed_inputs(
    title: str,
    design: Design,
    workings: Workings,
    entries: Mapping[str, tuple[str, str]],
    replaced: Mapping[str, str],
    without: Collection[str] = (),
) -> Block:
    """`entries` are a value's and a unit's cell, which overrule an input once they are filled.

    `replaced` are formulas that stand in for inputs. As pairs, all this would make a call too long.
    """
    rows = {
        name: (as_typed(defined_name(name)), as_typed(design.units[name]))
        for name in INPUTS.fields
        if not (_LEFT_OUT.match(name) or name in without)
    }
    rows |= {name: (value, _BLANK) for name, value in replaced.items()}
    rows["method"] = (design.quick_method, _BLANK)
    for name, (cell, own_unit) in entries.items():
        value, unit = rows.get(name, (_BLANK, _BLANK))
        rows[name] = (f'IF({cell}="",{value},{cell})', f'IF({cell}="",{unit},{as_typed(own_unit)})')
    return workings.cells(title, [[name, f"={v}", f"={unit}"] for name, (v, unit) in rows.items()])
