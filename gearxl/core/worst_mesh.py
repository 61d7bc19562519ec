"""The tightest and the loosest mesh of a pair. Everything is folded into the centre distance.

Distances are signed as in `geometry`, so more always opens the mesh, a ring's too.
"""

from dataclasses import dataclass, replace

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry, mesh_geometry


@dataclass(frozen=True)
class Spread:
    """By how much the centres may close and open, and each gear's teeth and tip diameter fall
    short. `rounding` is the tip rounding that the loose mesh counts."""

    closing: Floats
    opening: Floats
    thickness: Floats
    tips: Floats
    rounding: Floats


def _moved(g: Geometry, opening: Floats) -> Floats:
    """Centres never pass each other, which would read as a sound mesh again."""
    return np.where(opening / g.center_distance <= -1, 1e-9, g.center_distance + opening)


def tight(g: Geometry, spread: Spread) -> Geometry:
    """The thickest teeth and the largest tips."""
    distance = _moved(g, -spread.closing)
    return mesh_geometry(replace(g.layout, center_distance=distance, tip_diameter=2 * g.tip_radius))


def loose(g: Geometry, spread: Spread) -> Geometry:
    return mesh_geometry(
        replace(
            g.layout,
            center_distance=_moved(g, spread.opening),
            tip_diameter=2 * g.tip_radius - spread.tips,
            tip_rounding=spread.rounding,
            allowance=g.layout.allowance - spread.thickness,
        )
    )


def tip_clearances(g: Geometry) -> Floats:
    """Between each gear's tips and its mate's root circle."""
    return g.center_distance - g.tip_radius - g.root_circle_radius[::-1]


def engagement(g: Geometry) -> Floats:
    """It must reach 1. A helix may stand in for up to half of the transverse contact."""
    return np.nan_to_num(np.minimum(g.total_contact_ratio, 2 * g.contact_ratio))
