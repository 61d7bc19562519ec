"""Values that are allowed, but probably in the wrong unit or under the wrong name or method."""

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.rating.engine.checks import Findings, Rating, check
from gearxl.rating.engine.findings import Amounts, Detail, where
from gearxl.rating.engine.notes import REMARK, WARNING, Amount
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.service import READABLE

_USUAL_FRICTION = (0.01, 0.6)
_MOST_LUBRICATED_FRICTION = 0.3
_FASTEST = 100  # m/s, which only turbine gears pass


@check(READABLE)
def PLAUSIBLE(r: Rating) -> Findings:
    d, module = r.designs, gearing.module(r)
    widths = d["face_width"] / module
    if np.count_nonzero((widths < 2) | (widths > 100) | (module < 0.1)):
        yield from _sizes(r, module, widths)
    if "helix_angle" in d:
        angle = np.abs(d["helix_angle"])
        template = "the helix_angle is under 1°: if radians were meant, write them as 0.26 rad"
        yield from where((angle > 0) & (angle < 1) & ~d.has_unit("helix_angle"), WARNING, template)
    if "wear_limit" in d:
        flaw = "the wear_limit is over half a module, a third of the tooth"
        yield from _asking(r, d["wear_limit"] > module / 2, flaw, "is it in mm?", "wear_limit")
    if "housing_area" in d:
        yield from _asking(
            r,
            d["housing_area"] > 1e-4 * (module * (d["z1"] + np.abs(d["z2"]))) ** 2 + 1,
            "a housing_area of {area} is vast for these gears",
            "were cm² or in² meant?",
            "housing_area",
            area=Amounts(d["housing_area"], "m²"),
        )
    yield from _asking(
        r,
        d["speed"] * d["z1"] * module > _FASTEST * 60_000 / np.pi,
        "the teeth move at over {fastest}",
        "is speed in rpm, and module in mm?",
        "speed",
        fastest=Amount(_FASTEST, "m/s"),
    )


def _asking(
    r: Rating, rows: Mask, flaw: str, question: str, name: str, **details: Detail
) -> Findings:
    """The question about an input's unit is put only to those who did not give one."""
    if np.count_nonzero(rows):
        stated = r.designs.has_unit(name)
        yield from where(rows & stated, WARNING, flaw, **details)
        yield from where(rows & ~stated, WARNING, f"{flaw}: {question}", **details)


def _sizes(r: Rating, module: Floats, widths: Floats) -> Findings:
    d = r.designs
    coarse = (module >= 12) & np.isnan(d["diametral_pitch"]) & ~d.has_unit("module")
    narrow, stated = "the face is under two modules wide", d.has_unit("face_width")
    yield from where(
        (widths < 2) & ~coarse & ~stated,
        WARNING,
        narrow + ': were inches meant, as in "{width:.3g} in"?',
        width=d["face_width"],
    )
    pitch = narrow + ': was a diametral pitch meant ("{module:.3g} DP")'
    for rows, ending in ((stated, "?"), (~stated, ", or inches for face_width?")):
        yield from where((widths < 2) & coarse & rows, WARNING, pitch + ending, module=module)
    plain = (widths < 2) & ~coarse & stated
    yield from where(plain & (widths < 1), WARNING, "the face is under one module wide")
    yield from where(plain & (widths >= 1), REMARK, narrow)
    wide = "the face is over 100 modules wide"
    yield from _asking(r, widths > 100, wide, "are face_width and module in mm?", "face_width")
    fine = (module < 0.1) & np.isnan(d["diametral_pitch"])
    yield from _asking(r, fine, "the module is under 0.1 mm", "is it in mm?", "module")


@check(READABLE)
def USUAL_FRICTION(r: Rating) -> Findings:
    if "friction" in r.designs:
        given, (low, high) = r.designs["friction"], _USUAL_FRICTION
        high_here = np.where(service.lubricated(r), _MOST_LUBRICATED_FRICTION, high)
        yield from where(
            (given < low) | (given > high_here),
            WARNING,
            "a friction of {given:g} is far from any usual one; F and f mean friction here, and "
            "no face width: was face_width meant?",
            given=given,
        )
