"""AGMA's geometry factors I and J, after AGMA 908-B89 as textbooks give it.

The helical forms count on an overlap of at least one pitch. With less, each factor lies on a
straight line from its spur form, so that a slight helix earns only a slight credit.
"""

import numpy as np

from gearxl.core import lewis, nominal
from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry

CONTACT_RATIOS = (1.0, 2.0)  # ε_α
HELIX_ANGLES = (0.0, 50.0)  # degrees
PRESSURE_ANGLES = (14.5, 25.0)  # degrees: of Dolan and Broghamer's K_f, as AGMA tabulates it


def load_sharing(g: Geometry) -> Floats:
    """m_N of a helical pair: the face width over 95 % of the lines of contact's mean length."""
    return np.pi * g.layout.module * np.cos(g.layout.pressure_angle) / (0.95 * (g.end - g.start))


def pitting_factor(g: Geometry) -> Floats:
    """I at the pitch point, for the smaller gear's reference diameter and the force there.

    Without shifts it is sin α_t cos α_t u / (2 m_N (u + 1)), where a ring's u is negative.
    """
    curvature, e = nominal.reduced_curvature(g, g.pitch_point), nominal.overlap_share(g)
    spur = curvature * g.cos_transverse / nominal.pinion_diameter(g)
    return spur * (1 - e + e / load_sharing(g))


def bending_factor(g: Geometry) -> Floats:
    """J of each gear. The standard has none for a ring, which here gets that of a rack."""
    spur = _tooth_factor(g, lewis.parabola(g, nominal.single_contact_inset(g)), 1.0)
    e = nominal.overlap_share(g)
    if not np.count_nonzero(e):
        return spur
    helical = _tooth_factor(g, lewis.parabola(g), _helical_factor(g)) / load_sharing(g)
    return g.cos_helix**2 * ((1 - e) * spur + e * helical)


def _helical_factor(g: Geometry) -> Floats:
    """C_h, from the slant of the lines of contact."""
    slant = np.degrees(np.arctan(g.tan_helix * np.sin(g.layout.pressure_angle))) / 100
    return 1 / (1 - np.sqrt(slant * (1 - slant)))


def _tooth_factor(g: Geometry, beam: lewis.Parabola, helical: Floats | float) -> Floats:
    """Y / K_f, from the bending less the compression at Lewis's parabola."""
    stress = 1 / (beam.form_factor * helical) - np.tan(beam.load_angle) / beam.thickness
    cosines = np.cos(g.layout.pressure_angle) / np.cos(beam.load_angle)
    return cosines / (stress * _stress_correction(g, beam))


def _stress_correction(g: Geometry, beam: lewis.Parabola) -> Floats:
    """K_f, with the fillet's least radius."""
    cut, alpha, s = lewis.virtual_gears(g), g.layout.pressure_angle, beam.thickness
    depth = cut.dedendum - cut.shift - cut.tip_radius
    fillet = cut.tip_radius + depth * depth / (cut.radius + depth)
    notch = (s / fillet) ** (0.324 - 0.492 * alpha) * (s / beam.height) ** (0.261 + 0.545 * alpha)
    return 0.331 - 0.436 * alpha + notch
