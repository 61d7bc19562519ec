"""Ratings of steel gears after ANSI/AGMA 2001-D04, as Shigley's chapter 14 gives it.

Torque (N·m) and speed (rpm) are gear 1's, and hardness is Brinell's. No factor depends on the
load. The rim, surface and temperature factors are 1. No conformity is claimed.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core import nominal
from gearxl.core.arrays import Floats, Mask
from gearxl.core.geometry import Geometry

QUALITIES = (6, 12)  # Q_v
MOST_FACE_WIDTH = 17 * 25.4  # of K_m
MOST_WIDTH_RATIO = 2.0  # b / d1, of K_m
HARDNESSES = (150.0, 400.0)  # of the two lines for through-hardened gears
CYCLES = (1e7, 1e10)
RELIABILITIES = (0.5, 0.9999)
MOST_TEMPERATURE = 120.0  # °C, up to which the temperature factor is 1
CARBURISED_LIMITS = (380.0, 1240.0)  # of grade 1: root and flank
_FEET_A_MINUTE = 196.85  # in 1 m/s
# K_R against the share of gears that fail.
_FAILURES, _RELIABILITY_FACTORS = (1e-4, 1e-3, 1e-2, 0.1, 0.5), (1.5, 1.25, 1.0, 0.85, 0.7)
_MOST_RATIO = 20.0  # u in C_H, which would otherwise have no bound on a rack


@dataclass(frozen=True)
class LoadFactors:
    application: Floats  # K_o, or K_A
    dynamic: Floats  # K_v
    distribution: Floats  # K_m
    size: Floats  # K_s of each gear

    @property
    def product(self) -> Floats:
        """Of each gear."""
        return self.application * self.dynamic * self.distribution * self.size


@dataclass(frozen=True)
class StressCycleFactor:
    """a N^-k (clause 17). Fewer cycles than 1e7 earn nothing, since that depends on the steel.

    >>> print(FLANK_LIFE.at(np.array([1e3, 1e7, 1e9])).round(3))
    [1.  1.  0.9]
    """

    a: float
    k: float

    def at(self, cycles: Floats) -> Floats:
        return self.a * np.maximum(cycles, CYCLES[0]) ** -self.k

    def cycles_to(self, factor: Floats) -> Floats:
        """0 for a factor above that of 1e7 cycles."""
        cycles = (self.a / factor) ** (1 / self.k)
        return np.where(factor > self.at(np.array(CYCLES[0])), 0, cycles)


ROOT_LIFE = StressCycleFactor(1.3558, 0.0178)  # Y_N
FLANK_LIFE = StressCycleFactor(1.4488, 0.023)  # Z_N


def quality_of_class(accuracy_class: Floats) -> Floats:
    """Q_v for an ISO 1328 class, by a rule of thumb."""
    return np.minimum(17 - accuracy_class, QUALITIES[1])


def _dynamic_constants(quality: Floats) -> tuple[Floats, Floats]:
    b = 0.25 * np.maximum(QUALITIES[1] - quality, 0) ** (2 / 3)
    return 106 - 56 * b, b


def dynamic_factor(pitch_speed: Floats, quality: Floats) -> Floats:
    """K_v at a speed in m/s (clause 8). It knows nothing of resonance."""
    a, b = _dynamic_constants(quality)
    return np.exp(b * np.log1p(np.sqrt(_FEET_A_MINUTE * pitch_speed) / a))


def most_pitch_speed(quality: Floats) -> Floats:
    """Where the curve of K_v ends, in m/s.

    >>> print(most_pitch_speed(np.array([6.0, 11.0])).round(1))
    [20.  50.8]
    """
    a, _ = _dynamic_constants(quality)
    return (a + np.minimum(quality, QUALITIES[1]) - 3) ** 2 / _FEET_A_MINUTE


def size_factor(g: Geometry, lewis_factor: Floats) -> Floats:
    """K_s of each gear. The formula is Shigley's: the standard leaves it to the designer."""
    section = g.layout.face_width * g.layout.module * np.sqrt(lewis_factor)
    return np.maximum(0.8433 * section**0.0535, 1)


def distribution_factor(g: Geometry) -> Floats:
    """K_m of uncrowned gears midway between their bearings, in a commercial unit (clause 15)."""
    inches = g.layout.face_width / 25.4
    proportion = np.maximum(nominal.width_ratio(g) / 10, 0.05)
    proportion += np.maximum(0.0125 * inches - 0.0375, -0.025)
    fitted = np.minimum(inches, 40)  # where the fit ends: further on, its parabola turns down
    return 1 + proportion + (0.127 + 0.0158 * fitted - 0.93e-4 * fitted * fitted)


def load_factors(
    g: Geometry,
    speed: Floats,
    quality: Floats,
    lewis_factor: Floats,
    application: Floats | float = 1.0,
) -> LoadFactors:
    dynamic = dynamic_factor(nominal.pitch_speed(g, speed), quality)
    return LoadFactors(
        application=application * np.ones_like(dynamic),
        dynamic=dynamic,
        distribution=distribution_factor(g),
        size=size_factor(g, lewis_factor),
    )


def root_stress(
    g: Geometry, torque: Floats, load_factor: Floats | float, bending_factor: Floats
) -> Floats:
    """σ_F = F_t K cos β / (b m J) of each gear (clause 5)."""
    load = nominal.line_load(g, torque) * load_factor
    return load * g.cos_helix / (g.layout.module * bending_factor)


def flank_stress(
    g: Geometry,
    torque: Floats,
    load_factor: Floats | float,
    pitting_factor: Floats,
    compliance: Floats,
) -> Floats:
    """σ_H = Z_E √(F_t K / (d1 b I)), in the shape of K (clause 5)."""
    load = nominal.line_load(g, torque) * load_factor / nominal.pinion_diameter(g)
    return nominal.elasticity_factor(compliance) * np.sqrt(load / pitting_factor)


def root_limit(hardness: Floats, carburised: Mask) -> Floats:
    """s_at of grade 1 (clause 16)."""
    return np.where(carburised, CARBURISED_LIMITS[0], 0.533 * hardness + 88.3)


def flank_limit(hardness: Floats, carburised: Mask) -> Floats:
    """s_ac of grade 1 (clause 16)."""
    return np.where(carburised, CARBURISED_LIMITS[1], 2.22 * hardness + 200)


def reliability_factor(reliability: Floats) -> Floats:
    """K_R (clause 18), straight in log(1 - R) between the table's values and on past its last.

    >>> print(reliability_factor(np.array([0.9, 0.95, 0.99, 0.999, 0.99999])).round(3))
    [0.85  0.895 1.    1.25  1.75 ]
    """
    decades = np.log10(np.where((reliability > 0) & (reliability < 1), 1 - reliability, np.nan))
    table = np.log10(_FAILURES)
    beyond = 0.25 * np.maximum(table[0] - decades, 0)
    return np.interp(decades, table, _RELIABILITY_FACTORS) + beyond


def hardness_ratio_factor(g: Geometry, hardness: Floats, carburised: Mask) -> Floats:
    """C_H of each gear: a harder pinion work-hardens its wheel, and itself has 1 (clause 14).

    The standard's gain sets in with a step at a ratio of 1.2, which would rate a wheel below a
    slightly softer one. Here it grows from 1.1. A carburised pinion counts as the highest ratio.
    """
    pinion, wheel = nominal.pinion_first(g, np.where(carburised, np.inf, hardness))
    ratio = np.where(wheel == np.inf, 0, pinion) / wheel
    gain = (0.00898 * np.clip(ratio, 1.2, 1.7) - 0.00829) * np.clip((ratio - 1.1) / 0.1, 0, 1)
    fewer, more = nominal.pinion_first(g, np.abs(g.layout.teeth))
    of_wheel = 1 + gain * (np.minimum(more / fewer, _MOST_RATIO) - 1)
    return nominal.pinion_first(g, np.array([np.ones_like(of_wheel), of_wheel]))


def root_strength(limit: Floats, cycles: Floats, reliability: Floats) -> Floats:
    """s_at Y_N / K_R. Over σ_F, it is the safety S_F."""
    return limit * ROOT_LIFE.at(cycles) / reliability_factor(reliability)


def flank_strength(limit: Floats, cycles: Floats, reliability: Floats) -> Floats:
    """s_ac C_H Z_N / K_R, where `limit` is s_ac C_H. Over σ_H, it is the safety S_H."""
    return limit * FLANK_LIFE.at(cycles) / reliability_factor(reliability)


def root_cycles(limit: Floats, stress: Floats, reliability: Floats) -> Floats:
    """The inverse of `root_strength`."""
    return ROOT_LIFE.cycles_to(stress * reliability_factor(reliability) / limit)


def flank_cycles(limit: Floats, stress: Floats, reliability: Floats) -> Floats:
    """The inverse of `flank_strength`."""
    return FLANK_LIFE.cycles_to(stress * reliability_factor(reliability) / limit)
