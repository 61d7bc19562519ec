"""A hardened worm on a throated bronze wheel, after AGMA 6034 as Shigley and Mott give it.

Sizes are in mm, forces in N and sliding speeds in m/s. No conformity is claimed.
"""

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.screw import Screw

HOURS = 25_000
RATIOS = (3.0, 120.0)
RESTING_FRICTION = 0.15
SMALL = 76.2  # mm of centre distance, below which the standard is bold
# Ours: up to this centre distance, this share of the standard's force. Fitted to KHK's wheels.
_SMALLEST, _SHARE_OF_SMALLEST = 30.0, 0.45
_FEET_A_MINUTE = 196.85
_INCH = 25.4


def friction(sliding: Floats) -> Floats:
    """In oil.

    >>> print(friction(np.array([0, 7.2065])).round(4))
    [0.15   0.0178]
    """
    v = _FEET_A_MINUTE * sliding
    slow, fast = 0.124 * np.exp(-0.074 * v**0.645), 0.103 * np.exp(-0.110 * v**0.45) + 0.012
    return np.where(v == 0, RESTING_FRICTION, np.where(v <= 10, slow, fast))


def material_factor(s: Screw) -> Floats:
    """C_s of a sand-cast wheel. The lower of both formulas holds, so that it has no jump."""
    by_size = 720 + 10.37 * (s.distance / _INCH) ** 3
    return np.minimum(
        np.minimum(by_size, 1190 - 477 * np.log10(s.reference.diameter[1] / _INCH)), 1000
    )


def ratio_factor(u: Floats) -> Floats:
    """C_m."""
    low = 0.46 + 0.02 * np.sqrt(np.maximum(40 * u - u * u - 76, 0))
    middle = 0.0107 * np.sqrt(np.maximum(56 * u - u * u + 5145, 0))
    return np.where(u <= 20, low, np.where(u <= 76, middle, np.maximum(1.1483 - 0.00658 * u, 0)))


def speed_factor(sliding: Floats) -> Floats:
    """C_v."""
    v = _FEET_A_MINUTE * sliding
    fast = np.maximum(v, 700)
    falling = np.where(v <= 3000, 13.31 * fast**-0.571, 65.52 * fast**-0.774)
    return np.where(v < 700, 0.659 * np.exp(-0.0011 * v), falling)


def bearing_width(s: Screw) -> Floats:
    return np.minimum(s.face_width, 2 / 3 * s.reference.diameter[0])


def allowed_force(s: Screw, material: Floats, sliding: Floats) -> Floats:
    """On the wheel, for its flanks to last the HOURS."""
    factors = material * ratio_factor(s.teeth[1] / s.teeth[0]) * speed_factor(sliding)
    return factors * s.reference.diameter[1] ** 0.8 * bearing_width(s) / 75.95


def small_wheel_share(s: Screw) -> Floats:
    return np.interp(s.distance, (_SMALLEST, SMALL), (_SHARE_OF_SMALLEST, 1))


def root_section(s: Screw) -> Floats:
    """π m_n b_e y, over which the wheel's force is its root stress (Buckingham)."""
    form = np.interp(np.degrees(s.reference.pressure_angle), (14.5, 20, 25), (0.1, 0.125, 0.15))
    return np.pi * s.module * bearing_width(s) * form


def dynamic_factor(s: Screw, speed: Floats) -> Floats:
    """Mott's, on the root stress: 1 + v2 / 6.1."""
    return 1 + np.pi / 60_000 * s.reference.diameter[1] * speed * s.teeth[0] / s.teeth[1] / 6.1


def least_area(s: Screw) -> Floats:
    """Of the housing, in m²."""
    return 1.14e-4 * s.distance**1.7


def heat_transfer(speed: Floats) -> Floats:
    """Of a metal housing without a fan, in W/(m² K)."""
    return 8.2 + speed / 103
