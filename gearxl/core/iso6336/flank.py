"""The flank's stress and its limit against pitting (ISO 6336-2, method B). Z_W and Z_X are 1."""

from dataclasses import dataclass

import numpy as np

from gearxl.core import nominal
from gearxl.core.arrays import Floats, Mask
from gearxl.core.fatigue import FLANK_LIFE_FACTORS, LifeFactor
from gearxl.core.geometry import Geometry

CONTACT_RATIOS = (1.0, 2.5)  # ε_α. Above 2 there is no single contact, and Z_B comes out near 1
# The reach of the standard's charts of Z_L, Z_v and Z_R.
VISCOSITIES = (10.0, 500.0)  # mm²/s at 40 °C
PITCH_SPEEDS = (0.5, 60.0)  # m/s
ROUGHNESSES = (1.0, 15.0)  # Rz in µm


@dataclass(frozen=True)
class FlankFactors:
    zone: Floats  # Z_H
    elasticity: Floats  # Z_E, in √MPa
    contact_ratio: Floats  # Z_ε
    helix: Floats  # Z_β
    single_pair: Floats  # of each gear: Z_B of the pinion, Z_D of the wheel
    load_per_torque: Floats  # F_t (u + 1) / (d1 b u) at 1 N·m, in MPa

    def nominal_stress(self, torque: Floats) -> Floats:
        """σ_H0."""
        factors = self.zone * self.elasticity * self.contact_ratio * self.helix
        return factors * np.sqrt(self.load_per_torque * torque)

    def stress(self, torque: Floats, load_factor: Floats | float) -> Floats:
        """σ_H of each gear. `load_factor` is K_A K_v K_Hβ K_Hα."""
        return self.single_pair * self.nominal_stress(torque * load_factor)


@dataclass(frozen=True)
class Film:
    """What the lubricant's film does to the endurance limit of both gears."""

    lubricant: Floats  # Z_L
    velocity: Floats  # Z_v
    roughness: Floats  # Z_R

    @property
    def product(self) -> Floats:
        return self.lubricant * self.velocity * self.roughness


def flank_factors(g: Geometry, compliance: Floats) -> FlankFactors:
    """Clauses 5 to 9. `compliance` is Σ (1 - ν²) / E."""
    return FlankFactors(
        zone=nominal.zone_factor(g),
        elasticity=nominal.elasticity_factor(compliance),
        contact_ratio=nominal.contact_ratio_factor(g),
        helix=1 / np.sqrt(g.cos_helix),
        single_pair=single_pair_factors(g),
        load_per_torque=nominal.line_load(g, 1.0) * (0.5 / g.radius).sum(axis=0),
    )


def single_pair_factors(g: Geometry) -> Floats:
    """Hertz's pressure at each gear's inner point of single contact, over that at the pitch point.

    This is the standard's M, written with radii of curvature. A ring's factor is 1.
    """
    inner = np.array([g.end - g.base_pitch, g.start + g.base_pitch])
    curvature = nominal.reduced_curvature(g, np.clip(inner, g.start, g.end))
    m = np.sqrt(nominal.reduced_curvature(g, g.pitch_point) / curvature)
    excess = np.maximum(m - 1, 0) * (1 - nominal.overlap_share(g))
    return 1 + excess * (g.layout.teeth > 0)


def film_factors(
    g: Geometry, speed: Floats, flank_limit: Floats, viscosity: Floats, roughness: Floats
) -> Film:
    """Clause 12. `flank_limit` (σ_Hlim) and `roughness` (Rz, µm) are each gear's.

    `viscosity` is in mm²/s at 40 °C. The softer gear sets how much the film matters.
    """
    softer = np.clip(flank_limit.min(axis=0), 850, 1200)
    c = 0.83 + 0.08 * (softer - 850) / 350
    relative = roughness.mean(axis=0) * np.cbrt(10 / nominal.reduced_curvature(g, g.pitch_point))
    return Film(
        lubricant=c + 4 * (1 - c) / (1.2 + 134 / viscosity) ** 2,
        velocity=c + 0.02 + 2 * (0.98 - c) / np.sqrt(0.8 + 32 / nominal.pitch_speed(g, speed)),
        roughness=(3 / relative) ** (0.32 - 0.0002 * softer),
    )


def life_factor(cycles: Floats, brittle: Mask) -> Floats:
    """Z_NT (clause 11)."""
    tough, fragile = (life.at(cycles) for life in FLANK_LIFE_FACTORS)
    return np.where(brittle, fragile, tough)


def faded_film(film: Film, cycles: Floats, brittle: Mask) -> Floats:
    """Z_L Z_v Z_R of each gear: 1 under a static load, and whole from the knee of Z_NT on."""
    tough, fragile = (
        _at_knee(film, life) ** _way_to_knee(cycles, life) for life in FLANK_LIFE_FACTORS
    )
    return np.where(brittle, fragile, tough)


def flank_strength(flank_limit: Floats, film: Film, cycles: Floats, brittle: Mask) -> Floats:
    """σ_HG = σ_Hlim Z_NT Z_L Z_v Z_R of each gear."""
    return flank_limit * life_factor(cycles, brittle) * faded_film(film, cycles, brittle)


def flank_cycles(flank_limit: Floats, film: Film, stress: Floats, brittle: Mask) -> Floats:
    """The inverse of `flank_strength`: 0 above all of it, and infinite below all of it."""
    tough, fragile = (_cycles_to(stress / flank_limit, film, life) for life in FLANK_LIFE_FACTORS)
    return np.where(brittle, fragile, tough)


def _at_knee(film: Film, life: LifeFactor) -> Floats:
    """No film makes a flank last at more than its static strength."""
    return np.minimum(film.product, life.factors[0])


def _way_to_knee(cycles: Floats, life: LifeFactor) -> Floats:
    static, knee, _ = life.cycles
    return np.log(np.clip(cycles, static, knee) / static) / np.log(knee / static)


def _cycles_to(factor: Floats, film: Film, life: LifeFactor) -> Floats:
    (static, knee, _), most, at_knee = life.cycles, life.factors[0], _at_knee(film, life)
    short = static * (knee / static) ** (np.log(most / factor) / np.log(most / at_knee))
    return np.where(
        factor > at_knee, np.where(factor > most, 0, short), life.cycles_to(factor / at_knee)
    )
