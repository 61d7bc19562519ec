"""How fast the loaded flanks wear, and how that changes as they do."""

from dataclasses import dataclass

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, take
from gearxl.core.loaded.grid import Grid, Points
from gearxl.core.loaded.pair import WearLaw
from gearxl.core.loaded.sharing import Sharing, sum_by


@dataclass(frozen=True)
class Rubbing:
    """`rate` is transverse wear in an hour, as (slice, gear, node).

    The rest is of the bearing `points` and the `gears` that can wear, as (gear, end, point). A
    point acts by `weight` on the node at each end of its cell, and `slope` is how its part of that
    node's rate grows as it sinks in.
    """

    rate: Floats
    sharing: Sharing
    points: Points
    gears: slice
    node: Ints
    weight: Floats
    slope: Floats


def rubbing_of(grid: Grid, law: WearLaw, points: Points, sharing: Sharing) -> Rubbing:
    """Each point wears a volume off both gears, which their nodes take by area."""
    g, (slices,), nodes = grid.pair.geometry, grid.slices.share.shape, grid.arc.shape[1]
    gears = slice(0 if law.coefficient[0] else 1, 2 if law.coefficient[1] else 1)
    (rows,) = (sharing.sunk > 0).nonzero()
    bearing, sunk, exponent = take(points, rows), sharing.sunk[rows], law.exponent[gears, None]
    pace = (law.coefficient * law.engagements / g.cos_base_helix)[gears, None]
    area = pace * (grid.pressure * sunk) ** exponent * bearing.rubbed
    node = bearing.node[gears, None] + np.arange(2)[:, None]
    weight = np.stack([1 - bearing.beyond[gears], bearing.beyond[gears]], axis=1)
    depth = area[:, None] * weight / grid.length.take(node % (2 * nodes))
    rate = sum_by(node, depth, slices * 2 * nodes).reshape(slices, 2, nodes)
    slope = depth * (exponent / sunk)[:, None]
    return Rubbing(rate, sharing, bearing, gears, node % nodes, weight, slope)


def newton_change(grid: Grid, rubbing: Rubbing, hours: float, residual: Floats) -> Floats:
    """Solve (1 - hours · d rate/d wear) · change = residual.

    Wear at a point unloads it, lets its tooth spring back onto the contact's other points, and
    lets the gears approach. Slices meet only in the last, so each is solved alone before it.
    """
    contacts, points, turns = grid.contacts, rubbing.points, grid.turns
    slices, gears, nodes = residual[:, rubbing.gears].shape
    meter.count(50, slices * (gears * nodes) ** 2 + points.contact.size)
    contact, slope, node = points.contact, hours * rubbing.slope, rubbing.node
    own, turn = contacts.slice[contact], contacts.turn[contact]
    block = own * gears + np.arange(gears)[:, None, None]

    def table(block: Ints, blocks: int, row: Ints, rows: int, values: Floats) -> Floats:
        sums = sum_by((block * rows + row) * nodes + node, values, slices * blocks * rows * nodes)
        return sums.reshape(slices, blocks, rows, nodes)

    softening = 1 / (1 + contacts.spring * rubbing.sharing.stiffness)
    unloading = rubbing.weight * (points.stiffness * softening[contact])
    count: Ints = np.cumsum(np.diff(contact, prepend=-1) > 0)
    row = count - count[np.searchsorted(own, own)]  # numbers each slice's bearing contacts
    rows = int(row.max()) + 1
    by_level = table(block, gears, row, rows, slope)
    springing = table(block, gears, row, rows, unloading * contacts.spring[contact])
    both = block[:, :, None, None] * gears + np.arange(gears)[:, None, None]
    direct = slope[:, :, None, None] * rubbing.weight
    matrix = table(both, gears * gears, node[:, :, None, None], nodes, direct)
    matrix = matrix.reshape(slices, gears, gears, nodes, nodes)
    matrix -= by_level.mT[:, :, None] @ springing[:, None]
    for gear in range(gears):
        matrix[:, gear, gear] += np.eye(nodes)

    by_approach = table(block, gears, turn, turns, slope * softening[contact])
    sides = np.concatenate([residual[:, rubbing.gears, :, None], by_approach.mT], axis=-1)
    solved = _solve_by_gear(matrix, sides)
    shedding = table(block, gears, turn, turns, unloading * contacts.share[contact])
    shed = (shedding @ solved).sum(axis=(0, 1))
    total = sum_by(contacts.turn, contacts.share * softening * rubbing.sharing.stiffness, turns)
    approach = np.linalg.solve(np.diag(total) - shed[:, 1:], shed[:, 0])
    change = np.zeros_like(residual)
    change[:, rubbing.gears] = solved[..., 0] + solved[..., 1:] @ approach
    return change


def _solve_by_gear(matrix: Floats, sides: Floats) -> Floats:
    """One gear at a time: a larger matrix wakes BLAS's threads, which cost more than they save."""
    first = np.linalg.inv(matrix[:, 0, 0])
    alone = first @ sides[:, 0]
    if sides.shape[1] == 1:
        return alone[:, None]
    coupling, back = first @ matrix[:, 0, 1], matrix[:, 1, 0]
    second = np.linalg.solve(matrix[:, 1, 1] - back @ coupling, sides[:, 1] - back @ alone)
    return np.stack([alone - coupling @ second, second], axis=1)
