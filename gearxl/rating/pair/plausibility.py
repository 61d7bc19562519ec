"""Values that are allowed, but probably in the wrong unit or under the wrong name or method."""

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.rating.engine.checks import Findings, Rating, check
from gearxl.rating.engine.findings import WARNING, where
from gearxl.rating.inputs.fields import FLANK_CHANGES
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.service import READABLE

_USUAL_FRICTION = (0.01, 0.6)
_MOST_LUBRICATED_FRICTION = 0.3
_LOADED_ONLY = (*FLANK_CHANGES, "tip_relief_length")
_FASTEST = 100  # m/s, which only turbine gears pass


@check(READABLE)
def PLAUSIBLE(r: Rating) -> Findings:
    d, module = r.designs, gearing.module(r)
    widths = d["face_width"] / module
    if np.count_nonzero((widths < 2) | (widths > 100) | (module < 0.1)):
        yield from _sizes(r, module, widths)
    if "helix_angle" in d:
        angle = np.abs(d["helix_angle"])
        template = "helix_angle is under 1°: were radians meant? Write them as 0.26 rad"
        yield from where((angle > 0) & (angle < 1), WARNING, template)
    if "wear_limit" in d:
        template = "wear_limit is over half a module, a third of the tooth: is it in mm?"
        yield from where(d["wear_limit"] > module / 2, WARNING, template)
    for name in _LOADED_ONLY:
        if name in d.readings:
            yield from where(
                (np.abs(d[name]) > 0) & ~d.chose("method", "loaded"),
                WARNING,
                f'{name} is ignored, as only method "loaded" uses it; set method, or clear it',
            )
    if "housing_area" in d:
        yield from where(
            d["housing_area"] > 1e-4 * (module * (d["z1"] + np.abs(d["z2"]))) ** 2 + 1,
            WARNING,
            "housing_area = {area:g} m² is vast for these gears: were cm² or in² meant?",
            area=d["housing_area"],
        )
    yield from where(
        d["speed"] * d["z1"] * module > _FASTEST * 60_000 / np.pi,
        WARNING,
        f"the teeth move at over {_FASTEST} m/s: is speed in rpm, and module in mm?",
    )


def _sizes(r: Rating, module: Floats, widths: Floats) -> Findings:
    coarse = (module >= 12) & np.isnan(r.designs["diametral_pitch"])
    narrow = "the face is under two modules wide: "
    yield from where(
        (widths < 2) & ~coarse,
        WARNING,
        narrow + 'were inches meant? Write face_width as "{width:.3g} in"',
        width=r.designs["face_width"],
    )
    yield from where(
        (widths < 2) & coarse,
        WARNING,
        narrow + 'was a diametral pitch meant ("{module:.3g} DP"), or inches for face_width?',
        module=module,
    )
    yield from where(
        (widths > 100) | (module < 0.1),
        WARNING,
        "the module is under 0.1 mm, or the face over 100 modules wide: are both in mm?",
    )


@check(READABLE)
def USUAL_FRICTION(r: Rating) -> Findings:
    if "friction" in r.designs:
        given, (low, high) = r.designs["friction"], _USUAL_FRICTION
        high_here = np.where(service.lubricated(r), _MOST_LUBRICATED_FRICTION, high)
        yield from where(
            (given < low) | (given > high_here),
            WARNING,
            "friction = {given:g} is far from any usual one. F and f mean friction here, and are "
            "no face width: was face_width meant?",
            given=given,
        )
