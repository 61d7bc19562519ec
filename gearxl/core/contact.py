"""Hertz line contact between the flanks."""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, Mask, take
from gearxl.core.geometry import Geometry
from gearxl.core.load import Zones, stretches
from gearxl.core.search import Peak, climb, in_batches


@dataclass(frozen=True)
class Contact:
    """`load` is the normal force per face width (N/mm), and `compliance` is θ (1/MPa).

    Positions outside `lowest` to `highest` are too near a base circle, and take those radii.
    """

    line: Floats
    cos_base_helix: Floats
    load: Floats
    compliance: Floats
    lowest: Floats
    highest: Floats

    def bounded(self, s: Floats) -> Floats:
        return np.minimum(np.maximum(s, self.lowest), self.highest)

    def radius(self, s: Floats) -> Floats:
        """Reduced radius of curvature, ρ = s (L - s) / (L cos β_b)."""
        s = self.bounded(s)
        return s * (self.line - s) / (self.line * self.cos_base_helix)

    def pressure(self, radius: Floats, pairs: Floats) -> Floats:
        """Peak pressure, p = √(q / (π θ ρ))."""
        return np.sqrt(self.load / (np.pi * self.compliance) / (pairs * radius))

    def band_width(self, radius: Floats, pressure: Floats) -> Floats:
        """2 b_H = 4 √(θ q ρ / π), which is 4 θ ρ p."""
        return 4 * self.compliance * radius * pressure


def compliance(modulus: Floats, poisson: Floats) -> Floats:
    """θ = (1 - ν1²)/E1 + (1 - ν2²)/E2. Steel on steel has the familiar Z_E of 189.8 √MPa:

    >>> theta = compliance(np.array([206000.0, 206000.0]), np.array([0.3, 0.3]))
    >>> print((1 / np.sqrt(np.pi * theta)).round(1))
    189.8
    """
    each = (1 - poisson * poisson) / modulus
    return each[0] + each[1]


def loaded_contact(g: Geometry, torque: Floats, theta: Floats) -> Contact:
    """`torque` is gear 1's in N·m, with the dynamic factor."""
    load = 1000 * torque / (g.base_radius[0] * g.layout.face_width)
    least = g.least_curvature
    highest = np.where(g.layout.ring, np.inf, g.line - least[1])
    return Contact(g.line, g.cos_base_helix, load, theta, least[0], highest)


@dataclass(frozen=True)
class Corners:
    """The contact at the four places where pressure and wear usually peak."""

    s: Floats
    radius: Floats
    pressure: Floats

    @classmethod
    def of(cls, contact: Contact, zones: Zones) -> "Corners":
        s, pairs = zones.corners()
        radius = contact.radius(s)
        return cls(s, radius, contact.pressure(radius, pairs))


def peak_pressure(contact: Contact, zones: Zones, corners: Corners, meshing: Mask) -> Peak:
    ramped = meshing & zones.ramped
    if not np.count_nonzero(ramped):
        return Peak(corners.pressure, corners.s)
    peak = Peak(corners.pressure.copy(), corners.s.copy())
    for rows in in_batches(ramped):
        path = stretches(take(zones, rows))
        own = take(contact, rows[path.owner])

        def pressure(s: Floats, pairs: Floats, own: Contact = own) -> Floats:
            return own.pressure(own.radius(s), pairs)[None]

        # log p is convex along a stretch, so the first grid, which holds its ends, is exact.
        summit = climb(pressure, path, rounds=1)
        peak.values[:, rows], peak.positions[:, rows] = summit.value, summit.position
    return peak
