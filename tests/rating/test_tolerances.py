"""The tight and the loose mesh."""

import re

import numpy as np
import pandas as pd
import pytest

import gearxl
from tests.designs import PAIR, design_range, labelled, one, sheet

WORST = ["tight_backlash", "loose_backlash", "loose_contact_ratio", "tight_clearance"]
MATERIALS = [
    {"name": "one", "base": "POM", "expansion": 110e-6, "swelling": 0},
    {"name": "two", "base": "PA66", "expansion": 90e-6, "swelling": 0.006},
    {"name": "box", "base": "aluminium", "expansion": 23e-6},
]
EXAMPLE = {
    "z1": 20, "z2": 60, "module": 1, "face_width": 8, "center_distance": 40.2, "pinion": "one",
    "wheel": "two", "housing_material": "box", "torque": 0.05, "speed": 0, "hours": 10,
    "center_tolerance": 0.05, "thickness_allowance1": -0.05, "thickness_allowance2": -0.05,
    "thickness_tolerance1": 0.05, "thickness_tolerance2": 0.05, "tip_diameter1": 22,
    "tip_diameter2": 62, "tip_tolerance1": 0.1, "tip_tolerance2": 0.1, "accuracy_class": 10,
    "bearing_play": 0.02, "min_temperature": -20, "max_temperature": 80,
}  # fmt: skip
NREL = {
    "z1": 24, "z2": 95, "module": 14, "helix_angle": 10, "x1": 0.48, "x2": 0.6691,
    "face_width": 360, "center_distance": 861, "center_tolerance": 0.028, "pinion": "steel",
    "wheel": "steel", "thickness_allowance1": -0.13, "thickness_tolerance1": 0.06,
    "thickness_allowance2": -0.24, "thickness_tolerance2": 0.1, "tip_diameter1": 380.747,
    "tip_diameter2": 1395.376, "tip_tolerance1": 0.1, "tip_tolerance2": 0.1,
}  # fmt: skip


def rated(design, outputs, **changes):
    return gearxl.evaluate(design | changes, outputs, MATERIALS).iloc[0]


def test_kisssofts_report():
    found = rated(NREL, WORST)
    assert list(found[WORST[:3]]) == pytest.approx([0.359, 0.571, 1.456], abs=5e-4)


def test_a_pair_that_jams_hot_and_moist():
    """From an independent script: the tight mesh is at 39.693 mm, and the loose one at 40.468."""
    found = rated(
        EXAMPLE, [*WORST, "backlash", "runout_tolerance1", "runout_tolerance2", "verdict"]
    )
    assert (found.runout_tolerance1, found.runout_tolerance2) == (77, 87)
    assert [found.backlash, found.tight_backlash, found.loose_contact_ratio] == pytest.approx(
        [0.25, -0.11563, 1.15245], abs=5e-4
    )
    assert found.verdict.startswith("FAILS")
    assert rated(EXAMPLE, WORST, tip_rounding=0.2).loose_contact_ratio == pytest.approx(
        0.85, abs=0.005
    )


def test_a_class_gives_its_tolerances():
    design = {"z1": 25, "z2": 76, "module": 6, "face_width": 44, "accuracy_class": 6}
    names = ["pitch_tolerance2", "profile_form_tolerance1", "helix_slope_tolerance1"]
    assert list(rated(design, names)[names]) == [11, 12, 10]
    assert "for a module of 0.5 mm" in rated(design, names, module=0.3).message
    assert "accuracy_class is blank" in rated(design, names, accuracy_class=None).message


def test_a_polymer_pairs_verdict_says_what_backlash_it_needs():
    design = labelled(
        {
            "z1": 40,
            "z2": 120,
            "m": 3,
            "b": 30,
            "T": 5,
            "n": 300,
            "hours": 5000,
            "ambient": 60,
            "pinion": "steel",
            "wheel": "PA6",
        }
    )
    needed = sheet("GEAR_RESULT", design, "needed_backlash")
    assert needed == pytest.approx(2, abs=0.1)
    assert f"at least {np.ceil(needed * 1000) / 1000} mm of backlash" in sheet("GEAR_CHECK", design)
    assert ["jams" in sheet("GEAR_CHECK", design, "a", a) for a in (None, 240, 243)] == [
        False,
        True,
        False,
    ]
    for share, outcome in ((0.95, "failed"), (1.001, "passed")):
        assert (
            sheet("GEAR_RESULT", design, "backlash_check", "thickness_allowance2", -share * needed)
            == outcome
        )
    assert "backlash" not in one("verdict", wheel="steel", hours=1, lubrication="oil").verdict


@pytest.mark.parametrize(
    ("given", "counted"), [({"accuracy_class": 9}, True), ({"thickness_allowance2": -2}, False)]
)
def test_the_needed_backlash_names_the_tolerances_only_if_they_take_some(given, counted):
    plain, found = (one("verdict,needed_backlash", hours=1, **each) for each in ({}, given))
    assert (found.needed_backlash > 1.01 * plain.needed_backlash) == counted
    assert ("and the tolerances" in found.verdict) == counted


def test_zeros_and_a_class_alone_ask_for_nothing():
    zeros = dict.fromkeys(
        ["center_tolerance", "runout1", "thickness_allowance1", "bearing_play"], 0
    )
    found = one("backlash_check,clearance_check,engagement_check", accuracy_class=9, **zeros)
    assert set(found.iloc[:3]) == {"does not apply"}
    assert one("backlash_check", runout1=0.01).backlash_check == "failed"


def test_the_shift_that_fits_and_the_backlash_as_an_angle():
    design = {"z1": 12, "z2": 24, "module": 3, "face_width": 20, "center_distance": 56.5}
    shift = rated(design, "fitting_shift").fitting_shift
    assert shift == pytest.approx(0.96, abs=1e-4)
    assert rated(design, "backlash", x1=0.6, x2=shift - 0.6).backlash == pytest.approx(0, abs=1e-9)
    assert one("angular_backlash", thickness_allowance2=-0.3).angular_backlash == pytest.approx(
        np.degrees(0.3 / 120)
    )


def pairs(seed, count=300):
    """External pairs, rings and racks."""
    rng = np.random.default_rng(seed)
    module, z1 = rng.choice([0.5, 1, 3], count), rng.integers(20, 40, count)
    kind = rng.choice(3, count, p=[0.6, 0.2, 0.2])
    z2 = np.choose(kind, [rng.integers(25, 120, count).astype(object), -z1 - 45, "rack"])
    table = {"z1": z1, "z2": z2, "module": module, "face_width": 8 * module, "stroke": 100}
    table |= {"helix_angle": rng.choice([0, 0, 12], count), "torque": 0.01 * module**3}
    table |= {"speed": 100, "hours": 10, "pinion": "steel", "wheel": "steel", "lubrication": "oil"}
    table |= {f"thickness_allowance{k}": -module * rng.uniform(0, 0.08, count) for k in (1, 2)}
    return pd.DataFrame(table), rng


def test_without_tolerance_and_growth_both_are_the_nominal_mesh():
    table, _ = pairs(1)
    found = gearxl.evaluate(table, [*WORST, "backlash", "sharp_contact_ratio", "clearance_margin"])
    for worst, nominal in zip(WORST, ["backlash", "backlash", "sharp_contact_ratio"], strict=False):
        assert list(found[worst]) == pytest.approx(list(found[nominal]), abs=1e-6, nan_ok=True)
    assert found.backlash.notna().sum() > 290


def test_gears_within_their_tolerances_lie_between_the_tight_and_the_loose_mesh():
    table, rng = pairs(2)
    table = table[table.z2 != "rack"]
    table["tip_rounding"], count, module = 0.1, len(table), table.module
    inward = np.sign(table.z2.astype(int))
    sizes = gearxl.evaluate(table, "center_distance,tip_diameter1,tip_diameter2").iloc[:, :3]
    limits = {
        name: module * rng.uniform(0, 0.05, count)
        for name in ("center_tolerance", "bearing_play", "runout1", "runout2")
    }
    limits |= {
        f"{stem}_tolerance{k}": module * rng.uniform(0, 0.06, count)
        for stem in ("thickness", "tip")
        for k in (1, 2)
    }
    worst = gearxl.evaluate(table.assign(**limits), WORST)
    play = (
        limits["center_tolerance"]
        + limits["bearing_play"]
        + (limits["runout1"] + limits["runout2"]) / 2
    )
    for _ in range(5):
        real = table.assign(
            center_distance=sizes.center_distance + play * rng.uniform(-1, 1, count)
        )
        for k, sign in ((1, 1), (2, inward)):
            real[f"thickness_allowance{k}"] -= limits[f"thickness_tolerance{k}"] * rng.random(count)
            real[f"tip_diameter{k}"] = sizes[f"tip_diameter{k}"] - sign * limits[
                f"tip_tolerance{k}"
            ] * rng.random(count)
        found = gearxl.evaluate(real, "backlash,contact_ratio,tight_clearance")
        assert found.backlash.notna().mean() > 0.9
        assert not (
            (found.backlash < worst.tight_backlash) | (found.backlash > worst.loose_backlash)
        ).any()
        assert not (found.contact_ratio < worst.loose_contact_ratio).any()
        assert not (found.tight_clearance < worst.tight_clearance - 0.1 * module).any()


@pytest.mark.parametrize("load", [("torque=0.2",), ()])
def test_stock_gears_are_warned_of_a_jam_once(gearxl_command, load):
    design = "z1=20 z2=60 module=1 face_width=8 pinion=steel wheel=PA66 speed=300 hours=100"
    run = gearxl_command(
        "rate", *(f"--set={f}" for f in (*design.split(), *load, "center_distance=40"))
    )
    assert run.err.count("the mesh jams when warm and moist") == 1


def test_where_growth_is_too_great_only_fewer_teeth_help():
    hot = {"wheel": "PA66", "thickness_allowance2": -0.4, "hours": 1, "torque": 0.1}
    hot |= {"min_temperature": -40, "max_temperature": 90}
    coarse, fewer = (
        one("verdict", z1=z, z2=4 * z, module=module, **hot).verdict
        for z, module in ((40, 4), (20, 8))
    )
    assert "no centre distance cures that, so use fewer teeth of a larger module" in coarse
    assert "set center_distance to" in fewer


def test_the_advice_works_when_followed():
    table, rng = pairs(3, 400)
    table["wheel"] = rng.choice(["POM", "PA66", "steel"], 400)
    table["center_tolerance"] = table.module * rng.uniform(0, 0.3, 400)
    table["max_temperature"] = rng.choice([20, 70], 400)
    table["x1"] = rng.choice([0, 0.4], 400)
    checks = ["backlash_check", "clearance_check", "engagement_check"]
    before = gearxl.evaluate(table, ["verdict", *checks])
    thinning = before.verdict.str.extract(r"thin the teeth by ([0-9.]+) mm")[0].astype(float)
    distance = before.verdict.str.extract(r"set center_distance to ([0-9.]+) mm")[0].astype(float)
    hopeless = before.verdict.str.contains("no centre distance cures", na=False)
    advised = thinning.notna() | distance.notna()
    assert ((before[checks] == "failed").any(axis=1) == (advised | hopeless)).all()
    assert min(distance.notna().sum(), thinning.notna().sum(), hopeless.sum()) > 10
    followed = table.assign(
        center_distance=distance,
        thickness_allowance2=table.thickness_allowance2 - thinning.fillna(0),
    )
    after = gearxl.evaluate(followed[advised], checks)
    assert (after[checks] == "passed").all(axis=None), after.message.value_counts()


@pytest.mark.parametrize("wheel", ["POM", "steel"])
def test_the_root_is_rated_in_the_loose_mesh(wheel):
    design = PAIR | {"wheel": wheel, "hours": 100, "lubrication": "oil", "thickness_allowance2": -2}
    names = ["root_margin", "static_margin", "root_stress2", "loose_root_stress2"]
    close, wide = (rated(design, names, center_tolerance=each) for each in (0, 2))
    assert wide.root_stress2 == close.root_stress2 < wide.loose_root_stress2
    assert wide.root_margin < 0.98 * close.root_margin


def test_a_planetary_stage_judges_both_meshes_and_other_kinds_none():
    stage = design_range(
        z2=30, wheel="POM", hours=10, center_tolerance=0.3, thickness_allowance1=-2
    )
    assert re.match(
        "FAILS: between planet and ring, backlash",
        sheet("GEAR_PLANETARY", stage, 80, 4, "output", "verdict"),
    )
    bevel = one("tight_backlash,life", gearing="bevel", face_width=30, center_tolerance=0.1)
    assert "tight_backlash does not apply" in bevel.message
    assert "center_tolerance is ignored" in bevel.message
