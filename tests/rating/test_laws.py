"""What must hold of every rating, over the whole library."""

import numpy as np
import pandas as pd
import pytest

import gearxl
from gearxl.materials.columns import WEAR_DATA
from gearxl.materials.library import built_in
from gearxl.rating.inputs.fields import INPUTS
from tests.designs import PAIR, design_range, one, sheet

MATERIALS = {material.name: dict(material.properties) for material in built_in().materials}
POLYMERS = [name for name, own in MATERIALS.items() if own["kind"] == "polymer"]
METALS = [name for name in MATERIALS if name not in POLYMERS]
TORQUES = ["allowable_torque", "allowable_peak_torque", "expected_torque"]
LIVES = ["service_life", "expected_life", "expected_life_low", "expected_life_high"]
ANSWERS = [*TORQUES, *LIVES, "life", "margin"]


def designs(seed, each=8, wheels=POLYMERS, **fixed):
    """Sound pairs of every wheel, from idling to overloaded."""
    rng, count = np.random.default_rng(seed), each * len(wheels)
    module, teeth = rng.choice([0.5, 1, 2, 4], count), rng.integers(18, 40, count)
    speed = rng.choice([1, 10, 100, 1000, 3000], count)
    mates = [rng.choice(names, count) for names in (METALS, POLYMERS)]
    table = {
        "z1": teeth,
        "z2": rng.integers(20, 90, count),
        "module": module,
        "face_width": module * rng.uniform(5, 12, count),
        "helix_angle": rng.choice([0, 0, 15], count),
        "torque": module**3 * teeth * 10 ** rng.uniform(-3, -1, count),
        "speed": speed,
        "hours": 10 ** rng.uniform(5.6, 8, count) / (60 * speed),
        "pinion": np.where(rng.random(count) < 0.6, *mates),
        "wheel": np.repeat(wheels, each),
        "ambient_temperature": rng.choice([20, 20, 40, 60, 80], count),
        "lubrication": rng.choice(["dry", "grease", "oil"], count),
    }
    return pd.DataFrame(table | fixed)


def rated(table, outputs=ANSWERS, **tables):
    return gearxl.evaluate(table, outputs, **tables)


def never_below(better, worse, names=ANSWERS):
    """A life that has no number, as the teeth break at once, is none."""
    for name in names:
        fallen = better[name].fillna(0) < worse[name].fillna(0) * (1 - 1e-6)
        assert not fallen.any(), (name, better[name][fallen], worse[name][fallen])


def test_every_pair_gets_a_whole_answer():
    pinions, wheels = (grid.ravel() for grid in np.meshgrid(list(MATERIALS), POLYMERS))
    lubrication = np.resize(["dry", "grease", "oil"], pinions.size)
    table = PAIR | {"pinion": pinions, "wheel": wheels, "hours": 100, "lubrication": lubrication}
    found = rated(table | {"torque": 0.5}, ["verdict", *ANSWERS])
    assert set(found.verdict.str.split(":").str[0]) == {"OK"}
    assert found[ANSWERS].notna().all(axis=None)


@pytest.mark.parametrize("structure", ["semi-crystalline", "amorphous"])
@pytest.mark.parametrize("lubrication", ["dry", "grease", "oil"])
def test_a_datasheet_is_enough(structure, lubrication):
    row = {"name": "Mine", "kind": "polymer", "modulus": 2500, "poisson": 0.38}
    row |= {"tensile_strength": 60, "softening_temperature": 150, "structure": structure}
    found = one(["verdict", *ANSWERS], [row], wheel="Mine", hours=10, lubrication=lubrication)
    assert (found.verdict[:3], found[ANSWERS].notna().all()) == ("OK:", True)
    assert all(what in found.verdict.splitlines()[-1] for what in ("wear", "root", "limit"))


@pytest.mark.parametrize("blanked", [WEAR_DATA, (*WEAR_DATA, "family"), ()], ids=len)
def test_ignorance_never_wins(blanked):
    """Under another name, a material has none of its curves, and none of its pairings."""
    left_out = ("base", "estimated", *blanked)
    rows = [
        {column: v for column, v in MATERIALS[name].items() if column not in left_out}
        | {"name": f"unknown {name}"}
        for name in POLYMERS
    ]
    table = designs(1, each=24, **({} if blanked else {"pinion": "steel"}))
    table = table[~table.pinion.isin(POLYMERS) | (table.index % 2 == 0)]
    # A pair's friction goes by the names too, and is no wear datum.
    friction = rated(table, "wear_friction").wear_friction
    table["friction"] = friction.where(table.pinion.isin(POLYMERS))
    known = rated(table, "allowable_torque")
    unknown = rated(
        table.assign(wheel="unknown " + table.wheel), "allowable_torque", materials=rows
    )
    steel_or_own = ~table.pinion.isin(POLYMERS)
    never_below(known[steel_or_own], unknown[steel_or_own], ["allowable_torque"])
    assert (unknown.allowable_torque < 0.9 * known.allowable_torque).sum() > 10
    same_name = [{"name": name, **dict.fromkeys(WEAR_DATA)} for name in POLYMERS]
    never_below(known, rated(table, "allowable_torque", materials=same_name), ["allowable_torque"])


@pytest.mark.parametrize("friction", [None, 0.15])
def test_a_lubricant_never_harms(friction):
    table = designs(2, friction=friction)
    dry, grease, oil = (rated(table.assign(lubrication=each)) for each in ("dry", "grease", "oil"))
    medians = [name for name in ANSWERS if not name.endswith(("low", "high", "margin"))]
    never_below(grease, dry, medians)
    never_below(oil, dry, medians)
    assert not ((dry.margin >= 1) & ((grease.margin < 1) | (oil.margin < 1))).any()
    assert friction or (grease.life > 1.19 * dry.life)[dry.life.notna()].all()


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.assign(torque=1.3 * t.torque),
        lambda t: t.assign(ambient_temperature=t.ambient_temperature + 7),
        lambda t: t.assign(reversing="yes"),
        lambda t: t.assign(hours=3 * t.hours),
    ],
    ids=["torque", "heat", "reversing", "hours"],
)
def test_more_never_helps(change):
    table = designs(3, wear_limit=None)
    table["wear_limit"] = (0.4 * table.module).where(table.index % 5 == 0)
    before, after = rated(table), rated(change(table))
    never_below(before, after)
    assert (after.margin < before.margin).sum() > 20


@pytest.mark.parametrize("wheel", ["POM", "PA6", "PEEK", "PETG", "UPA-6130"])
@pytest.mark.parametrize("pinion", ["steel", "POM"])
def test_more_planets_never_carry_less(pinion, wheel):
    design = design_range(
        z1=36, z2=24, module=1, face_width=10, hours=500, pinion=pinion, wheel=wheel
    )
    for name in ("allowable_torque", "expected_torque"):
        each = [sheet("GEAR_PLANETARY", design, 84, n, "output", name) for n in (1, 2, 3, 4, 5, 6)]
        assert (np.diff(each) > -1e-6 * each[0]).all(), (name, each)


def test_what_may_be_signed_is_never_more_than_what_is_expected():
    table = pd.concat([designs(4), designs(5, each=2, speed=0)], ignore_index=True)
    table["wear_limit"] = (0.5 * table.module).where(table.index % 4 == 0)
    found = rated(table)
    assert not (found.service_life > found.expected_life).any()
    assert (found.allowable_torque <= found.expected_torque).all()
    assert (found.allowable_torque <= found.allowable_peak_torque * (1 + 1e-9)).all()
    low, median, high = (found[f"expected_life{end}"].dropna() for end in ("_low", "", "_high"))
    assert ((low <= median) & (median <= high) & (high <= 1e4 * low)).all()
    assert ((low == 0) == (median == 0)).all()


def test_the_expected_torque_is_the_one_that_lasts_the_hours():
    table = designs(6, each=3)
    torque = rated(table, "expected_torque").expected_torque
    table = table[torque > 0]
    below, above = (
        rated(table.assign(torque=torque * f), "expected_life") for f in (0.9999, 1.0001)
    )
    assert ((below.expected_life >= table.hours) & (above.expected_life < table.hours)).all()


def test_an_ok_lasts_its_hours():
    table = designs(7)
    table["wear_limit"] = (0.5 * table.module).where(table.index % 2 == 0)
    found = rated(table, "margin,service_life")
    assert (found.service_life >= table.hours * (1 - 1e-6))[found.margin >= 1].all()


@pytest.mark.parametrize("speed", [1e-6, 0.01, 1, 3])
def test_hardly_turning_is_never_better_than_standing(speed):
    table = designs(8, each=4, hours=np.resize([1, 1000, 87_600], 4 * len(POLYMERS)))
    standing, turning = (rated(table.assign(speed=n), TORQUES) for n in (0, speed))
    slow = table.z1 <= table.z2
    never_below(standing[slow], turning[slow], TORQUES)


@pytest.mark.parametrize("lubrication", ["dry", "grease", "oil"])
def test_an_ambient_on_a_limit_is_on_one_side_of_it(lubrication):
    table = designs(9, each=1, pinion="steel", lubrication=lubrication)
    limit = table.wheel.map(lambda name: MATERIALS[name]["temperature_limit"])
    on, above = (rated(table.assign(ambient_temperature=limit + more)) for more in (0, 1e-9))
    names = ["allowable_torque", "service_life", "margin"]
    pd.testing.assert_frame_equal(on[names], above[names], atol=1e-6)


# A value that differs from the default, and anything else that makes the design one to give it to.
OTHER_VALUES = {
    "z1": 21, "z2": 61, "module": 4.1, "face_width": 40, "torque": 5, "speed": 600,
    "pinion": "POM", "wheel": "POM", "helix_angle": 10, "pressure_angle": 22, "x1": 0.1, "x2": 0.1,
    "center_distance": 160.5, "tip_diameter1": 87, "tip_diameter2": 247, "addendum": 0.9,
    "dedendum": 1.3, "root_radius": 0.3, "tip_rounding": 0.1, "tip_shortening": 0.05,
    "dynamic_factor": 1.5, "friction": 0.3, "wear_limit": 0.4, "hours": 100, "method": "block",
    "block_hours": 100, "step_angle": 2, "curvature_constant": 1, "abrasion_coefficient": 1e-9,
    "lubrication": "oil", "ambient_temperature": 40, "housing": "closed", "housing_area": 0.5,
    "running_share": 0.5, "force": 50, "peak_torque": 9, "wear_scale": 2, "stroke": 100,
    "thickness_allowance1": -0.1, "thickness_allowance2": -0.1, "housing_material": "aluminium",
    "pin_diameter1": 7.5, "pin_diameter2": 7.5, "span_teeth1": 2, "span_teeth2": 8,
    "cutter_teeth": 20, "cutter_shift": 0.1, "tip_relief1": 0.02, "tip_relief2": 0.02,
    "tip_relief_length": 2, "crowning": 0.01, "misalignment": 0.01, "reversing": "wheel",
    "power": 1, "diametral_pitch": 6, "load_model": "lines", "message_units": "inch",
    "application_factor": 1.5, "accuracy_class": 6, "roughness": 3, "viscosity": 200,
    "rating_standard": "AGMA", "agma_quality": 9, "reliability": 0.9, "gearing": "bevel",
    "shaft_angle": 80, "worm_diameter": 30, "axial_module": 4, "output_torque": 10,
    "center_tolerance": 0.1, "thickness_tolerance1": 0.1, "thickness_tolerance2": 0.1,
    "tip_tolerance1": 0.1, "tip_tolerance2": 0.1, "runout1": 0.1, "runout2": 0.1,
    "bearing_play": 0.1, "min_temperature": -20, "max_temperature": 60,
    "shrinkage1": 0.02, "shrinkage2": 0.02, "axial_shrinkage1": 0.01, "axial_shrinkage2": 0.01,
}  # fmt: skip
NEEDS = {
    "accuracy_class": {"wheel": "steel", "dynamic_factor": None},
    "load_model": {"helix_angle": 10},
    "message_units": {"hours": 1e6},
    "housing_material": {"ambient_temperature": 50, "thickness_allowance1": -0.3},
    "abrasion_coefficient": {"pinion": "40Kh", "wheel": "40Kh", "friction": 0.1},
    "axial_shrinkage1": {"shrinkage1": 0.02, "helix_angle": 15},
    "axial_shrinkage2": {"shrinkage2": 0.02, "helix_angle": 15},
}


@pytest.mark.parametrize("name", INPUTS.fields)
def test_an_input_is_used_or_a_warning_says_that_it_is_not(name):
    design = design_range(**{"hours": 1000} | NEEDS.get(name, {}))
    before = sheet("GEAR_REPORT", design)
    after = sheet("GEAR_REPORT", design, name, OTHER_VALUES[name])
    assert after != before
