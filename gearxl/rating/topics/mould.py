"""The cavity of each gear's mould. It needs only that gear's own sizes and shrinkage."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gearxl.core.arrays import Floats, given_or
from gearxl.core.cavity import Cavity, cavity_of
from gearxl.core.geometry import Geometry
from gearxl.rating.engine.checks import Check, Findings, Rating, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import REMARK
from gearxl.rating.engine.topic import Topic, of_gears
from gearxl.rating.pair.mesh import geometry
from gearxl.rating.pair.sizes import TOOTHED
from gearxl.reading.cells import VALUE


@quantity
def cavity(r: Rating) -> Cavity:
    radial = r.designs.pair("shrinkage")
    return cavity_of(geometry(r), radial, given_or(r.designs.pair("axial_shrinkage"), radial))


def _shrinking(gear: int, r: Rating) -> Findings:
    unknown = np.isnan(r.designs.pair("shrinkage")[gear])
    yield from where(
        unknown,
        VALUE,
        "{shrinkage#} is blank; give the {gear}'s mould shrinkage from its resin's data sheet, "
        'such as 0.02 or "2 %"',
        gear,
    )
    yield from where(
        ~unknown,
        REMARK,
        "the cavity is a first cut, since real teeth shrink unevenly; measure the first "
        "mouldings, and correct it",
    )


def _axial(gear: int, r: Rating) -> Findings:
    return where(
        r.designs.given(f"axial_shrinkage{gear + 1}") & (geometry(r).tan_helix == 0),
        REMARK,
        "{axial_shrinkage#} does not change a spur gear's teeth, only the width of its cavity",
        gear,
    )


MOULDED = tuple(
    Check(partial(_axial, gear), (Check(partial(_shrinking, gear), (toothed,)),))
    for gear, toothed in enumerate(TOOTHED)
)


def _diameters(radius: Callable[[Geometry], Floats]) -> Callable[[Rating], Floats]:
    return lambda r: 2 * np.abs(radius(geometry(r))) * cavity(r).scale


# fmt: off
TOPIC = Topic("Mould", [
    *of_gears("cavity_module", "Cavity's normal module", "mm", MOULDED, lambda r: cavity(r).module),
    *of_gears("cavity_pressure_angle", "Cavity's normal pressure angle", "°", MOULDED,
              lambda r: np.degrees(cavity(r).pressure_angle)),
    *of_gears("cavity_helix_angle", "Cavity's helix angle", "°", MOULDED,
              lambda r: np.degrees(cavity(r).helix_angle)),
    *of_gears("cavity_shift", "Cavity's profile shift", "module", MOULDED,
              lambda r: cavity(r).shift),
    *of_gears("cavity_base_diameter", "Cavity's base diameter", "mm", MOULDED,
              _diameters(lambda g: g.base_radius)),
    *of_gears("cavity_tip_diameter", "Cavity's tip diameter", "mm", MOULDED,
              _diameters(lambda g: g.tip_radius)),
    *of_gears("cavity_root_diameter", "Cavity's root diameter", "mm", MOULDED,
              _diameters(lambda g: g.root_circle_radius)),
])
# fmt: on
