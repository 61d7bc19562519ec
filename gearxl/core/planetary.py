"""The kinematics of a planetary stage, with k = the sun's speed over the ring's on a held carrier.

n_sun + k n_ring = (1 + k) n_carrier        T_sun : T_ring : T_carrier = 1 : k : -(1 + k)
"""

import math
from collections.abc import Sequence
from fractions import Fraction

MEMBERS = ("sun", "ring", "carrier")
# K_γ for 1 to 8 planets and no floating member, after AGMA 6123 as KISSsoft's manual quotes it.
_MESH_LOAD_FACTORS = (1.0, 1.16, 1.23, 1.32, 1.35, 1.38, 1.47, 1.52)


def torque_shares(k: float) -> dict[str, float]:
    """Each member's torque over the sun's."""
    return {"sun": 1.0, "ring": k, "carrier": -1 - k}


def speed_shares(k: float, driver: str, fixed: str) -> dict[str, float]:
    """Each member's speed over the driver's. Without losses, their powers add up to zero.

    >>> speed_shares(3, "sun", "ring")
    {'sun': 1.0, 'ring': 0.0, 'carrier': 0.25}
    """
    torques = torque_shares(k)
    speeds = {member: -torques[driver] / torques[member] for member in MEMBERS}
    return speeds | {driver: 1.0, fixed: 0.0}


def mesh_load_factor(planets: int) -> float:
    """How much more than its share the hardest-working planet takes. Past the table, DNV's rule."""
    if planets <= len(_MESH_LOAD_FACTORS):
        return _MESH_LOAD_FACTORS[planets - 1]
    return 1 + 0.25 * math.sqrt(planets - 3)


def assembles(sun: int, ring: int, planets: int) -> bool:
    """With the planets equally spaced."""
    return (sun + ring) % planets == 0


def planet_gap(distance: float, tip_diameter: float, planets: int) -> float:
    """Between the tips of neighbouring planets."""
    return 2 * distance * math.sin(math.pi / planets) - tip_diameter if planets > 1 else math.inf


def row_phase(turns: Fraction, rows: tuple[int, int], planets: int) -> float:
    """The angle by which each planet's second row leads its first, more than on the planet before.

    Carried once round its standing mate, each row turns about its pin; `turns` is the second's
    number less the first's. Whole teeth of either row make no difference.

    >>> round(row_phase(Fraction(85 - 86, 31), (31, 31), 3), 2)
    -3.87
    """
    steps = math.lcm(*rows)
    share = (turns / planets * steps + Fraction(1, 2)) % 1 - Fraction(1, 2)
    return float(360 * share / steps)


def split_ring_ratio(k: float, i: float) -> float:
    """i is the second ring's speed over the first's, on a held carrier."""
    return (1 + k) / (1 - i)


def split_ring_weights(i: float, efficiencies: Sequence[float]) -> tuple[float, float, float]:
    """The planets' power over the member's, for sun, fixed ring and output ring; the sun drives.

    Seen from the carrier, one ring drives the planets and the other is driven by them.
    """
    sun, fixed, output = efficiencies
    return (sun, 1 / fixed, output) if i < 1 else (sun, fixed, 1 / output)


def split_ring_gain(k: float, i: float, weights: Sequence[float]) -> float:
    """The output's torque over the sun's, with the sign of the ratio.

    The three torques add up to nothing, and so do the powers that reach the planets.
    """
    sun, fixed, output = weights
    return (k * sun + fixed) / (fixed - i * output)
