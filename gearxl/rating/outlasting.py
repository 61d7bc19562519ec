"""Among many designs, those whose strength and temperature surely outlast their wear.

It only saves work. A design that it cannot vouch for is looked at in full.
"""

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, both, either
from gearxl.materials.library import Library
from gearxl.rating import heat, margins, service, strength
from gearxl.rating.checks import Rating
from gearxl.rating.designs import Designs

_COLDEST, _DEGREES, _TEMPERATURES = 25.0, 5.0, 16  # the table's rows go up from there, in °C
_FEWEST, _DECADES, _CYCLES = 6.0, 0.5, 14  # and its columns, in powers of ten
_PROBE = {"z1": 30, "z2": 30, "module": 1, "face_width": 10, "torque": 1e-9, "speed": 1 / 60}


def _allowed_stresses(library: Library) -> Floats:
    """(material, temperature, cycles), from rating a pair of each. Past the table it is 0."""
    shape = len(library.names), _TEMPERATURES, _CYCLES
    material, row, column = np.indices(shape).reshape(3, -1)
    probe = Designs({}, 1, library).varied(
        material.size,
        **_PROBE,
        pinion=1.0 * material,
        wheel=1.0 * material,
        ambient_temperature=_COLDEST + _DEGREES * row,
        hours=10 ** (_FEWEST + _DECADES * column),
    )
    r = Rating(probe)
    least = margins.bound(r, list(margins.NAMES).index("root"))
    allowed = np.where(least < np.inf, least * strength.root_stress(r)[0], 0).reshape(shape)
    return np.pad(allowed, ((0, 0), (0, 1), (0, 1)))


def _step(values: Floats, first: float, size: float, count: int) -> Ints:
    """The next place up in the table. NaN is past its end."""
    steps = (values - (first - size)) * (1 / size)
    steps[np.isnan(steps)] = count
    return np.clip(steps, 0, count, out=steps).astype(np.uint8)


def surely_lasts(r: Rating, hours: Floats) -> Mask:
    """No strength or temperature check ends the life within these hours."""
    d, polymer, temperature = r.designs, service.polymer(r), heat.body_temperature(r)
    row = _step(temperature, _COLDEST, _DEGREES, _TEMPERATURES)
    column = _step(np.log10(60 * hours * service.speeds(r)), _FEWEST, _DECADES, _CYCLES)
    table = d.library.derived(_allowed_stresses)
    allowed = table.take(d.materials * table[0].size + (row * np.uint16(_CYCLES + 1) + column))
    hot = temperature > d.material("temperature_limit")
    # The flanks of two metals have a criterion of their own.
    return both(strength.root_stress_bound(r) < allowed) & either(polymer) & ~either(hot & polymer)
