"""How many tooth pairs share the load at each point of the path.

Both load models have one shape: zones of `fewest` pairs, a base pitch apart, with `most` pairs
between them. `pairs` steps from one to the other. `lines` ramps, and its "pairs" are the length
of the contact lines in face widths.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, take
from gearxl.core.geometry import Geometry

_HAIR = 1e-9  # of a base pitch: an edge counts to its more loaded side


@dataclass(frozen=True)
class Zones:
    """Heavy zones are centred on `first`, ..., `last`.

    Within `inner` of a centre `fewest` pairs carry the load, and beyond `outer`, `most`.
    """

    start: Floats
    end: Floats
    pitch: Floats
    first: Floats
    last: Floats
    inner: Floats
    outer: Floats
    fewest: Floats
    most: Floats

    @property
    def ramped(self) -> Mask:
        return self.outer > self.inner

    def pairs_at(self, s: Floats) -> Floats:
        centre = self.first + np.rint((s - self.first) / self.pitch) * self.pitch
        away = np.abs(s - np.minimum(np.maximum(centre, self.first), self.last))
        hair = _HAIR * self.pitch
        rise = (away - self.inner - hair) / np.maximum(self.outer - self.inner, hair * _HAIR)
        return self.fewest + (self.most - self.fewest) * np.minimum(np.maximum(rise, 0), 1)

    def corners(self) -> tuple[Floats, Floats]:
        """Positions and pairs at both ends of the path and the outermost heavy edges.

        Unless the zones are ramped, pressure peaks at one of these four.
        """
        entry = np.maximum(self.first - self.inner, self.start)
        leave = np.minimum(self.last + self.inner, self.end)
        ends = np.where(self.ramped, self.fewest, self.most)
        return (
            np.array([self.start, entry, leave, self.end]),
            np.array([ends, self.fewest, self.fewest, ends]),
        )


@dataclass(frozen=True)
class Stretches:
    """The paths of many designs, cut wherever the load has a step or a kink.

    `owner` is each stretch's design, in ascending order. Pairs vary linearly along a stretch.
    """

    owner: Ints
    start: Floats
    end: Floats
    start_pairs: Floats
    end_pairs: Floats

    def at(self, share: Floats) -> tuple[Floats, Floats]:
        """Positions and pairs at `share` (0 to 1) of each stretch."""
        return (
            self.start + share * (self.end - self.start),
            self.start_pairs + share * (self.end_pairs - self.start_pairs),
        )


def least_pairs_by_lines(g: Geometry) -> Floats:
    """The least total length of the contact lines, over b / cos β_b."""
    part_a, part_b = g.contact_ratio % 1, g.overlap_ratio % 1
    shortfall = np.minimum(part_a * part_b, (1 - part_a) * (1 - part_b))
    helical = g.contact_ratio - shortfall / g.overlap_ratio
    # Where contact nearly breaks off, the tip rounding takes up load before the lines vanish.
    helical = np.maximum(helical, np.minimum(g.contact_ratio / 2, 0.25))
    return np.where(g.overlap_ratio > 0, helical, np.maximum(np.floor(g.contact_ratio), 1))


def load_zones(g: Geometry, by_lines: Mask) -> Zones:
    """Zones by the published count of pairs, or where `by_lines` by the contact lines."""
    total = g.total_contact_ratio
    whole = np.floor(total)
    fewest = np.maximum(whole, 1)
    half_gap = (fewest + 1 - total) / 2 * g.base_pitch
    # A helical pair has one heavy zone, mid-path. A spur pair has one for each whole pair.
    spread = (fewest - 1) / 2 * g.base_pitch * (g.overlap_ratio == 0)
    middle = (g.start + g.end) / 2
    zones = Zones(
        g.start, g.end, g.base_pitch, middle - spread, middle + spread,
        half_gap, half_gap.copy(), fewest, whole + 1,
    )  # fmt: skip
    (rows,) = (by_lines & (g.overlap_ratio > 0)).nonzero()
    if rows.size:
        lines = _line_zones(take(g, rows))
        for name in ("first", "last", "inner", "outer", "fewest", "most"):
            getattr(zones, name)[rows] = getattr(lines, name)
    return zones


def _line_zones(g: Geometry) -> Zones:
    """In base pitches, each contact line spans ε_β, and a gap of one pair fewer recurs each pitch.

    A flank point's worst moment is when its line covers as much of a gap as it can.
    """
    whole, span = np.floor(g.contact_ratio), g.overlap_ratio
    gap = whole + 1 - g.contact_ratio

    def covered(offset: Floats) -> Floats:
        return np.clip((gap + span) / 2 - offset, 0, np.minimum(gap, span))

    inner = span / 2 + np.abs(gap - span) / 2
    outer = np.minimum(span / 2 + np.minimum(gap + span, 2 - gap - span) / 2, 0.5)
    level = (span >= 1) | (inner >= outer)
    offset = outer - span / 2
    fewest = least_pairs_by_lines(g)
    most = whole + 1 - (covered(offset) + covered(1 - offset)) / span
    return Zones(
        start=g.start,
        end=g.end,
        pitch=g.base_pitch,
        first=g.start - gap / 2 * g.base_pitch,
        last=g.end + gap / 2 * g.base_pitch,
        inner=np.where(level, 1, inner) * g.base_pitch,
        outer=np.where(level, 1, outer) * g.base_pitch,
        fewest=fewest,
        most=np.where(level, fewest, np.maximum(most, fewest)),
    )


def stretches(zones: Zones, extra_cut: Floats | None = None) -> Stretches:
    """Cut each path at its zone edges, and at `extra_cut`."""
    count = int(np.rint((zones.last - zones.first) / zones.pitch).max()) + 1
    centres = np.minimum(zones.first + np.arange(count)[:, None] * zones.pitch, zones.last)
    edges = [centres + side * reach for reach in (zones.inner, zones.outer) for side in (-1, 1)]
    cuts = np.vstack([*edges, zones.start, zones.end])
    cuts[:-2] = np.where(zones.most > zones.fewest, cuts[:-2], zones.start)
    if extra_cut is not None:
        cuts = np.vstack([cuts, extra_cut])
    cuts = np.sort(np.clip(cuts, zones.start, zones.end), axis=0).T
    owner, index = np.nonzero(np.diff(cuts) > 10 * _HAIR * zones.pitch[:, None])
    start, end = cuts[owner, index], cuts[owner, index + 1]
    own = take(zones, owner)
    at_start, inside, at_end = own.pairs_at(np.array([start, (start + end) / 2, end]))
    return Stretches(
        owner,
        start,
        end,
        np.where(own.ramped, at_start, inside),
        np.where(own.ramped, at_end, inside),
    )
