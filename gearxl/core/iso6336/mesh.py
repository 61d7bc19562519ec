"""All of ISO 6336-1 that does not depend on the load: stiffness, mass, deviations and run-in."""

from dataclasses import dataclass

import numpy as np

from gearxl.core import nominal
from gearxl.core.arrays import Floats, Mask
from gearxl.core.geometry import Geometry
from gearxl.core.iso1328 import gear_tolerances

SHIFT_SUMS = (-0.5, 2.0)  # x1 + x2, over which the stiffness was fitted
REFERENCE_MODULUS = 206_000.0
REFERENCE_DENSITY = 7.83e-6  # kg/mm³
RUN_IN_RELIEF = 2.0  # µm: the tip relief that running in leaves
# Our own floor on σ_Hlim in the run-in, which grows as 1/σ_Hlim. Below it a softer pair would gain
# more by running in than its roots lose in strength, and at 320 MPa no misalignment would be left.
LEAST_RUN_IN_LIMIT = 560.0


@dataclass(frozen=True)
class Stiffness:
    """In N/(mm·µm)."""

    theoretical: Floats  # c'_th
    single: Floats  # c'
    mesh: Floats  # c_γα
    face: Floats  # c_γβ


@dataclass(frozen=True)
class Deviations:
    """Of a pair, in µm."""

    base_pitch: Floats  # f_pb, the worse gear's
    profile_form: Floats  # f_fα, the worse gear's
    misalignment: Floats  # f_ma


@dataclass(frozen=True)
class RunIn:
    """The share of a deviation that each gear wears away, and the most that it does, in µm."""

    share: Floats
    most: Floats

    def of(self, deviation: Floats) -> Floats:
        """y of the pair: the mean of its gears'."""
        return np.minimum(self.share * deviation, self.most).mean(axis=0)


@dataclass(frozen=True)
class Mesh:
    """What `load_factors` needs of a pair, worked out once for all loads."""

    stiffness: Stiffness
    reduced_mass: Floats  # m_red, in kg/mm
    resonance_speed: Floats  # n_E1, in rpm of gear 1
    deviations: Deviations
    pitch_run_in: Floats  # y_p, which is also y_α
    profile_run_in: Floats  # y_f
    helix_run_in: RunIn  # gives y_β, of a misalignment that grows with the load
    tip_relief: Floats  # C_a
    load_per_torque: Floats  # F_t / b at 1 N·m
    width_ratio: Floats  # b / d1
    total_contact_ratio: Floats  # ε_γ
    root_exponent: Floats  # N_F, in K_Fβ = K_Hβ^N_F
    most_flank_transverse: Floats  # K_Hα where one pair carries everything
    most_root_transverse: Floats  # K_Fα, likewise


def tooth_stiffness(g: Geometry, modulus: Floats, web: Floats | float = 1.0) -> Stiffness:
    """Clause 9, method B. `modulus` is each gear's, and `web` is C_R: 1 for solid gears."""
    layout = g.layout
    per_tooth = g.cos_base_helix**2 * g.cos_helix / layout.teeth
    # The fit is of external gears, and a ring counts as a rack.
    q1, q2 = nominal.pinion_first(g, np.maximum(per_tooth, 0))
    x1, x2 = nominal.pinion_first(g, layout.shift)
    flexibility = (
        0.04723 + 0.15551 * q1 + 0.25791 * q2
        - x1 * (0.00635 + 0.11654 * q1 - 0.00529 * x1)
        - x2 * (0.00193 + 0.24188 * q2 - 0.00182 * x2)
    )  # fmt: skip
    theoretical = 1 / np.where(flexibility > 0, flexibility, np.nan)
    basic_rack = (1.6 - layout.dedendum / 2) * (0.6 + 0.02 * np.degrees(layout.pressure_angle))
    material = 2 / (REFERENCE_MODULUS / modulus).sum(axis=0)
    single = 0.8 * theoretical * web * basic_rack * g.cos_helix * material
    mesh = single * (0.75 * g.contact_ratio + 0.25)
    return Stiffness(theoretical, single, mesh, 0.85 * mesh)


def reduced_mass(
    g: Geometry, density: Floats | float = REFERENCE_DENSITY, bore: Floats | float = 0.0
) -> Floats:
    """m_red in kg/mm, of two discs that reach to half the teeth's height (clause 6).

    A ring's `bore` is its outer diameter, and infinite if it is held. With 0 it weighs as a disc.
    """
    mean = g.tip_radius + g.root_circle_radius
    solid = mean**4 - bore**4
    solid = np.where(g.layout.teeth < 0, np.abs(solid), solid)
    mass = np.pi / 32 * density * solid / g.base_radius**2
    return 1 / (1 / np.where(mass > 0, mass, np.nan)).sum(axis=0)


def class_deviations(g: Geometry, accuracy_class: Floats) -> Deviations:
    """Those of gears that use up the tolerances of their ISO 1328 class."""
    allowed = gear_tolerances(g, accuracy_class)
    return Deviations(
        base_pitch=allowed.single_pitch.max(axis=0) * g.cos_transverse,
        profile_form=allowed.profile_form.max(axis=0),
        misalignment=np.hypot(*allowed.helix_slope),
    )


def run_in(flank_limit: Floats, hardened: Mask) -> RunIn:
    """y_α (clause 8). The helix runs in twice as far: y_β (clause 7).

    A harder gear runs in less, so it raises the load factors of its mate as well as its own.
    """
    soft = 160 / np.maximum(flank_limit, LEAST_RUN_IN_LIMIT)
    return RunIn(np.where(hardened, 0.075, soft), np.where(hardened, 3.0, np.inf))


def elastic_mesh(
    g: Geometry,
    deviations: Deviations,
    modulus: Floats,
    flank_limit: Floats,
    hardened: Mask,
    *,
    tip_relief: Floats | float = 0.0,
    density: Floats | float = REFERENCE_DENSITY,
    bore: Floats | float = 0.0,
    web: Floats | float = 1.0,
) -> Mesh:
    """`modulus`, `flank_limit` (σ_Hlim), `hardened`, `density` and `bore` are of each gear."""
    stiffness, mass = tooth_stiffness(g, modulus, web), reduced_mass(g, density, bore)
    worn, total = run_in(flank_limit, hardened), g.total_contact_ratio
    height = (g.tip_radius - g.root_circle_radius).max(axis=0)
    slender = np.minimum(height / g.layout.face_width, 1 / 3)
    return Mesh(
        stiffness=stiffness,
        reduced_mass=mass,
        resonance_speed=30_000 / (np.pi * g.layout.teeth[0]) * np.sqrt(stiffness.mesh / mass),
        deviations=deviations,
        pitch_run_in=worn.of(deviations.base_pitch),
        profile_run_in=worn.of(deviations.profile_form),
        helix_run_in=RunIn(2 * worn.share, 2 * worn.most),
        tip_relief=np.fmax(tip_relief, np.full_like(total, RUN_IN_RELIEF)),
        load_per_torque=nominal.line_load(g, 1.0),
        width_ratio=nominal.width_ratio(g),
        total_contact_ratio=total,
        root_exponent=1 / (1 + slender + slender * slender),
        most_flank_transverse=total / (g.contact_ratio * nominal.contact_ratio_factor(g) ** 2),
        most_root_transverse=total / (0.25 * g.contact_ratio + 0.75),
    )
