"""Teeth that slide along each other: a worm on its wheel, and crossed helical gears.

A worm is a helical gear with β = 90° - γ. The crossed pair and its plastic wheel follow VDI 2736
part 3, as read from one open implementation of it. No conformity is claimed.
Angles are in radians, and forces are those of 1 N·m at gear 1, which drives.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats
from gearxl.core.involute import involute

SHEAR_SAFETY = 1.3
SHEAR_SHARE = 0.75  # of the pulsating strength
MOST_STARTS = 5  # the guideline's scope
_HALVINGS = 48


@dataclass(frozen=True)
class Axes:
    """Each gear's helix angle and diameter, and the normal pressure angle, at one pitch point."""

    helix: Floats
    diameter: Floats
    pressure_angle: Floats


@dataclass(frozen=True)
class Screw:
    """`shift` is in normal modules, with the thickness allowance. `opening` is by how much the
    centres are further apart than those without backlash."""

    teeth: Floats
    module: Floats
    face_width: Floats
    shift: Floats
    reference: Axes
    working: Axes
    tip: Floats
    root: Floats
    distance: Floats
    opening: Floats

    @property
    def sin_base_helix(self) -> Floats:
        return np.sin(self.reference.helix) * np.cos(self.reference.pressure_angle)

    @property
    def tan_transverse(self) -> Floats:
        return np.tan(self.reference.pressure_angle) / np.cos(self.reference.helix)

    @property
    def base(self) -> Floats:
        return self.reference.diameter / np.hypot(1, self.tan_transverse)

    def curvature(self, diameter: Floats) -> Floats:
        """R = √(d² - d_b²) / (2 cos β_b), in the normal section."""
        return np.sqrt((diameter**2 - self.base**2) / (1 - self.sin_base_helix**2)) / 2

    def thickness(self, diameter: Floats) -> Floats:
        """Transverse, of each gear."""
        half_angle = np.pi / 2 + 2 * self.shift * np.tan(self.reference.pressure_angle)
        there = involute(np.sqrt((diameter / self.base) ** 2 - 1))
        return diameter * (half_angle / self.teeth + involute(self.tan_transverse) - there)

    def normal_thickness(self, diameter: Floats) -> Floats:
        tan_helix = np.tan(self.reference.helix) * diameter / self.reference.diameter
        return self.thickness(diameter) / np.hypot(1, tan_helix)


def crossed_axes(
    teeth: Floats, module: Floats, pressure: Floats, helix1: Floats, shaft: Floats, shift: Floats
) -> tuple[Axes, Axes]:
    """The reference and the working point of a pair without backlash. NaN if there is none.

    The working pressure angle α_s gives sin β_s = sin β_b / cos α_s and β_s1 + β_s2 = Σ. It is
    the one at which Σ z (inv α_st - inv α_t) = 2 (x1 + x2) tan α.
    """
    base1, wanted = np.sin(helix1) * np.cos(pressure), 2 * shift.sum(axis=0) * np.tan(pressure)

    def at(working: Floats) -> tuple[Floats, Floats]:
        first = np.arcsin(base1 / np.cos(working))
        there = np.array([first, shaft - first])
        return np.arcsin(np.sin(there) * np.cos(working) / np.cos(pressure)), there

    def excess(working: Floats) -> Floats:
        own, there = at(working)
        spread = involute(np.tan(working) / np.cos(there))
        return (teeth * (spread - involute(np.tan(pressure) / np.cos(own)))).sum(axis=0) - wanted

    working = pressure
    if np.count_nonzero(wanted):
        low, high = np.zeros_like(wanted), np.arccos(base1)
        meter.count(30 * _HALVINGS, wanted.size)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            short = ~(excess(middle) > 0)
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        working = np.where(wanted == 0, pressure, np.where(np.abs(excess(low)) < 1e-6, low, np.nan))
    own, there = at(working)
    normal = teeth * module
    return (
        Axes(own, normal / np.cos(own), pressure),
        Axes(there, normal * np.cos(pressure) / (np.cos(working) * np.cos(there)), working),
    )


def contact_ratio(s: Screw) -> Floats:
    """ε_n. Each mm that the centres open takes 1 / sin α_s from the path."""
    path = (s.curvature(s.tip) - s.curvature(s.working.diameter)).sum(axis=0)
    beyond = s.distance - s.working.diameter.sum(axis=0) / 2
    path -= beyond / np.sin(s.working.pressure_angle)
    return path / (np.pi * s.module * np.cos(s.reference.pressure_angle))


def sliding_speed(s: Screw, speed: Floats) -> Floats:
    """Along the teeth, in m/s."""
    helix, pitch_speed = s.working.helix, np.pi / 60_000 * s.working.diameter[0] * speed
    return pitch_speed * np.sin(helix.sum(axis=0)) / np.cos(helix[1])


def _friction_angle(s: Screw, friction: Floats) -> Floats:
    return np.arctan(friction / np.cos(s.working.pressure_angle))


def efficiency(s: Screw, friction: Floats, driver: int = 0) -> Floats:
    """η = cos β1 cos(β2 + ρ) / (cos β2 cos(β1 - ρ)). At or below 0, that gear cannot drive."""
    own, other = s.working.helix[driver], s.working.helix[1 - driver]
    rho = _friction_angle(s, friction)
    return np.cos(own) * np.cos(other + rho) / (np.cos(other) * np.cos(own - rho))


def normal_force(s: Screw, friction: Floats) -> Floats:
    w = s.working
    share = np.cos(w.pressure_angle) * np.cos(w.helix[0]) + friction * np.sin(w.helix[0])
    return 2000 / w.diameter[0] / share


def wheel_force(s: Screw, friction: Floats) -> Floats:
    """F_t2."""
    ratio = s.teeth[1] / s.teeth[0]
    return 2000 * ratio * efficiency(s, friction) / s.working.diameter[1]


def shaft_forces(s: Screw, friction: Floats) -> Floats:
    """(radial or axial, gear, design)."""
    w, normal = s.working, normal_force(s, friction)
    rubbing = np.array([-friction, friction]) * np.cos(w.helix)
    along = np.cos(w.pressure_angle) * np.sin(w.helix) + rubbing
    return normal * np.array([[np.sin(w.pressure_angle)] * 2, np.abs(along)])


def engaged_width(s: Screw) -> Floats:
    """b': what the worm's tip circle cuts out of the wheel's face."""
    return np.minimum(s.face_width, np.sqrt(s.tip[0] ** 2 - (2 * s.distance - s.tip[1]) ** 2))


def shear_areas(s: Screw) -> Floats:
    """A = b' (4 s(d_x) + s(d_a)) / 5 of the wheel's tooth, at the depth of the worm's tips.

    The worm's is ours: its thread along the same length of tooth, by the same rule.
    """
    deepest = 2 * s.distance - s.tip[::-1]
    sin_squared = s.tan_transverse**2 / (1 + s.tan_transverse**2)
    undercut = s.shift < 1 - s.reference.diameter / (2 * s.module) * sin_squared
    lowest = np.where((deepest < s.base) | undercut, s.reference.diameter, deepest)
    across = s.normal_thickness(lowest)[0] * 4 + s.normal_thickness(s.tip)[0]
    thread = across / np.cos(s.working.helix[1])
    return (
        engaged_width(s) * np.array([thread, (4 * s.thickness(lowest) + s.thickness(s.tip))[1]]) / 5
    )


def shear_stress(s: Screw, friction: Floats) -> Floats:
    return wheel_force(s, friction) / (shear_areas(s) * np.floor(contact_ratio(s)))


def point_pressure(s: Screw, normal: Floats, compliance: Floats) -> Floats:
    """σ_H. The half axes are the guideline's fits: 13 % high at θ = 5°, and 5 % low at 60°."""
    first, second = s.curvature(s.working.diameter)
    crossing = np.arctan(np.tan(s.reference.helix) * np.sin(s.reference.pressure_angle)).sum(axis=0)
    theta = np.degrees(np.arcsin(2 * np.sqrt(first * second) * np.sin(crossing) / (first + second)))
    size = np.cbrt(1.5 * normal * first * second / (first + second) * compliance)
    ellipse = np.pi * 39.26 * theta**-0.786 * 0.09727 * theta**0.488 * size**2
    return 1.5 * normal / (ellipse * np.sqrt(contact_ratio(s)))


def rubbed_areas(s: Screw) -> Floats:
    """Our estimate: flanks of the width b' and 2 m high, and at least one turn of a thread."""
    length = np.maximum(s.teeth * engaged_width(s), np.pi * s.reference.diameter * [[1], [0]])
    return 2 * s.module * length
