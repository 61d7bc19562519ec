"""Lewis's beam: the parabola of equal stress that fits into a tooth (1892).

A helical gear counts as a spur gear of z / cos³β teeth. A ring counts as a rack, whose teeth are
thinner at the root than its own.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core import meter, nominal
from gearxl.core.arrays import Floats
from gearxl.core.fillet import Hobbed
from gearxl.core.geometry import RACK, Geometry
from gearxl.core.involute import curvature_at

_HALVINGS = 20
_NUDGE = 1e-3  # radians: far above the rounding of a rack's coordinates


@dataclass(frozen=True)
class Parabola:
    """Of each gear, in modules. Its vertex is where the load's line crosses the tooth's centre."""

    thickness: Floats  # s, where it touches the fillets
    height: Floats  # h, from there to the vertex
    load_angle: Floats  # α_L, from square across the tooth

    @property
    def form_factor(self) -> Floats:
        return self.thickness**2 / (6 * self.height)


def virtual_gears(g: Geometry) -> Hobbed:
    layout = g.layout
    teeth = np.where(layout.teeth < 0, RACK, layout.teeth) / g.cos_helix**3
    rack = layout.dedendum, layout.root_radius, layout.pressure_angle
    return Hobbed(teeth, g.cut_shift, *rack, np.ones_like(g.cos_helix))


def parabola(g: Geometry, inset: Floats | float = 0.0) -> Parabola:
    """For a load `inset` modules short of the tip, along the line of action.

    As in the published tables, it touches the fillet and not the flank above.
    """
    cut = virtual_gears(g)
    base, tip = cut.base_radius, cut.radius + (g.tip_radius - g.radius) / g.layout.module
    roll = curvature_at(tip, base) - inset
    load_angle = np.arctan(roll / base) - cut.flank_half_angle(np.hypot(base, roll))
    vertex = base / np.cos(load_angle)

    def through(slope: Floats) -> Parabola:
        radius, half_angle = cut.fillet(slope)
        across, along = radius * np.sin(half_angle), radius * np.cos(half_angle)
        return Parabola(2 * across, vertex - along, load_angle)

    # Down the fillet the bending stress rises to one peak: halve the way towards it.
    low = cut.pressure_angle + 0 * vertex
    step = np.pi / 2 - low
    meter.count(60 * _HALVINGS, low.size)
    for _ in range(_HALVINGS):
        step = step / 2
        upper, lower = through(low + step - _NUDGE), through(low + step + _NUDGE)
        low = low + step * (1 / lower.form_factor > 1 / upper.form_factor)
    found = through(low)
    # An undercut can go right through a tooth.
    return Parabola(
        np.where(found.thickness > 0, found.thickness, np.nan), found.height, load_angle
    )


def form_factor(g: Geometry) -> Floats:
    """Y = s² / (6 h) of each gear, for a load at the tip."""
    return parabola(g).form_factor


def root_stress(g: Geometry, torque: Floats, form: Floats) -> Floats:
    """σ = F_t / (b m Y) of each gear: one tooth carries all, and no notch counts."""
    return nominal.line_load(g, torque) / (g.layout.module * form)
