"""The stresses and strengths of a metal pair, by the standard that judges it."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from gearxl.core import agma2001
from gearxl.core.arrays import Floats, Mask
from gearxl.core.iso6336 import flank, root
from gearxl.rating.engine.checks import Findings, Rating
from gearxl.rating.pair import service
from gearxl.rating.pair.unused import ignored
from gearxl.rating.topics import endurance
from gearxl.rating.topics.endurance import Strength
from gearxl.rating.topics.metal import agma, common, iso, worm
from gearxl.rating.topics.metal.common import by_agma, by_iso

_FAR_MORE = 10  # a worm's flank than its wheel's, which alone is rated


def _stress(r: Rating, others: Floats, *routes: Callable[[Rating], Floats]) -> Floats:
    for rows, stress in zip((by_iso(r), by_agma(r)), routes, strict=True):
        if np.count_nonzero(rows):
            others = np.where(rows, stress(r), others)
    return others


def root_stress(r: Rating, of_other_pairs: Floats) -> Floats:
    return _stress(r, of_other_pairs, iso.root_stress, agma.root_stress)


def flank_stress(r: Rating, of_other_pairs: Floats) -> Floats:
    """For a worm wheel, its force."""
    stress = _stress(r, of_other_pairs, iso.flank_stress, agma.flank_stress)
    return np.where(worm.rated(r), worm.wheel_force(r), stress) if worm.rated(r).any() else stress


def _strength(
    gears: Mask, at: Callable[[Floats], Floats], cycles_to: Callable[[Floats], Floats]
) -> Strength:
    """From functions of all gears."""

    def of_these(work: Callable[[Floats], Floats], values: Floats) -> Floats:
        whole = np.full(gears.shape, np.nan)
        whole[gears] = values
        return work(whole)[gears]

    return Strength(gears, partial(of_these, at), partial(of_these, cycles_to))


def root_strengths(r: Rating, limit: Floats, among: Mask) -> Iterator[Strength]:
    """As σ_FlimN, which is half of what the root bears."""
    brittle, reliability = common.brittle(r), r.designs["reliability"]
    if np.count_nonzero(gears := among & by_iso(r) & ~np.isnan(limit)):
        relative = iso.relative(r)
        yield _strength(
            gears,
            lambda cycles: root.root_strength(limit, relative, cycles, brittle) / 2,
            lambda stress: root.root_cycles(limit, relative, 2 * stress, brittle),
        )
    if np.count_nonzero(gears := among & by_agma(r)):
        allowed = agma.root_limit(r)
        yield _strength(
            gears & ~np.isnan(allowed),
            lambda cycles: agma2001.root_strength(allowed, cycles, reliability) / 2,
            lambda stress: agma2001.root_cycles(allowed, 2 * stress, reliability),
        )
    if np.count_nonzero(gears := among & worm.rated(r)):
        yield from endurance.given(np.where(gears, worm.root_limits(r, limit) / 2, np.nan))


def flank_strengths(r: Rating, among: Mask) -> Iterator[Strength]:
    limit, reliability = r.designs.material("flank_limit"), r.designs["reliability"]
    if np.count_nonzero(gears := among & by_iso(r) & ~np.isnan(limit)):
        film, brittle = iso.film(r), common.brittle(r)
        yield _strength(
            gears,
            lambda cycles: flank.flank_strength(limit, film, cycles, brittle),
            lambda stress: flank.flank_cycles(limit, film, stress, brittle),
        )
    if np.count_nonzero(gears := among & by_agma(r)):
        allowed = agma.flank_limit(r)
        yield _strength(
            gears & ~np.isnan(allowed),
            lambda cycles: agma2001.flank_strength(allowed, cycles, reliability),
            lambda stress: agma2001.flank_cycles(allowed, stress, reliability),
        )
    if np.count_nonzero(worm.rated(r)):
        of_wheel = worm.allowed_force(r) * [[_FAR_MORE], [1]]
        yield from endurance.given(np.where(worm.rated(r), of_wheel, np.nan))


def estimated(r: Rating, by_limit: Mask, of_worms: Callable[[Rating], Mask]) -> Mask:
    for rows, own in ((by_agma(r), agma.estimated), (worm.rated(r), of_worms)):
        by_limit = np.where(rows, own(r), by_limit) if rows.any() else by_limit
    return by_limit


def as_iso(r: Rating) -> Rating:
    """AGMA's limits say nothing of short lives, so what is expected is always ISO's."""
    return Rating(r.designs.varied(rating_standard=None), r.duty) if by_agma(r).any() else r


def doubts(r: Rating, unknown: Mask) -> Findings:
    """What the route says of the pair, and of the gears whose strength is `unknown`."""
    d = r.designs
    for rows, route, names in (
        (by_iso(r), iso.ISO, ("reliability",)),
        (by_agma(r), agma.AGMA, ("roughness", "viscosity")),
    ):
        if np.count_nonzero(rows):
            yield from (found.without(~rows) for found in r.findings(route))
            for name in names:
                why = "only the other rating_standard uses it"
                yield from ignored(rows & d.given(name), name, why)
    if service.metal_worm(r).any():
        yield from worm.doubts(r)
    if by_agma(r).any():
        yield from agma.no_limits(r, unknown & by_agma(r))
