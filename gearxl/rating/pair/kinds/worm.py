"""Worms and crossed helicals. A plastic wheel is rated alike, whether or not it is throated."""

from dataclasses import replace
from types import MappingProxyType

import numpy as np

from gearxl.core import agma6034, screw, vdi2736
from gearxl.core.arrays import Floats, Mask, both, given_or
from gearxl.core.geometry import ROUNDING, Geometry, Layout
from gearxl.core.screw import Screw
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import Amounts, mm, rounded_down, where
from gearxl.rating.engine.notes import ESTIMATE, WARNING
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair.kinds.angled import UNUSED, Angled, all_but, metals
from gearxl.rating.pair.kinds.gearing import (
    POINT_CONTACT,
    RADIANS,
    Lack,
    OwnOutput,
    module,
    shaft_angle,
)
from gearxl.rating.pair.soundness import THIN_TIP
from gearxl.reading.cells import NA, NUM, VALUE

_OWN = "center_distance working_pressure_angle working_diameter base_diameter tip_thickness"
_LIVES = """life life_low life_gear wear wear1 wear2 mean_wear1 mean_wear2 wear_law1 wear_law2
service_life failure_mode fatigue_life expected_life expected_life_low expected_life_high
expected_failure expected_torque"""
_PRESSURES = "pmax flank_stress flank_safety1"
_UNUSED = "method root_radius tip_rounding roughness viscosity accuracy_class agma_quality"
_PULSATING = 0.85  # of σ_FlimN: the guideline's example over our curve of POM
# KHK's limits on the sliding speed of nylon, in m/s: on steel, and on nylon.
_FASTEST, _FASTEST_ON_PLASTIC = {"dry": 1.0, "grease": 1.5, "oil": 2.5}, 0.125
_PRESSURE_ANGLES, _STEEPEST_LEADS, _FEWEST_TEETH = (14.5, 20, 25), (16, 25, 35), (40, 21, 14)
_ESTIMATES = {
    "root": "tooth strength",
    "static": "tooth strength",
    "wear": "wear",
    "temperature": "heat",
}


def throated(r: Rating) -> Mask:
    return r.designs.chose("gearing", "worm")


def _helix(r: Rating) -> Floats:
    """Gear 1's."""
    d = r.designs
    given = np.where(d["helix_angle"] != 0, np.abs(d["helix_angle"]) * RADIANS, np.nan)
    by_diameter = np.arccos(d["z1"] * module(r) / d["worm_diameter"])
    return np.where(np.isnan(d["worm_diameter"]), given, by_diameter)


def _axial(r: Rating) -> Floats:
    return module(r) / np.sin(_helix(r))


def _height(r: Rating) -> Floats:
    """The module that was given, by which a worm's teeth are so high."""
    d = r.designs
    normal = ~np.isnan(d["module"]) | ~np.isnan(d["diametral_pitch"])
    return np.where(normal, module(r), d["axial_module"])


@quantity
def _screw(r: Rating) -> Screw:
    """A throated wheel's shift moves the worm, and leaves the pitch point where it is."""
    d, m, height = r.designs, module(r), _height(r)
    z, pressure, lift = d.pair("z"), d["pressure_angle"] * RADIANS, d.pair("x") * height
    solved = np.where(throated(r), 0, lift / m)
    reference, working = screw.crossed_axes(z, m, pressure, _helix(r), shaft_angle(r), solved)
    tight = working.diameter.sum(axis=0) / 2 + np.where(throated(r), lift[1], 0)
    distance = given_or(d["center_distance"], tight)
    closing = lift.sum(axis=0) - (distance - reference.diameter.sum(axis=0) / 2)
    shortening = given_or(d["tip_shortening"] * height, np.maximum(closing, 0))
    addendum = d["addendum"] * height + lift - shortening
    tip = given_or(d.pair("tip_diameter"), reference.diameter + 2 * addendum)
    # A tip that is given has room in its mate's root, as deep as the usual clearance.
    room = 2 * (distance - (d["dedendum"] - d["addendum"]) * height) - d.pair("tip_diameter")[::-1]
    root = np.fmin(reference.diameter + 2 * (lift - d["dedendum"] * height), room)
    shift = (lift + d.pair("thickness_allowance") / (2 * np.tan(pressure))) / m
    return Screw(
        z, m, d["face_width"], shift, reference, working, tip, root, distance, distance - tight
    )


def _backlash(r: Rating) -> Floats:
    """On gear 2's working circle."""
    s, allowance = _screw(r), r.designs.pair("thickness_allowance").sum(axis=0)
    angle = s.working.pressure_angle
    normal = 2 * s.opening * np.sin(angle) - allowance * np.cos(s.reference.pressure_angle)
    return normal / (np.cos(angle) * np.cos(s.working.helix[1])) + 0.0


def _sheared(r: Rating) -> Mask:
    """More teeth than a worm has bend, as a helical gear's do."""
    return r.designs["z1"] <= screw.MOST_STARTS


def _tip_thickness(r: Rating) -> Floats:
    return _screw(r).normal_thickness(_screw(r).tip)


def _usual_leads(r: Rating) -> Floats:
    """By how much the lead angle is below its limit, and the wheel's teeth above theirs."""
    d, s = r.designs, _screw(r)
    steepest, fewest = (
        np.interp(d["pressure_angle"], _PRESSURE_ANGLES, each)
        for each in (_STEEPEST_LEADS, _FEWEST_TEETH)
    )
    spare_teeth = d["z2"] / np.cos(s.reference.helix[1]) ** 3 - fewest * (1 - d["x2"])
    slack = np.array([steepest - (90 - s.reference.helix[0] / RADIANS), spare_teeth]) + 1e-9
    return np.where(_sheared(r), slack, 1)


class Worm(Angled):
    name = "a worm or a crossed pair"
    slides = True
    ignores = UNUSED | set(_UNUSED.split())
    # fmt: off
    outputs = (
        OwnOutput("lead_angle", "Lead angle of gear 1", "°", lambda r, g: 90 - _helix(r) / RADIANS),
        OwnOutput("wheel_helix_angle", "Helix angle of gear 2", "°",
                  lambda r, g: _screw(r).reference.helix[1] / RADIANS),
        OwnOutput("axial_module", "Axial module of gear 1", "mm",
                  lambda r, g: _axial(r)),
        OwnOutput("worm_length", "Usual length of a worm", "mm",
                  lambda r, g: np.pi * _axial(r) * (4.5 + 0.02 * r.designs["z2"])),
        OwnOutput("outside_diameter2", "Outside diameter of gear 2, past any throat", "mm",
                  lambda r, g: _screw(r).tip[1] + throated(r) * _height(r)),
        OwnOutput("sliding_speed", "Sliding speed", "m/s",
                  lambda r, g: screw.sliding_speed(_screw(r), r.designs["speed"]), running=True),
    )
    restated = MappingProxyType({
        "center_distance": lambda r: _screw(r).distance,
        "working_pressure_angle": lambda r: _screw(r).working.pressure_angle / RADIANS,
        "contact_ratio": lambda r: screw.contact_ratio(_screw(r)),
        "working_diameter": lambda r: _screw(r).working.diameter,
        "reference_diameter": lambda r: _screw(r).reference.diameter,
        "base_diameter": lambda r: _screw(r).base,
        "tip_diameter": lambda r: _screw(r).tip,
        "root_diameter": lambda r: _screw(r).root,
        "tip_thickness": _tip_thickness,
        "backlash": _backlash,
        "angular_backlash": lambda r: np.degrees(2 * _backlash(r) / _screw(r).working.diameter[1]),
    })
    lacks = (
        Lack(all_but(_OWN, outputs), "{name} does not apply to a worm or a crossed pair"),
        Lack(frozenset(_LIVES.split()),
             "a metal worm wheel has no life curve: its margins hold for 25,000 h; see the verdict",
             lambda r: metals(r) & throated(r)),
        Lack(frozenset(_PRESSURES.split()),
             "a metal worm wheel's flank is rated by its force; see flank_margin",
             lambda r: metals(r) & throated(r)),
        Lack(frozenset(f"{_LIVES} {_PRESSURES}".split()), POINT_CONTACT,
             lambda r: metals(r) & ~throated(r)),
        Lack(frozenset({"flank", "flank_safety1", "flank_safety2"}),
             "no allowed pressure is known for a plastic worm wheel; its wear stands in",
             lambda r: ~metals(r)),
    )
    # fmt: on

    def selects(self, r: Rating) -> Mask:
        return throated(r) | r.designs.chose("gearing", "crossed")

    def out_of_range(self, r: Rating) -> Findings:
        yield from ()

    def unfit(self, r: Rating) -> Findings:
        d, s = r.designs, _screw(r)
        yield from super().unfit(r)
        unsized = np.isnan(d["worm_diameter"]) & (d["helix_angle"] == 0)
        template = "worm_diameter is blank; give the worm's reference diameter in mm"
        yield from where(unsized & throated(r), VALUE, template)
        yield from where(unsized & ~throated(r), VALUE, f"{template}, or gear 1's helix_angle")
        yield from where(
            d["z1"] * s.module >= d["worm_diameter"],
            NUM,
            "no worm of z1 = {z:g} fits a worm_diameter of {given}; give its reference diameter in "
            "mm, which is usually 6 to 18 modules",
            z=d["z1"],
            given=mm(d["worm_diameter"]),
        )
        yield from where(
            (d["helix_angle"] != 0)
            & (np.abs(np.abs(d["helix_angle"]) - _helix(r) / RADIANS) > 0.1),
            VALUE,
            "worm_diameter gives gear 1 a helix angle of {angle:.2f}°, which is 90° less its lead "
            "angle, and helix_angle disagrees; give only one",
            angle=_helix(r) / RADIANS,
        )
        yield from where(
            np.abs(d["axial_module"] / _axial(r) - 1) > ROUNDING,
            VALUE,
            "axial_module and the normal module disagree; give only one",
        )
        yield from where(
            throated(r) & ((np.abs(d["shaft_angle"] - 90) > 0) | (d["x1"] != 0)),
            NUM,
            "a throated wheel needs a shaft_angle of 90° and no {x1}; else set gearing to "
            '"crossed"',
        )
        sized = ~np.isnan(_helix(r) + d["z2"] + s.module)
        yield from where(
            sized & ~(np.abs(s.working.helix[1]) < 89.5 * RADIANS),
            NUM,
            "no gear 2 meshes with this gear 1; check shaft_angle, and bring {x1} + {x2} nearer to "
            "0",
        )
        yield from where(
            s.root[0] <= 0,
            NUM,
            "the {gear}'s thread leaves it no core; give it a larger diameter or helix angle",
        )

    def flaws(self, r: Rating, g: Geometry) -> Findings:
        s, ratio = _screw(r), screw.contact_ratio(_screw(r))
        yield from where(
            _backlash(r) < -2 * ROUNDING * s.module,
            NUM,
            "the teeth overlap, with a backlash of {backlash}; set center_distance to at least "
            "{least}, or thin them by a negative thickness allowance",
            backlash=mm(_backlash(r)),
            least=mm(
                s.distance
                - _backlash(r)
                * np.cos(s.working.helix[1])
                / (2 * np.tan(s.working.pressure_angle)),
                1,
            ),
        )
        yield from where(
            ~(ratio >= 1),
            NUM,
            "the contact ratio is {ratio:g}, below 1, so contact breaks off; check center_distance "
            "and the tip diameters, or use more teeth",
            ratio=rounded_down(np.fmax(ratio, 0), 3),
        )
        for gear, thickness in enumerate(_tip_thickness(r) / s.module):
            mend = "; lower {x#}, addendum or {tip_diameter#}"
            yield from where(thickness <= 0, NUM, "the {gear}'s teeth are pointed" + mend, gear)
            yield from where(
                thickness < THIN_TIP, WARNING, "the {gear}'s tips are thin" + mend, gear
            )
            yield from where(
                s.tip[gear] + s.root[1 - gear] > 2 * (s.distance + ROUNDING * s.module),
                NUM,
                "the {gear}'s tips reach into the {mate}'s root circle; lower addendum, or raise "
                "dedendum",
                gear,
            )
        steep, few = _usual_leads(r) < 0
        mend = "; use a larger pressure_angle"
        yield from where(steep, WARNING, f"the lead angle is steep for these flanks{mend} or worm")
        yield from where(few, WARNING, f"the {{gear}} is undercut{mend}, more teeth or {{x#}}", 1)

    def soundness(self, r: Rating, g: Geometry) -> Floats:
        s = _screw(r)
        thick, core = _tip_thickness(r) / s.module - THIN_TIP, s.root[0] / s.module - 2
        least = np.min([*_usual_leads(r), *thick, core, screw.contact_ratio(s) - 1], axis=0)
        return np.nan_to_num(least, nan=-np.inf)

    def too_fast(self, r: Rating) -> Findings:
        d = r.designs
        most = np.select([d.chose("lubrication", each) for each in _FASTEST], [*_FASTEST.values()])
        plastics = both(d.material_is("kind", "polymer"))
        most = np.where(plastics, _FASTEST_ON_PLASTIC, most)
        other = np.select([plastics, d.chose("lubrication", "oil")], [1, 2], 0)
        sliding = screw.sliding_speed(_screw(r), d["speed"])
        return where(
            sliding > most,
            NA,
            "the teeth slide at {sliding}, and such a pair is only known to stay cool up to "
            "{most}; use a slower or thinner worm{other}, or test it",
            other=Labels(other, (" or a better lubricant", " or one of metal", "")),
            sliding=Amounts(sliding, "m/s"),
            most=Amounts(most, "m/s"),
        )

    def estimates(self, r: Rating, criterion: str) -> Findings:
        if criterion in _ESTIMATES:
            yield from where(~metals(r), ESTIMATE, _ESTIMATES[criterion])

    def reservations(self, r: Rating) -> Findings:
        d = r.designs
        yield from where(
            ~metals(r),
            WARNING,
            "a plastic worm wheel's strength rests on one source, and its wear and heat on none",
        )
        in_scope = _sheared(r) & ~(np.abs(d["shaft_angle"] - 90) > 0)
        in_scope &= d.material_is("kind", "metal")[0] & (module(r) > 0.3)
        yield from where(
            ~metals(r) & ~(in_scope & d.material_is("structure", "semi-crystalline")[1]),
            WARNING,
            f"that source is only for a metal worm of up to {screw.MOST_STARTS} starts and a "
            f"module "
            "over 0.3 mm, at 90° to a semi-crystalline wheel",
        )

    def sliding_teeth(self, r: Rating) -> Screw:
        return _screw(r)

    def layout(self, r: Rating) -> Layout:
        """The spur gears that they resemble in the normal section, for their form factors."""
        plain, s, derived = super().layout(r), _screw(r), np.full(r.designs.count, np.nan)
        teeth = s.teeth / ((1 - s.sin_base_helix**2) * np.cos(s.reference.helix))
        return replace(
            plain,
            teeth=teeth,
            helix_angle=np.zeros(r.designs.count),
            center_distance=derived,
            tip_diameter=teeth * s.module + s.tip - s.reference.diameter,
        )

    def pitch_radius(self, r: Rating) -> Floats:
        return r.designs["z1"] * module(r) / 2000 / np.cos(_helix(r))

    radius = pitch_radius

    def extent(self, r: Rating, g: Geometry) -> Floats:
        return np.array([_screw(r).distance, _screw(r).tip.max(axis=0)])

    def rubbed_areas(self, r: Rating, g: Geometry, working_teeth: Floats) -> Floats:
        return screw.rubbed_areas(_screw(r))

    def loss_factor(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        return (1 - screw.efficiency(_screw(r), friction)) / friction

    def back_efficiency(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        return screw.efficiency(_screw(r), friction, driver=1)

    def shaft_forces(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        return screw.shaft_forces(_screw(r), friction)

    def root_stress(self, r: Rating, g: Geometry, factors: Floats, friction: Floats) -> Floats:
        s = _screw(r)
        force, sharing = (
            screw.wheel_force(s, friction),
            vdi2736.root_sharing(g, screw.contact_ratio(s)),
        )
        bending = factors.prod(axis=0) * sharing * force / (screw.engaged_width(s) * s.module)
        by_agma = force / agma6034.root_section(s)
        plain = np.where(_sheared(r), screw.shear_stress(s, friction), bending)
        return np.where(metals(r) & throated(r), by_agma, plain)

    def root_share(self, r: Rating) -> Floats:
        """A spur gear's root bears twice σ_FlimN."""
        by_shear = _sheared(r) & ~(metals(r) & throated(r))
        return np.where(by_shear, screw.SHEAR_SHARE * _PULSATING / 2, 1)

    def root_safety(self, r: Rating) -> Floats:
        return np.where(metals(r), 1, np.where(_sheared(r), screw.SHEAR_SAFETY, np.nan))
