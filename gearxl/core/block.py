"""The block method: wear flattens each flank point, which lowers its pressure.

    ρ_k(h) = ρ_k(0) + c m² · 8 h_k / l_k²,    l_k = 2 ρ_k(0) sin Δφ_k

Chernets, Kindrachuk, Kornienko and Fedorchuk, "Evaluation of durability of metal polymer gear
trains with height correction made of polyamide reinforced with dispersed glass and carbon fibers".
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask, take
from gearxl.core.geometry import Geometry
from gearxl.core.load import Zones, stretches
from gearxl.core.search import Summit, climb, in_batches
from gearxl.core.wear import Wear

_DEPTH_STEPS = 32
_FLAT = 1e9


@dataclass(frozen=True)
class Block:
    """`flattening` is ρ(0)² dρ/dh of each gear. `hours` is a block's length; NaN for the limit."""

    wear: Wear
    flattening: Floats
    limit: Floats
    hours: Floats


def flattening(g: Geometry, step_angle: Floats, constant: Floats) -> Floats:
    """`step_angle` (radians) belongs to the smaller gear; the other turns to match."""
    teeth = np.abs(g.layout.teeth)
    return 2 * constant * (g.layout.module / np.sin(step_angle * teeth.min(axis=0) / teeth)) ** 2


class Points:
    """Flank points that wear, each by itself. Depths are (gear, point, design)."""

    def __init__(self, block: Block, s: Floats, pairs: Floats) -> None:
        self.block = block
        self.new_rate = block.wear.hourly(s, pairs)
        line, s = block.wear.contact.line, block.wear.contact.bounded(s)
        # A hollow flank would let the worn curvature pass zero. A ring gains what a rack does.
        self.radii = np.array([s, np.where(line < 0, _FLAT, line - s)])
        self.growth = block.flattening[:, None] / self.radii**2
        self.new_curvature = 1 / self.radii[0] + 1 / self.radii[1]
        # Wear goes with 2b_H · p^m, so with curvature^((m - 1)/2).
        self.power = (block.wear.exponent[:, None] - 1) / 2

    def curvature_ratio(self, depth: Floats) -> Floats:
        """Worn over new relative curvature, which is the square of worn over new pressure."""
        meter.count(12, depth.size)
        curvature = 1 / (self.radii + self.growth * depth)
        return (curvature[0] + curvature[1]) / self.new_curvature

    def rate(self, depth: Floats) -> Floats:
        return self.new_rate * np.exp(self.power * np.log(self.curvature_ratio(depth)))

    def depth_after(self, hours: Floats) -> Floats:
        explicit = ~np.isnan(self.block.hours)
        depth = _integrate(
            self.rate, np.zeros_like(self.radii), hours, self._doubling_time(), _DEPTH_STEPS
        )
        if explicit.any():
            depth = np.where(explicit, self._depth_by_blocks(np.where(explicit, hours, 0)), depth)
        return depth

    def urgency(self, steps: int) -> Floats:
        """1 / life at each point for the gear that reaches the limit first, and 0 for the other."""
        second = self.new_rate[1] > self.new_rate[0]
        life, other_depth = self._time_to_limit(second, steps)
        overtaken = other_depth > self.block.limit
        if overtaken.any():
            second = second ^ overtaken
            life, _ = self._time_to_limit(second, steps)
        return np.nan_to_num(np.array([~second, second]) / life, posinf=np.inf)

    def urgency_by_blocks(self, owner: Ints) -> Floats:
        """The same by explicit blocks. A design stops with its first worn-out point."""
        depth, urgency = np.zeros_like(self.radii), np.zeros_like(self.radii)
        limit, length = self.block.limit.copy(), self.block.hours
        done = 0
        while True:
            rate = self.rate(depth)
            after = depth + rate * length
            running = after < limit
            if not running.all():
                ends = np.isin(owner, owner[~running.all(axis=(0, 1))]) & (limit < np.inf)
                urgency[..., ends] = (1 / (done * length + (limit - depth) / rate))[..., ends]
                limit[ends] = np.inf
                if (limit == np.inf).all():
                    return urgency
            depth, done = after, done + 1

    def _depth_by_blocks(self, hours: Floats) -> Floats:
        depth = np.zeros_like(self.radii)
        length = np.nan_to_num(self.block.hours, nan=1)
        for done in range(int(np.ceil(hours / length).max())):
            depth = depth + self.rate(depth) * np.clip(hours - done * length, 0, length)
        return depth

    def steps_to_limit(self) -> Floats:
        """How many integration steps each design needs: more, the more its wear rate changes."""
        doublings = np.log1p(self.block.limit * (self.growth / self.radii).max(axis=(0, 1)))
        steepness = doublings * (1 + 2 * np.abs(self.power).max(axis=(0, 1)))
        return 6 * np.clip(np.ceil(steepness / 5), 1, 16)

    def _doubling_time(self) -> Floats:
        return 1 / (self.growth * self.new_rate / self.radii).max(axis=0)

    def _time_to_limit(self, second: Mask, steps: int) -> tuple[Floats, Floats]:
        """Integrate both depths and the time over one gear's depth: gear 2's where `second`."""
        rates = np.concatenate([self.new_rate, np.ones_like(self.radii[:1])])
        powers = np.concatenate([self.power, np.zeros_like(self.power[:1])])
        lead_rate = np.where(second, rates[1], rates[0])
        rates, powers = rates / lead_rate, powers - np.where(second, powers[1], powers[0])

        def slope(state: Floats) -> Floats:
            return rates * np.exp(powers * np.log(self.curvature_ratio(state[:2])))

        scale = self._doubling_time() * lead_rate
        end = _integrate(slope, np.zeros_like(rates), self.block.limit, scale, steps)
        return end[2], np.where(second, end[0], end[1])


def _integrate(
    slope: Callable[[Floats], Floats], state: Floats, span: Floats, scale: Floats, steps: int
) -> Floats:
    """Runge-Kutta over `span`, on steps that grow geometrically from about `scale`.

    A sharply curved point flattens within the first microns, which even steps would miss.
    """
    grading = np.log1p(np.fmax(span / scale, 1e-3))
    half_growth = np.exp(grading / (2 * steps))
    width = span * grading / np.expm1(grading) / steps
    for _ in range(steps):
        middle = width * half_growth
        last = middle * half_growth
        k1 = width * slope(state)
        k2 = middle * slope(state + k1 / 2)
        k3 = middle * slope(state + k2 / 2)
        k4 = last * slope(state + k3)
        state = state + (k1 + 2 * (k2 + k3) + k4) / 6
        width = last
    return state


def block_life(block: Block, zones: Zones, chosen: Mask, explicit: bool = False) -> Summit:
    """Life in hours of the `chosen` designs, by the exact limit or by explicit blocks."""

    def urgency(count: int, own: Block, owner: Ints, s: Floats, pairs: Floats) -> Floats:
        points = Points(own, s, pairs)
        return points.urgency_by_blocks(owner) if explicit else points.urgency(count)

    summit = _nothing(chosen.size)
    if chosen.any():
        steps = Points(block, *zones.corners()).steps_to_limit()
        for count in set(steps[chosen].tolist()):
            _search(partial(urgency, int(count)), block, zones, chosen & (steps == count), summit)
    return Summit(1 / summit.value, summit.position, summit.gear)


def block_depth(block: Block, zones: Zones, hours: Floats, chosen: Mask) -> Floats:
    """Each gear's deepest wear after `hours`, for the `chosen` designs."""

    def depth(gear: int, own: Block, owner: Ints, s: Floats, pairs: Floats) -> Floats:
        return Points(own, s, pairs).depth_after(hours[owner])[gear : gear + 1]

    summits = _nothing(chosen.size), _nothing(chosen.size)
    for gear, summit in enumerate(summits):
        _search(partial(depth, gear), block, zones, chosen, summit)
    return np.array([summit.value for summit in summits])


def _nothing(count: int) -> Summit:
    return Summit(np.full(count, np.nan), np.full(count, np.nan), np.zeros(count, dtype=np.intp))


def _search(
    measure: Callable[[Block, Ints, Floats, Floats], Floats],
    block: Block,
    zones: Zones,
    chosen: Mask,
    into: Summit,
) -> None:
    for rows in in_batches(chosen):
        path = stretches(take(zones, rows), block.wear.pitch_point[rows])
        owner = rows[path.owner]
        found = climb(partial(measure, take(block, owner), owner), path)
        into.value[rows], into.position[rows] = found.value, found.position
        into.gear[rows] = found.gear
