"""Involute geometry of a spur or helical pair, in the transverse plane.

Signs follow ISO 21771: a ring has negative teeth, and with them negative radii, centre distance
and `line`. A rack is a wheel of RACK teeth. So one set of formulas serves all three.

A position on the path of contact is s, gear 1's radius of curvature. Gear 2's is `line` - s.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.fillet import Hobbed, shaped_curvature, undercut_curvature, usual_cutter
from gearxl.core.involute import curvature_at, involute, tangent_of_involute

# Within 1e-6 of a true rack, while rounding stays below 1e-8.
RACK = 1e7
ROUNDING = 1e-3  # modules: what a drawing's rounded figures may be off by
_LEAST_CURVATURE = (0.05, 0.25)  # modules: of a whole flank, and of a deeply undercut one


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
    allowance: Floats | float = 0.0
    cutter_teeth: Floats | float = np.nan
    cutter_shift: Floats | float = 0.0

    @property
    def ring(self) -> Mask:
        return self.teeth[1] < 0

    @property
    def thinned(self) -> bool:
        """Whether any design has an allowance."""
        return isinstance(self.allowance, np.ndarray)

    @property
    def rack(self) -> Mask:
        return self.teeth[1] >= RACK


@dataclass(frozen=True)
class Geometry:
    """What follows from a layout. Contact runs from s = `start` to s = `end`.

    `cut_shift` is the shift with the thickness allowance, and `spare_shift` what of it could go
    before the gear is undercut. `form_curvature` is each gear's radius of curvature where its
    involute starts, and `tip_reach` that to which its mate's tip comes down.
    """

    layout: Layout
    tan_normal: Floats
    tan_transverse: Floats
    cos_transverse: Floats
    sin_transverse: Floats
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
    pitch_point: Floats
    start: Floats
    end: Floats
    base_pitch: Floats
    contact_ratio: Floats
    overlap_ratio: Floats
    cut_shift: Floats
    spare_shift: Floats
    form_curvature: Floats
    tip_reach: Floats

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
        return self.radius - (self.layout.dedendum - self.cut_shift) * self.layout.module

    @property
    def least_curvature(self) -> Floats:
        """Towards the base circle Hertz's pressure has no bound, so smaller radii count as this."""
        whole, undercut = _LEAST_CURVATURE
        return np.clip(whole - 3 * self.spare_shift, whole, undercut) * self.layout.module

    @property
    def distance(self) -> Floats:
        """As on a drawing: positive, and for a rack from the pinion's axis to its datum line."""
        datum = self.radius[1] + self.layout.shift[1] * self.layout.module
        return np.abs(self.center_distance) - np.where(self.layout.rack, datum, 0)

    def hobbed(self, gear: int) -> Hobbed:
        return _hobbed(self.layout, self.cut_shift, self.cos_helix, gear)

    def turn_angle(self, s: Floats) -> Floats:
        """Gear 1's turn from the entry to position s, in degrees."""
        return np.degrees((s - self.start) / self.base_radius[0])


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
    tight_distance = reference_distance
    if np.count_nonzero(shift_sum):
        tan_tight = tangent_of_involute(involute_t + 2 * tan_n * shift_sum / (z[0] + z[1]))
        # Spares unshifted pairs the rounding of the iteration: 160 stays 160.
        tan_tight = np.where(shift_sum == 0, tan_t, tan_tight)
        tight_distance = reference_distance * (np.sqrt(1 + tan_tight * tan_tight) / secant_t)
    distance = given_or(layout.center_distance, tight_distance)
    line = np.copysign(np.sqrt(distance * distance - base_distance * base_distance), base_distance)

    # Where no mesh exists the tips stay whole, so that each gear still has its own sizes.
    shortening = np.fmax(0, shift_sum - (distance - reference_distance) / m + 0 * line)
    ring = layout.ring
    shortening[ring | layout.rack] = 0
    shortening = given_or(layout.tip_shortening, shortening)
    addendum = x + (layout.addendum - shortening)
    addendum[1, ring] += shortening[ring]
    tip_radius = given_or(layout.tip_diameter / 2, radius + addendum * m)
    tip_reach = (line - curvature_at(tip_radius - layout.tip_rounding * m, base_radius))[::-1]

    cut_shift = x + layout.allowance / (2 * m * tan_n) if layout.thinned else x
    sin_t = tan_t * cos_t
    straight_depth = layout.dedendum - layout.root_radius * (1 - tan_n / np.sqrt(1 + tan_n * tan_n))
    spare_shift = cut_shift - (straight_depth - radius * (sin_t * sin_t / m))
    form = spare_shift * (m / sin_t)
    if np.count_nonzero(spare_shift < 0):
        _find_forms(layout, cut_shift, cos_helix, spare_shift, form)
    start, end = _path(layout, line, tip_reach, spare_shift, form)
    base_pitch = 2 * np.pi * base_radius[0] / z[0]
    tan_base_helix, tan_working = tan_helix * cos_t, line / base_distance
    return Geometry(
        layout=layout,
        tan_normal=tan_n,
        tan_transverse=tan_t,
        cos_transverse=cos_t,
        sin_transverse=sin_t,
        involute_transverse=involute_t,
        tan_working=tan_working,
        tan_helix=tan_helix,
        cos_helix=cos_helix,
        cos_base_helix=1 / np.sqrt(1 + tan_base_helix * tan_base_helix),
        radius=radius,
        base_radius=base_radius,
        tip_radius=tip_radius,
        center_distance=distance,
        tip_shortening=shortening,
        line=line,
        pitch_point=base_radius[0] * tan_working,
        start=start,
        end=end,
        base_pitch=base_pitch,
        contact_ratio=(end - start) / base_pitch,
        overlap_ratio=layout.face_width * tan_base_helix / base_pitch,
        cut_shift=cut_shift,
        spare_shift=spare_shift,
        form_curvature=form,
        tip_reach=tip_reach,
    )


def _hobbed(layout: Layout, cut_shift: Floats, cos_helix: Floats, gear: int) -> Hobbed:
    return Hobbed(
        layout.teeth[gear], cut_shift[gear], layout.dedendum, layout.root_radius,
        layout.pressure_angle, cos_helix,
    )  # fmt: skip


def cutter_teeth(layout: Layout, cut_shift: Floats) -> Floats:
    return given_or(
        layout.cutter_teeth, usual_cutter(layout.teeth[1], cut_shift[1] + layout.cutter_shift)
    )


def _find_forms(
    layout: Layout, cut_shift: Floats, cos_helix: Floats, spare_shift: Floats, form: Floats
) -> None:
    """Fill in the form circles that have no closed formula: of undercut gears, and of rings."""
    ring = layout.ring
    spare_shift[1, ring] = np.inf
    gears, rows = (spare_shift < 0).nonzero()
    if rows.size:
        of_rack = layout.dedendum, layout.root_radius, layout.pressure_angle, cos_helix
        cut = Hobbed(
            layout.teeth[gears, rows], cut_shift[gears, rows], *(each[rows] for each in of_rack)
        )
        form[gears, rows] = undercut_curvature(cut) * layout.module[rows]
    if np.count_nonzero(ring):
        cutter = cutter_teeth(layout, cut_shift), layout.cutter_shift + 0 * layout.module
        shaped = shaped_curvature(_hobbed(layout, cut_shift, cos_helix, 1), *cutter)
        form[1, ring] = (shaped * layout.module)[ring]


def _path(
    layout: Layout, line: Floats, tip_reach: Floats, spare_shift: Floats, form: Floats
) -> tuple[Floats, Floats]:
    """Contact ends where the tips do, or at the form circle of an undercut gear."""
    if not np.count_nonzero((spare_shift < 0) | (tip_reach <= 0)):
        return tip_reach[0], line - tip_reach[1]
    lowest = np.maximum(np.where(spare_shift < 0, form, 0), 1e-6 * layout.module)
    lowest[1, layout.ring] = -np.inf
    flank_start = np.maximum(tip_reach, lowest)
    return flank_start[0], line - flank_start[1]


def sharp_contact_ratio(g: Geometry) -> Floats:
    """The textbook contact ratio, with contact right up to the tips, but none on an undercut."""
    reach = (g.line - curvature_at(g.tip_radius, g.base_radius))[::-1]
    reach = np.where(g.spare_shift < 0, np.maximum(reach, g.form_curvature), reach)
    return (g.line - reach[0] - reach[1]) / g.base_pitch


def tip_thickness(g: Geometry) -> Floats:
    """Normal tooth thickness on the tip circle; zero or less for pointed teeth."""
    tan_tip = curvature_at(g.tip_radius, g.base_radius) / g.base_radius
    half_angle = (np.pi / 2 + 2 * g.tan_normal * g.cut_shift) / g.layout.teeth
    half_angle += g.involute_transverse - involute(tan_tip)
    tan_tip_helix = g.tan_helix * g.tip_radius / g.radius
    return 2 * g.tip_radius * half_angle / np.sqrt(1 + tan_tip_helix * tan_tip_helix)


def tight_shift_sum(g: Geometry) -> Floats:
    """The x1 + x2 that leaves no backlash at this centre distance."""
    z = g.layout.teeth
    return (z[0] + z[1]) * (involute(g.tan_working) - g.involute_transverse) / 2 / g.tan_normal


def least_shift_sum(g: Geometry) -> Floats:
    """The x1 + x2 at which the working pressure angle falls to zero."""
    z = g.layout.teeth
    return -(z[0] + z[1]) * g.involute_transverse / 2 / g.tan_normal
