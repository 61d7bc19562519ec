"""What the fatigue of root and flank share: strength against cycles, from wherever it comes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from gearxl.core import estimates
from gearxl.core.arrays import Floats, Mask, least_of
from gearxl.core.fatigue import Curve, Points
from gearxl.materials.curves import LUBRICATIONS
from gearxl.rating.engine.checks import Check, Findings, Rating, errors_among, for_materials
from gearxl.rating.engine.findings import Amounts, of_kind, two_digits, where
from gearxl.rating.engine.notes import ESTIMATE, REMARK, THREAT, WARNING, Amount, Kind
from gearxl.rating.pair import service
from gearxl.rating.topics import heat

_FAR = 10  # times the cycles, or kelvin: a curve read less far past its end only draws a remark


class Strength(NamedTuple):
    """Of some `gears`. Its functions take and give the values of those gears alone."""

    gears: Mask
    at: Callable[[Floats], Floats]
    cycles_to: Callable[[Floats], Floats]


class Curves(NamedTuple):
    """Those in use with their gears; and the gears that have one, borrow it, or have a user's."""

    in_use: list[tuple[Curve, Mask]]
    gears: Mask
    borrowed: Mask
    users: Mask


@dataclass(frozen=True)
class Endurance:
    """Root or flank. The safety is the strength over `demand`, and must reach `required`.

    Where two `strengths` have a gear, the later one holds. `own` gears have a user's data.
    """

    stress: Floats
    demand: Floats
    required: Floats
    strengths: list[Strength]
    temperature: Floats
    curves: Curves
    own: Mask
    estimated: Mask

    @property
    def known(self) -> Mask:
        return np.logical_or.reduce([np.zeros_like(self.own), *(s.gears for s in self.strengths)])

    def safety(self, cycles: Floats) -> Floats:
        value = np.full_like(self.demand, np.nan)
        for each in self.strengths:
            value[each.gears] = each.at(cycles[each.gears])
        return value / self.demand

    def cycles(self, safety: Floats | float) -> Floats:
        """Until the safety falls to this."""
        return cycles_to(self.strengths, safety * self.demand)


def cycles_to(strengths: list[Strength], stress: Floats) -> Floats:
    cycles = np.full_like(stress, np.nan)
    for each in strengths:
        cycles[each.gears] = each.cycles_to(stress[each.gears])
    return cycles


def hours_of(r: Rating, cycles: Floats) -> Floats:
    return cycles / (60 * service.speeds(r))


def curves_of(r: Rating, place: str, among: Mask | bool = True) -> Curves:
    d = r.designs
    found = Curves([], *np.zeros((3, 2, d.count), dtype=bool))
    for lubrication in LUBRICATIONS if "lubrication" in d else LUBRICATIONS[:1]:
        of_kind = d.library.curves(place, lubrication)
        if of_kind.of_rows and np.count_nonzero(
            rows := d.chose("lubrication", lubrication) & among
        ):
            for curve, gears in of_kind.in_use(d.materials, rows):
                found.in_use.append((curve, gears))
                found.gears[gears] = True
                found.borrowed[gears] = of_kind.borrowed.take(d.materials[gears])
                found.users[gears] = of_kind.users.take(d.materials[gears])
    return found


def given(strength: Floats) -> Iterator[Strength]:
    """One value, which holds for all cycles or for none."""
    if np.count_nonzero(gears := ~np.isnan(strength)):
        own = strength[gears]
        yield Strength(gears, lambda _: own, lambda stress: np.where(own < stress, 0, np.inf))


def on_curve(curve: Curve, gears: Mask, temperature: Floats, scale: Floats | float) -> Strength:
    warm = temperature[gears]
    return Strength(
        gears,
        lambda cycles: scale * curve.at(warm, cycles),
        lambda stress: curve.cycles_to(warm, stress / scale),
    )


def on_curves(r: Rating, curves: Curves, temperature: Floats) -> Iterator[Strength]:
    for curve, gears in curves.in_use:
        yield on_curve(curve, gears, temperature, _off_its_levels(r, curve, gears, temperature))


def _off_its_levels(r: Rating, curve: Curve, gears: Mask, temperature: Floats) -> Floats | float:
    """Points measured at room temperature must not serve a hot tooth as they are.

    Only a median gains from the cold.
    """
    if not isinstance(curve, Points):
        return 1.0
    softening, warm = heat.softening(r)[gears], temperature[gears]
    share = estimates.fatigue_share if curve.rising else estimates.softened
    left = share(softening, warm) / share(softening, np.clip(warm, *curve.temperatures))
    known = service.polymer(r)[gears] & np.isfinite(left)
    return np.where(known, left if curve.rising else np.minimum(left, 1), 1)


def _edges(gear: int, r: Rating, place: str, endurance: Endurance) -> Findings:
    cycles, warm = service.cycles(r)[gear], endurance.temperature[gear].round()
    covers, name = (
        f"the {place} fatigue curve of {{material}} covers ",
        r.designs.material_name(gear),
    )
    for curve, gears in endurance.curves.in_use:
        measured = isinstance(curve, Points)
        (fewest, most), (coldest, hottest) = curve.cycles, curve.temperatures
        beyond = "it is carried on, falling, to" if measured else "its nearest edge stands in for"
        outside, far = ((cycles < fewest) & (not measured)) | (cycles > most), cycles > _FAR * most
        for level, rows in ((WARNING, far), (REMARK, outside & ~far)):
            yield from where(
                gears[gear] & rows,
                level,
                f"{covers}{fewest:g} to {most:g} load cycles; {beyond} {{cycles:.3g}}",
                material=name,
                cycles=lambda rows: two_digits(cycles[rows]),
            )
        past = np.maximum(warm - hottest, 0 if measured else coldest - warm)
        for level, rows in ((WARNING, past > _FAR), (REMARK, (past > 0) & (past <= _FAR))):
            yield from of_kind(
                gears[gear] & rows,
                Kind(level, f"{covers}{{low}} to {{high}}; {beyond} {{heat}}", under_load=True),
                material=name,
                low=Amount(coldest, "°C"),
                high=Amount(hottest, "°C"),
                heat=Amounts(warm, "°C"),
            )


@dataclass(frozen=True)
class Place:
    """The checks and words of "root" or "flank"."""

    name: str
    endurance: Callable[[Rating], Endurance]

    def needs_heat(self, gear: int, r: Rating) -> Findings:
        by_temperature = service.polymer(r) & np.isnan(r.designs.material(f"{self.name}_strength"))
        return errors_among(r, heat.HEAT, by_temperature[gear])

    def timed(self, data: tuple[Check, Check]) -> tuple[Check, ...]:
        def edges(gear: int, r: Rating) -> Findings:
            return _edges(gear, r, self.name, self.endurance(r))

        return tuple(Check(partial(edges, gear), (data[gear], service.HOURS)) for gear in (0, 1))

    def estimates(self, r: Rating) -> Findings:
        return for_materials(r, self.endurance(r).estimated, ESTIMATE, f"{self.name} strength")

    def labelled(self, timed: tuple[Check, ...]) -> tuple[Check, ...]:
        def label(gear: int, r: Rating) -> Findings:
            return (found for found in self.estimates(r) if found.gear == gear)

        return tuple(Check(partial(label, gear), (timed[gear],)) for gear in (0, 1))

    def why(self, failing: Mask, stress: Floats, margins: Floats) -> Findings:
        for gear in (0, 1):
            yield from where(
                failing & (least_of(margins) == gear),
                THREAT,
                f"the {{gear}}'s {self.name} has {{stress}}, and may have {{allowed}} for that "
                "life",
                gear,
                stress=Amounts(stress[gear], "MPa"),
                allowed=Amounts(stress[gear] * margins[gear], "MPa"),
            )
