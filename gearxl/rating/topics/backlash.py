"""Backlash, cold and running. Plastic gears grow with heat and moisture, and may jam."""

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, either
from gearxl.core.backlash import backlash_gain, cold_backlash, per_thinning
from gearxl.core.geometry import ROUNDING
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    check,
    errors_among,
    for_materials,
    lacking,
    quantity,
)
from gearxl.rating.engine.findings import mm, rounded_up, where
from gearxl.rating.engine.notes import ESTIMATE, THREAT, WARNING
from gearxl.rating.engine.topic import Criterion, Outlook, Output, Topic
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS
from gearxl.rating.topics import heat
from gearxl.rating.topics.heat import HEAT
from gearxl.reading.cells import NA

_MEASURED_AT = 20.0  # °C, and dry


@quantity
def cold(r: Rating) -> Floats:
    return cold_backlash(mesh.geometry(r))


def _as_an_angle(r: Rating) -> Floats:
    g = mesh.geometry(r)
    return np.degrees(cold(r) / (np.abs(g.base_radius[1]) * np.hypot(1, g.tan_working)))


@quantity
def _housing(r: Rating) -> Ints:
    given = r.designs["housing_material"].astype(np.intp)
    return np.where(given < 0, r.designs.library.number("steel"), given)


def _strain(r: Rating, materials: Ints, temperature: Floats) -> Floats:
    values = r.designs.library.values
    swelling = np.nan_to_num(values["swelling"][materials])
    return values["expansion"][materials] * (temperature - _MEASURED_AT) + swelling


def _grown(r: Rating, temperature: Floats, ring_held: bool = False) -> Floats:
    g, ambient = mesh.geometry(r), r.designs["ambient_temperature"]
    gears, housing = _strain(r, r.designs.materials, temperature), _strain(r, _housing(r), ambient)
    if ring_held:
        gears[1] = housing
    return cold(r) + backlash_gain(g, gears, housing)


@quantity
def running(r: Rating) -> Floats:
    return _grown(r, heat.body_temperature(r))


@quantity
def _least(r: Rating) -> Floats:
    """A ring opens its mesh as it warms, so it is tightest at the start."""
    return np.minimum(running(r), _grown(r, r.designs["ambient_temperature"]))


def _thinning(r: Rating) -> Floats:
    """Thinner teeth of an undercut gear run a little warmer, hence the hundredth."""
    return rounded_up(-1.01 * np.fmin(_least(r), cold(r)) / per_thinning(mesh.geometry(r)), 3)


@quantity
def _thinned(r: Rating) -> Mask:
    return either(r.designs.pair("thickness_allowance") != 0)


@quantity
def _centres_off(r: Rating) -> Floats:
    """1 where a given centre distance opens the mesh, -1 where it closes it, and otherwise 0."""
    if "center_distance" not in r.designs:
        return np.zeros(r.designs.count)
    rounding = ROUNDING * gearing.module(r) * per_thinning(mesh.geometry(r))
    return np.where(np.abs(cold(r)) > rounding, np.sign(cold(r)), 0)


def _judged(r: Rating) -> Mask:
    """Teeth that overlap even cold cannot be assembled, whatever was given."""
    return ((_thinned(r) | (_centres_off(r) < 0)) & ~kinds.lacks(r, "running_backlash"))[None]


@quantity
def _no_swelling(r: Rating) -> Mask:
    return service.polymer(r) & np.isnan(r.designs.material("swelling"))


@check(MESH, KINDS)
def _GROWTH(r: Rating) -> Findings:
    library = r.designs.library
    yield from lacking(r, "expansion")
    yield from where(
        np.isnan(library.values["expansion"][_housing(r)]),
        NA,
        "the housing's {material} has no expansion; give it one in a material table",
        material=Labels(_housing(r), library.names),
    )
    yield from errors_among(r, HEAT, either(service.polymer(r)) & service.running(r))
    yield from for_materials(r, _no_swelling(r), ESTIMATE, "swelling")
    if np.count_nonzero(holdable := kinds.among(r, lambda kind: kind.housing_may_hold_gear2)):
        held = _grown(r, heat.body_temperature(r), ring_held=True)
        yield from where(
            holdable & _thinned(r) & (held < 0) & (_least(r) >= 0),
            WARNING,
            "the backlash counts on a ring that grows freely; held by the housing, the mesh jams",
        )


@check(_GROWTH)
def _RUNNING(r: Rating) -> Findings:
    yield from where(
        running(r) < 0,
        THREAT,
        "the mesh jams when running; thin the teeth by {thinning} more in all, with a negative "
        "{thickness_allowance1} or {thickness_allowance2}",
        thinning=mm(_thinning(r), 1),
    )


@check(MESH, KINDS)
def UNJUDGED(r: Rating) -> Findings:
    """Stock gears have an allowance of their own, so open centres alone cannot fail them."""
    opened = (_centres_off(r) > 0) & ~_thinned(r) & ~kinds.lacks(r, "running_backlash")
    if np.count_nonzero(opened):
        yield from where(
            opened & (_least(r) < 0),
            THREAT,
            "the mesh jams when warm and moist, unless its teeth are {thinning} thin in all; give "
            "{thickness_allowance1} and {thickness_allowance2} for the verdict to judge that",
            thinning=mm(_thinning(r), 1),
        )


def _margins(r: Rating) -> Floats:
    """The cold backlash, over what growth takes of it."""
    taken = np.maximum(cold(r) - _least(r), 0)
    return np.where(cold(r) < 0, 0, np.where(taken == 0, np.inf, cold(r) / taken))[None]


def _lives(r: Rating) -> Floats:
    return np.where(_margins(r) < 1, 0, np.inf)


def _estimates(r: Rating) -> Findings:
    d = r.designs
    yield from for_materials(r, d.estimated("expansion"), ESTIMATE, "thermal expansion")
    yield from for_materials(r, d.estimated("swelling") | _no_swelling(r), ESTIMATE, "swelling")


def _why(r: Rating, failing: Mask) -> Findings:
    return where(
        failing,
        THREAT,
        "the mesh jams, with a backlash of {backlash}; thin the teeth by {thinning} more in all",
        backlash=mm(np.fmin(_least(r), cold(r))),
        thinning=mm(_thinning(r), 1),
    )


# fmt: off
TOPIC = Topic("Backlash", [
    Output("backlash", "Backlash, cold and dry", "mm", MESH, cold),
    Output("running_backlash", "Backlash, warm and moist", "mm", _RUNNING, running),
    Output("angular_backlash", "Backlash as a turn of gear 2", "°", MESH, _as_an_angle),
], [
    Criterion("backlash", (_GROWTH,), _judged, _margins, _estimates, _lives, _why,
              lambda r: Outlook.around(_lives(r), 1, 1), when_standing=True),
])
# fmt: on
