"""What limits a metal pair besides fatigue: resonance, the lubricant and the width."""

from collections.abc import Callable

import numpy as np

from gearxl.core import nominal
from gearxl.core.arrays import Floats, Mask
from gearxl.core.iso6336.load_factors import MOST_WIDTH_RATIO, RESONANCE
from gearxl.rating.engine.checks import Findings, Rating, all_of, check, for_materials, quantity
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import THREAT, WARNING, Amount
from gearxl.rating.engine.topic import Criterion, Topic
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.topics.metal import common, iso, worm
from gearxl.reading.cells import NA

_GREASE_SPEED = 6.5  # m/s, from one maker's table
_HOTTEST, _USUAL = 120.0, 20.0  # °C, for a lubricant


@quantity
def _resonance_margins(r: Rating) -> Floats:
    return (RESONANCE[0] * iso.elastic(r).resonance_speed / service.rated_speed(r))[None]


def _resonance_why(r: Rating, failing: Mask) -> Findings:
    most = Amounts(_resonance_margins(r)[0] * r.designs["speed"], "rpm", -1)
    template = "the teeth run in or past resonance; stay below {most}, or use fewer teeth"
    return where(failing, THREAT, template, most=most)


def _needs_lubricant(r: Rating) -> Mask:
    """Other dry metals are left to the wear, which a metal worm does not have."""
    return (service.metal_pair(r) & service.lubricated(r) | service.metal_worm(r))[None]


@check(common.TWO_METALS, service.SPEED)
def _LUBRICATED(r: Rating) -> Findings:
    return where(
        service.metal_worm(r) & ~service.lubricated(r),
        NA,
        'two metals that slide dry wear fast and may seize; set lubrication to "oil" or "grease"',
    )


def _pitch_speed(r: Rating) -> Floats:
    return r.designs["speed"] * service.WATTS * kinds.offered(Gearing.pitch_radius, r)


@quantity
def _grease_and_heat(r: Rating) -> tuple[Floats, Floats]:
    greased, ambient = r.designs.chose("lubrication", "grease"), r.designs["ambient_temperature"]
    heat = (_HOTTEST - _USUAL) / np.maximum(ambient - _USUAL, 0)
    if np.count_nonzero(service.metal_worm(r)):
        heat = np.where(
            service.slides(r), np.maximum(_HOTTEST - ambient, 0) / worm.oil_rise(r), heat
        )
    return np.where(greased, _GREASE_SPEED / _pitch_speed(r), np.inf), heat


def _lubricant_margins(r: Rating) -> Floats:
    return np.where(service.lubricated(r), np.minimum(*_grease_and_heat(r)), np.nan)[None]


def _lubricant_why(r: Rating, failing: Mask) -> Findings:
    thrown, hot = (failing & (margin < 1) for margin in _grease_and_heat(r))
    template = "grease is thrown off above {most}, and these teeth move at {speed}; use oil"
    most, speed = Amount(_GREASE_SPEED, "m/s"), Amounts(_pitch_speed(r), "m/s")
    yield from where(thrown, THREAT, template, most=most, speed=speed)
    template = "usual lubricants end at {most}, and so does this rating"
    yield from where(hot & ~service.slides(r), THREAT, template, most=Amount(_HOTTEST, "°C"))
    if np.count_nonzero(rows := hot & service.slides(r)):
        yield from where(
            rows,
            THREAT,
            "the lubricant reaches {reached}, against a limit of {most}; give the housing_area and "
            "the running_share, or cool it",
            reached=Amounts(r.designs["ambient_temperature"] + worm.oil_rise(r), "°C"),
            most=Amount(_HOTTEST, "°C"),
        )


def _until_it_fails(margins: Callable[[Rating], Floats]) -> Callable[[Rating], Floats]:
    return lambda r: np.where(margins(r) < 1, 0, np.inf)


@check(mesh.MESH, service.KINDS)
def CAUTIONS(r: Rating) -> Findings:
    if np.count_nonzero(service.metal_pair(r)):
        yield from where(
            common.by_a_standard(r) & (nominal.width_ratio(mesh.geometry(r)) > MOST_WIDTH_RATIO),
            WARNING,
            f"a face over {MOST_WIDTH_RATIO} pinion diameters wide does not bear evenly; use a "
            "narrower one, or larger gears",
        )
    if "ambient_temperature" in r.designs:
        limit = r.designs.material("temperature_limit")
        hot = service.metal(r) & (r.designs["ambient_temperature"] > limit)
        template = "{material} loses strength above {limit}, which the rating leaves out"
        yield from for_materials(r, hot, THREAT, template, limit=Amounts(limit, "°C"))


_RUNNING = (all_of(common.TWO_METALS, service.SPEED),)

# fmt: off
TOPIC = Topic("Limits of a metal pair", [], [
    Criterion("resonance", _RUNNING, lambda r: service.metal_pair(r)[None], _resonance_margins,
              lives=_until_it_fails(_resonance_margins), why=_resonance_why),
    Criterion("lubricant", (_LUBRICATED,), _needs_lubricant, _lubricant_margins,
              lives=_until_it_fails(_lubricant_margins), why=_lubricant_why),
])
# fmt: on
