"""A pinion on a rack, which is a wheel of very many teeth."""

from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.core.geometry import RACK, Geometry, Layout
from gearxl.rating.engine.checks import Findings, Rating
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.pair.kinds.gearing import Gearing, Lack, OwnOutput
from gearxl.reading.cells import VALUE

_OF_A_WHEEL = """ratio working_diameter2 active_root_diameter2 reference_diameter2 base_diameter2
tip_diameter2 root_diameter2 form_diameter2 span_teeth2 span2 pin_diameter2 over_pins2
cavity_base_diameter2 cavity_tip_diameter2 cavity_root_diameter2"""
_OF_TURNING = """output_speed output_torque allowable_output_torque allowable_peak_output_torque
angular_backlash"""


class Rack(Gearing):
    name = "a rack"
    lacks = (
        Lack(
            frozenset(_OF_A_WHEEL.split()), "gear 2 is a rack, which has no diameter, ratio or span"
        ),
        Lack(
            frozenset(_OF_TURNING.split()),
            "a rack does not turn; see force, pitch_speed and travel",
        ),
    )
    ignores = Gearing.ignores - {"stroke"} | {"x2", "pin_diameter2", "span_teeth2"}
    outputs = (
        OwnOutput("travel", "Travel of the rack for each turn", "mm",
                  lambda r, g: 2 * np.pi * g.radius[0]),
    )  # fmt: skip

    def selects(self, r: Rating) -> Mask:
        return r.designs["z2"] >= RACK

    def unfit(self, r: Rating) -> Findings:
        yield from where(
            ~np.isnan(r.designs["tip_diameter2"]),
            VALUE,
            "a rack has no tip_diameter2; leave it blank, and give addendum",
        )

    def unfit_to_run(self, r: Rating) -> Findings:
        yield from where(
            np.isnan(r.designs["stroke"]),
            VALUE,
            "stroke is blank; give the rack's travel in mm, since each pass loads its teeth once",
        )

    def heat_doubts(self, r: Rating) -> Findings:
        yield from where(
            np.isnan(r.designs["stroke"]),
            WARNING,
            "without a stroke, the rack's heat is taken to spread over an endless length",
        )

    def layout(self, r: Rating) -> Layout:
        """Shifting a rack only moves its datum line, from which its distance is measured."""
        plain = super().layout(r)
        return replace(
            plain,
            shift=plain.shift * [[1], [0]] + 0.0,
            tip_diameter=plain.tip_diameter * [[1], [np.nan]],
            center_distance=plain.center_distance + 1000 * self.radius(r) * RACK / plain.teeth[0],
        )

    def extent(self, r: Rating, g: Geometry) -> Floats:
        return np.array([g.distance, 2 * g.tip_radius[0]])

    def working_teeth(self, r: Rating) -> Floats:
        """A stroke may use only some."""
        d = r.designs
        passed = np.maximum(d["stroke"] * d["z1"] / (2000 * np.pi * self.radius(r)), 1)
        return np.where(passed > 0, [np.minimum(d["z1"], passed), passed], d.pair("z"))
