"""Plastic gear checks after VDI 2736 part 2, as read from open implementations of it.

Torque is in N·m, speed in rpm and temperature in °C. No conformity is claimed.
"""

import numpy as np

from gearxl.core import nominal
from gearxl.core.arrays import Floats, Mask
from gearxl.core.geometry import Geometry

ROOT_SAFETY = 2.0
FLANK_SAFETY = 1.4
STATIC_SAFETY = 1.5
DEFLECTION_LIMIT = 0.07  # modules
LUBRICATED_FRICTION = {"grease": 0.09, "oil": 0.04}
DRY_FRICTION = (0.20, 0.40)  # of a plastic on steel, and the highest of its plastic pairs
HOUSING_RESISTANCE = {"open": 0.0, "partly open": 0.045, "closed": 0.060}  # K·m²/W
# Heat coefficients: (plastic on steel, plastic on plastic).
FLANK_HEAT = (6300.0, 9000.0)
ROOT_HEAT = (900.0, 2100.0)
_ROOT_3 = 3**0.5


def tip_contact_ratios(g: Geometry) -> tuple[Floats, Floats]:
    """ε1 and ε2: the parts of the contact ratio on each gear's addendum."""
    first = (g.end - g.pitch_point) / g.base_pitch
    return first, g.contact_ratio - first


def loss_factor(g: Geometry) -> Floats:
    """H_V = π (1/z1 + 1/z2) (1 - ε1 - ε2 + ε1² + ε2²) / cos β_b, for 1 ≤ ε_α ≤ 2 and ε_k ≤ 1."""
    (first, second), (z1, z2) = tip_contact_ratios(g), g.layout.teeth
    shape = 1 - g.contact_ratio + first * first + second * second
    return (np.pi / z1 + np.pi / z2) / g.cos_base_helix * shape


def heat_coefficient(table: tuple[float, float], both_plastic: Mask, oil: Mask) -> Floats:
    heat = np.full(oil.size, table[0])
    heat[both_plastic], heat[oil] = table[1], 0
    return heat


def tooth_resistance(g: Geometry, speed: Floats, teeth: Floats) -> Floats:
    """The factor of k for each gear, in ϑ = ϑ_0 + P f H_V [k / (b z (v m)^0.75) + R/A] ED^0.64."""
    root = np.sqrt(nominal.pitch_speed(g, speed) * g.layout.module)
    return 1 / (g.layout.face_width * root * np.sqrt(root)) / teeth


def intermittence(share: Floats) -> Floats:
    return share**0.64


def form_factors(g: Geometry) -> tuple[Floats, Floats]:
    """Y_Fa and Y_Sa of each gear, for a load at the tip (DIN 3990-3, method C)."""
    return root_factors(*root_section(g))


def root_section(g: Geometry, inset: Floats | float = 0.0) -> tuple[Floats, Floats, Floats, Floats]:
    """What `root_factors` takes, at the 30° tangent of each external gear.

    The load acts `inset` modules short of the tip, along the virtual gear's line of action.
    Sines and cosines come from tangents, which NumPy works out several times faster.
    """
    layout, tan_n = g.layout, g.tan_normal
    h, r, x = layout.dedendum, layout.root_radius, g.cut_shift
    secant_n = np.sqrt(1 + tan_n * tan_n)
    z = layout.teeth / (g.cos_base_helix**2 * g.cos_helix)
    e = np.pi / 4 - h * tan_n - (secant_n - tan_n) * r
    big_g = x + (r - h)
    gain, start = 2 * big_g / z, np.pi / 3 - (np.pi - 2 * e) / z
    tan_t = np.tan(_tangent_angle(gain, start))
    secant_t = np.sqrt(1 + tan_t * tan_t)
    sunk, half_cos = big_g * secant_t - r, z / (2 * secant_t)
    chord = half_cos * (_ROOT_3 - tan_t) + _ROOT_3 * sunk
    fillet = r + big_g * big_g * secant_t / (half_cos / secant_t - big_g)
    tip = z + (g.tip_radius - g.radius) * (2 / layout.module)
    base = z / secant_n
    roll = (np.sqrt((tip - base) * (tip + base)) - 2 * inset) / base
    tan_load = np.tan(roll - (np.pi / 2 + 2 * tan_n * x) / z - (tan_n - layout.pressure_angle))
    secant_load = np.sqrt(1 + tan_load * tan_load)
    arm = (base * secant_load - half_cos * (1 + _ROOT_3 * tan_t) - sunk) / 2
    return chord, arm, fillet, secant_n / secant_load


def _tangent_angle(gain: Floats, start: Floats) -> Floats:
    """ϑ = gain · tan ϑ + start, where the 30° tangent touches the fillet. By Newton's method."""
    t = start + gain
    for _ in range(3):
        tan_t = np.tan(t)
        t -= (t - start - gain * tan_t) / (1 - gain * (1 + tan_t * tan_t))
    return t


def root_factors(
    chord: Floats, arm: Floats, fillet: Floats, cosines: Floats
) -> tuple[Floats, Floats]:
    """The form and notch factors, from the root's chord, bending arm and fillet in modules.

    `cosines` is that of the load's angle over that of the pressure angle.
    """
    slender = chord / arm
    notch = np.exp(np.log(chord / (2 * fillet)) / (1.21 + 2.3 / slender))
    return 6 * cosines / (slender * chord), (1.2 + 0.13 * slender) * notch


def nominal_root_stress(g: Geometry, torque: Floats | float) -> Floats:
    """Y_β F_t / (b m), with Y_β = 1 - ε_β β / 120° up to ε_β = 1 and β = 30°."""
    helix = np.minimum(g.layout.helix_angle * (1.5 / np.pi), 0.25)
    relief = 1 - nominal.overlap_share(g) * helix
    return relief * nominal.line_load(g, torque) / g.layout.module


def root_sharing(g: Geometry, contact_ratio: Floats) -> Floats:
    """Y_ε of each gear. A ring's factors already hold for single contact, so it takes none."""
    sharing = 0.25 + 0.75 / contact_ratio
    return np.array([sharing, np.where(g.layout.ring, 1, sharing)])


def root_stress_per_torque(g: Geometry, form: Floats, notch: Floats) -> Floats:
    """σ_F = Y_Fa Y_Sa Y_ε Y_β F_t / (b m) of each gear, for 1 N·m at gear 1."""
    return form * notch * (nominal_root_stress(g, 1.0) * root_sharing(g, g.contact_ratio))


def flank_stress(g: Geometry, torque: Floats, compliance: Floats) -> Floats:
    """σ_H = Z_E Z_H Z_ε Z_β √(F_t (u + 1) / (b d1 u)); `torque` has the dynamic factor."""
    load = nominal.line_load(g, torque) * (1 / g.radius).sum(axis=0) / 2
    factors = nominal.zone_factor(g) * nominal.contact_ratio_factor(g)
    return factors * nominal.elasticity_factor(compliance) * np.sqrt(g.cos_helix * load)


def flank_area(g: Geometry) -> Floats:
    """b l, of one tooth of each gear."""
    return g.layout.face_width * (g.flank_end**2 - g.flank_start**2) / (2 * g.base_radius)


def hourly_mean_wear(lost_watts: Floats, wear_factor: Floats, area: Floats) -> Floats:
    """W = 2π T N H_V k_W / (b z l) per hour, for each gear.

    `lost_watts` is P H_V, the loss at a friction of 1: 2π T N is the same for both gears.
    """
    return 3600 * lost_watts * wear_factor / area


def deflection(g: Geometry, torque: Floats, modulus: Floats) -> Floats:
    """7.5 F_t (1/E1 + 1/E2) / (b cos β), in mm."""
    return 7.5 * nominal.line_load(g, torque) / g.cos_helix * (1 / modulus).sum(axis=0)
