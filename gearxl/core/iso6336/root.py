"""The root's stress and its limit against fatigue (ISO 6336-3, method B). Y_B and Y_DT are 1."""

from dataclasses import dataclass

import numpy as np

from gearxl.core import nominal, vdi2736
from gearxl.core.arrays import Floats, Mask, take
from gearxl.core.fatigue import ROOT_LIFE_FACTORS
from gearxl.core.geometry import Geometry
from gearxl.core.ring import ring_form_factors

NOTCH_PARAMETERS = (1.0, 8.0)  # q_s, over which Y_S was fitted
VIRTUAL_CONTACT_RATIOS = (1.0, 2.0)  # ε_αn: above it, deep teeth get no credit for sharing
HELIX_ANGLES = (0.0, 30.0)  # degrees
PRESSURE_ANGLES = (15.0, 25.0)  # degrees
ROUGHNESSES = (1.0, 40.0)  # Rz in µm
USUAL_ROUGHNESS = 20.0
SLIP_LAYERS = (0.02, 0.003)  # ρ' in mm: of soft metals, and of hardened ones
# Y_ST and q_s of the test gears, on which σ_Flim is measured.
_TEST_NOTCH, _TEST_NOTCH_PARAMETER = 2.0, 2.5


@dataclass(frozen=True)
class RootFactors:
    form: Floats  # Y_F of each gear
    notch: Floats  # Y_S of each gear
    notch_parameter: Floats  # q_s of each gear
    helix: Floats  # Y_β, as it was until 2006
    helical: Floats  # f_ε / cos³β, by which the 2019 edition multiplies Y_F Y_β
    load_per_torque: Floats  # F_t / (b m) at 1 N·m, in MPa

    def nominal_stress(self, torque: Floats) -> Floats:
        """σ_F0 of each gear."""
        return self.form * self.notch * (self.helix * self.helical * self.load_per_torque * torque)

    def stress(self, torque: Floats, load_factor: Floats | float) -> Floats:
        """σ_F of each gear. `load_factor` is K_A K_v K_Fβ K_Fα."""
        return self.nominal_stress(torque * load_factor)


@dataclass(frozen=True)
class RelativeFactors:
    """How each gear's root differs from that of the test gears."""

    sensitivity: Floats  # Y_δrelT
    surface: Floats  # Y_RrelT
    size: Floats  # Y_X

    @property
    def product(self) -> Floats:
        return self.sensitivity * self.surface * self.size


def root_factors(g: Geometry) -> RootFactors:
    """Clauses 6 to 8, with the load at each gear's outer point of single contact."""
    chord, arm, fillet, cosines = vdi2736.root_section(g, nominal.single_contact_inset(g))
    form, notch = vdi2736.root_factors(chord, arm, fillet, cosines)
    notch_parameter = chord / (2 * fillet)
    (rings,) = g.layout.ring.nonzero()
    if rings.size:
        form[1, rings], notch[1, rings] = ring_form_factors(take(g, rings))
        # A ring's fillet is as a rule the sharper, so this forgoes a percent or two of Y_δ.
        notch_parameter[1, rings] = _TEST_NOTCH_PARAMETER
    e, load = nominal.overlap_share(g), nominal.line_load(g, 1.0) / g.layout.module
    return RootFactors(
        form=form,
        notch=notch,
        notch_parameter=notch_parameter,
        helix=vdi2736.nominal_root_stress(g, 1.0) / load,
        helical=np.sqrt(1 - e + e / nominal.virtual_contact_ratio(g)) / g.cos_helix**3,
        load_per_torque=load,
    )


def relative_factors(
    notch_parameter: Floats,
    module: Floats,
    hardened: Mask,
    roughness: Floats | float = USUAL_ROUGHNESS,
) -> RelativeFactors:
    """Clauses 13 to 15. `roughness` is the fillet's Rz in µm."""
    slip = np.where(hardened, SLIP_LAYERS[1], SLIP_LAYERS[0])
    support = _support(slip, notch_parameter) / _support(slip, _TEST_NOTCH_PARAMETER)
    surface = 1.674 - 0.529 * (np.maximum(roughness, ROUGHNESSES[0]) + 1) ** 0.1
    hard, soft = np.clip(1.05 - 0.01 * module, 0.8, 1), np.clip(1.03 - 0.006 * module, 0.85, 1)
    return RelativeFactors(support, surface * np.ones_like(support), np.where(hardened, hard, soft))


def _support(slip: Floats, notch_parameter: Floats | float) -> Floats:
    return 1 + np.sqrt(slip * (1 + 2 * notch_parameter) / 5)


def life_factor(cycles: Floats, brittle: Mask) -> Floats:
    """Y_NT (clause 12)."""
    tough, fragile = ROOT_LIFE_FACTORS
    return (
        np.where(brittle, fragile.at(cycles), tough.at(cycles))
        if np.any(brittle)
        else tough.at(cycles)
    )


def life_cycles(factor: Floats, brittle: Mask) -> Floats:
    """Its inverse: 0 above all of it, and infinite below all of it."""
    tough, fragile = ROOT_LIFE_FACTORS
    cycles = tough.cycles_to(factor)
    return np.where(brittle, fragile.cycles_to(factor), cycles) if np.any(brittle) else cycles


def root_strength(
    root_limit: Floats, relative: RelativeFactors, cycles: Floats, brittle: Mask
) -> Floats:
    """σ_FG = σ_Flim Y_ST Y_NT Y_δ Y_R Y_X of each gear."""
    return _TEST_NOTCH * root_limit * relative.product * life_factor(cycles, brittle)


def root_cycles(
    root_limit: Floats, relative: RelativeFactors, stress: Floats, brittle: Mask
) -> Floats:
    """The inverse of `root_strength`."""
    return life_cycles(stress / (_TEST_NOTCH * root_limit * relative.product), brittle)
