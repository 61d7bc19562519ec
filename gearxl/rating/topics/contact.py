"""The pressure between the flanks."""

import numpy as np

from gearxl.core import contact as hertz
from gearxl.core import screw
from gearxl.core.arrays import Floats, Mask
from gearxl.core.load import Zones, load_zones
from gearxl.core.search import Peak
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    advice,
    check,
    errors_among,
    lacking,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, of_kind, where
from gearxl.rating.engine.notes import THREAT, WARNING, Kind
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.pair import friction, loading, losses, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import MATERIALS
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.reading.cells import NUM

YIELD_PRESSURE = 3.3  # shear strengths, at which a line contact starts to yield
HELICAL_WARNING = (
    'for helical gears the published load model is optimistic; compare load_model "lines"'
)
_CRUSHED = Kind(
    THREAT,
    "the pressure of {pressure} is beyond the {bearable} at which {material} yields; use larger "
    "gears{question}",
    under_load=True,
)
_CRUSHED_AT_A_PEAK = Kind(
    THREAT,
    "the peak pressure of {pressure} is beyond the {bearable} at which the polymer yields; check "
    "tip relief, crowning and misalignment",
    under_load=True,
)


@quantity
def zones(r: Rating) -> Zones:
    return load_zones(mesh.geometry(r), r.designs.chose("load_model", "lines"))


@quantity
def optimistic(r: Rating) -> Mask:
    """Helical pairs under the published load model."""
    published = (mesh.geometry(r).overlap_ratio > 0) & r.designs.chose("load_model", "pairs")
    return published & ~loaded.chosen(r) if loaded.used(r) else published


@quantity
def compliance(r: Rating) -> Floats:
    return hertz.compliance(r.designs.material("modulus"), r.designs.material("poisson"))


@quantity
def line_contact(r: Rating) -> hertz.Contact:
    return hertz.loaded_contact(mesh.geometry(r), loading.rated_torque(r), compliance(r))


@quantity
def corners(r: Rating) -> hertz.Corners:
    return hertz.Corners.of(line_contact(r), zones(r))


@quantity
def peak_pressure(r: Rating) -> Peak:
    return hertz.peak_pressure(line_contact(r), zones(r), corners(r), mesh.meshing(r))


@quantity
def rigid_pmax(r: Rating) -> Floats:
    along_a_line = peak_pressure(r).value
    if not np.count_nonzero(service.slides(r)):
        return along_a_line
    teeth = kinds.sliding_teeth(r)
    force = screw.normal_force(teeth, friction.loss_friction(r)) * loading.design_torque(r)
    at_a_point = screw.point_pressure(teeth, force, compliance(r))
    return np.where(service.slides(r), at_a_point, along_a_line)


@quantity
def pmax(r: Rating) -> Floats:
    return loaded.in_place_of(r, rigid_pmax(r), loaded.unworn, lambda new: new.pressure.max())


def _peak_position(r: Rating) -> Floats:
    rigid = peak_pressure(r).position
    return loaded.in_place_of(r, rigid, loaded.unworn, lambda new: new.peak_position)


def _pressure_at(r: Rating, s: Floats) -> Floats:
    contact = line_contact(r)
    pressure = contact.pressure(contact.radius(s), zones(r).pairs_at(s))
    if loaded.used(r):
        for row, new in loaded.unworn(r).items():
            pressure[row] = new.pressure_at(s[row])
    return pressure


@check(MATERIALS)
def ELASTIC(r: Rating) -> Findings:
    if np.count_nonzero(np.isnan(compliance(r))):
        yield from lacking(r, "modulus")
        yield from lacking(r, "poisson")


_PRESSING = Check(losses.unknown_where_it_slides, (MESH, TORQUE, ELASTIC))
STRESS = Check(loaded.bearing_unknown, (_PRESSING,))


def bearable_pressure(r: Rating) -> Floats:
    """NaN for a metal, or where the shear strength is unknown."""
    return np.where(
        service.polymer(r), YIELD_PRESSURE * r.designs.material("shear_strength"), np.nan
    )


@check(_PRESSING)
def _PRESSED(r: Rating) -> Findings:
    if loaded.used(r):
        yield from errors_among(r, loaded.UNWORN, loaded.chosen(r))


@advice(_PRESSED)
def CONTACT(r: Rating) -> Findings:
    d = r.designs
    yield from where(optimistic(r), WARNING, HELICAL_WARNING)
    g, line = mesh.geometry(r), line_contact(r)
    yield from where(
        ((g.start < line.lowest) | (g.end > line.highest)) & ~service.slides(r),
        WARNING,
        "contact comes so near a base circle that Hertz's pressure has no bound; the pressure "
        "there is estimated with a least radius of curvature",
    )
    bearable = bearable_pressure(r)
    crushed = rigid_pmax(r) > bearable
    if np.count_nonzero(crushed):
        for gear in (0, 1):
            yield from of_kind(
                crushed[gear],
                _CRUSHED,
                pressure=Amounts(np.ceil(rigid_pmax(r)), "MPa"),
                material=d.material_name(gear),
                bearable=Amounts(bearable[gear], "MPa"),
                question=loading.load_question(r, ", or check that torque is in N·m and not N·mm"),
            )
    if loaded.used(r):
        weakest = np.fmin(*bearable)
        yield from of_kind(
            (pmax(r) > weakest) & (rigid_pmax(r) <= weakest),
            _CRUSHED_AT_A_PEAK,
            pressure=Amounts(pmax(r), "MPa"),
            bearable=Amounts(weakest, "MPa"),
        )


@check(CONTACT)
def PITCH_POINT(r: Rating) -> Findings:
    g = mesh.geometry(r)
    yield from where(
        (g.pitch_point < g.start) | (g.pitch_point > g.end),
        NUM,
        "the teeth never touch at the pitch point, so it has no pressure; use pmax",
    )


# fmt: off
TOPIC = Topic("Contact", [
    Output("pmax", "Peak contact pressure", "MPa", CONTACT, lambda r: pmax(r)),
    Output("pmax_angle", "Gear 1's turn from entry to the peak", "°", CONTACT,
           lambda r: mesh.geometry(r).turn_angle(_peak_position(r))),
    Output("p_entry", "Pressure at entry", "MPa", CONTACT,
           lambda r: _pressure_at(r, mesh.geometry(r).start)),
    Output("p_pitch", "Pressure at the pitch point", "MPa", PITCH_POINT,
           lambda r: _pressure_at(r, mesh.geometry(r).pitch_point)),
])
# fmt: on
