"""Chernets' fatigue wear, with the contact taken as new throughout (the simplified method).

M. Chernets, "Method of calculation of tribotechnical characteristics of the metal-polymer gear,
reinforced with glass fiber, taking into account the correction of tooth", 2019.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, Mask, both, take
from gearxl.core.contact import Contact, Corners
from gearxl.core.geometry import Geometry
from gearxl.core.load import Zones, stretches
from gearxl.core.search import Peak, climb, in_batches


@dataclass(frozen=True)
class Wear:
    """`shear` is f / τ, `exponent` is m, and `pace` is engagements an hour over C, of each gear."""

    contact: Contact
    pitch_point: Floats
    slip_gradient: Floats
    shear: Floats
    exponent: Floats
    pace: Floats

    def hourly(self, s: Floats, pairs: Floats) -> Floats:
        """Wear of new flanks in mm/h, as (gear, point, design): 60 n (v/v0) 2b_H (f p/τ)^m / C."""
        radius = self.contact.radius(s)
        return self.under(s, radius, self.contact.pressure(radius, pairs))

    def under(self, s: Floats, radius: Floats, pressure: Floats) -> Floats:
        # In place: these are the largest arrays of a bulk evaluation.
        sliding = self.contact.band_width(radius, pressure)
        sliding *= np.abs(s - self.pitch_point)
        wear = self.exponent[:, None] * np.log(pressure)
        np.exp(wear, out=wear)
        wear *= sliding
        wear *= (self.pace * self.slip_gradient * self.shear**self.exponent)[:, None]
        return wear


def sliding_speed(g: Geometry, speed: Floats, s: Floats) -> Floats:
    """v = ω1 |s - (L - s)/u| in m/s, for gear 1's `speed` in rpm."""
    return speed * np.pi / 30_000 * _sliding_per_mm(g) * np.abs(s - g.pitch_point)


def slip_gradient(g: Geometry) -> Floats:
    """v / v0 for each mm from the pitch point, with v0 = ω1 r1 sin α_t."""
    return _sliding_per_mm(g) / (g.radius[0] * g.sin_transverse)


def _sliding_per_mm(g: Geometry) -> Floats:
    return 1 + g.layout.teeth[0] / g.layout.teeth[1]


def peak_hourly_wear(wear: Wear, zones: Zones, corners: Corners, meshing: Mask) -> Peak:
    """Each gear's fastest wear on the path."""
    s = corners.s
    at_corners = wear.under(s, corners.radius, corners.pressure)
    # For 1 ≤ m ≤ 3 (2 in a ring) and a level load, wear rises steadily away from the pitch point.
    m, ring = wear.exponent, wear.contact.line < 0
    steady = both((m >= 1) & (m <= 3) & ~(ring & (m > 2)))
    between_edges = meshing & (zones.ramped | ~steady)
    if not np.count_nonzero(between_edges):
        return Peak(at_corners, s[None])
    peak = Peak(at_corners, np.array([s, s]))
    for rows in in_batches(between_edges):
        path = stretches(take(zones, rows), wear.pitch_point[rows])
        own = take(wear, rows[path.owner])
        for gear in (0, 1):
            one = slice(gear, gear + 1)
            alone = Wear(
                own.contact, own.pitch_point, own.slip_gradient,
                own.shear[one], own.exponent[one], own.pace[one],
            )  # fmt: skip
            summit = climb(alone.hourly, path)
            peak.values[gear][:, rows] = summit.value
            peak.positions[gear][:, rows] = summit.position
    return peak


def duty_factor(exponent: Floats, share: Floats, torque: Floats, speed: Floats) -> Floats:
    """Mean wear over a duty cycle, against that at a torque and speed of 1.

    At every point of the flank, worn or new, wear goes with speed · torque^((1 + m)/2). So the
    point-by-point sum over the cycle is one factor for each gear.

    >>> half, full = np.array([0.5, 0.5]), np.array([1.0, 1.0])
    >>> print(duty_factor(np.array([3.0]), half, np.array([1.0, 0.5]), full))
    [0.625]
    """
    return (share * speed * torque ** ((1 + exponent[..., None]) / 2)).sum(axis=-1)
