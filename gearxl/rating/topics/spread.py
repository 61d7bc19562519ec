"""How far real gears stray from the drawing: by their tolerances, and by heat and moisture."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from gearxl.core import backlash, iso1328, worst_mesh
from gearxl.core.arrays import Floats, Ints, Mask, either, given_or
from gearxl.core.geometry import Geometry, tight_shift_sum
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    check,
    errors_among,
    for_materials,
    lacking,
    outside,
    quantity,
)
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import ESTIMATE, WARNING
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.inputs.fields import TOLERANCES
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS
from gearxl.rating.pair.sizes import TOOTHED
from gearxl.rating.topics import heat
from gearxl.rating.topics.heat import HEAT
from gearxl.reading.cells import NA, VALUE

_MEASURED_AT = 20.0  # °C, and dry
_ASKING = (*TOLERANCES, "thickness_allowance1", "thickness_allowance2")
_OF_A_CLASS = {
    "pitch_tolerance": ("single_pitch", "Single pitch tolerance f_p"),
    "total_pitch_tolerance": ("total_pitch", "Total pitch tolerance F_p"),
    "runout_tolerance": ("runout", "Runout tolerance F_r"),
    "profile_tolerance": ("total_profile", "Total profile tolerance F_α"),
    "profile_slope_tolerance": ("profile_slope", "Profile slope tolerance f_Hα"),
    "profile_form_tolerance": ("profile_form", "Profile form tolerance f_fα"),
    "helix_tolerance": ("total_helix", "Total helix tolerance F_β"),
    "helix_slope_tolerance": ("helix_slope", "Helix slope tolerance f_Hβ"),
    "helix_form_tolerance": ("helix_form", "Helix form tolerance f_fβ"),
}


@quantity
def stated(r: Rating) -> Mask:
    """The designs that say how their gears are made. A template's zeros do not."""
    d, any_given = r.designs, np.zeros(r.designs.count, dtype=bool)
    for name in d.readings.keys() & _ASKING:
        any_given |= np.abs(d[name]) > 0
    return any_given & ~kinds.lacks(r, "tight_backlash")


@quantity
def _of_the_class(r: Rating) -> iso1328.Tolerances:
    return iso1328.gear_tolerances(mesh.geometry(r), r.designs["accuracy_class"])


@quantity
def _housing(r: Rating) -> Ints:
    given = r.designs["housing_material"].astype(np.intp)
    return np.where(given < 0, r.designs.library.number("steel"), given)


def _strain(r: Rating, materials: Ints, temperature: Floats, moist: bool) -> Floats:
    values = r.designs.library.values
    swelling = np.nan_to_num(values["swelling"][materials]) * moist
    return values["expansion"][materials] * (temperature - _MEASURED_AT) + swelling


def growth(
    r: Rating, ambient: Floats, warm: bool, moist: bool = True, ring_held: bool = False
) -> Floats:
    """By how much the centres seem to open. `warm` teeth are above the ambient as when running."""
    own = (
        heat.body_temperature(r) + (ambient - r.designs["ambient_temperature"]) if warm else ambient
    )
    gears, housing = (
        _strain(r, r.designs.materials, own, moist),
        _strain(r, _housing(r), ambient, moist),
    )
    if ring_held:
        gears[1] = housing
    return backlash.growth(mesh.geometry(r), gears, housing)


@quantity
def play(r: Rating) -> Floats:
    """By how much the centres may be off, either way."""
    d, runout = r.designs, r.designs.pair("runout")
    if "accuracy_class" in d:
        runout = given_or(runout, _of_the_class(r).runout / 1000)
    return d["center_tolerance"] + np.nan_to_num(runout).sum(axis=0) / 2 + d["bearing_play"]


@quantity
def spread(r: Rating) -> worst_mesh.Spread:
    d, ambient = r.designs, r.designs["ambient_temperature"]
    ends = (
        np.minimum(given_or(d["min_temperature"], _MEASURED_AT), ambient),
        np.maximum(given_or(d["max_temperature"], _MEASURED_AT), ambient),
    )
    grown = [growth(r, *corner) for corner in product(ends, (False, True), (False, True))]
    return worst_mesh.Spread(
        closing=play(r) - np.min(grown, axis=0),
        opening=play(r) + np.max(grown, axis=0),
        thickness=d.pair("thickness_tolerance"),
        tips=d.pair("tip_tolerance"),
        rounding=mesh.given_rounding(r),
    )


@quantity
def tight(r: Rating) -> Geometry:
    return worst_mesh.tight(mesh.geometry(r), spread(r))


@quantity
def loose(r: Rating) -> Geometry:
    return worst_mesh.loose(mesh.geometry(r), spread(r))


@quantity
def _no_swelling(r: Rating) -> Mask:
    return service.polymer(r) & np.isnan(r.designs.material("swelling"))


def estimates(r: Rating) -> Findings:
    d = r.designs
    yield from for_materials(r, d.estimated("expansion"), ESTIMATE, "thermal expansion")
    yield from for_materials(r, d.estimated("swelling") | _no_swelling(r), ESTIMATE, "swelling")


@check(MESH, KINDS)
def GROWTH(r: Rating) -> Findings:
    d, library = r.designs, r.designs.library
    yield from lacking(r, "expansion")
    yield from where(
        np.isnan(library.values["expansion"][_housing(r)]),
        NA,
        "the housing's {material} has no expansion; give it one in a material table",
        material=Labels(_housing(r), library.names),
    )
    yield from errors_among(r, HEAT, either(service.polymer(r)) & service.running(r))
    yield from for_materials(r, _no_swelling(r), ESTIMATE, "swelling")
    yield from where(
        d["min_temperature"] > d["max_temperature"],
        VALUE,
        "min_temperature is above max_temperature; swap them",
    )
    yield from where(
        (d["max_temperature"] > d["ambient_temperature"]) & either(service.polymer(r)),
        WARNING,
        "strength and wear are rated at the ambient_temperature, not at the max_temperature; if "
        "the gears run loaded there, give that as the ambient",
    )


def _classed(gear: int, r: Rating) -> Findings:
    g, scope = mesh.geometry(r), "ISO 1328's tolerances are for "
    yield from where(
        np.isnan(r.designs["accuracy_class"]),
        VALUE,
        "accuracy_class is blank; give the class of ISO 1328-1, from 1 to 11",
    )
    yield from outside(g.layout.module, iso1328.MODULES, scope + "a module", "mm")
    yield from outside(g.layout.face_width, iso1328.FACE_WIDTHS, scope + "a face width", "mm")
    yield from outside(np.abs(g.layout.teeth[gear]), iso1328.TEETH, scope + "a number of teeth")
    yield from outside(2 * np.abs(g.radius[gear]), iso1328.DIAMETERS, scope + "a diameter", "mm")


def _tolerance(name: str, r: Rating) -> Floats:
    found: Floats = getattr(_of_the_class(r), name)
    return found


def _tolerances() -> Iterator[Output]:
    classed = tuple(Check(partial(_classed, gear), (mesh.DRAWN, TOOTHED[gear])) for gear in (0, 1))
    for stem, (name, label) in _OF_A_CLASS.items():
        yield from of_gears(stem, label, "µm", classed, partial(_tolerance, name))


# fmt: off
TOPIC = Topic("Accuracy", [
    Output("fitting_shift", "x1 + x2 that leaves no backlash at this centre distance", "module",
           mesh.SOLVED, lambda r: tight_shift_sum(mesh.geometry(r)).round(12) + 0.0),
    *_tolerances(),
])
# fmt: on
