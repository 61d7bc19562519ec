"""Involute geometry of an external spur or helical pair, in the transverse plane.

A position on the path of contact is s, gear 1's radius of curvature. Gear 2's is `line` - s.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, given_or


@dataclass(frozen=True)
class Layout:
    """What a drawing gives. Angles are in radians; NaN means "derive it"."""

    teeth: Floats
    module: Floats
    face_width: Floats
    helix_angle: Floats
    pressure_angle: Floats
    shift: Floats
    center_distance: Floats
    tip_diameter: Floats
    addendum: Floats
    dedendum: Floats
    root_radius: Floats
    tip_rounding: Floats
    tip_shortening: Floats


@dataclass(frozen=True)
class Geometry:
    """What follows from a layout. Contact runs from s = `start` to s = `end`."""

    layout: Layout
    tan_normal: Floats
    tan_transverse: Floats
    cos_transverse: Floats
    involute_transverse: Floats
    tan_working: Floats
    tan_helix: Floats
    cos_helix: Floats
    cos_base_helix: Floats
    radius: Floats
    base_radius: Floats
    tip_radius: Floats
    center_distance: Floats
    tip_shortening: Floats
    line: Floats
    start: Floats
    end: Floats
    base_pitch: Floats
    contact_ratio: Floats
    overlap_ratio: Floats

    @property
    def pitch_point(self) -> Floats:
        return self.base_radius[0] * self.tan_working

    @property
    def sin_transverse(self) -> Floats:
        return self.tan_transverse * self.cos_transverse

    @property
    def total_contact_ratio(self) -> Floats:
        return self.contact_ratio + self.overlap_ratio

    @property
    def flank_start(self) -> Floats:
        """Each gear's radius of curvature at the root end of its active flank."""
        return np.array([self.start, self.line - self.end])

    @property
    def flank_end(self) -> Floats:
        """Each gear's radius of curvature at the tip end of its active flank."""
        return np.array([self.end, self.line - self.start])

    @property
    def root_circle_radius(self) -> Floats:
        return self.radius - (self.layout.dedendum - self.layout.shift) * self.layout.module

    def turn_angle(self, s: Floats) -> Floats:
        """Gear 1's turn from the entry to position s, in degrees."""
        return np.degrees((s - self.start) / self.base_radius[0])


def involute(tangent: Floats) -> Floats:
    """inv α = tan α - α, from tan α.

    >>> print(involute(np.tan(np.radians(20))).round(7))
    0.0149044
    """
    return tangent - np.arctan(tangent)


def tangent_of_involute(value: Floats) -> Floats:
    """tan α for a given inv α, by Newton's method. NaN unless inv α > 0.

    >>> print(np.degrees(np.arctan(tangent_of_involute(np.array(0.0149044)))).round(4))
    20.0
    """
    value = np.where(value > 0, value, np.nan)
    tangent = np.cbrt(3 * value) + 0.65 * value
    for _ in range(3):
        tangent = tangent - (involute(tangent) - value) * (1 + 1 / (tangent * tangent))
    return tangent


def mesh_geometry(layout: Layout) -> Geometry:
    """Solve the mesh. Where none exists the result holds NaN, which the checks explain."""
    z, m, x = layout.teeth, layout.module, layout.shift
    tan_helix = np.tan(layout.helix_angle)
    cos_helix = 1 / np.sqrt(1 + tan_helix * tan_helix)
    tan_n = np.tan(layout.pressure_angle)
    tan_t = tan_n / cos_helix
    secant_t = np.sqrt(1 + tan_t * tan_t)
    cos_t = 1 / secant_t
    radius = z * (m / (2 * cos_helix))
    base_radius = radius * cos_t
    reference_distance = radius[0] + radius[1]
    base_distance = reference_distance * cos_t
    shift_sum = x[0] + x[1]

    involute_t = involute(tan_t)
    tan_tight = tangent_of_involute(involute_t + 2 * tan_n * shift_sum / (z[0] + z[1]))
    # Spares unshifted pairs the rounding of the iteration: 160 stays 160.
    tan_tight = np.where(shift_sum == 0, tan_t, tan_tight)
    tight_distance = reference_distance * (np.sqrt(1 + tan_tight * tan_tight) / secant_t)
    distance = given_or(layout.center_distance, tight_distance)
    line = np.sqrt(distance * distance - base_distance * base_distance)

    shortening = np.maximum(0, shift_sum - (distance - reference_distance) / m)
    shortening = given_or(layout.tip_shortening, shortening)
    tip_radius = given_or(
        layout.tip_diameter / 2, radius + (x + (layout.addendum - shortening)) * m
    )
    reach = _curvature_at(tip_radius - layout.tip_rounding * m, base_radius)
    start, end = line - reach[1], reach[0]
    base_pitch = 2 * np.pi * base_radius[0] / z[0]
    tan_base_helix = tan_helix * cos_t
    return Geometry(
        layout=layout,
        tan_normal=tan_n,
        tan_transverse=tan_t,
        cos_transverse=cos_t,
        involute_transverse=involute_t,
        tan_working=line / base_distance,
        tan_helix=tan_helix,
        cos_helix=cos_helix,
        cos_base_helix=1 / np.sqrt(1 + tan_base_helix * tan_base_helix),
        radius=radius,
        base_radius=base_radius,
        tip_radius=tip_radius,
        center_distance=distance,
        tip_shortening=shortening,
        line=line,
        start=start,
        end=end,
        base_pitch=base_pitch,
        contact_ratio=(end - start) / base_pitch,
        overlap_ratio=layout.face_width * tan_base_helix / base_pitch,
    )


def _curvature_at(radius: Floats, base_radius: Floats) -> Floats:
    return np.sqrt((radius - base_radius) * np.abs(radius + base_radius))


def sharp_contact_ratio(g: Geometry) -> Floats:
    """The textbook contact ratio, with contact right up to the tips."""
    reach = _curvature_at(g.tip_radius, g.base_radius)
    return (reach[0] + reach[1] - g.line) / g.base_pitch


def tip_thickness(g: Geometry) -> Floats:
    """Normal tooth thickness on the tip circle; zero or less for pointed teeth."""
    tan_tip = _curvature_at(g.tip_radius, g.base_radius) / g.base_radius
    half_angle = (np.pi / 2 + 2 * g.tan_normal * g.layout.shift) / g.layout.teeth
    half_angle += g.involute_transverse - involute(tan_tip)
    tan_tip_helix = g.tan_helix * g.tip_radius / g.radius
    return 2 * g.tip_radius * half_angle / np.sqrt(1 + tan_tip_helix * tan_tip_helix)


def undercut_shift(g: Geometry) -> Floats:
    """The least profile shift at which the cutting rack leaves each gear's involute whole."""
    sin_normal = g.tan_normal / np.sqrt(1 + g.tan_normal * g.tan_normal)
    straight_depth = g.layout.dedendum - g.layout.root_radius * (1 - sin_normal)
    return straight_depth - g.radius * (g.sin_transverse**2 / g.layout.module)


def tight_shift_sum(g: Geometry) -> Floats:
    """The x1 + x2 that leaves no backlash at this centre distance."""
    z = g.layout.teeth
    return (z[0] + z[1]) * (involute(g.tan_working) - g.involute_transverse) / 2 / g.tan_normal


def least_shift_sum(g: Geometry) -> Floats:
    """The x1 + x2 at which the working pressure angle falls to zero."""
    z = g.layout.teeth
    return -(z[0] + z[1]) * g.involute_transverse / 2 / g.tan_normal
