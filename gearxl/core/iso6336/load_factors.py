"""The load factors of ISO 6336-1: the part of a rating that a search repeats at each torque."""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, given_or
from gearxl.core.iso6336.mesh import Mesh

# N/mm. The formulas divide deviations by the load, and are meant for well loaded teeth.
LEAST_LINE_LOAD = 100.0
RESONANCE = (0.85, 1.15)  # N: the main resonance
SUPERCRITICAL = 1.5  # N
MOST_WIDTH_RATIO = 1.5  # b / d1: past it, K_Hβ needs the shafts and bearings


@dataclass(frozen=True)
class LoadFactors:
    line_load: Floats  # w = K_A F_t / b in N/mm, at least LEAST_LINE_LOAD
    resonance_ratio: Floats  # N
    misalignment: Floats  # F_βy in µm, after running in
    application: Floats  # K_A
    dynamic: Floats  # K_v
    flank_face: Floats  # K_Hβ
    root_face: Floats  # K_Fβ
    flank_transverse: Floats  # K_Hα
    root_transverse: Floats  # K_Fα

    @property
    def flank(self) -> Floats:
        return self.application * self.dynamic * self.flank_face * self.flank_transverse

    @property
    def root(self) -> Floats:
        return self.application * self.dynamic * self.root_face * self.root_transverse


def load_factors(
    mesh: Mesh,
    torque: Floats,
    speed: Floats,
    application: Floats | float = 1.0,
    *,
    dynamic: Floats | float = np.nan,
    flank_face: Floats | float = np.nan,
) -> LoadFactors:
    """Each builds on those before it, so a K_v or K_Hβ that is known otherwise is given here."""
    load = np.maximum(application * torque * mesh.load_per_torque, LEAST_LINE_LOAD)
    ratio = speed / mesh.resonance_speed
    k_v = given_or(dynamic, dynamic_factor(mesh, load, ratio))
    gap = effective_misalignment(mesh, load * k_v)
    k_beta = given_or(flank_face, face_factor(mesh, load * k_v, gap))
    k_alpha = transverse_factor(mesh, load * k_v * k_beta)
    return LoadFactors(
        line_load=load,
        resonance_ratio=ratio,
        misalignment=gap,
        application=application * np.ones_like(load),
        dynamic=k_v,
        flank_face=k_beta,
        root_face=k_beta**mesh.root_exponent,
        flank_transverse=np.maximum(np.minimum(k_alpha, mesh.most_flank_transverse), 1),
        root_transverse=np.maximum(np.minimum(k_alpha, mesh.most_root_transverse), 1),
    )


def dynamic_factor(mesh: Mesh, load: Floats, ratio: Floats) -> Floats:
    """K_v at the resonance ratio N (clause 6, method B).

    The standard jumps to the resonant value at N = 0.85. Here a straight line reaches it at N = 1,
    so that a search over speeds or sizes meets no step.
    """
    per_load, errors = mesh.stiffness.single / load, mesh.deviations
    b_p = per_load * (errors.base_pitch - mesh.pitch_run_in)
    b_f = per_load * (errors.profile_form - mesh.profile_run_in)
    b_k = np.abs(1 - per_load * mesh.tip_relief)
    c2, c3, c4, c6, c7 = _dynamic_constants(mesh.total_contact_ratio)
    (start, end), forced = RESONANCE, 0.32 * b_p + c2 * b_f
    below = 1 + np.minimum(ratio, start) * (forced + c3 * b_k)
    within = 1 + forced + c4 * b_k
    above = 0.47 * b_p + c6 * b_f + c7
    entered = np.clip((ratio - start) / (1 - start), 0, 1)
    left = np.clip((ratio - end) / (SUPERCRITICAL - end), 0, 1)
    # Far above resonance the formula credits exact gears with less than their static load.
    return np.maximum(below + entered * (within - below) + left * (above - within), 1)


def _dynamic_constants(total: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """C_v2, C_v3, C_v4, C_v6 and C_v7, from ε_γ."""
    few, many = total <= 2, np.maximum(total, 2)
    return (
        np.where(few, 0.34, 0.57 / (many - 0.3)),
        np.where(few, 0.23, 0.096 / (many - 1.56)),
        np.where(few, 0.90, np.maximum(0.57 - 0.05 * many, 0) / (many - 1.44)),
        np.where(few, 0.47, 0.12 / (many - 1.74)),
        0.875 + 0.125 * np.sin(np.pi * np.clip(total - 2, -0.5, 0.5)),
    )


def effective_misalignment(mesh: Mesh, load: Floats) -> Floats:
    """F_βy = 1.33 f_sh + f_ma - y_β, for an uncrowned pinion midway between its bearings."""
    initial = 1.33 * 0.023 * load * mesh.width_ratio**2 + mesh.deviations.misalignment
    return initial - mesh.helix_run_in.of(initial)


def face_factor(mesh: Mesh, load: Floats, misalignment: Floats) -> Floats:
    """K_Hβ (clause 7, method C). Above 2, only a part of the face carries load."""
    tilt = misalignment * mesh.stiffness.face / (2 * load)
    return np.where(tilt > 1, 2 * np.sqrt(tilt), 1 + tilt)


def transverse_factor(mesh: Mesh, load: Floats) -> Floats:
    """K_Hα and K_Fα before their limits (clause 8, method B)."""
    errors, total = mesh.deviations, mesh.total_contact_ratio
    # A profile's form counts in place of the pitch where it is worse, as in KISSsoft's reports.
    error = np.maximum(errors.base_pitch, errors.profile_form) - mesh.pitch_run_in
    t = 0.4 * mesh.stiffness.mesh * error / load
    return np.where(total <= 2, (0.9 + t) * total / 2, 0.9 + t * np.sqrt(np.abs(2 - 2 / total)))
