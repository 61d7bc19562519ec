"""Our own estimates for polymer gears, where no guideline has a rule.

docs/rating.md has the evidence.
S is the tensile strength at 23 °C, N the load cycles, and ϑ a temperature in °C.
"""

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.core.geometry import Geometry
from gearxl.core.nominal import reduced_curvature

ROOM = 23.0
LEVEL = 1e8  # cycles, past which a root loses no more strength
WORN_THROUGH = 0.3  # modules
BREAKING = 2.0  # times S: the stress under load at which a tooth breaks at once
BODY_RISE = 1.5  # times that of the guideline's root formula
OIL_RISE = 0.9  # K for each watt lost
# What a lubricant multiplies a wear life by: for design, and as expected.
LUBRICANT_CREDITS = {"grease": (1.2, 2.0), "oil": (2.0, 3.0)}
_WARMING = 0.25  # hours
_BRIEF = 0.02  # hours: about a tensile test
_SLOW, _TURNING = 3.0, 30.0  # loads of a tooth in a minute
_OF_DEFLECTION = 0.64  # of the guideline's, that closes the gap before the next tooth


def _short_of_softening(softening: Floats, temperature: Floats) -> Floats:
    return np.clip((softening - temperature) / np.maximum(softening - ROOM, 1e-9), 0, 1)


def softened(softening: Floats, temperature: Floats) -> Floats:
    """The share of the static strength that is left: ((ϑ_s - ϑ) / (ϑ_s - 23))^1.5, at most 1.

    >>> print(softened(np.array(123.0), np.array([0.0, 87.0, 200.0])).round(3))
    [1.    0.216 0.   ]
    """
    left = _short_of_softening(softening, temperature)
    return left * np.sqrt(left)


def fatigue_share(softening: Floats, temperature: Floats) -> Floats:
    """The same for the fatigue strength, which falls with the power 0.5."""
    return np.sqrt(_short_of_softening(softening, temperature))


def root_strength(at_a_million: Floats, cycles: Floats) -> Floats:
    """σ = σ(1e6) (1e6 / N)^(1/5), which levels off.

    >>> print(root_strength(np.array(10.0), np.array([31_250, 1e8, 1e10])).round(2))
    [20.    3.98  3.98]
    """
    return at_a_million * (1e6 / np.clip(cycles, 1, LEVEL)) ** 0.2


def root_cycles(at_a_million: Floats, stress: Floats) -> Floats:
    """Its inverse, as if it did not level off."""
    ratio = at_a_million / stress
    return 1e6 * ratio * np.square(np.square(ratio))


def levelled(cycles: Floats) -> Floats:
    return np.where(cycles >= LEVEL, np.inf, cycles)


def loaded_contact_ratio(g: Geometry, deflection: Floats) -> Floats:
    """Bent teeth meet early and part late.

    x before the path's end, a tip of curvature ρ_a is x ρ_a / r_b short of the flank, and so
    (x ρ_a / r_b)² / 2ρ away from it. The deflection closes that gap. Once two pairs always bear,
    each bends half as far.
    """
    early, late = (
        np.sqrt(2 * _OF_DEFLECTION * deflection * reduced_curvature(g, s)) * base / tip
        for s, base, tip in (
            (g.start, g.base_radius[1], g.line - g.start),
            (g.end, g.base_radius[0], g.end),
        )
    )
    gain = (early + late) / g.base_pitch
    return np.maximum(np.minimum(g.contact_ratio + gain, 2), g.contact_ratio + gain / 2**0.5)


def thinning(depth: Floats, module: Floats) -> Floats:
    """The factor on the root stress of a tooth that has lost this much of its thickness."""
    return 1 / np.square(np.clip(1 - depth / (np.pi / 2 * module), 1e-3, 1))


def hours_to_soften(room: Floats, rise: Floats) -> Floats:
    """A tooth warms towards its steady `rise` as 1 - exp(-t / τ), and has `room` for so much."""
    hours = np.where(rise > room, _WARMING * np.log(rise / (rise - room)), np.inf)
    return np.where(room <= 0, 0, hours)


def lingers(loads_a_minute: Floats) -> Mask:
    return loads_a_minute < _TURNING


def lingering(loads_a_minute: Floats) -> Floats:
    """How far creep counts: wholly on teeth that hardly turn, and not at all on a running gear."""
    return np.clip(np.log(_TURNING / loads_a_minute) / np.log(_TURNING / _SLOW), 0, 1)


def creep_share(exponent: Floats, hours: Floats) -> Floats:
    """Of the static strength, after so long under load."""
    return np.maximum(hours / _BRIEF, 1) ** -exponent


def creep_hours(exponent: Floats, margin: Floats) -> Floats:
    """Until a static margin has fallen to 1."""
    return np.where(margin < 1, 0, _BRIEF * margin ** (1 / exponent))
