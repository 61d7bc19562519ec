"""Where each gear's involute starts, and the fillet that its cutter leaves below that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats
from gearxl.core.involute import curvature_at, involute, tangent_of_involute

_USUAL_CUTTERS = np.array([8, 10, 12, 16, 20, 25, 32, 40, 50])
_HALVINGS = 34
_CUTTER_ROOM = 18  # teeth by which a cutter must be smaller than its ring, or it trims the tips


@dataclass(frozen=True)
class Hobbed:
    """Gears cut by a rack with a round tip. Lengths are in modules; `shift` has the allowance."""

    teeth: Floats
    shift: Floats
    dedendum: Floats
    tip_radius: Floats
    pressure_angle: Floats
    cos_helix: Floats

    @cached_property
    def radius(self) -> Floats:
        return self.teeth / (2 * self.cos_helix)

    @cached_property
    def base_radius(self) -> Floats:
        return self.radius / np.hypot(1, np.tan(self.pressure_angle) / self.cos_helix)

    def flank_half_angle(self, radius: Floats) -> Floats:
        """ψ = (π/2 + 2 x tan α)/z + inv α_t - inv α_y, from the tooth's centre line."""
        base = self.base_radius
        return self._base_half_angle - involute(curvature_at(radius, base) / base)

    @cached_property
    def _base_half_angle(self) -> Floats:
        tangent = np.tan(self.pressure_angle)
        at_reference = (np.pi / 2 + 2 * self.shift * tangent) / self.teeth
        return at_reference + involute(tangent / self.cos_helix)

    def fillet(self, slope: Floats) -> tuple[Floats, Floats]:
        """Radius and half angle of the point cut where the rack's tip has this `slope`, α to 90°.

        A helical gear sees the round tip as an ellipse.
        """
        round_tip, cotangent = self.tip_radius, 1 / np.tan(slope)
        sine = 1 / np.sqrt(1 + cotangent * cotangent)
        depth = self.dedendum - self.shift - round_tip * (1 - sine)
        across, up = depth * self.cos_helix * cotangent, self.radius - depth
        rolled = (self._round_tips_centre - round_tip * sine * cotangent) / self.cos_helix + across
        return np.sqrt(across * across + up * up), rolled / self.radius - np.arctan2(across, up)

    @cached_property
    def _round_tips_centre(self) -> Floats:
        """Along the rack, from the middle of the gap that leaves the tooth."""
        alpha, round_tip = self.pressure_angle, self.tip_radius
        return np.pi / 4 + (self.dedendum - round_tip) * np.tan(alpha) + round_tip / np.cos(alpha)

    def undercut_slope(self) -> Floats:
        """The slope at which the fillet of an undercut gear crosses its involute."""
        low = self.pressure_angle + 0 * self.teeth
        step = np.pi / 2 - low
        meter.count(30 * _HALVINGS, low.size)
        for _ in range(_HALVINGS):
            step = step / 2
            radius, half_angle = self.fillet(low + step)
            low = low + step * (half_angle >= self.flank_half_angle(radius))
        return low


def undercut_curvature(cut: Hobbed) -> Floats:
    """The radius of curvature where an undercut gear's involute starts, in modules."""
    return np.nan_to_num(curvature_at(cut.fillet(cut.undercut_slope())[0], cut.base_radius))


def usual_cutter(ring_teeth: Floats, shift: Floats) -> Floats:
    """The teeth of the largest usual cutter that fits the ring.

    >>> print(usual_cutter(np.array([-40.0, -200.0]), np.zeros(2)))
    [20. 50.]
    """
    largest = np.abs(ring_teeth) - np.maximum(_CUTTER_ROOM, 60 * shift)
    return (
        1.0 * _USUAL_CUTTERS[np.maximum(np.searchsorted(_USUAL_CUTTERS, largest, "right") - 1, 0)]
    )


def _shaping_tangent(ring: Hobbed, cutter_teeth: Floats, cutter_shift: Floats) -> Floats:
    """tan α_w0, of the cutter's mesh with the ring."""
    tangent = np.tan(ring.pressure_angle)
    shifts = 2 * tangent * (ring.shift + cutter_shift) / (ring.teeth + cutter_teeth)
    return tangent_of_involute(involute(tangent / ring.cos_helix) + shifts)


def shaped_curvature(ring: Hobbed, cutter_teeth: Floats, cutter_shift: Floats) -> Floats:
    """A ring's radius of curvature where its involute ends in the root, in modules (negative).

    ρ_F = a_0 sin α_w0 - √((r_a0 - ρ_f)² - r_b0²) - ρ_f. NaN if the cutter cannot mesh with it.
    """
    working = _shaping_tangent(ring, cutter_teeth, cutter_shift)
    cutter_base = ring.base_radius * cutter_teeth / ring.teeth
    bases = np.where(cutter_teeth < -ring.teeth, ring.base_radius + cutter_base, np.nan)
    cutter_tip = bases * np.hypot(1, working) - (ring.radius - ring.dedendum + ring.shift)
    return (
        bases * working - curvature_at(cutter_tip - ring.tip_radius, cutter_base) - ring.tip_radius
    )


def shaped_fillet(
    ring: Hobbed, cutter_teeth: Floats, cutter_shift: Floats, share: Floats
) -> tuple[Floats, Floats]:
    """Radius and half angle of a ring's fillet, from its root (`share` 0) to its involute (1).

    The cutter's round tip cuts where the line from the pitch point through its centre leaves it.
    Points are complex numbers, with the tooth's centre line as the real axis.
    """
    base, gearing = -ring.base_radius, -ring.teeth / cutter_teeth
    curvature = -shaped_curvature(ring, cutter_teeth, cutter_shift)
    working = _shaping_tangent(ring, cutter_teeth, cutter_shift)
    unwound = np.arctan(curvature / base) - ring.flank_half_angle(-np.hypot(base, curvature))
    pitch_point = base * (1 - 1j * working) * np.exp(1j * unwound)
    axis = pitch_point * (1 - 1 / gearing)
    arm = (base - 1j * (curvature - ring.tip_radius)) * np.exp(1j * unwound) - axis
    carried = (1 - share) * np.angle(arm / pitch_point) / gearing
    centre = axis + arm * np.exp(-1j * carried * gearing)
    side = np.sign(curvature - ring.tip_radius - base * working)
    cut = centre + side * ring.tip_radius * np.exp(1j * np.angle(centre - pitch_point))
    return -np.abs(cut), -np.angle(cut) - carried
