"""Teeth from the standard rack, moderately shifted: much is known of them without working it out.

It only saves work. Any other tooth is looked at in full.
"""

from gearxl.core.arrays import Mask, both
from gearxl.core.geometry import Geometry
from gearxl.rating.designs import Designs

HIGHEST_FORM_FACTORS = 5.0  # Y_Fa Y_Sa
_SHIFTS, _ANGLES = (-0.5, 1.0), (20, 25)
# Any other input may change the teeth, or add a criterion.
_INPUTS = """
    z1 z2 module diametral_pitch face_width helix_angle pressure_angle x1 x2 tip_rounding
    pinion wheel torque power force speed dynamic_factor hours ambient_temperature
    friction wear_limit wear_scale method load_model
"""
_HARMLESS = frozenset(_INPUTS.split())


def are_usual(g: Geometry, designs: Designs) -> Mask:
    """Such gears are external and not undercut, with clearance and sturdy tips."""
    x, angle = g.cut_shift, designs["pressure_angle"]
    sturdy = x * (2 * angle - 15) <= g.layout.teeth  # for each unit of shift, 25 teeth at 20°
    usual = both((x >= _SHIFTS[0]) & (x <= _SHIFTS[1]) & sturdy & (g.spare_shift > 0))
    usual &= (angle >= _ANGLES[0]) & (angle <= _ANGLES[1]) & ~g.layout.ring
    return usual & designs.only_with(_HARMLESS)


def are_sound(g: Geometry, usual: Mask) -> Mask:
    """Only their path of contact can be at fault: too short, or down in a fillet."""
    return usual & (g.contact_ratio >= 1) & both(g.tip_reach > g.form_curvature)
