"""Strength against temperature (°C) and load cycles, and the cycles that a stress leaves.

A curve's strength never rises with either. So `cycles_to` is 0 for a stress above all of it, and
infinite for one below all of it.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Protocol

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats

_FLATTEST = 12  # the Wöhler exponent with which points are carried on
_MOST_CYCLES = 1e18

Span = tuple[float, float]


class Curve(Protocol):
    @property
    def temperatures(self) -> Span: ...

    @property
    def cycles(self) -> Span: ...

    def at(self, temperature: Floats, cycles: Floats) -> Floats: ...

    def cycles_to(self, temperature: Floats, stress: Floats) -> Floats: ...


@dataclass(frozen=True)
class Equation:
    """σ = a - b ϑ^p + (c - d ϑ^q) N^-k, after VDI 2736. Its nearest edge holds outside its range.

    >>> print(Equation(26, 0.0025, 2, 400, 0, 1, 0.2).at(np.array(60.0), np.array(1e6)).round(2))
    42.24
    """

    a: float
    b: float
    p: float
    c: float
    d: float
    q: float
    k: float
    _: KW_ONLY
    temperatures: Span = (0.0, 120.0)
    cycles: Span = (1e5, 1e8)

    def _terms(self, temperature: Floats) -> tuple[Floats, Floats]:
        t = np.clip(temperature, *self.temperatures)
        return self.a - self.b * t**self.p, self.c - self.d * t**self.q

    def at(self, temperature: Floats, cycles: Floats) -> Floats:
        lasting, passing = self._terms(temperature)
        return np.maximum(lasting + passing * np.clip(cycles, *self.cycles) ** -self.k, 0)

    def cycles_to(self, temperature: Floats, stress: Floats) -> Floats:
        lasting, passing = self._terms(temperature)
        cycles = (passing / np.maximum(stress - lasting, 0)) ** (1 / self.k)
        fewest, most = self.cycles
        return np.where(cycles < fewest, 0, np.where(cycles > most, np.inf, cycles))


@dataclass(frozen=True)
class Points:
    """Measured points: at each of the rising `levels` of temperature, cycles and strengths.

    Lines are straight on log-log axes. Past the last point they go on falling, at least with
    the twelfth root. Before the first they are level, unless `rising`. Between levels the
    strength is linear; outside, the nearest level holds.
    """

    levels: Floats
    lines: list[tuple[Floats, Floats]]
    rising: bool = False

    @property
    def temperatures(self) -> Span:
        return float(self.levels[0]), float(self.levels[-1])

    @property
    def cycles(self) -> Span:
        return max(float(n[0]) for n, _ in self.lines), min(float(n[-1]) for n, _ in self.lines)

    def at(self, temperature: Floats, cycles: Floats) -> Floats:
        along = np.log(np.clip(cycles, 1, _MOST_CYCLES))
        strength, colder = np.zeros_like(temperature * along), np.inf
        place = np.interp(temperature, self.levels, np.arange(self.levels.size))
        for level, (counts, strengths) in enumerate(self.lines):
            meter.count(30, strength.size + counts.size)
            x, y = np.log(counts), np.log(strengths)
            fall = max(1 / _FLATTEST, (y[-2] - y[-1]) / (x[-1] - x[-2]) if x.size > 1 else 0)
            line = np.exp(np.interp(along, x, y) - fall * np.maximum(along - x[-1], 0))
            if self.rising and x.size > 1:
                line = line * np.exp((y[0] - y[1]) / (x[1] - x[0]) * np.maximum(x[0] - along, 0))
            colder = np.minimum(line, colder)
            strength = strength + colder * np.maximum(1 - np.abs(place - level), 0)
        return np.where(np.isnan(temperature), np.nan, strength)

    def cycles_to(self, temperature: Floats, stress: Floats) -> Floats:
        low, high = np.ones_like(stress), np.full_like(stress, _MOST_CYCLES)
        for _ in range(46):
            middle = np.sqrt(low * high)
            holds = self.at(temperature, middle) >= stress
            low, high = np.where(holds, middle, low), np.where(holds, high, middle)
        cycles = np.where(low == 1, 0, np.where(high == _MOST_CYCLES, np.inf, low))
        return np.where(np.isnan(temperature + stress), np.nan, cycles)


@dataclass(frozen=True)
class LifeFactor:
    """A metal's strength over its endurance limit, straight on log-log axes (ISO 6336).

    >>> print(ROOT_LIFE_FACTORS[0].at(np.array([10, 3e6, 1e12])).round(3))
    [2.5  1.   0.85]
    """

    cycles: tuple[float, ...]
    factors: tuple[float, ...]

    def at(self, cycles: Floats) -> Floats:
        along = np.log(np.maximum(cycles, 1))
        return np.exp(np.interp(along, np.log(self.cycles), np.log(self.factors)))

    def cycles_to(self, factor: Floats) -> Floats:
        cycles = np.where(factor > self.factors[0], 0, factor * np.inf)
        sloped = (factor <= self.factors[0]) & (factor > self.factors[-1])
        x, y = np.log(self.factors[::-1]), np.log(self.cycles[::-1])
        cycles[sloped] = np.exp(np.interp(np.log(factor[sloped]), x, y))
        return cycles


# For tough metals, and for brittle ones.
ROOT_LIFE_FACTORS = (
    LifeFactor((1e3, 3e6, 1e10), (2.5, 1, 0.85)),
    LifeFactor((1e3, 3e6, 1e10), (1.6, 1, 0.85)),
)
FLANK_LIFE_FACTORS = (
    LifeFactor((1e5, 5e7, 1e10), (1.6, 1, 0.85)),
    LifeFactor((1e5, 2e6, 1e10), (1.3, 1, 0.85)),
)
