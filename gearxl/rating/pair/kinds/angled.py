"""What the kinds whose shafts are not parallel share."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from gearxl.core.arrays import Mask, both
from gearxl.core.geometry import RACK
from gearxl.rating.engine.checks import Findings, Rating
from gearxl.rating.engine.findings import where
from gearxl.rating.inputs.fields import TOLERANCES
from gearxl.rating.pair.kinds.gearing import Gearing, OwnOutput
from gearxl.reading.cells import NA, NUM

# The outputs and criteria that every such kind has. Any that is not named, it lacks.
_SHARED = """torque power force radial_force axial_force pitch_speed output_speed output_torque
ratio contact_ratio normal_module normal_diametral_pitch reference_diameter tip_diameter
root_diameter pmax flank_stress wear_friction loss_friction efficiency start_efficiency
back_efficiency self_locking life life_low life_gear wear wear_limit mean_wear wear_law
flank_temperature root_temperature root_stress root_safety flank_safety service_life failure_mode
fatigue_life expected_life expected_life_low expected_life_high expected_failure expected_torque
allowable_torque allowable_peak_torque allowable_output_torque allowable_peak_output_torque
housing_temperature backlash angular_backlash temperature static root flank creep lubricant"""
_UNUSED = """min_temperature max_temperature
stroke cutter_teeth cutter_shift housing_material pin_diameter1 pin_diameter2
span_teeth1 span_teeth2 load_model abrasion_coefficient rating_standard reliability shrinkage1
shrinkage2 axial_shrinkage1 axial_shrinkage2"""
UNUSED = frozenset([*_UNUSED.split(), *TOLERANCES])


@dataclass(frozen=True)
class _AllBut:
    stems: frozenset[str]

    def __contains__(self, name: object) -> bool:
        return str(name).rstrip("12") not in self.stems


def all_but(names: str, own: Iterable[OwnOutput]) -> Container[str]:
    """Every name but the shared ones and these, with or without a gear's number."""
    stems = (output.name.rstrip("12") for output in own)
    return _AllBut(frozenset([*_SHARED.split(), *names.split(), *stems]))


def metals(r: Rating) -> Mask:
    return both(r.designs.material_is("kind", "metal"))


class Angled(Gearing):
    parallel = False

    def unfit(self, r: Rating) -> Findings:
        d = r.designs
        yield from where(
            (d["z2"] < 0) | (d["z2"] >= RACK),
            NUM,
            f"gear 2 of {self.name} cannot be a ring or a rack; give z2 as its number of teeth",
        )
        yield from where(
            d["shaft_angle"] == 0,
            NUM,
            "a shaft_angle of 0 is parallel; give the angle between the shafts, or set gearing to "
            '"parallel"',
        )
        template = f'the loaded mesh does not apply to {self.name}; set method to "auto"'
        yield from where(d.chose("method", "loaded"), NA, template)
