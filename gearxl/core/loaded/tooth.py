"""The tooth as a beam: its compliance, and the stress that thinning adds.

The compliance is after Weber and Banaschek, "Formänderung und Profilrücknahme bei gerad- und
schrägverzahnten Rädern". A helical tooth is taken in its normal section, and a ring's as a rack's,
as ISO 6336 takes it for its stiffness.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats
from gearxl.core.fillet import Hobbed
from gearxl.core.geometry import RACK, Geometry

_LEVELS = np.linspace(0, 1, 161) ** 2  # close together where the fillet turns


@dataclass(frozen=True)
class Tooth:
    """Levels from the root circle to the tip. `radius` is the real gear's at each.

    A normal load there is inclined by `load_angle`, and meets the centre line `arm` above the root.
    """

    radius: Floats
    height: Floats
    thickness: Floats
    load_angle: Floats
    arm: Floats


def tooth_of(g: Geometry, gear: int) -> Tooth:
    meter.count(150, _LEVELS.size)
    layout = g.layout
    m, alpha = layout.module, layout.pressure_angle
    z = layout.teeth[gear] / (g.cos_base_helix**2 * g.cos_helix)
    z = np.where(z > 0, z, RACK)
    cut = Hobbed(z, g.cut_shift[gear], layout.dedendum, layout.root_radius, alpha, np.ones(()))
    base, root = m * cut.base_radius, g.root_circle_radius[gear]
    real = root + (g.tip_radius[gear] - root) * _LEVELS
    radius = real + (m * cut.radius - g.radius[gear])
    on_involute = np.maximum(radius / m, cut.base_radius)
    flank = cut.flank_half_angle(on_involute)

    cut_radius, cut_angle = cut.fillet(np.linspace(np.pi / 2, alpha, 120))
    cut_radius = m * np.maximum.accumulate(cut_radius)
    fillet = np.interp(radius, cut_radius, cut_angle)
    undercut = g.spare_shift[gear] < 0
    fillet = np.where(undercut & (radius > base), np.minimum(fillet, flank), fillet)
    half_angle = np.where(radius < cut_radius[-1], fillet, flank)

    level = radius * np.cos(half_angle)
    load_angle = np.arccos(cut.base_radius / on_involute) - flank
    return Tooth(
        radius=real,
        height=level - level[0],
        thickness=np.maximum(2 * radius * np.sin(half_angle), 0.01 * m),
        load_angle=load_angle,
        arm=np.maximum(base / np.cos(load_angle) - level[0], 0),
    )


def tooth_compliance(tooth: Tooth, modulus: float, poisson: float, half_band: float) -> Floats:
    """The give under 1 N/mm at each level, in mm: of the beam, the gear's body and the contact."""
    nu, arm, y, s = poisson, tooth.arm, tooth.height, tooth.thickness

    def up_to_load(integrand: Floats) -> Floats:
        parts = np.diff(y) * (integrand[1:] + integrand[:-1]) / 2
        return np.interp(arm, y, np.concatenate([[0], parts.cumsum()]))

    tan_squared = np.tan(tooth.load_angle) ** 2
    bending = arm**2 * up_to_load(s**-3) - 2 * arm * up_to_load(y / s**3) + up_to_load(y * y / s**3)
    beam = 12 * bending + (2.4 / (1 - nu) + tan_squared) * up_to_load(1 / s)
    k = arm / s[0]
    body = 18 / np.pi * k * k + 2 * k * (1 - 2 * nu) / (1 - nu)
    body += 4.8 / np.pi * (1 + (1 - nu) * tan_squared / 2.4)
    to_centre = s / (2 * np.cos(tooth.load_angle))
    contact = np.maximum(np.log(2 * to_centre / half_band) - nu / (2 * (1 - nu)), 0)
    return (1 - nu * nu) / modulus * ((beam + body) / (1 + tan_squared) + 2 / np.pi * contact)


def thinning_factor(tooth: Tooth, radius: Floats, depth: Floats) -> float:
    """Worn over new bending stress in the tooth's lower half, under a load at the tip.

    The flank has lost `depth` at each `radius`. A worn hollow is a notch next to the fillet, so
    to be cautious its depth is taken off every section below it.
    """
    lower = _LEVELS <= 0.5
    lost = np.interp(tooth.radius, radius, depth) / np.cos(tooth.load_angle) * lower
    lost = np.maximum.accumulate(lost[::-1])[::-1]
    lever = np.maximum(tooth.arm[-1] - tooth.height, 0) * lower
    left = np.maximum(tooth.thickness - lost, 1e-3 * tooth.thickness)
    return float((lever / left**2).max() / (lever / tooth.thickness**2).max())
