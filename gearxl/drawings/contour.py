"""One gear's closed outline, with as few points as its accuracy allows.

It is `grown` into the air, or if that is negative into the gear. Half a tooth stands for all: by
symmetry, whatever is nearest to a point beside it belongs to it.
"""

from dataclasses import replace

import numpy as np

from gearxl.core import outline
from gearxl.core.geometry import Geometry
from gearxl.core.outline import Points, Tooth
from gearxl.drawings import polylines

ACCURACY = 1 / 2000  # modules
RIM = 3  # modules of material behind the root of a rack, and the room for that of a ring
_CHORD = 0.9 * ACCURACY  # the rest is for the fine outline, and for rounding
_SHORTEST = 1e-5  # modules
_NOISE = 1e-7  # modules, in a rack's points


def _half(tooth: Tooth, module: float, inwards: bool) -> tuple[Points, Points]:
    """The path from the bottom of the space that is cut, which is on its left; its end normals."""
    path = polylines.distinct(tooth.radius * np.exp(1j * tooth.half_angle), _SHORTEST * module)
    normals = np.exp(1j * tooth.half_angle[[0, -1]])
    return (path[::-1], -normals[::-1]) if inwards else (path, normals)


def widest_kerf(tooth: Tooth, module: float, inwards: bool) -> float:
    """That reaches the bottom of a gap, or `inwards` the tip of a tooth."""
    path, normals = _half(tooth, module, inwards)
    return 2 * polylines.largest_disc(path, normals[0], _SHORTEST * module)


def _sparse(tooth: Tooth, module: float, grown: float) -> Tooth:
    path, normals = _half(tooth, module, grown < 0)
    if grown:
        path = polylines.offset(path, normals, abs(grown), _NOISE * module)
        path = polylines.distinct(path[::-1] if grown < 0 else path, _SHORTEST * module)
    sign = np.sign(tooth.radius[0])
    path = sign * polylines.thinned(path, _CHORD * module)
    return replace(tooth, radius=sign * np.abs(path), half_angle=np.angle(path))


def of_wheel(g: Geometry, tooth: Tooth, count: int, rolled: float, grown: float) -> Points:
    """Round its own axis, and turned as in the mesh."""
    row = outline.in_mesh(g, _sparse(tooth, g.layout.module.item(), grown), count, rolled)
    return row[:-1] - outline.centre(g, tooth.gear)


def of_rack(g: Geometry, tooth: Tooth, count: int, rolled: float, grown: float) -> Points:
    """With the pitch point at 0. The teeth run from right to left, and the back is above them."""
    module = g.layout.module.item()
    row = outline.in_mesh(g, _sparse(tooth, module, grown), count, rolled, straight=True)
    roots = row[[-1, 0]] + 1j * grown
    corners = np.array([roots[0], *(roots + 1j * RIM * module), roots[1]])
    if grown > 0:
        steps = np.ceil(np.pi / 2 / np.sqrt(8 * _CHORD * module / grown))
        quarter = -1j * grown * np.exp(-0.5j * np.pi * np.arange(steps + 1) / steps)
        arcs = corners[:, None] + quarter * (-1j) ** np.arange(4)[:, None]
        return np.r_[row, arcs.ravel()[1:-1]]
    if grown < 0:
        row = _cut_off(_cut_off(row, -grown)[::-1], -grown)[::-1]
    return np.r_[row, row[[-1, 0]].real + 1j * (corners[1].imag + grown)]


def _cut_off(row: Points, length: float) -> Points:
    """Without that much of its start, measured along x."""
    run = np.abs(row.real - row[0].real)
    kept = int(np.argmax(run > length * (1 + 1e-9)))
    return np.r_[np.interp(length, run[: kept + 1], row[: kept + 1]), row[kept:]]
