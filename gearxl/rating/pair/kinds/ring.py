"""A pinion inside a ring, which has negative teeth."""

from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats, Mask, take
from gearxl.core.geometry import Geometry, Layout, cutter_teeth
from gearxl.core.ring import ring_form_factors
from gearxl.rating.engine.checks import Findings, Rating
from gearxl.rating.engine.findings import where
from gearxl.rating.pair.kinds.gearing import Gearing, OwnOutput
from gearxl.reading.cells import NUM


class Ring(Gearing):
    name = "a ring"
    ignores = Gearing.ignores - {"cutter_teeth", "cutter_shift"}
    housing_may_hold_gear2 = True
    outputs = (
        OwnOutput("cutter_teeth", "Teeth of the ring's cutter", "",
                  lambda r, g: cutter_teeth(g.layout, g.cut_shift)),
        OwnOutput("cutter_shift", "Shift of the ring's cutter", "module",
                  lambda r, g: r.designs["cutter_shift"]),
    )  # fmt: skip

    def selects(self, r: Rating) -> Mask:
        return r.designs["z2"] < 0

    def unfit(self, r: Rating) -> Findings:
        d = r.designs
        yield from where(
            d["z1"] + d["z2"] >= 0,
            NUM,
            "a ring of {ring:g} teeth cannot hold a {gear} of {pinion:g}; give it about ten more",
            ring=np.abs(d["z2"]),
            pinion=d["z1"],
        )

    def layout(self, r: Rating) -> Layout:
        plain = super().layout(r)
        tips = plain.tip_diameter * [[1], [-1]]
        return replace(plain, tip_diameter=tips, center_distance=-plain.center_distance)

    def form_factors(self, r: Rating, g: Geometry) -> Floats:
        factors, (rings,) = super().form_factors(r, g), g.layout.ring.nonzero()
        factors[:, 1, rings] = ring_form_factors(take(g, rings))
        return factors
