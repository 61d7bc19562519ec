"""The nominal load and sizes of a pair, from which every standard's rating starts.

Torque (N·m) and speed (rpm) are gear 1's, whether or not it is the smaller gear.
"""

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry


def line_load(g: Geometry, torque: Floats | float) -> Floats:
    """F_t / b at the reference circle, in N/mm."""
    return 1000 * torque / (g.radius[0] * g.layout.face_width)


def shaft_forces(g: Geometry) -> Floats:
    """(radial or axial, gear, design), of 1 N·m and without friction."""
    radial = 1000 / g.base_radius[0] * g.tan_working / np.hypot(1, g.tan_working)
    return np.array([[radial] * 2, [1000 / g.radius[0] * g.tan_helix] * 2])


def pitch_speed(g: Geometry, speed: Floats) -> Floats:
    """v at the reference circle, in m/s."""
    return np.pi / 30_000 * speed * g.radius[0]


def pinion_first(g: Geometry, of_gears: Floats) -> Floats:
    """The smaller gear's value, then the larger's: the standards' order. It is its own inverse."""
    z1, z2 = g.layout.teeth
    return np.where(np.abs(z2) < z1, of_gears[::-1], of_gears)


def pinion_diameter(g: Geometry) -> Floats:
    return 2 * pinion_first(g, g.radius)[0]


def width_ratio(g: Geometry) -> Floats:
    """b / d1, of the smaller gear."""
    return g.layout.face_width / pinion_diameter(g)


def reduced_curvature(g: Geometry, s: Floats) -> Floats:
    """ρ1 ρ2 / (ρ1 + ρ2) at position s, in the transverse plane."""
    return s * (g.line - s) / g.line


def overlap_share(g: Geometry) -> Floats:
    """How far a pair acts as a helical one: ε_β, at most 1."""
    return np.minimum(g.overlap_ratio, 1)


def zone_factor(g: Geometry) -> Floats:
    """Z_H."""
    return np.sqrt(2 * g.cos_base_helix / g.tan_working) / g.cos_transverse


def contact_ratio_factor(g: Geometry) -> Floats:
    """Z_ε."""
    e = overlap_share(g)
    return np.sqrt((4 - g.contact_ratio) * (1 - e) / 3 + e / g.contact_ratio)


def virtual_contact_ratio(g: Geometry) -> Floats:
    """ε_αn, of the virtual spur gears."""
    return g.contact_ratio / g.cos_base_helix**2


def single_contact_inset(g: Geometry) -> Floats:
    """From a tip to its outer point of single contact, in modules along the line of action.

    Past ε_αn = 2 there is no such point, and the load stays one base pitch from the tip.
    """
    return np.pi * np.cos(g.layout.pressure_angle) * np.clip(virtual_contact_ratio(g) - 1, 0, 1)


def elasticity_factor(compliance: Floats) -> Floats:
    """Z_E in √MPa, from Σ (1 - ν²) / E.

    >>> print(elasticity_factor(np.array(2 * 0.91 / 206_000)).round(2))
    189.81
    """
    return 1 / np.sqrt(np.pi * compliance)
