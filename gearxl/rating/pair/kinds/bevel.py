"""Straight bevels and mitres, rated as the spur pair that they resemble at mid face."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from types import MappingProxyType

import numpy as np

from gearxl.core import agma2001, bevel
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.geometry import ROUNDING, Geometry, Layout
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import mm, where
from gearxl.rating.engine.notes import ESTIMATE, REMARK, WARNING
from gearxl.rating.pair.kinds.angled import UNUSED, Angled, all_but, metals
from gearxl.rating.pair.kinds.gearing import (
    OF_A_WORM,
    RADIANS,
    Lack,
    OwnOutput,
    module,
    shaft_angle,
)
from gearxl.reading.cells import NA, NUM

_VIRTUAL = """sharp_contact_ratio p_entry p_pitch loss_factor form_factor notch_factor deflection
iso_root_stress iso_flank_stress iso_load_factor resonance resonance_speed"""
_METAL_ROOT_SAFETY = 2.0  # AGMA's own route gives bevels about half of the virtual pair's root


@quantity
def _cones(r: Rating) -> bevel.Cones:
    return bevel.cones(r.designs.pair("z"), module(r), r.designs["face_width"], shaft_angle(r))


def _shift(r: Rating) -> Floats:
    return r.designs["x1"] * [[1], [-1]] + 0.0


def _addendum(r: Rating) -> Floats:
    """At the heel, in mm."""
    d, c = r.designs, _cones(r)
    by_tips = (d.pair("tip_diameter") - c.diameter) / (2 * np.cos(c.angle))
    shortened = d["addendum"] - np.nan_to_num(d["tip_shortening"])
    return given_or(by_tips, (shortened + _shift(r)) * c.module)


def _root_height(r: Rating) -> Floats:
    return (_shift(r) - r.designs["dedendum"]) * module(r)


def _backlash(r: Rating) -> Floats:
    return 0.0 - r.designs.pair("thickness_allowance").sum(axis=0)


def _each(stem: str, label: str, unit: str, of: Callable[[Rating], Floats]) -> Iterator[OwnOutput]:
    yield OwnOutput(f"{stem}1", f"{label} of gear 1", unit, lambda r, g: of(r)[0])
    yield OwnOutput(f"{stem}2", f"{label} of gear 2", unit, lambda r, g: of(r)[1])


class Bevel(Angled):
    name = "a bevel pair"
    ignores = OF_A_WORM | UNUSED | {"center_distance"}
    # fmt: off
    outputs = (
        *_each("cone_angle", "Pitch cone angle", "°", lambda r: _cones(r).angle / RADIANS),
        OwnOutput("cone_distance", "Cone distance", "mm", lambda r, g: _cones(r).distance),
        *_each("tip_cone_angle", "Tip cone angle", "°",
               lambda r: _cones(r).angle_at(_addendum(r)) / RADIANS),
        *_each("root_cone_angle", "Root cone angle", "°",
               lambda r: _cones(r).angle_at(_root_height(r)) / RADIANS),
        *_each("apex_to_crown", "From the apex to the crown", "mm",
               lambda r: _cones(r).apex_distance_at(_addendum(r))),
        OwnOutput("gleason_shift", "x1 of a Gleason pair", "module",
                  lambda r, g: bevel.gleason_shift(_cones(r))),
    )
    restated = MappingProxyType({
        "reference_diameter": lambda r: _cones(r).diameter,
        "tip_diameter": lambda r: _cones(r).diameter_at(_addendum(r)),
        "root_diameter": lambda r: _cones(r).diameter_at(_root_height(r)),
        "backlash": _backlash,
        "angular_backlash": lambda r: np.degrees(2 * _backlash(r) / _cones(r).diameter[1]),
    })
    # fmt: on
    lacks = (Lack(all_but(_VIRTUAL, outputs), "{name} does not apply to a bevel pair"),)

    def selects(self, r: Rating) -> Mask:
        return r.designs.chose("gearing", "bevel")

    def unfit(self, r: Rating) -> Findings:
        d, c = r.designs, _cones(r)
        yield from super().unfit(r)
        yield from where(
            d["helix_angle"] != 0,
            NA,
            "spiral and helical bevels are not covered; clear helix_angle to rate straight teeth",
        )
        yield from where(
            (d["x2"] != 0) & (np.abs(d["x1"] + d["x2"]) > ROUNDING),
            NUM,
            "a bevel pair's x2 is always -x1; give {x1} alone",
        )
        for gear in (0, 1):
            yield from where(
                c.angle[gear] >= np.pi / 2 - 1e-9,
                NUM,
                "the {gear}'s cone angle is {angle:.1f}°, and crown and internal bevels are not "
                "covered; use a smaller shaft_angle, or a ratio nearer to 1",
                gear,
                angle=c.angle[gear] / RADIANS,
            )
        yield from where(
            c.face_width >= c.distance,
            NUM,
            "the face reaches past the cones' apex; give a face_width of at most {most}",
            most=mm(bevel.USUAL_WIDTH * c.distance, -1),
        )

    def flaws(self, r: Rating, g: Geometry) -> Findings:
        """Teeth are counted as the user counts them."""
        c = _cones(r)
        for found in super().flaws(r, g):
            own = dict(found.details)
            if found.gear is not None and "z" in own:
                own["z"] = c.teeth[found.gear]
                if isinstance(virtual := own.get("teeth"), np.ndarray):
                    own["teeth"] = np.ceil(virtual * np.cos(c.angle[found.gear]))
            yield replace(found, details=own)
        usual, most = (
            np.minimum(share * c.distance, bevel.MOST_MODULES * c.module) * (1 + 1e-9)
            for share in (bevel.USUAL_WIDTH, bevel.MOST_WIDTH)
        )
        template = "a bevel's face bears badly at its small end if it is wider than {usual}"
        yield from where(c.face_width > most, WARNING, template, usual=mm(usual, -1))
        near = (c.face_width > usual) & (c.face_width <= most)
        yield from where(near, REMARK, template, usual=mm(usual, -1))

    def estimates(self, r: Rating, criterion: str) -> Findings:
        return where(metals(r) & (criterion in ("root", "flank")), ESTIMATE, "rating")

    def reservations(self, r: Rating) -> Findings:
        return where(
            self.selects(r),
            WARNING,
            "bevels are rated as their virtual spur pair, which rests on one source and on no test",
        )

    def layout(self, r: Rating) -> Layout:
        plain, c = super().layout(r), _cones(r)
        narrowing = c.mean_module / c.module
        tips = (c.virtual_teeth * c.module + 2 * _addendum(r)) * narrowing
        return replace(
            plain,
            teeth=c.virtual_teeth,
            module=c.mean_module,
            face_width=bevel.BEARING_SHARE * c.face_width,
            shift=_shift(r),
            center_distance=np.full(r.designs.count, np.nan),
            tip_diameter=np.where(np.isnan(plain.tip_diameter), np.nan, tips),
            allowance=plain.allowance * narrowing if plain.thinned else 0.0,
        )

    def radius(self, r: Rating) -> Floats:
        return _cones(r).mean_module * r.designs["z1"] / 2000

    def extent(self, r: Rating, g: Geometry) -> Floats:
        return np.array([_cones(r).distance, _cones(r).diameter_at(_addendum(r)).max(axis=0)])

    def leverage(self, r: Rating) -> Floats:
        return 1 / np.cos(_cones(r).angle[0])

    def shaft_forces(self, r: Rating, g: Geometry, friction: Floats) -> Floats:
        return bevel.shaft_forces(_cones(r), g.layout.pressure_angle)

    def root_safety(self, r: Rating) -> Floats:
        return np.where(metals(r), _METAL_ROOT_SAFETY, np.nan)

    def metal_load_factor(self, r: Rating, quality: Floats) -> Floats:
        at_the_heel = np.pi / 30 * r.designs["speed"] * self.pitch_radius(r)
        return agma2001.dynamic_factor(at_the_heel, quality) * bevel.distribution_factor(_cones(r))
