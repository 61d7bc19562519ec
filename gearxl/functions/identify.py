"""GEAR_IDENTIFY."""

import math
from dataclasses import replace

from gearxl.functions.arguments import Answer, Call, is_true
from gearxl.rating.inputs import notation
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import NUM, GearError, Grid
from gearxl.reading.fields import Field
from gearxl.reading.units import INCH
from gearxl.studies.identify import matches

# fmt: off
TEETH = Field("teeth", "Number of teeth", "teeth", 4, 100_000, whole=True, signed=True,
              notation=notation.teeth, help="Broken ones count too. Negative for a ring.")
TIP = Field("tip_diameter", "Tip diameter", "mm", high=1e6, positive=True,
            help='Or with its unit, such as "0.5 in".')
HELIX, SHIFT, CALLIPER, COUNT = OPTIONS = (
    replace(INPUTS["helix_angle"], help="", lookalikes=""),
    Field("shift", "Profile shift", "module", -0.9, 0.9, default=0, aliases="x"),
    Field("calliper", "Read with a calliper", text=True, blank="FALSE", aliases="caliper",
          help="TRUE corrects the reading across an odd number of teeth, where no two tips are "
               "opposite."),
    Field("count", "Number of rows", low=1, high=20, whole=True, default=5),
)
# fmt: on
_HEADER = ("pitch", "module [mm]", "diametral_pitch", "tip_diameter [mm]", "misfit [%]", "shift")
_CLOSE = 0.01


def identify(call: Call) -> Answer:
    teeth, tip = call.required(TEETH), call.required(TIP)
    odd, corrected = teeth % 2 == 1, is_true(call.single(CALLIPER.name).cells[0], CALLIPER.name)
    if odd and corrected:
        tip /= math.cos(math.pi / 2 / teeth)
    found = matches(teeth, tip, call.number(HELIX), call.number(SHIFT))[: int(call.number(COUNT))]
    if abs(found[0].misfit) > 0.2:
        raise GearError(
            f"no standard pitch is near {abs(teeth):g} teeth on {tip:g} mm; if that was inches, "
            f'write "{tip:g} in"',
            NUM,
        )
    rows: Grid = [
        [m.name, m.module, round(INCH / m.module, 9), m.tip_diameter, 100 * m.misfit, m.shift]
        for m in found
    ]
    warnings = []
    if abs(found[0].misfit) > _CLOSE:
        warnings.append("None fits within 1 %: the gear may be shifted, helical, worn or shrunk.")
    if odd and not corrected and abs(teeth) < 30:
        warnings.append('A calliper reads low across an odd number of teeth; add "calliper", TRUE.')
    return Answer([[*_HEADER], *rows], warnings)
