"""The tooth counts that a stage may have, each with its best shifts."""

from dataclasses import dataclass, replace

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, take
from gearxl.rating.engine.checks import Rating
from gearxl.rating.pair import losses, mesh
from gearxl.studies.sizing import space
from gearxl.studies.sizing.judging import is_sound
from gearxl.studies.train_sizing.task import Task

PINIONS = (*range(10, 21), 22, 24, 28, 32, 36, 40, 48, 60)
STAGE_RATIOS = (1.4, 8.0)  # unless the number of stages asks for others
SHAFT_ROOM = 1.5  # modules from a gear's tips to the axis of the next shaft
SHAPE = ("z1", "z2", "helix_angle", "x1", "x2")


@dataclass(frozen=True)
class Pairs:
    """At module 1 and a width of 1. The `tips` are the radii of the fast gear and the slow one."""

    z1: Floats
    z2: Floats
    helix_angle: Floats
    x1: Floats
    x2: Floats
    fast_teeth: Floats
    ratio: Floats
    distance: Floats
    tips: Floats
    volume: Floats
    efficiency: Floats

    def inputs(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in SHAPE}

    def fit(self, task: Task, modules: Floats) -> Mask:
        """Within the limits of size."""
        too_far = self.distance * modules > task.options["max_center_distance"] + 1e-9
        return ~(too_far | (2 * self.tips.max(axis=0) * modules > task.options["max_diameter"]))


def stage_ratios(task: Task) -> tuple[float, float]:
    (low, high), counts = task.span, task.counts
    least = 1.0 if low < (1.3 * STAGE_RATIOS[0]) ** counts[0] else STAGE_RATIOS[0]
    most = max(STAGE_RATIOS[1], 1.25 * high ** (1 / counts[-1]))
    return least, min(most, high, space.MOST_RATIO)


def _teeth(task: Task) -> Floats:
    """(fast gear or slow gear, pair). Large pinions get fewer mates, but for a single stage."""
    few, many = (task.lists[name] for name in (("z2", "z1") if task.speeds_up else ("z1", "z2")))
    (least, most), (low, high) = stage_ratios(task), task.span
    pinions = few if few.size else np.arange(space.TEETH[0], space.TEETH[1] + 1.0)
    wheels = many if many.size else np.arange(3.0, min(pinions.max() * most + 1, 10_000))
    fast, slow = (grid.ravel() for grid in np.meshgrid(pinions, wheels, indexing="ij"))
    ratio = slow / fast
    usual = (ratio >= 1) & (ratio <= high)
    if not few.size:
        usual &= np.isin(fast, PINIONS)
    if not many.size:
        usual &= (ratio >= least) & (ratio <= most) & (slow % np.maximum(fast // 12, 1) == 0)
    alone = (ratio >= low) & (ratio <= high) & (ratio <= most) & (task.counts[0] == 1)
    return np.array([fast, slow])[:, alone | usual & (task.counts[-1] > 1)]


def sound_pairs(task: Task) -> Pairs:
    """Every shape of every count of teeth, as yet without losses."""
    teeth = _teeth(task)
    helixes = task.lists["helix_angle"] if task.lists["helix_angle"].size else np.zeros(1)
    rows = np.arange(teeth.shape[1] * helixes.size)
    row, x1, x2 = space.shifts(task.lists, rows, np.zeros(rows.size), not task.speeds_up)
    (fast, slow), helix = teeth[:, row // helixes.size], helixes[row % helixes.size]
    z1, z2 = (slow, fast) if task.speeds_up else (fast, slow)
    shapes = dict(zip(SHAPE, (z1, z2, helix, x1, x2), strict=True))
    r = _at_unit_size(task, shapes)
    g, order = mesh.geometry(r), slice(None, None, -1 if task.speeds_up else 1)
    pairs = Pairs(
        **shapes,
        fast_teeth=fast,
        ratio=slow / fast,
        distance=g.distance,
        tips=g.tip_radius[order],
        volume=np.pi * np.square(g.radius).sum(axis=0),
        efficiency=np.ones(row.size),
    )
    return take(pairs, np.flatnonzero(is_sound(r) & pairs.fit(task, task.modules[:1])))


def _at_unit_size(task: Task, shapes: dict[str, Floats]) -> Rating:
    return Rating(task.base.varied(shapes["z1"].size, module=1.0, face_width=8.0, **shapes))


def with_losses(pairs: Pairs, task: Task) -> Pairs:
    return replace(pairs, efficiency=losses.efficiency(_at_unit_size(task, pairs.inputs())))


def best_of_each(pairs: Pairs, merit: Floats) -> Pairs:
    """One shape for each count of teeth, by the fast gear's teeth and then the ratio."""
    order: Ints = np.lexsort((np.abs(pairs.x1), -merit, pairs.ratio, pairs.fast_teeth))
    counts = np.array([pairs.z1, pairs.z2])[:, order]
    return take(pairs, order[np.diff(counts, prepend=np.nan).any(axis=0)])
