"""Measuring a drawn outline as a workshop would, with no knowledge of how it was made."""

import numpy as np


def crossings(points, level):
    """Where the closed outline passes through zero of `level`, which has a value for each point."""
    following, next_level = np.roll(points, -1), np.roll(level, -1)
    (rows,) = np.nonzero((level < 0) != (next_level < 0))
    share = level[rows] / (level[rows] - next_level[rows])
    return points[rows] + share * (following[rows] - points[rows])


def flank_points(points, radius):
    """Where the flanks cross this circle, in order round it."""
    found = crossings(points, np.abs(points) - radius)
    return found[np.argsort(np.angle(found))]


def inside(points, polygon):
    start, end = polygon[:, None], np.roll(polygon, -1)[:, None]
    straddles = (start.imag > points.imag) != (end.imag > points.imag)
    with np.errstate(all="ignore"):
        x = start.real + (points.imag - start.imag) * (end - start).real / (end - start).imag
    return (straddles & (points.real < x)).sum(axis=0) % 2 == 1


def distance(points, polygon):
    """From each point to the outline, of which only the sides near them all are tried."""
    side = np.roll(polygon, -1) - polygon
    near = abs(polygon - points.mean()) < abs(points - points.mean()).max() + abs(side) + 4
    start, side = polygon[near, None], side[near, None]
    share = np.clip(((points - start) / side).real, 0, 1)
    return np.abs(start + share * side - points).min(axis=0)


def thicknesses(points, radius, hole=False):
    """Of every tooth, along this circle."""
    ends = flank_points(points, radius)
    turns = np.angle(np.roll(ends, -1) / ends)
    solid = inside(ends * np.exp(0.5j * turns), points) != hole
    return radius * turns[solid]


def span(points, count, pitch_radius):
    """Between two parallel anvils that close on `count` teeth of an external gear."""
    ends = flank_points(points, pitch_radius)
    ends = ends if inside(ends[:1] * np.exp(1e-3j), points)[0] else np.roll(ends, -1)
    first, last, gap = ends[0], ends[2 * count - 1], np.angle(ends[2] / ends[1])
    half = np.angle(last / first) / 2
    turned = points * abs(first) / first * np.exp(-1j * half)
    held = turned[(np.abs(np.angle(turned)) < half + gap / 2) & (abs(turned) > 0.97 * pitch_radius)]
    return np.ptp(held.imag)


def along(polygon, each=4):
    """Its corners, and more points on each side."""
    sides = np.roll(polygon, -1) - polygon
    return (polygon[:, None] + sides[:, None] * np.arange(each) / each).ravel()


def crosses_itself(polygon, most=300):
    """Within that many sides of its start, either way."""
    rows = np.unique(np.arange(-most, most) % polygon.size)
    start, end = polygon[rows], np.roll(polygon, -1)[rows]
    heights = [((p - start[:, None]) / (end - start)[:, None]).imag for p in (start, end)]
    straddles = (np.minimum(*heights) < -1e-9) & (np.maximum(*heights) > 1e-9)
    return bool((straddles & straddles.T).any())
