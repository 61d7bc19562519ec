"""ISO 6336: the load factors from an accuracy class, and the stresses and limits with them."""

from collections.abc import Iterator

import numpy as np

from gearxl.core import iso1328, nominal
from gearxl.core.arrays import Floats, both, given_or
from gearxl.core.iso6336 import flank, load_factors, root
from gearxl.core.iso6336.mesh import SHIFT_SUMS, Mesh, class_deviations, elastic_mesh
from gearxl.rating.engine.checks import Findings, Rating, check, outside, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import REMARK, WARNING
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.topics import contact
from gearxl.rating.topics.metal import common
from gearxl.rating.topics.metal.common import Factor
from gearxl.reading.cells import NUM


@quantity
def elastic(r: Rating) -> Mesh:
    d, g = r.designs, mesh.sharp_geometry(r)
    limit = np.nan_to_num(d.material("flank_limit"), nan=np.inf)  # unknown: no running in
    deviations = class_deviations(g, common.accuracy_class(r))
    return elastic_mesh(g, deviations, d.material("modulus"), limit, common.hardened(r))


@quantity
def _derived(r: Rating) -> load_factors.LoadFactors:
    speed, application = service.rated_speed(r), r.designs["application_factor"]
    return load_factors.load_factors(elastic(r), common.torque(r), speed, application)


@quantity
def _of_the_kind(r: Rating) -> Floats:
    own = kinds.offered(Gearing.metal_load_factor, r, common.quality(r))
    return own * r.designs["application_factor"]


@quantity
def _derived_for_flank(r: Rating) -> Floats:
    return given_or(_of_the_kind(r), _derived(r).flank)


@quantity
def flank_load_factor(r: Rating) -> Floats:
    return given_or(common.stated_factor(r), _derived_for_flank(r))


@quantity
def _root_load_factor(r: Rating) -> Floats:
    return given_or(common.stated_factor(r), given_or(_of_the_kind(r), _derived(r).root))


@quantity
def flank_factors(r: Rating) -> flank.FlankFactors:
    return flank.flank_factors(mesh.sharp_geometry(r), contact.compliance(r))


@quantity
def _root_factors(r: Rating) -> root.RootFactors:
    return root.root_factors(mesh.sharp_geometry(r))


@quantity
def flank_stress(r: Rating) -> Floats:
    return flank_factors(r).stress(common.bearing_torque(r), flank_load_factor(r))


@quantity
def root_stress(r: Rating) -> Floats:
    return _root_factors(r).stress(common.bearing_torque(r), _root_load_factor(r))


@quantity
def film(r: Rating) -> flank.Film:
    """Dry flanks count as those in the thinnest oil of the standard's chart."""
    d = r.designs
    viscosity = np.where(
        service.lubricated(r), d["viscosity"], np.minimum(d["viscosity"], flank.VISCOSITIES[0])
    )
    limit, roughness = (
        np.nan_to_num(d.material("flank_limit"), nan=np.inf),
        np.array([d["roughness"]] * 2),
    )
    return flank.film_factors(
        mesh.sharp_geometry(r), service.rated_speed(r), limit, viscosity, roughness
    )


@quantity
def relative(r: Rating) -> root.RelativeFactors:
    module = mesh.geometry(r).layout.module
    return root.relative_factors(_root_factors(r).notch_parameter, module, common.hardened(r))


def _ranges(r: Rating) -> Findings:
    d, g = r.designs, mesh.sharp_geometry(r)
    layout, speed = g.layout, nominal.pitch_speed(g, service.rated_speed(r))
    tolerances, factors = "ISO 1328's tolerances are for ", "ISO 6336's factors are for "
    yield from outside(layout.module, iso1328.MODULES, tolerances + "a module", "mm")
    yield from outside(layout.face_width, iso1328.FACE_WIDTHS, tolerances + "a face width", "mm")
    yield from outside(
        np.degrees(layout.helix_angle), root.HELIX_ANGLES, factors + "a helix angle", "°"
    )
    yield from outside(d["pressure_angle"], root.PRESSURE_ANGLES, factors + "a pressure angle", "°")
    yield from outside(d["roughness"], flank.ROUGHNESSES, factors + "a roughness", "µm")
    yield from outside(d["viscosity"], flank.VISCOSITIES, factors + "a viscosity", "mm²/s")
    yield from outside(
        layout.shift.sum(axis=0) * (layout.teeth[1] > 0), SHIFT_SUMS, factors + "a shift sum"
    )
    yield from outside(g.contact_ratio, flank.CONTACT_RATIOS, factors + "a contact ratio")
    yield from outside(
        _root_factors(r).notch_parameter, root.NOTCH_PARAMETERS, factors + "a root with a q_s"
    )
    # Slow gears are common, and their speed factor hardly changes any more.
    for level, values in ((WARNING, np.maximum(speed, 1)), (REMARK, np.minimum(speed, 1))):
        yield from outside(values, flank.PITCH_SPEEDS, factors + "a pitch speed", "m/s", level)
    yield from where(
        (_derived(r).line_load <= load_factors.LEAST_LINE_LOAD) & np.isnan(_of_the_kind(r)),
        REMARK,
        "the load factors are those at 100 N/mm of face, as they are meant for well loaded teeth",
    )


@check(common.TWO_METALS, loading.TORQUE, service.SPEED)
def ISO(r: Rating) -> Findings:
    yield from where(
        ~both(np.isfinite(flank_stress(r) + root_stress(r))),
        NUM,
        "ISO 6336's factors do not exist for this tooth shape; check the shifts and root_radius",
    )
    yield from common.understated(r, _derived_for_flank(r), "ISO 6336")
    yield from _ranges(r)


def factors(r: Rating, root_limit: Floats) -> Iterator[Factor]:
    d, cycles, brittle = r.designs, service.cycles(r), common.brittle(r)
    k, z, y, lubricated = _derived(r), flank_factors(r), _root_factors(r), film(r)
    yield Factor("Accuracy class", "A", common.accuracy_class(r))
    yield Factor("Application factor", "K_A", d["application_factor"])
    if np.isnan(common.stated_factor(r)[0]) and _of_the_kind(r)[0] > 0:
        yield Factor("AGMA's load factors for bevels", "K_A K_v K_m", _of_the_kind(r))
    elif np.isnan(common.stated_factor(r)[0]):
        yield Factor("Single stiffness", "c'", elastic(r).stiffness.single, "N/(mm·µm)")
        yield Factor("Mesh stiffness", "c_γ", elastic(r).stiffness.mesh, "N/(mm·µm)")
        yield Factor("Line load, at least 100", "w", k.line_load, "N/mm")
        yield Factor("Resonance ratio", "N", k.resonance_ratio)
        yield Factor("Dynamic factor", "K_v", k.dynamic)
        yield Factor("Misalignment after running in", "F_βy", k.misalignment, "µm")
        yield Factor("Face load factor, flank", "K_Hβ", k.flank_face)
        yield Factor("Face load factor, root", "K_Fβ", k.root_face)
        yield Factor("Transverse load factor, flank", "K_Hα", k.flank_transverse)
        yield Factor("Transverse load factor, root", "K_Fα", k.root_transverse)
    else:
        yield Factor("All load factors, as given", "K", common.stated_factor(r))
    yield Factor("Zone factor", "Z_H", z.zone)
    yield Factor("Elasticity factor", "Z_E", z.elasticity, "√MPa")
    yield Factor("Contact ratio factor", "Z_ε", z.contact_ratio)
    yield Factor("Helix factor, flank", "Z_β", z.helix)
    yield Factor("Nominal flank stress", "σ_H0", z.nominal_stress(common.bearing_torque(r)), "MPa")
    yield Factor("Single-pair factor of gear 1", "Z_B", z.single_pair[0])
    yield Factor("Single-pair factor of gear 2", "Z_D", z.single_pair[1])
    yield Factor("Flank endurance limit", "σ_Hlim", d.material("flank_limit"), "MPa")
    yield Factor("Life factor, flank", "Z_NT", flank.life_factor(cycles, brittle))
    yield Factor("Lubricant factor", "Z_L", lubricated.lubricant)
    yield Factor("Speed factor", "Z_v", lubricated.velocity)
    yield Factor("Roughness factor", "Z_R", lubricated.roughness)
    yield Factor(
        "Those three, for these cycles",
        "Z_L Z_v Z_R",
        flank.faded_film(lubricated, cycles, brittle),
    )
    yield Factor("Form factor, method B", "Y_F", y.form)
    yield Factor("Stress correction factor, method B", "Y_S", y.notch)
    yield Factor("Helix factor, root, with that of 2019", "Y_β", y.helix * y.helical)
    yield Factor("Nominal root stress", "σ_F0", y.nominal_stress(common.bearing_torque(r)), "MPa")
    yield Factor("Root endurance limit", "σ_Flim", root_limit, "MPa")
    yield Factor("Stress correction of the test gears", "Y_ST", 2.0)
    yield Factor("Life factor, root", "Y_NT", root.life_factor(cycles, brittle))
    yield Factor("Notch sensitivity factor", "Y_δrelT", relative(r).sensitivity)
    yield Factor("Surface factor", "Y_RrelT", relative(r).surface)
    yield Factor("Size factor", "Y_X", relative(r).size)
    yield Factor("Reversing factor", "Y_M", service.bending(r))


# fmt: off
TOPIC = Topic("Metal pairs: ISO 6336", [
    *of_gears("iso_root_stress", "ISO root stress", "MPa", ISO, root_stress),
    *of_gears("iso_flank_stress", "ISO flank stress", "MPa", ISO, flank_stress),
    Output("iso_load_factor", "Product of ISO's flank load factors", "", ISO, flank_load_factor),
    Output("resonance_speed", "Resonance speed of gear 1", "rpm", common.TWO_METALS,
           lambda r: elastic(r).resonance_speed * service.leverage(r)),
])
# fmt: on
