"""What a kind of gearing offers the topics, as external spur and helical gears do it."""

from collections.abc import Callable, Container, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from gearxl.core import nominal, vdi2736
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.geometry import Geometry, Layout
from gearxl.core.screw import Screw
from gearxl.rating.engine.checks import Findings, Rating, blank, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.pair import soundness
from gearxl.reading.cells import NUM, VALUE
from gearxl.reading.units import INCH

RADIANS = np.pi / 180
FEWEST_TEETH, _STEEPEST = 3, 45
POINT_CONTACT = (
    "two metal gears that touch at a point carry little, and no method for them is known; use a "
    'throated wheel (gearing "worm") or a plastic one'
)
OF_A_WORM = frozenset({"worm_diameter", "axial_module"})


@quantity
def module(r: Rating) -> Floats:
    """The normal one."""
    d, normal = r.designs, r.designs["module"]
    if "diametral_pitch" in d:
        normal = given_or(normal, INCH / d["diametral_pitch"])
    if "axial_module" in d:
        by_helix = np.where(
            d["helix_angle"] != 0, np.tan(np.radians(90 - np.abs(d["helix_angle"]))), np.nan
        )
        tan_lead = given_or(d["z1"] * d["axial_module"] / d["worm_diameter"], by_helix)
        is_worm = d.chose("gearing", "worm") | d.chose("gearing", "crossed")
        normal = given_or(
            normal, np.where(is_worm, d["axial_module"] / np.hypot(1, tan_lead), np.nan)
        )
    return normal


def no_module(r: Rating) -> Findings:
    d = r.designs
    is_worm = d.chose("gearing", "worm") | d.chose("gearing", "crossed")
    axial = is_worm & ~np.isnan(d["axial_module"])
    yield from (found.without(axial) for found in blank(r, "module"))
    yield from where(
        axial & np.isnan(module(r)) & ~np.isnan(d["z1"]),
        VALUE,
        "worm_diameter is blank; give the worm's reference diameter in mm",
    )


def shaft_angle(r: Rating) -> Floats:
    return given_or(r.designs["shaft_angle"], 90.0) * RADIANS


class OwnOutput(NamedTuple):
    """One that only this kind has. It needs the teeth and the module alone, unless `running`."""

    name: str
    label: str
    unit: str
    value: Callable[[Rating, Geometry], Floats]
    running: bool = False


class Lack(NamedTuple):
    """Outputs and criteria that do not apply: to any pair of a kind, or only `among` some."""

    names: Container[str]
    why: str
    among: Callable[[Rating], Mask] | None = None


class Gearing:
    """Another kind overrides what it does differently.

    A method answers for all designs, and only those that the kind `selects` are read. `g` is the
    geometry of the `layout`, and `friction` that for the losses. It `ignores` the inputs of other
    kinds, and gives the values of the `restated` outputs itself. Where it `slides`, the teeth
    move along each other, and friction enters the forces.
    """

    name = "an external pair"
    lacks: Sequence[Lack] = ()
    ignores = OF_A_WORM | {"stroke", "cutter_teeth", "cutter_shift"}
    outputs: Sequence[OwnOutput] = ()
    restated: Mapping[str, Callable[[Rating], Floats]] = MappingProxyType({})
    parallel, slides, housing_may_hold_gear2 = True, False, False

    def selects(self, r: Rating) -> Mask:
        return np.ones(r.designs.count, dtype=bool)

    def out_of_range(self, r: Rating) -> Findings:
        """Values that only another kind takes."""
        d = r.designs
        yield from where(
            d["z1"] < FEWEST_TEETH,
            NUM,
            f"z1 = {{z:g}} is out of range, as a gear has at least {FEWEST_TEETH} teeth; for a "
            f"worm, "
            'set gearing to "worm" or "crossed", and give worm_diameter',
            z=d["z1"],
        )
        if "helix_angle" in d:
            yield from where(
                np.abs(d["helix_angle"]) > _STEEPEST,
                NUM,
                f"helix_angle = {{angle:g}}° is out of range, as parallel gears have at most "
                f'{_STEEPEST}°; for a worm or crossed helicals, set gearing to "crossed"',
                angle=d["helix_angle"],
            )
        if "shaft_angle" in d and self.parallel:
            mend = 'set gearing to "bevel", "worm" or "crossed"'
            if d.maybe_a_tables_own("shaft_angle"):
                ignored = f"the shaft_angle is ignored, as the gears are rated as parallel; {mend}"
                yield from where(d["shaft_angle"] > 0, WARNING, ignored)
            else:
                refused = f"parallel gears have no shaft_angle; {mend}, or clear it"
                yield from where(d["shaft_angle"] > 0, VALUE, refused)

    def unfit(self, r: Rating) -> Findings:
        """Inputs from which no such pair can be drawn."""
        yield from ()

    def flaws(self, r: Rating, g: Geometry) -> Findings:
        return soundness.flaws(g, r.designs["speed"] == 0)

    def soundness(self, r: Rating, g: Geometry) -> Floats:
        """Above zero where it has no flaws."""
        return soundness.soundness(g)

    def unfit_to_run(self, r: Rating) -> Findings:
        """What keeps the load cycles from being counted."""
        yield from ()

    def heat_doubts(self, r: Rating) -> Findings:
        yield from ()

    def too_fast(self, r: Rating) -> Findings:
        """Errors where a polymer's temperature cannot be judged."""
        yield from ()

    def estimates(self, r: Rating, criterion: str) -> Findings:
        """What that criterion's margin rests on, for this kind, that nobody measured."""
        yield from ()

    def reservations(self, r: Rating) -> Findings:
        """What every verdict says of the method."""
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

    def pitch_radius(self, r: Rating) -> Floats:
        """Of gear 1's reference circle, in metres."""
        return r.designs["z1"] * module(r) / 2000 / np.cos(np.radians(r.designs["helix_angle"]))

    def radius(self, r: Rating) -> Floats:
        """At which gear 1's torque gives the tangential force, in metres."""
        return Gearing.pitch_radius(self, r)

    def extent(self, r: Rating, g: Geometry) -> Floats:
        """The distance by which sizing ranks pairs, and the largest diameter."""
        return np.array([g.distance, 2 * np.abs(g.tip_radius).max(axis=0)])

    def leverage(self, r: Rating) -> Floats | float:
        """The torque on the pair to rate, over gear 1's. It turns as much more slowly."""
        return 1.0

    def working_teeth(self, r: Rating) -> Floats:
        """Among how many teeth each gear shares the work of the mesh."""
        return np.abs(r.designs.pair("z"))

    def rubbed_areas(self, r: Rating, g: Geometry, working_teeth: Floats) -> Floats:
        """Over which each gear's wear spreads, in mm²."""
        return vdi2736.flank_area(g) * working_teeth

    def loss_factor(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        """The share of the power that is lost, over the friction."""
        return vdi2736.loss_factor(g)

    def back_efficiency(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        return 1 - friction * vdi2736.loss_factor(g)

    def shaft_forces(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        """(radial or axial, gear, design), of 1 N·m at gear 1."""
        return nominal.shaft_forces(g)

    def form_factors(self, r: Rating, g: Geometry) -> Floats:
        """(form or notch, gear, design)."""
        return np.array(vdi2736.form_factors(g))

    def root_stress(self, r: Rating, g: Geometry, factors: Floats, friction: Floats) -> Floats:
        """Of each gear, for 1 N·m on the pair to rate."""
        return vdi2736.root_stress_per_torque(g, *factors)

    def root_share(self, r: Rating) -> Floats | float:
        """What a root bears of that stress, over what it bears of a spur gear's."""
        return 1.0

    def root_safety(self, r: Rating) -> Floats | float:
        """That it requires; NaN for the usual one."""
        return np.nan

    def sliding_teeth(self, r: Rating) -> Screw | None:
        """The geometry of a kind that `slides`."""
        return None

    def metal_load_factor(self, r: Rating, quality: Floats) -> Floats | float:
        """In place of a standard's derived ones, without K_A; NaN for those."""
        return np.nan
