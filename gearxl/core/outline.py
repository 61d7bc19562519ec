"""The outlines of one pair's teeth, in the transverse plane and in mm.

A point of a tooth is its radius and its half angle from the tooth's centre line, both negative
in a ring. A point of the drawing is x + iy, with the pitch point at 0 and gear 1 below it.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gearxl.core.arrays import Floats
from gearxl.core.fillet import Hobbed, shaped_fillet
from gearxl.core.geometry import Geometry, cutter_teeth
from gearxl.core.involute import curvature_at

Points = NDArray[np.complex128]
Polar = tuple[Floats, Floats]

_LEAST_LAND = 0.2  # of the sharp tip's thickness, which the rounding leaves on the tip circle


@dataclass(frozen=True)
class Detail:
    """Points on each part of half a tooth."""

    land: int
    fillet: int
    flank: int
    rounding: int

    def points_of(self, teeth: int) -> int:
        return 2 * teeth * (2 * self.land + self.fillet + self.flank + self.rounding - 1) + 1


FOR_A_CHART = Detail(land=1, fillet=7, flank=18, rounding=3)
FINE = Detail(land=80, fillet=240, flank=320, rounding=80)  # to offset and thin out


@dataclass(frozen=True)
class Tooth:
    """Half of it, from the middle of a gap to the middle of its tip.

    `cutter_radius` is the tool's tip radius in modules: root_radius, or the largest that fits.
    """

    gear: int
    radius: Floats
    half_angle: Floats
    cutter_radius: float


def _fillet(g: Geometry, gear: int, tool: Hobbed, share: Floats) -> Polar:
    if tool.teeth < 0:
        cutter = cutter_teeth(g.layout, g.cut_shift), g.layout.cutter_shift + np.zeros(1)
        return shaped_fillet(tool, *cutter, share)
    last = tool.undercut_slope() if g.spare_shift[gear] < 0 else tool.pressure_angle
    return tool.fillet(np.pi / 2 + share * (last - np.pi / 2))


def _fitting_tool(g: Geometry, gear: int) -> Hobbed:
    """A cutter's tip is too narrow for two large radii. It is then fully round."""
    tool = g.hobbed(gear)
    for share in np.linspace(1, 0, 101):
        rounded = replace(tool, tip_radius=share * tool.tip_radius)
        if _fillet(g, gear, rounded, np.zeros(1))[1] * tool.teeth <= np.pi:
            break
    return rounded


def _tip(tool: Hobbed, flank_end: Floats, tip: Floats, detail: Detail) -> Polar:
    """A parabola from the end of the flank, tangent to it and to the tip circle; then the land."""
    end, corner = tool.flank_half_angle(flank_end), tool.flank_half_angle(tip)
    drop = np.hypot(tip - flank_end, tip * (end - corner))
    land = corner * np.maximum(1 - drop / (tip * corner), _LEAST_LAND)
    t = np.linspace(0, 1, detail.rounding + 1)[1:]
    radius = tip + (flank_end - tip) * (1 - t) ** 2
    # Taken off the involute, so that no point of it can stand proud of that.
    half_angle = tool.flank_half_angle(radius) + (land - corner) * t**2
    across = np.linspace(1, 0, detail.land + 1)[1:]
    return np.r_[radius, tip + 0 * across], np.r_[half_angle, land * across]


def _within_gap(radius: Floats, share: Floats, gap: Floats) -> Polar:
    """A cutter that runs to a point stops short of the root, where the gap's two sides meet."""
    last = np.flatnonzero(share > 1 + 1e-9).max(initial=0)
    if last:
        radius[: last + 1] = np.interp(1, share[[last + 1, last]], radius[[last + 1, last]])
        share[: last + 1] = 1
    return radius, share * gap


def tooth_of(g: Geometry, gear: int, detail: Detail) -> Tooth:
    tool, module = _fitting_tool(g, gear), g.layout.module
    fillet, fillet_angle = _fillet(g, gear, tool, np.linspace(0, 1, detail.fillet))
    gap = np.pi / tool.teeth
    root_angle = gap + (fillet_angle[0] - gap) * np.arange(detail.land) / detail.land

    tip, base = g.tip_radius[gear] / module, tool.base_radius
    flank_end = np.maximum(tip - g.layout.tip_rounding, fillet[-1])
    first, last = np.nan_to_num(curvature_at(np.r_[fillet[-1], flank_end], base))
    flank = np.copysign(np.hypot(base, np.linspace(first, last, detail.flank + 1)[1:]), base)
    top, top_angle = _tip(tool, flank_end, tip, detail)
    radius = np.r_[fillet[0] + 0 * root_angle, fillet, flank, top] * module
    half_angle = np.r_[root_angle, fillet_angle, tool.flank_half_angle(flank), top_angle]
    return Tooth(gear, *_within_gap(radius, half_angle / gap, gap), tool.tip_radius.item())


def worn_half_angle(g: Geometry, tooth: Tooth, s: Floats, depth: Floats) -> Floats:
    """The loaded flank, after it has lost `depth` at the rising positions `s` of the path."""
    base = g.base_radius[tooth.gear]
    curvature, depth = (g.line - s[::-1], depth[::-1]) if tooth.gear else (s, depth)
    lost = np.interp(curvature_at(tooth.radius, base), curvature, depth, left=0)
    involute = g.hobbed(tooth.gear).flank_half_angle(tooth.radius / g.layout.module)
    new, worn = (tooth.half_angle * base, involute * base - lost / g.cos_base_helix)
    return np.where(lost > 0, np.clip(worn, -new, new), new) / base


def pitch_radius(g: Geometry) -> Floats:
    return (g.base_radius * np.hypot(1, g.tan_working))[:, 0]


def centre(g: Geometry, gear: int) -> complex:
    return complex(0, pitch_radius(g)[gear] * (1 if gear else -1))


def in_mesh(
    g: Geometry,
    tooth: Tooth,
    count: int,
    rolled: float = 0,
    loaded: Floats | None = None,
    straight: bool = False,
) -> Points:
    """`count` teeth in a row, with the middle one's loaded flank on the pitch point.

    Gear 1 turns clockwise, and `rolled` is how far its pitch circle has moved on from there.
    A long rack must be laid `straight`: as a wheel, 2,000 of its teeth would bow by a module.
    """
    gear, way = tooth.gear, -1 if tooth.gear else 1
    working, tool = pitch_radius(g)[gear], g.hobbed(gear)
    loaded = tooth.half_angle if loaded is None else loaded
    middles = 2 * np.pi / tool.teeth * (np.arange(count) - count // 2)
    middles += way * rolled / working - tool.flank_half_angle(working / g.layout.module)
    angle = middles[:, None] + np.r_[-tooth.half_angle, loaded[-2:0:-1]]
    radius = np.tile(np.r_[tooth.radius, tooth.radius[-2:0:-1]], count)
    angle, radius = np.r_[angle.ravel(), middles[-1] + loaded[0]], np.r_[radius, radius[0]]
    if straight:
        return way * (working * angle + 1j * (radius - working))
    return way * (radius * np.sin(angle) + 1j * (radius * np.cos(angle) - working))
