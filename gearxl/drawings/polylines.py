"""Open paths of points x + iy: moved sideways, and thinned out."""

from bisect import bisect_left
from functools import partial

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.outline import Points

_SMOOTH = 0.02  # radians: a path that turns by less at a point has no corner there
_SHARP = 0.2  # radians: one that starts by rising so steeply starts in a notch


def distinct(path: Points, least: float) -> Points:
    """Without the steps that are too short to have a direction. Both ends stay."""
    run = np.r_[0, np.abs(np.diff(path)).cumsum()]
    _, first = np.unique(run // least, return_index=True)
    return np.r_[path[first[:-1]], path[-1]]


def _distances(points: Points, path: Points) -> Floats:
    start, along = path[:-1, None], np.diff(path)[:, None]
    share = np.clip(((points - start) / along).real, 0, 1)
    return np.abs(start + share * along - points).min(axis=0)


def thinned(path: Points, tolerance: float) -> Points:
    """Each chord is as long as it can be while it stays that near to the path."""

    def strays(start: int, end: int) -> bool:
        return bool(_distances(path[start:end], path[[start, end]]).max() > tolerance)

    kept = [0]
    while (start := kept[-1]) < path.size - 1:
        ends = range(start + 2, path.size)
        kept.append(start + 1 + bisect_left(ends, True, key=partial(strays, start)))
    return path[kept]


def largest_disc(path: Points, way: complex, slack: float) -> float:
    """The radius of one that can come down the line `way` until it touches the path's start."""
    seen = (path - path[0]) / way
    if abs(np.angle(seen[1])) < np.pi / 2 - _SHARP:
        return 0
    # A small disc would slip between the points.
    seen = np.interp(np.arange(0, seen.size, 1 / 16), np.arange(seen.size), seen)
    height, width = seen.real - slack, np.abs(seen.imag)
    height, width = height[height > 0], width[height > 0]
    return float(np.where(width < height, width, (height**2 + width**2) / (2 * height)).min())


def offset(path: Points, normals: Points, by: float, slack: float) -> Points:
    """What lies `by` to the left of a fine path and no nearer to any part of it.

    It starts and ends on the two unit `normals`, where there must be room for it.
    """
    along = np.diff(path)
    ways = np.r_[normals[0], 1j * along / np.abs(along), normals[1]]
    # Each step moves as its middle does, and each outer corner fans out into an arc.
    feet, spokes = [path[0]], [ways[0]]
    for at, turn in enumerate(np.angle(ways[1:] / ways[:-1])):
        if turn < -_SMOOTH:
            fan = np.linspace(0, turn, 2 + int(-turn / _SMOOTH))
            feet += [path[at]] * fan.size
            spokes += list(ways[at] * np.exp(1j * fan))
        feet.append(path[at : at + 2].mean())
        spokes.append(ways[at + 1])
    moved = np.array(feet) + by * np.array(spokes)
    clear = _distances(moved, path) > by - slack  # the rest would be loops
    clear[[0, -1]] = True
    return _mitred(moved[clear], np.array(spokes)[clear])


def _mitred(points: Points, normals: Points) -> Points:
    """With a point added in each inner corner, where the tangents on its two sides meet."""
    (before,) = np.nonzero(np.angle(normals[1:] / normals[:-1]) > _SMOOTH)
    tangent, step = -1j * normals[before], points[before + 1] - points[before]
    reach = (step / normals[before + 1]).real / (tangent / normals[before + 1]).real
    corners = points[before] + tangent * np.clip(reach, 0, np.abs(step))
    return np.insert(points, before + 1, corners)
