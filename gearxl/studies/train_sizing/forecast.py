"""A quick estimate of the size that any pair needs, anywhere in the train.

A stage depends only on the ratio before it. So a few pairs are rated at a few such places, and
the logarithm of the margin is interpolated. It only proposes: each train is rated in full later.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, Ints, take
from gearxl.rating.inputs.designs import Designs
from gearxl.studies.sizing.judging import margins_of, screening
from gearxl.studies.train_sizing.pairs import Pairs
from gearxl.studies.train_sizing.task import Task

_USUAL_RATIO = 3.5  # of a stage, for a guess at the losses before a place
_BENEFIT = 0.02  # of the doubt, as a share of the margin
_AFFORDABLE = 10_000  # ratings; a search that needs fewer rates more places and mates
_MATES = 4  # that are rated of each pinion
_PLACE_RATIO = 3.0  # at most, from one rated place to the next


@dataclass(frozen=True)
class Route:
    """Guesses for a train of pairs that keep the share `efficiency` of the power."""

    task: Task
    efficiency: float

    def gain(self, ratio: Floats, efficiency: Floats | float) -> Floats:
        """Of a stage's slow shaft's torque over its fast one's."""
        kept = efficiency * self.task.bearings
        return ratio / kept if self.task.speeds_up else ratio * kept

    def count(self, place: Floats | float) -> Floats:
        """The stages between the fast shaft and one that turns `place` times slower."""
        whole = np.log(self.task.spread) / np.log(_USUAL_RATIO)
        whole = np.clip(whole, self.task.counts[0], self.task.counts[-1])
        return np.asarray(whole * np.log(place) / max(np.log(self.task.spread), 0.01))

    def rise(self, place: Floats | float, count: Floats | float) -> Floats:
        """Of the torque, from the fast shaft to there."""
        return np.asarray(place * self.gain(np.ones(1), self.efficiency) ** count)

    def fast_torque(self, rise: Floats) -> Floats:
        """If the slow shaft's is `rise` times it."""
        if self.task.speeds_up:
            return self.task.input_torque(1 / rise) / rise
        return self.task.input_torque(rise)

    def torque(self, place: Floats) -> Floats:
        whole = self.rise(self.task.spread, self.count(self.task.spread))
        return self.fast_torque(whole) * self.rise(place, self.count(place))

    def designs(self, pairs: Pairs, place: Floats, module: Floats, width: Floats) -> Designs:
        """With their fast gears at these places."""
        task, count = self.task, self.count(self.task.spread)
        torque, slowing = self.torque(place), place
        at_the_input = self.torque(np.array([task.spread if task.speeds_up else 1.0]))
        if task.speeds_up:
            torque = torque * self.gain(pairs.ratio, pairs.efficiency)
            slowing = place * pairs.ratio / task.spread
        sizes = {"module": module, "face_width": width, "all_heat": np.maximum(count, 1)}
        gain = torque / at_the_input
        return task.stages(place.size, at_the_input, gain, slowing, **sizes, **pairs.inputs())

    def margins(self, pairs: Pairs, place: Floats, module: Floats, width: Floats) -> Floats:
        """(obstacle, ...), for all that broadcast against each other. The pair is the last axis."""
        row, *rest = np.broadcast_arrays(np.arange(pairs.z1.size), place, module, width)
        designs = self.designs(take(pairs, row.ravel()), *(each.ravel() for each in rest))
        return margins_of(designs, screening).reshape(-1, *row.shape)


class Forecast:
    """`pairs` are in the order of their fast gears' teeth, and then of their ratios."""

    def __init__(self, route: Route, pairs: Pairs, modules: Floats) -> None:
        task = route.task
        self.route, self.pairs, self.modules = route, pairs, modules
        last = max(task.span[1] / pairs.ratio.min(), 1.01) if task.counts[-1] > 1 else 1.01
        steps, widths = np.ceil(np.log(last) / np.log(_PLACE_RATIO)), task.widths(modules)
        finer = np.sqrt(_AFFORDABLE / ((steps + 1) * widths.size * _rated(pairs, _MATES).size))
        places = np.geomspace(1, last, int(steps * np.clip(finer, 1, 4)) + 1)
        self._torques = np.log(route.torque(places))
        rated = _rated(pairs, int(_MATES * max(finer, 1)))
        found = route.margins(
            take(pairs, rated), places[:, None, None, None], modules[:, None], widths[..., None]
        )
        logs = np.log(np.clip(found.min(axis=0), 0.05, 20))
        between = np.interp(_position(pairs), _position(pairs)[rated], np.arange(rated.size))
        # (place, pair, width, module)
        self._logs = _blend(np.moveaxis(logs, -1, 0), between).swapaxes(0, 1).astype(np.float32)
        volumes = pairs.volume[:, None, None] * widths * modules**2
        fit = pairs.fit(task, modules[:, None]).T[:, None]
        self._volumes = np.where(fit, volumes, np.inf).astype(np.float32)

    def volumes(self, torque: Floats, pair: Ints | slice = slice(None)) -> Floats:
        """(..., module): the least that passes with this torque on the fast gear, or infinity.

        Without `pair`, it has an axis for all pairs.
        """
        known = self._torques
        at = np.interp(np.log(torque), known, np.arange(known.size))
        for end, inner, side in ((0, 1, np.minimum), (-1, -2, np.maximum)):
            at += side(np.log(torque) - known[end], 0) / max(abs(known[end] - known[inner]), 0.5)
        passes = _blend(self._logs, at, pair) >= -_BENEFIT
        return np.where(passes, self._volumes[pair], np.float32(np.inf)).min(axis=-2)


def _position(pairs: Pairs) -> Floats:
    """It rises through the pairs, and goes by the logarithm of the ratio for each pinion."""
    return 10 * pairs.fast_teeth + np.log(pairs.ratio)


def _rated(pairs: Pairs, mates: int) -> Ints:
    rated = []
    for teeth in np.unique(pairs.fast_teeth):
        own = np.flatnonzero(pairs.fast_teeth == teeth)
        ratios = pairs.ratio[own]
        wanted = np.geomspace(ratios[0], ratios[-1], mates)
        nearest = np.abs(ratios - wanted[:, None]).argmin(axis=1)
        rated.append(own if own.size <= mates else own[np.unique(nearest)])
    return np.concatenate(rated)


def _blend(values: Floats, at: Floats, pair: Ints | slice = slice(None)) -> Floats:
    """Between, or beyond, the rows of `values`."""
    if len(values) == 1:
        values = values.repeat(2, axis=0)
    low = np.clip(at.astype(int), 0, len(values) - 2)
    first, second = values[low, pair], values[low + 1, pair]
    share = (at - low).astype(values.dtype).reshape(-1, *[1] * (first.ndim - 1))
    return first + share * (second - first)
