"""The speed, time and materials that the other topics build on."""

from itertools import zip_longest

import numpy as np

from gearxl.core.arrays import Floats, Mask, both
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    blank,
    check,
    lacking,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.reading.cells import NA, VALUE
from gearxl.reading.units import INCH

AGREEMENT = 0.01  # between a torque and a power that are both given
WATTS = np.pi / 30  # for each N·m and rpm
_TWO_WAY_BENDING = 0.7  # as for steel: no value for plastics was found
_SAME_PITCH = 1e-3


def torque_of(power: Floats, speed: Floats) -> Floats:
    return 1000 / WATTS * power / speed


@quantity
def radius(r: Rating) -> Floats:
    return kinds.offered(Gearing.radius, r)


@quantity
def leverage(r: Rating) -> Floats | float:
    return kinds.offered(Gearing.leverage, r)


@quantity
def running(r: Rating) -> Mask:
    return r.designs["speed"] != 0


@quantity
def slides(r: Rating) -> Mask:
    return kinds.among(r, lambda kind: kind.slides)


@quantity
def lubricated(r: Rating) -> Mask:
    return ~r.designs.chose("lubrication", "dry")


@quantity
def rated_speed(r: Rating) -> Floats:
    return r.designs["speed"] / leverage(r)


@quantity
def working_teeth(r: Rating) -> Floats:
    teeth = kinds.offered(Gearing.working_teeth, r)
    return teeth / r.designs.pair("mates") if "mates1" in r.designs else teeth


@quantity
def speeds(r: Rating) -> Floats:
    """How often a tooth of each gear is loaded in a minute."""
    return r.designs["speed"] * (r.designs["z1"] / working_teeth(r))


@quantity
def cycles(r: Rating) -> Floats:
    return 60 * speeds(r) * r.designs["hours"]


@quantity
def polymer(r: Rating) -> Mask:
    return r.designs.material_is("kind", "polymer")


@quantity
def metal(r: Rating) -> Mask:
    return r.designs.material_is("kind", "metal")


@quantity
def metal_pair(r: Rating) -> Mask:
    return both(metal(r))


@quantity
def metal_worm(r: Rating) -> Mask:
    """Or any other two metals whose teeth slide along each other."""
    return metal_pair(r) & slides(r)


@quantity
def printed(r: Rating) -> Mask:
    return polymer(r) & (r.designs.material("form") > 0)


@quantity
def bending(r: Rating) -> Floats:
    """The share of its root strength that each gear keeps."""
    d = r.designs
    both_ways = np.array([d.chose("reversing", gear) for gear in GEARS]) | d.chose(
        "reversing", "yes"
    )
    return np.where(both_ways, _TWO_WAY_BENDING, 1)


def _faults(d: Designs) -> Findings:
    """The cells that could not be read."""
    for reading in d.readings.values():
        if reading.fault is not None:
            fault = reading.spread(reading.fault, d.count).astype(np.intp)
            used, numbers = np.unique(fault, return_inverse=True)
            errors = [reading.faults[number] if number >= 0 else None for number in used]
            words = Labels(numbers, [str(error) for error in errors])
            for code in sorted({error.code for error in errors if error}):
                coded = np.array([error is not None and error.code == code for error in errors])
                yield from where(coded[numbers], code, "{words}", words=words)


@check()
def READABLE(r: Rating) -> Findings:
    d = r.designs
    yield from _faults(d)
    yield from kinds.found(Gearing.out_of_range, r)
    if "diametral_pitch" in d:
        yield from where(
            np.abs(d["module"] * d["diametral_pitch"] / INCH - 1) > _SAME_PITCH,
            VALUE,
            "module = {module:g} mm and diametral_pitch = {pitch:g} disagree; give only one",
            module=d["module"],
            pitch=d["diametral_pitch"],
        )
    if "power" in d:
        implied = torque_of(d["power"], d["speed"])
        yield from where(
            (np.abs(d["torque"] / implied - 1) > AGREEMENT) & running(r),
            VALUE,
            "torque = {torque} and power = {power} disagree: that power is {implied} at this "
            "speed; give only one",
            torque=Amounts(d["torque"], "N·m"),
            power=Amounts(d["power"], "kW"),
            implied=Amounts(implied, "N·m"),
        )


@check(READABLE)
def SPEED(r: Rating) -> Findings:
    yield from blank(r, "speed")


@check(READABLE)
def HOURS(r: Rating) -> Findings:
    yield from blank(r, "hours")


@check(SPEED)
def RUNNING(r: Rating) -> Findings:
    yield from where(
        ~running(r),
        NA,
        "at speed 0 nothing wears or tires; give a speed, or ask for the verdict, static_margin "
        "or allowable_torque",
    )
    yield from (each.without(~running(r)) for each in kinds.found(Gearing.unfit_to_run, r))


@check(READABLE)
def MATERIALS(r: Rating) -> Findings:
    d = r.designs
    if d.materials.min() < 0:
        for gear in GEARS:
            yield from blank(r, gear)
    if np.count_nonzero(d.library.warned.take(d.materials)):
        for numbers in d.materials:
            for each in zip_longest(*d.library.warnings, fillvalue=""):
                rows = np.array([bool(words) for words in each]).take(numbers)
                yield from where(rows, WARNING, "{words}", words=Labels(numbers, each))


@check(MATERIALS)
def KINDS(r: Rating) -> Findings:
    yield from lacking(r, "kind")
