"""Circumferential backlash on the working circle, in mm. Negative backlash is a jam."""

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry, tight_shift_sum

RACK_HEIGHT = 10  # modules from a rack's back to its pitch line, about that of stock racks


def per_thinning(g: Geometry) -> Floats:
    """The backlash for each mm of normal tooth thickness: cos α_t / (cos β cos α_w)."""
    return g.cos_transverse * np.hypot(1, g.tan_working) / g.cos_helix


def cold_backlash(g: Geometry) -> Floats:
    layout = g.layout
    spare = 2 * layout.module * g.tan_normal * (tight_shift_sum(g) - layout.shift.sum(axis=0))
    allowances = (layout.allowance + np.zeros_like(layout.shift)).sum(axis=0)
    return (
        per_thinning(g) * (np.where(np.isnan(layout.center_distance), 0, spare) - allowances) + 0.0
    )


def growth(g: Geometry, gears: Floats, housing: Floats) -> Floats:
    """G = a e_housing - r_w1 e1 - r_w2 e2: by how much the linear strains e open the centres."""
    radius = g.base_radius * np.hypot(1, g.tan_working)
    radius[1] = np.where(g.layout.rack, RACK_HEIGHT * g.layout.module, radius[1])
    return (radius * (housing - gears)).sum(axis=0)


def backlash_gain(g: Geometry, opening: Floats) -> Floats:
    """Δj = 2 tan α_w G, for a small G."""
    return 2 * g.tan_working * opening
