"""The gear that a mould must be cut as, so that its part shrinks to the drawing.

Shrinkage is (cavity - part) / cavity, so a length is divided by 1 - s.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry


@dataclass(frozen=True)
class Cavity:
    """Of each gear, in the normal section and in radians. `shift` has the allowance.

    The transverse section is the part's, enlarged by `scale`.
    """

    scale: Floats
    module: Floats
    pressure_angle: Floats
    helix_angle: Floats
    shift: Floats


def cavity_of(g: Geometry, radial: Floats, axial: Floats) -> Cavity:
    """The teeth, the transverse pressure angle and a tooth's share of the pitch stay the part's."""
    scale = 1 / (1 - radial)
    helix_angle = np.arctan(g.tan_helix * (1 - axial) * scale)
    slant = np.cos(helix_angle) / g.cos_helix
    return Cavity(
        scale=scale,
        module=g.layout.module * slant * scale,
        pressure_angle=np.arctan(g.tan_normal * slant),
        helix_angle=helix_angle,
        shift=g.cut_shift / slant,
    )
