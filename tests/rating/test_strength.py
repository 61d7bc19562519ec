"""Strength, allowable torque and service life. Expected values are worked out by hand here."""

import numpy as np
import pandas as pd
import pytest

import gearxl
from gearxl.materials.library import built_in
from gearxl.rating.answers.margins import NAMES
from tests.designs import LIFE, design_range, one, random_designs, sheet

MARGINS = [f"{name}_margin" for name in NAMES]
MATERIALS = [material.name for material in built_in().materials]
STEELS = {"wheel": "steel", "lubrication": "oil", "torque": 200}
OWN = {"name": "own", "kind": "polymer", "modulus": 2000, "poisson": 0.4, "wear_factor": 3e-6}
OWN |= {"temperature_limit": 80}


def mixed(count, seed):
    rng = np.random.default_rng(seed)
    designs = random_designs(count, seed)
    designs["z2"] = np.where(rng.random(count) < 0.2, -designs.z1 - designs.z2 - 10, designs.z2)
    return designs.assign(
        pinion=rng.choice([*MATERIALS, *["steel"] * 60], count),
        wheel=rng.choice([*MATERIALS, *["POM", "PA66", "PA6"] * 10], count),
        hours=10 ** rng.uniform(0, 4.5, count),
        speed=designs.speed * rng.choice([0, 0.01, 1, 1, 1], count),
        lubrication=rng.choice(["dry", "dry", "grease", "oil"], count),
        ambient_temperature=rng.choice([20, 20, 45, 70], count),
        thickness_allowance2=designs.module * rng.choice([0, 0, -0.3], count),
        method=rng.choice(["auto"] * 9 + ["block"], count),
        load_model=rng.choice(["pairs", "lines"], count),
    )


@pytest.mark.parametrize(
    ("wheel", "ratio", "tensile", "softening"),
    [("PA6", 0.52, 45, 221), ("PETG", 0.46 * 0.4, 37, 75)],
)
def test_the_estimate_and_the_static_check(wheel, ratio, tensile, softening):
    outputs = "root_safety2,root_stress2,root_temperature2,static_margin,allowable_peak_torque"
    found = one(outputs, wheel=wheel, hours=100, ambient_temperature=40, peak_torque=24)
    left = ((softening - found.root_temperature2) / (softening - 23)) ** 1.5
    strength = ratio * tensile * (1e6 / 1.4e6) ** 0.2 * left ** (1 / 3)
    assert found.root_safety2 == pytest.approx(2 * strength / found.root_stress2)
    assert found.static_margin == pytest.approx(2 * tensile * left / (5 * found.root_stress2) / 1.5)
    assert found.allowable_peak_torque == pytest.approx(24 * found.static_margin)
    assert "Estimated, not measured" in found.message


@pytest.mark.parametrize(
    ("cycles", "root", "flank"),
    [(100, 2.5, 1.6), (3e6, 1, 1.6 ** (np.log(5e7 / 3e6) / np.log(500))), (1e11, 0.85, 0.85)],
)
def test_a_metals_limits(cycles, root, flank):
    timed = STEELS | {"z2": 20, "hours": cycles / 42_000}
    on_polymer = one("root_safety1,root_stress1", **timed | {"wheel": "POM"})
    assert on_polymer.root_safety1 * on_polymer.root_stress1 == pytest.approx(2 * 209 * root)
    rows = sheet("GEAR_REPORT", design_range(**timed))
    factors = [value for label, value, _ in rows if label.endswith(("1 (Y_NT)", "1 (Z_NT)"))]
    assert factors == pytest.approx([flank, root])
    found = one("flank_safety1,flank_margin,wear_check", **timed)
    assert found.flank_margin == pytest.approx(found.flank_safety1 / 1.1)
    assert found.wear_check == "does not apply"


def test_other_metals_rest_on_their_tensile_strength():
    found = one("root_safety2,root_stress2", pinion="POM", wheel="6061", hours=3e6 / 14_000)
    assert found.root_safety2 * found.root_stress2 == pytest.approx(2 * 0.15 * 260)
    assert sheet("GEAR_MATERIAL", [["6061", "brass"]], "flank_limit") == [[136, 252]]


def test_the_flank_is_held_against_softening_and_the_root_against_the_limit():
    outputs = "temperature_margin,flank_temperature2,root_temperature2,service_life,verdict"
    found = one(outputs, wheel="POM", module=4, face_width=10, torque=23, speed=22_000, hours=0.1)
    assert found.temperature_margin == pytest.approx(146 / (found.flank_temperature2 - 20))
    assert (found.root_temperature2 < 80, found.service_life > 0) == (True, True)
    assert found.verdict.startswith("FAILS: temperature")
    hot = one("service_life,failure_mode,life", ambient_temperature=81)
    assert (hot.service_life, hot.failure_mode, "Heat cuts" in hot.message) == (
        0,
        "temperature",
        True,
    )


def test_a_failure_counts_whatever_else_is_missing():
    heavy = {"torque": 200}
    for missing in ({}, {"speed": None}, {"housing": "closed"}, {"wheel": "PLA"}):
        assert sheet("GEAR_CHECK", design_range(**heavy | missing)).startswith("FAILS"), missing
    worn = one("verdict", pinion="PA6", wheel="PEEK", hours=1e5).verdict
    assert worn.startswith("FAILS: wear")
    assert one("verdict").verdict.startswith("Incomplete")


def test_without_hours_the_check_warns_where_strength_ends_the_life():
    design = design_range(wheel="POM", torque=90, speed=20)
    words, hours = sheet("GEAR_CHECK", design), sheet("GEAR_RESULT", design, "service_life")
    assert words.startswith("Warning")
    said = float(
        words.partition("Root fatigue cuts the life short, at about ")[2]
        .split()[0]
        .replace(",", "")
    )
    assert 0.9 * hours < said <= hours
    assert "Strength is not checked" in sheet(
        "GEAR_CHECK", design_range(wheel="own"), "materials", [list(OWN), list(OWN.values())]
    )


def test_teeth_that_break_at_once_have_no_life():
    stress = one("root_stress2").root_stress2
    below, above = (
        one("life,wear", hours=1, torque=4 * share * 3 * 45 / stress) for share in (0.99, 1.01)
    )
    assert (below.life > 0, "static check fails" in below.message) == (True, True)
    assert (np.isnan([above.life, above.wear]).all(), "N·mm" in above.message) == (True, True)


def test_a_standing_load_is_judged_statically():
    checks = one(
        [f"{name}_check" for name in NAMES] + ["verdict", "life"], speed=0, housing="closed"
    )
    assert [name for name in NAMES if checks[f"{name}_check"] != "does not apply"] == ["static"]
    assert (checks.verdict[:10], np.isnan(checks.life)) == ("OK: static", True)
    found = one("allowable_torque,allowable_peak_torque", speed=0, torque=None)
    assert found.allowable_torque * 1.2 == pytest.approx(found.allowable_peak_torque)


def test_force_stands_for_torque():
    assert one(torque=None, force=100).life == pytest.approx(LIFE, rel=1e-5)
    assert one("torque", torque=None, force=100, helix_angle=30).torque == pytest.approx(8 / 3**0.5)
    beside = one(force=900)
    assert (beside.life, "force is ignored" in beside.message) == (
        pytest.approx(LIFE, rel=1e-5),
        True,
    )


def test_each_gear_gets_its_own_law():
    found = one(
        "wear_law1,wear_law2,wear_friction,life,mean_wear2", pinion="PA66", wheel="PBT", hours=1
    )
    assert list(found[:3]) == ["simplified", "vdi", 0.35]
    on_brass = one("wear_law1,life,life_low", pinion="brass")
    assert (on_brass.wear_law1, on_brass.life / on_brass.life_low) == ("none", pytest.approx(10))
    pom = one("life,life_low", wheel="POM")
    assert (pom.life, pom.life / 4) == pytest.approx(
        (one(wheel="POM", method="vdi").life, pom.life_low)
    )


def test_the_allowable_torque_never_rests_on_wear_alone():
    found = one("allowable_torque,service_life", [OWN], wheel="own", hours=10)
    assert (found[:2].isna().all(), "needs the strength" in found.message) == (True, True)
    hot = one("allowable_torque", hours=10, ambient_temperature=90)
    assert (hot.allowable_torque, "by peak_torque: temperature" in hot.message) == (0, True)


def test_no_material_is_ok_far_past_its_strength():
    for name in MATERIALS:
        tensile = sheet("GEAR_MATERIAL", name, "tensile_strength")
        torque = 4 * 1.5 * tensile / one("root_stress2").root_stress2
        services = pd.DataFrame({"speed": [0, 1, 700, 1], "hours": [None, 0, 1, None]})
        designs = services.assign(
            **dict(design_range(wheel=name, torque=torque)) | {"speed": services.speed}
        )
        assert gearxl.evaluate(designs, "verdict").verdict.str.startswith("FAILS").all(), name


def test_more_torque_never_raises_a_margin():
    designs = mixed(1500, 1)
    before = gearxl.evaluate(designs, MARGINS)[MARGINS]
    for factor in (1.01, 3, 30, 1000):
        after = gearxl.evaluate(designs.assign(torque=designs.torque * factor), MARGINS)[MARGINS]
        assert not (after > before * (1 + 1e-9)).any(axis=None)
        assert not (after.isna() & before.notna()).any(axis=None)
        before = after
    assert before.notna().sum().min() > 50


def test_at_the_allowable_torque_the_least_margin_is_1():
    designs = mixed(1500, 2)
    designs["torque"] = gearxl.evaluate(
        designs.drop(columns="torque"), "allowable_torque"
    ).allowable_torque
    loaded = designs[designs.torque > 0]
    found = gearxl.evaluate(loaded, [*MARGINS, "verdict"])
    assert len(loaded) > 900
    assert found[MARGINS].min(axis=1).between(1, 1 + 1e-6).all()
    assert not found.verdict.str.startswith("FAILS").any()


def test_at_the_service_life_a_margin_is_1():
    designs = mixed(1500, 3).query("speed > 0")
    designs = designs.assign(torque=designs.torque * 5)
    found = gearxl.evaluate(designs.drop(columns="hours"), "service_life,failure_mode")
    for mode in ("wear", "root", "flank"):
        ends = (found.failure_mode == mode) & (found.service_life > 0)
        ends &= ~found.message.str.contains("not checked: wear") | (mode != "wear")
        margin = gearxl.evaluate(designs[ends].assign(hours=found.service_life), f"{mode}_margin")
        assert ends.sum() > 3
        np.testing.assert_allclose(margin[f"{mode}_margin"], 1, rtol=1e-5)


def test_a_duty_cycle_sums_fatigue_by_miners_rule():
    design = design_range(wear_scale=1e-6)
    rows = [[0.2, 25, 100], [0.5, 20, 300], [0.3, 0, 0]]
    lives = [
        one("service_life", wear_scale=1e-6, torque=t, speed=n).service_life for _, t, n in rows[:2]
    ]
    summed = sheet("GEAR_DUTY", design, rows, "output", "service_life")
    assert summed == pytest.approx(1 / (0.2 / lives[0] + 0.5 / lives[1]))
    assert sheet("GEAR_DUTY", design, rows) > 100 * summed
    stalled = [*rows, [0.01, 150, 0]]
    assert sheet("GEAR_DUTY", design, stalled, "output", "failure_mode") == "static"


@pytest.mark.parametrize("changes", [{}, {"method": "block"}, {"wheel": "POM"}])
def test_calibration_reproduces_the_reading(changes):
    scale = sheet("GEAR_CALIBRATE", design_range(**changes, wear_scale=7), 800, "120 µm")
    assert one("wear", hours=800, wear_scale=scale, **changes).wear == pytest.approx(0.12)


@pytest.mark.parametrize(
    ("hours", "wear", "words"),
    [
        (100, 0, "no reading shows wear"),
        ([[1], [2]], [[1], [2], [3]], "differ in length"),
        (100, -1, "out of range"),
    ],
)
def test_calibration_refuses(hours, wear, words):
    assert words in sheet("GEAR_CALIBRATE", design_range(), hours, wear, "explain", True)
