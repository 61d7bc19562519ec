"""Questions on plastic gears that once got no useful answer."""

import pytest

from gearxl.reading.cells import CellError
from tests.designs import design_range, one, sheet

PAIR = {"z1": 20, "z2": 60, "module": 2, "face_width": 20, "dynamic_factor": 1, "speed": 300}
ACETAL = PAIR | {"wheel": "POM", "torque": 3, "hours": 5000}
RIG = PAIR | {"z1": 29, "z2": 31, "face_width": 8, "speed": 1500}


def test_what_we_know_less_of_does_not_rank_higher():
    names = [["POM", "PA66", "acrylic", "polycarbonate"]]
    (torques,) = sheet("GEAR_TORQUE", 20, 60, 2, 20, 300, "steel", names, 5000)
    assert max(torques[2:]) < min(torques[:2]) / 5


def test_a_lubricant_counts():
    printed = {"z1": 17, "z2": 45, "module": 1.5, "face_width": 15, "torque": 0.5, "speed": 3600}
    dry, grease, oil = (
        one(
            "life,expected_life,expected_life_high",
            **PAIR | printed,
            wheel="PA12 MJF",
            lubrication=each,
        )
        for each in ("dry", "grease", "oil")
    )
    assert (grease.life / dry.life, oil.life / dry.life) == pytest.approx((1.2, 2))
    assert dry.expected_life == pytest.approx(dry.life * 0.3 / 0.125)
    assert grease.expected_life_high > 10


def test_a_given_friction_replaces_the_credit_and_scales_the_linear_law():
    dry, given = (
        one("life", **ACETAL, **more).life
        for more in ({}, {"friction": 0.05, "lubrication": "oil"})
    )
    assert given == pytest.approx(dry * 0.2 / 0.05)


def test_a_pairings_own_wear_factor_but_not_over_the_users():
    def wear(mate, *materials, wheel="POM"):
        return one(
            "wear2", list(materials) or None, **ACETAL | {"pinion": mate, "wheel": wheel}
        ).wear2

    assert wear("PA66") == wear("PA66", wheel="POM-C") == pytest.approx(wear("steel") * 0.262 / 3.4)
    assert wear("PA66", {"name": "POM", "wear_factor": 6.8e-6}) == pytest.approx(2 * wear("steel"))


def test_a_flank_that_passes_only_by_its_wear_says_so_and_a_users_own_is_not_overruled():
    design = ACETAL | {
        "wheel": "PA66",
        "torque": 7,
        "speed": 3000,
        "hours": 20,
        "lubrication": "grease",
    }
    ours = one(
        "verdict,flank_safety2",
        **ACETAL | {"torque": 8, "wear_scale": 0.1, "lubrication": "grease"},
    )
    assert (ours.flank_safety2 < 1.4, ours.verdict[:2]) == (True, "OK")
    assert "guideline's flank check is not met" in ours.verdict
    own = one("verdict", [{"name": "PA66", "flank_strength": 20}], **design)
    assert own.verdict.startswith("FAILS: flank")


def test_prints():
    pla = one("verdict,service_life", **RIG, wheel="PLA", torque=0.8, hours=100)
    assert (pla.verdict[:5], pla.service_life < 1) == ("FAILS", True)
    assert "the expected life is" in pla.verdict
    assert (
        one("expected_life_high", **RIG, wheel="printed nylon", torque=1.7).expected_life_high > 24
    )


def test_glass_makes_nylon_stronger():
    ((plain, filled),) = sheet(
        "GEAR_TORQUE", 17, 17, 2, 6, 1000, "steel", [["PA6", "PA6+30GF"]], 50
    )
    assert filled > 1.2 * plain


def test_three_planets_carry_what_one_does():
    design = design_range(
        z1=18, z2=27, module=1, face_width=10, speed=1000, hours=500, pinion="POM", wheel="POM"
    )
    one_planet, three = (
        sheet("GEAR_PLANETARY", design, 72, n, "output", "allowable_torque") for n in (1, 3)
    )
    assert three == pytest.approx(one_planet) == pytest.approx(0.380, abs=5e-4)


def test_creep():
    standing = PAIR | {"wheel": "PLA", "torque": 18, "speed": 0}
    assert one("verdict", **standing).verdict.startswith("OK")
    lasting = one("verdict,creep_margin,static_margin", **standing, hours=87_600)
    assert (lasting.verdict[:12], "long-term strength of PLA" in lasting.verdict) == (
        "FAILS: creep",
        True,
    )
    assert lasting.creep_margin == pytest.approx(lasting.static_margin * (87_600 / 0.02) ** -0.09)
    assert one("creep_check", **ACETAL).creep_check == "does not apply"


def test_a_tooth_that_wears_far_is_weaker():
    design = ACETAL | {"module": 1, "face_width": 10, "torque": 1.15, "hours": 8000}
    found = one("verdict,root_margin,root_safety2,wear2", **design, wear_limit=0.5)
    assert found.verdict.startswith("FAILS: root")
    left = 1 - (found.wear2 - 0.125) / 1.5708
    assert found.root_margin == pytest.approx(found.root_safety2 / 2 * left**2, rel=1e-4)


@pytest.mark.parametrize(
    ("reversing", "shares"), [("yes", (0.7, 0.7)), ("pinion", (0.7, 1)), (True, (0.7, 0.7))]
)
def test_reversing(reversing, shares):
    plain, both_ways = (
        one("root_safety1,root_safety2", **ACETAL, reversing=r) for r in (None, reversing)
    )
    assert list(both_ways[:2] / plain[:2]) == pytest.approx(shares)


@pytest.mark.parametrize("method", ["auto", "block", "loaded"])
def test_each_flank_of_a_reversing_duty_wears_for_its_own_time(method):
    design = design_range(method=method)
    both, one_way = (
        sheet("GEAR_DUTY", design, [[1, 4, 700], [1, torque, 700]]) for torque in (-4, 4)
    )
    assert both == pytest.approx(2 * one_way)


def test_a_duty_of_both_signs_bends_both_ways():
    design, names = design_range(**ACETAL), [["fatigue_life", "expected_life"]]
    (cycled,) = sheet("GEAR_DUTY", design, [[1, 11, 300], [1, -11, 300]], "output", names)
    (steady,) = sheet("GEAR_RESULT", design, names, "torque", 11, "reversing", "yes")
    assert (cycled[0], cycled[0] < 1e4) == (pytest.approx(steady[0]), True)
    assert steady[1] <= cycled[1] <= 2 * steady[1] * (1 + 1e-9)


def test_the_new_materials():
    names = [["Tufnol", "PETG-CF", "SLA resin", "PLA-CF", "phenolic", "Zamak", "resin"]]
    (found,) = sheet("GEAR_MATERIAL", names, "tensile_strength", "explain", True)
    assert ([type(each) for each in found[:-1]], "SLA tough" in found[-1]) == ([float] * 6, True)


def test_one_tooth_holds_a_standing_load():
    design = {
        "z1": 8,
        "z2": 24,
        "module": 1,
        "face_width": 3,
        "torque": 0.04,
        "pinion": "ABS",
        "wheel": "ABS",
    }
    found = one("allowable_peak_torque", **design, speed=0)
    assert (found.allowable_peak_torque > 0, "cannot turn smoothly" in found.message) == (
        True,
        True,
    )
    assert sheet("GEAR_RESULT", design_range(**design), "allowable_peak_torque") == CellError(
        "#NUM!"
    )


def test_the_expected_root_life_by_hand():
    """With so little friction the teeth stay cold. Y_ε is for the solver's contact ratio."""
    design = ACETAL | {
        "z2": 20,
        "torque": 22,
        "speed": 30,
        "friction": 0.01,
        "wear_scale": 1e-3,
    }
    found = one("expected_life,expected_failure,root_stress2,contact_ratio", **design)
    bent = one("loaded_contact_ratio", **design, method="loaded").loaded_contact_ratio
    stress = found.root_stress2 * (0.25 + 0.75 / bent) / (0.25 + 0.75 / found.contact_ratio)
    cycles = 1e6 * (1.1 * 64 / stress) ** 5
    assert (found.expected_life, found.expected_failure) == (
        pytest.approx(cycles / 1800, rel=0.1),
        "root",
    )
