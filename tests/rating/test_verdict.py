import numpy as np
import pytest

from tests.designs import LIFE, design_range, one, sheet

CHECKS = "wear_check,temperature_check,root_check,flank_check,deflection_check"
OWN = {"name": "own", "kind": "polymer", "modulus": 2000, "poisson": 0.4, "friction": 0.23}
OWN |= {"wear_c": 1.34e6, "wear_m": 1.15, "shear_strength": 40}


def test_dry_temperatures_by_hand():
    result = one(
        "loss_factor,efficiency,flank_temperature2,root_temperature2",
        running_share=0.5,
        housing="partly open",
        housing_area=0.2,
    )
    lost = 4 * 700 * np.pi / 30 * 0.23 * result.loss_factor
    teeth = 50 * 60 * (np.pi * 0.080 * 700 / 60 * 4) ** 0.75
    assert result.flank_temperature2 == pytest.approx(
        20 + lost * (6300 / teeth + 0.045 / 0.2) * 0.5**0.64
    )
    assert result.root_temperature2 == pytest.approx(
        20 + lost * (900 / teeth + 0.045 / 0.2) * 0.5**0.64
    )
    assert result.efficiency == pytest.approx(1 - 0.23 * result.loss_factor)


def test_root_stress_by_hand():
    stress = 1.2 * 2.804 * 1.554 * (0.25 + 0.75 / 1.37154) * 100 / (50 * 4)
    assert one("root_stress1", root_radius=0.375).root_stress1 == pytest.approx(stress, rel=1e-3)


@pytest.mark.parametrize(
    ("lubrication", "friction", "curve"),
    [
        ("oil", 0.04, lambda t, n: 36 - 0.0012 * t * t + (1000 - 0.025 * t * t) / n**0.21),
        ("grease", 0.09, lambda t, n: 20 - 0.0003 * t * t + (950 - 0.017 * t * t) / n**0.21),
    ],
)
def test_flank_safety_by_hand(lubrication, friction, curve):
    result = one(
        "flank_safety2,flank_stress,flank_temperature2,loss_friction",
        wheel="PA66",
        lubrication=lubrication,
        hours=100,
    )
    assert result.loss_friction == friction
    assert result.flank_safety2 * result.flank_stress == pytest.approx(
        curve(result.flank_temperature2, 1.4e6)
    )


def test_vdi_life_ends_when_mean_wear_reaches_the_limit():
    pom = {"wheel": "POM", "method": "vdi"}
    result = one("mean_wear2,wear", hours=one(**pom).life, **pom)
    assert (result.mean_wear2, result.wear) == pytest.approx((0.5, 0.5))


def test_wear_margin_is_life_over_hours():
    result = one("margin,governing,verdict", hours=5000)
    assert (result.margin, result.governing) == (pytest.approx(LIFE / 5000, rel=1e-5), "wear")
    assert result.verdict.startswith("OK: wear governs, with a margin of 1.78.\n")
    assert "as low as 889 h (life_low)." in result.verdict
    assert "FAILS: wear governs, with a margin of 0.99" in one("verdict", hours=LIFE + 1).verdict


@pytest.mark.parametrize(
    ("changes", "governing"),
    [
        ({"ambient_temperature": 79.9}, "temperature"),
        ({"ambient_temperature": 90, "lubrication": "oil"}, "temperature"),
        ({"wheel": "PA6", "torque": 45, "speed": 100, "hours": 5e4, "wear_scale": 1e-4}, "root"),
        ({"pinion": "42CrMo4", "wheel": "steel", "torque": 500, "lubrication": "oil"}, "flank"),
        ({"torque": 85, "speed": 100, "wheel": "PA66", "hours": 0.01}, "deflection"),
        ({"torque": 140, "speed": 0, "hours": 1e5}, "creep"),
        ({"peak_torque": 300}, "static"),
    ],
)
def test_each_criterion_can_govern(changes, governing):
    result = one("governing,margin", **{"hours": 10} | changes)
    assert (result.governing, result.margin < 1) == (governing, True)
    assert sheet("GEAR_CHECK", design_range(**{"hours": 10} | changes)).startswith(
        f"FAILS: {governing}"
    )


def test_a_criterion_without_data_is_not_checked():
    result = one(CHECKS, [OWN], wheel="own", hours=10, lubrication="grease")
    assert list(result[:5]) == ["passed", "not checked", "not checked", "does not apply", "passed"]
    assert one("verdict", wheel="PEEK", method="block", hours=10).verdict.startswith("Incomplete")
    assert one(CHECKS, housing="closed", wheel="PA66", hours=10).root_check == "not checked"


def test_a_strength_from_the_user_is_used():
    result = one(
        "root_safety2,root_stress2,root_check", [OWN | {"root_strength": 25}], wheel="own", hours=10
    )
    assert (result.root_safety2 * result.root_stress2, result.root_check) == (
        pytest.approx(50),
        "passed",
    )


def test_outside_a_curve_the_edge_is_used_with_a_warning():
    edge, beyond = (one("root_safety2", wheel="PA66", hours=h) for h in (1e8 / 14000, 1e5))
    assert beyond.root_safety2 == pytest.approx(edge.root_safety2)
    assert "nearest edge" in beyond.message


@pytest.mark.parametrize(
    "changes", [{"wheel": "PEEK", "method": "block"}, {"housing": "closed"}, {"hours": None}]
)
def test_nothing_passes_without_wear_or_temperature(changes):
    result = one("verdict,margin", **{"hours": 10} | changes)
    assert (result.verdict[:10], np.isnan(result.margin)) == ("Incomplete", True)


def test_a_margin_says_what_it_leaves_out():
    assert (
        "left out: static and root"
        in one("margin", [OWN | {"temperature_limit": 80}], wheel="own", hours=10).message
    )
