"""What a kind of gearing offers the topics, as external spur and helical gears do it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.geometry import Geometry, Layout
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.reading.units import INCH

RADIANS = np.pi / 180


@quantity
def module(r: Rating) -> Floats:
    d = r.designs
    by_pitch = "diametral_pitch" in d
    return given_or(d["module"], INCH / d["diametral_pitch"]) if by_pitch else d["module"]


class OwnOutput(NamedTuple):
    """One that only this kind has. It needs the teeth and the module alone."""

    name: str
    label: str
    unit: str
    value: Callable[[Rating, Geometry], Floats]


class Gearing:
    """Another kind overrides what it does differently.

    A method answers for all designs, and only those that the kind `selects` are read. `g` is the
    geometry of the `layout`. `lacks` names the outputs and criteria that do not apply, and
    `why_lacking` says so. It `ignores` the inputs of other kinds.
    """

    name = "an external pair"
    lacks: frozenset[str] = frozenset()
    why_lacking = ""
    ignores = frozenset({"stroke", "cutter_teeth", "cutter_shift"})
    outputs: Sequence[OwnOutput] = ()
    housing_may_hold_gear2 = False

    def selects(self, r: Rating) -> Mask:
        return np.ones(r.designs.count, dtype=bool)

    def unfit(self, r: Rating) -> Findings:
        """Inputs from which no such pair can be drawn."""
        yield from ()

    def unfit_to_run(self, r: Rating) -> Findings:
        """What keeps the load cycles from being counted."""
        yield from ()

    def heat_doubts(self, r: Rating) -> Findings:
        yield from ()

    def layout(self, r: Rating) -> Layout:
        """The parallel pair to rate."""
        d = r.designs
        thinned = "thickness_allowance1" in d or "thickness_allowance2" in d
        return Layout(
            teeth=d.pair("z"),
            module=module(r),
            face_width=d["face_width"],
            helix_angle=np.abs(d["helix_angle"]) * RADIANS,
            pressure_angle=d["pressure_angle"] * RADIANS,
            shift=d.pair("x"),
            center_distance=d["center_distance"],
            tip_diameter=d.pair("tip_diameter"),
            addendum=d["addendum"],
            dedendum=d["dedendum"],
            root_radius=d["root_radius"],
            tip_rounding=d["tip_rounding"],
            tip_shortening=d["tip_shortening"],
            allowance=d.pair("thickness_allowance") if thinned else 0.0,
            cutter_teeth=d["cutter_teeth"],
            cutter_shift=d["cutter_shift"],
        )

    def radius(self, r: Rating) -> Floats:
        """At which gear 1's torque gives the tangential force, in metres."""
        return r.designs["z1"] * module(r) / 2000 / np.cos(np.radians(r.designs["helix_angle"]))

    def leverage(self, r: Rating) -> Floats | float:
        """The torque on the pair to rate, over gear 1's. It turns as much more slowly."""
        return 1.0

    def working_teeth(self, r: Rating) -> Floats:
        """Among how many teeth each gear shares the work of the mesh."""
        return np.abs(r.designs.pair("z"))

    def loss_factor(self, r: Rating, g: Geometry) -> Floats:
        """The share of the power that sliding would take at a friction of 1."""
        return vdi2736.loss_factor(g)

    def form_factors(self, r: Rating, g: Geometry) -> Floats:
        """(form or notch, gear, design)."""
        return np.array(vdi2736.form_factors(g))
