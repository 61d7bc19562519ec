"""Flank tolerances of a class, after ISO 1328-1:2013, as read from open implementations of it.

Sizes are in mm and tolerances in µm. No conformity is claimed.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry

# The standard's scope. Outside it the formulas go on, without its authority.
CLASSES = (1, 11)
TEETH = (5, 1000)
DIAMETERS = (5.0, 15_000.0)
MODULES = (0.5, 70.0)
FACE_WIDTHS = (4.0, 1200.0)
HELIX_ANGLES = (0.0, 45.0)  # degrees


@dataclass(frozen=True)
class Tolerances:
    single_pitch: Floats  # f_p
    total_pitch: Floats  # F_p
    runout: Floats  # F_r
    profile_slope: Floats  # f_Hα
    profile_form: Floats  # f_fα
    total_profile: Floats  # F_α
    helix_slope: Floats  # f_Hβ
    helix_form: Floats  # f_fβ
    total_helix: Floats  # F_β


def rounded(tolerance: Floats) -> Floats:
    """To 1 µm above 10, to 0.5 from 5 to 10, and to 0.1 below. Halves go up.

    >>> print(rounded(np.array([4.94, 8.25, 10.49, 10.5])))
    [ 4.9  8.5 10.  11. ]
    """
    steps = np.where(tolerance > 10, 1, np.where(tolerance >= 5, 2, 10))
    # The trifle lifts a half that binary fractions leave just short.
    return np.floor(tolerance * steps + (0.5 + 1e-9)) / steps


def tolerances(
    accuracy_class: Floats, diameter: Floats, module: Floats, face_width: Floats
) -> Tolerances:
    """Class 5's formulas, times √2 for each class above it. Totals come from unrounded parts."""
    d, m, b = np.broadcast_arrays(diameter, module, face_width)
    root_d, root_b, step = np.sqrt(d), np.sqrt(b), 2 ** ((accuracy_class - 5) / 2)
    total_pitch = 0.002 * d + 0.55 * root_d + 0.7 * m + 12
    profile_slope, profile_form = 0.001 * d + 0.4 * m + 4, 0.55 * m + 5
    helix_slope, helix_form = 0.05 * root_d + 0.35 * root_b + 4, 0.07 * root_d + 0.45 * root_b + 4
    return Tolerances(
        single_pitch=rounded(step * (0.001 * d + 0.4 * m + 5)),
        total_pitch=rounded(step * total_pitch),
        runout=rounded(step * 0.9 * total_pitch),
        profile_slope=rounded(step * profile_slope),
        profile_form=rounded(step * profile_form),
        total_profile=rounded(step * np.hypot(profile_slope, profile_form)),
        helix_slope=rounded(step * helix_slope),
        helix_form=rounded(step * helix_form),
        total_helix=rounded(step * np.hypot(helix_slope, helix_form)),
    )


def gear_tolerances(g: Geometry, accuracy_class: Floats) -> Tolerances:
    """Of each gear of a pair.

    The formulas grow with the diameter without bound. So a wheel that is too large for the scope,
    and with it a rack, counts as the largest wheel of its module that the scope holds.
    """
    layout = g.layout
    largest = np.minimum(TEETH[1] * layout.module / g.cos_helix, DIAMETERS[1])
    diameter = np.minimum(2 * np.abs(g.radius), largest)
    return tolerances(accuracy_class, diameter, layout.module, layout.face_width)
