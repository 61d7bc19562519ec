"""Straight bevel gears. The module is that at the heel, and angles are in radians."""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats

BEARING_SHARE = 0.85  # of the face, as in ISO/TR 10300-30's first sample
USUAL_WIDTH, MOST_WIDTH = 0.3, 1 / 3  # of the cone distance
MOST_MODULES = 10  # of face width


@dataclass(frozen=True)
class Cones:
    teeth: Floats
    module: Floats
    face_width: Floats
    angle: Floats

    @property
    def diameter(self) -> Floats:
        return self.teeth * self.module

    @property
    def distance(self) -> Floats:
        """R_e, from the apex to the heel."""
        return self.diameter[0] / (2 * np.sin(self.angle[0]))

    @property
    def mean_module(self) -> Floats:
        return self.module * (1 - self.face_width / (2 * self.distance))

    @property
    def virtual_teeth(self) -> Floats:
        return self.teeth / np.cos(self.angle)

    def diameter_at(self, height: Floats) -> Floats:
        """So far above the pitch cone, at the heel."""
        return self.diameter + 2 * height * np.cos(self.angle)

    def angle_at(self, height: Floats) -> Floats:
        return self.angle + np.arctan(height / self.distance)

    def apex_distance_at(self, height: Floats) -> Floats:
        """Along the axis."""
        return self.distance * np.cos(self.angle) - height * np.sin(self.angle)


def cones(teeth: Floats, module: Floats, face_width: Floats, shaft_angle: Floats) -> Cones:
    first = np.arctan2(np.sin(shaft_angle), teeth[1] / teeth[0] + np.cos(shaft_angle))
    return Cones(teeth, module, face_width, np.array([first, shaft_angle - first]))


def gleason_shift(c: Cones) -> Floats:
    """x1, as stock gears often have it."""
    smaller, larger = c.virtual_teeth.min(axis=0), c.virtual_teeth.max(axis=0)
    return 0.46 * (1 - smaller / larger) * np.sign(c.teeth[1] - c.teeth[0]) + 0.0


def shaft_forces(c: Cones, pressure_angle: Floats) -> Floats:
    """(radial or axial, gear, design) at mid face, of 1 N·m at gear 1. Axial is from the apex."""
    parting = 2000 / (c.mean_module * c.teeth[0]) * np.tan(pressure_angle)
    return parting * np.array([np.cos(c.angle), np.sin(c.angle)])


def distribution_factor(c: Cones) -> Floats:
    """AGMA's K_m for two overhung gears."""
    return 1.25 + 5.6e-6 * c.face_width**2
