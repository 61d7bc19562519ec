"""The splits of the ratio that promise the least volume, found stage by stage."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, take
from gearxl.studies.train_sizing.forecast import Forecast
from gearxl.studies.train_sizing.pairs import SHAFT_ROOM

_ALIKE = 0.015  # ratios so far apart count as one, of which the smallest train is carried on
_JOINED_AT_ONCE = 100_000  # trains times pairs; a small search has room to carry more on
_TORQUE_STEP = 0.06  # as a logarithm, between the torques for which sizes are tabled
_NARROW = 0.01  # a span of ratios that few trains meet by chance
_SMOOTH = 2**7 * 3**4 * 5**3  # its divisors leave ratios that further stages can often complete
_FOR_EACH_LAST = 3  # trains with the same last pair
_HOPELESS = 1.5  # times the least volume so far


@dataclass(frozen=True)
class Splits:
    """Trains so far. `pairs` and `modules` are (stage, train), and number the forecast's."""

    pairs: Ints
    modules: Ints
    ratio: Floats
    rise: Floats
    volume: Floats


class Splitter:
    def __init__(self, forecast: Forecast) -> None:
        self.forecast, self.route, self.pairs = forecast, forecast.route, forecast.pairs
        self.low, self.high = self.route.task.span
        self.narrow = self.high / self.low - 1 < _NARROW
        self.gains = self.route.gain(self.pairs.ratio, self.pairs.efficiency)
        self._tabled: dict[int, Floats] = {}
        self._least = np.inf

    def promising(self, count: int) -> Splits:
        """With this many stages, the smallest first."""
        none = np.empty((0, 1), dtype=int)
        trains = Splits(none, none, np.ones(1), np.ones(1), np.zeros(1))
        torque = self.route.fast_torque(self.route.rise(self.route.task.spread, count))
        for left in range(count - 1, 0, -1):
            trains = self._extended(trains, torque, left)
        trains = self._ended(trains)
        self._least = trains.volume.min(initial=self._least)
        return trains

    @cached_property
    def _of_two(self) -> Floats:
        ratios = np.unique(self.pairs.ratio)
        return np.sort(np.outer(ratios, ratios)[np.triu_indices(ratios.size)])

    def _can_end(self, ratio: Floats, left: int) -> Mask:
        """`ratio` is (train, pair)."""
        ratios = self.pairs.ratio
        can = (ratio * ratios.min() ** left <= self.high) & (
            ratio * ratios.max() ** left >= self.low
        )
        if self.narrow and left <= 2:
            ends = self._of_two if left == 2 else np.sort(ratios)
            first, last = self._window(ends, ratio[can])
            can[can] = last > first
        elif self.narrow:
            smooth = can & (_SMOOTH % (self.pairs.z1 * self.pairs.z2) == 0)
            can = smooth if smooth.any() else can
        return can

    def _window(self, ends: Floats, ratio: Floats) -> tuple[Ints, Ints]:
        return np.searchsorted(ends, self.low / ratio), np.searchsorted(ends, self.high / ratio)

    def _extended(self, trains: Splits, torque: Floats, left: int) -> Splits:
        """By one stage, after which `left` follow."""
        train, pair = np.nonzero(self._can_end(trains.ratio[:, None] * self.pairs.ratio, left))
        steps = (np.log(torque * trains.rise) / _TORQUE_STEP).round().astype(int)
        used, step = np.unique(steps, return_inverse=True)
        longer = self._joined(trains, train, pair, self._table(used)[step[train], pair])
        alike = np.log(longer.ratio) / (1e-9 if self.narrow and left == 1 else _ALIKE)
        alike = alike.round()
        room = _JOINED_AT_ONCE // max(np.unique(alike).size * self.pairs.z1.size, 1)
        return take(longer, _first_of_each(alike, longer.volume, max(room, 1)))

    def _table(self, steps: Ints) -> Floats:
        """(step, pair, module)"""
        new = np.array([step for step in steps.tolist() if step not in self._tabled])
        volumes = self.forecast.volumes(np.exp(new * _TORQUE_STEP))
        self._tabled |= dict(zip(new.tolist(), volumes, strict=True))
        tabled = [self._tabled[step] for step in steps.tolist()]
        return np.array(tabled) if tabled else volumes

    def _ended(self, trains: Splits) -> Splits:
        order = np.argsort(self.pairs.ratio)
        first, last = self._window(self.pairs.ratio[order], trains.ratio)
        train = np.arange(first.size).repeat(last - first)
        pair = order[first[train] + np.arange(train.size) - np.searchsorted(train, train)]
        rise = trains.rise[train]
        torque = self.route.fast_torque(rise * self.gains[pair]) * rise
        whole = self._joined(trains, train, pair, self.forecast.volumes(torque, pair))
        kept = _first_of_each(
            whole.pairs[-1], whole.volume, max(_FOR_EACH_LAST, 1000 // order.size)
        )
        return take(whole, kept[np.argsort(whole.volume[kept], kind="stable")])

    def _joined(self, trains: Splits, train: Ints, pair: Ints, volumes: Floats) -> Splits:
        """Each with the best module that is no smaller than the last, and leaves its gear room."""
        modules = self.forecast.modules
        if len(trains.pairs):
            before = modules[trains.modules[-1]]
            tip = before * self.pairs.tips[1, trains.pairs[-1]]
            least = np.maximum(before[train], tip[train] / (self.pairs.distance[pair] - SHAFT_ROOM))
            volumes = np.where(modules >= least[:, None], volumes, np.float32(np.inf))
        module = volumes.argmin(axis=1)
        volume = trains.volume[train] + volumes[np.arange(module.size), module]
        kept = np.flatnonzero(volume < _HOPELESS * self._least)
        train, pair = train[kept], pair[kept]
        return Splits(
            np.vstack([trains.pairs[:, train], pair]),
            np.vstack([trains.modules[:, train], module[kept]]),
            trains.ratio[train] * self.pairs.ratio[pair],
            trains.rise[train] * self.gains[pair],
            volume[kept],
        )


def _first_of_each(group: Floats | Ints, cost: Floats, count: int) -> Ints:
    """The cheapest members of each group."""
    order = np.lexsort((cost, group))
    ranked = group[order]
    return order[np.arange(order.size) - np.searchsorted(ranked, ranked) < count]
