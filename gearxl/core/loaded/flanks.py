"""The exact gap between two unworn flanks, on the path of contact and beyond its ends.

A flank point is named by its arc: the length of the involute from the base circle, ρ²/(2 r_b).
A ring's arcs are negative, like its radii, so that on every gear they rise from root to tip.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats
from gearxl.core.geometry import Geometry
from gearxl.core.involute import curvature_at
from gearxl.core.loaded.pair import NotConverged, Pair

_BLEND = 0.2  # of the relief's length, on each side of its start
_OUT_OF_REACH = 1.0  # modules of gap, which neither load nor wear closes
_FURTHEST = 8  # base pitches beyond the path
_END_CELL = np.array([1 / 32, 1 / 12, 1 / 5, 1 / 2])


@dataclass(frozen=True)
class Facing:
    """Points of gear 1's flank, as (position, point). `arc` has both gears' points."""

    arc: Floats
    gap: Floats
    from_pitch_point: Floats

    @property
    def length(self) -> Floats:
        """The piece of flank that each point stands for."""
        edges = np.pad(self.arc[0], ((0, 0), (1, 1)), mode="edge")
        return (edges[:, 2:] - edges[:, :-2]) / 2


def flank_rolls(g: Geometry) -> tuple[Floats, Floats]:
    """The radii of curvature of each gear's lowest and highest point that its mate can touch."""
    tip = g.tip_radius - g.layout.tip_rounding * g.layout.module
    with np.errstate(invalid="ignore"):
        swept = curvature_at(g.center_distance - tip[::-1], g.base_radius)
    return np.fmax(swept, g.form_curvature), curvature_at(tip, g.base_radius)


def flank_arcs(g: Geometry) -> tuple[Floats, Floats]:
    low, high = flank_rolls(g)
    return low * low / (2 * g.base_radius), high * high / (2 * g.base_radius)


def radius_at(base_radius: Floats, arc: Floats) -> Floats:
    return base_radius * np.sqrt(1 + 2 * arc / base_radius)


def path_ends(g: Geometry) -> tuple[float, float]:
    """Where involute stops meeting involute, and a corner takes over."""
    low, high = flank_rolls(g)
    return float(max(low[0], g.line - high[1])), float(min(high[0], g.line - low[1]))


def reach(pair: Pair) -> float:
    return float(_OUT_OF_REACH * pair.geometry.layout.module + pair.tip_relief.max())


def _furthest(g: Geometry) -> float:
    """In base pitches, and within a quarter turn of gear 1."""
    return float(min(_FURTHEST, g.layout.teeth[0] / 4))


def require_near_path(g: Geometry, bearing: Floats) -> None:
    """In a ring barely larger than its pinion, teeth may bear further off than any were tried."""
    start, end = path_ends(g)
    if max(start - bearing.min(), bearing.max() - end) > (_furthest(g) - 0.1) * g.base_pitch:
        raise NotConverged


def beyond_path(pair: Pair) -> tuple[float, float]:
    """How far before and after the path the teeth may come to touch. Large gears part slowly."""
    g = pair.geometry
    away = g.base_pitch * np.arange(0.25, _furthest(g) + 0.25, 0.25)
    start, end = path_ends(g)
    s = np.concatenate([start - away, end + away])
    first, last = overlap(g, s)
    gap = facing(pair, s, np.array([first, last]).T).gap.min(axis=1)
    near = ((last > first) & (gap < reach(pair))).reshape(2, -1).cumprod(axis=1).sum(axis=1)
    before, after = away[np.minimum(near, away.size - 1)]
    return float(before), float(after)


def graded(cells: int) -> Floats:
    """Shares from 0 to 1, closer at both ends: a tip's corner bears on very little flank."""
    even = np.arange(1, cells)
    return np.concatenate([[0], _END_CELL, even, cells - _END_CELL[::-1], [cells]]) / cells


def overlap(g: Geometry, s: Floats) -> tuple[Floats, Floats]:
    """The arcs of gear 1 between which it faces gear 2's flank. They are equal if it does not."""
    low, high = flank_arcs(g)
    base = g.base_radius[0]
    # Past this roll, gear 1's flank turns away from gear 2's centre again.
    away = np.arccos(max(base / g.center_distance, -1))
    turning = s + base * (away - np.arctan(g.tan_working))
    lowest, highest = (rolls[0] for rolls in flank_rolls(g))
    first = np.full((2, s.size), lowest)
    span = np.maximum(np.minimum(highest, turning) - first, 0)
    wanted = radius_at(g.base_radius[1], np.array([[high[1]], [low[1]]]))
    for _ in range(50):
        span = span / 2
        x, y = _place(g, s, first + span)
        mate_radius = np.copysign(np.hypot(g.line - x, g.base_radius[1] - y), wanted)
        first = first + span * (mate_radius > wanted)
    arcs = first * first / (2 * base)
    return arcs[0], arcs[1]


def facing(pair: Pair, s: Floats, arc: Floats) -> Facing:
    """Involutes of one circle are parallel, so the gap is a difference of two roll lengths."""
    g = pair.geometry
    base = g.base_radius[1]
    meter.count(600, arc.size)
    roll = np.sqrt(2 * g.base_radius[0] * arc)
    x, y = _place(g, s[:, None], roll)
    along, across = g.line - x, base - y
    mate_roll = np.copysign(np.sqrt(np.maximum(along * along - y * (base + across), 0)), base)
    turn = np.arctan2(base * (along - mate_roll) + mate_roll * y, across * base + along * mate_roll)
    gap = mate_roll + base * turn - (g.line - s[:, None])
    gap += (_relief(pair, 0, roll) + _relief(pair, 1, mate_roll)) / g.cos_base_helix
    return Facing(np.array([arc, mate_roll**2 / (2 * base)]), gap, np.hypot(x - g.pitch_point, y))


def _place(g: Geometry, s: Floats, roll: Floats) -> tuple[Floats, Floats]:
    """A point of gear 1: along the line of action, and across it towards gear 2's centre."""
    base = g.base_radius[0]
    turn = (s - roll) / base
    sin, cos = np.sin(turn), np.cos(turn)
    return base * sin + roll * cos, -base * sin * sin / (1 + cos) - roll * sin


def _relief(pair: Pair, gear: int, roll: Floats) -> Floats | float:
    """Straight over the roll length, with its start rounded: a kink would be a corner itself."""
    if not pair.tip_relief[gear]:
        return 0.0
    share = 1 - (flank_rolls(pair.geometry)[1][gear] - roll) / pair.relief_length[gear]
    rounded = np.clip(share + _BLEND, 0, 2 * _BLEND) ** 2 / (4 * _BLEND)
    return pair.tip_relief[gear] * np.maximum(share, rounded)
