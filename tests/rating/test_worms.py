"""Worms and crossed helicals, against the books' examples and the laws of mechanics."""

import numpy as np
import pandas as pd
import pytest

import gearxl
from gearxl.core import agma6034, screw
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.pair.kinds import listing as kinds
from tests.designs import PAIR, as_designs, labelled, sheet
from tests.rating.test_laws import ANSWERS, POLYMERS, never_below

LBF, PSI, HP, FPM = 4.448222, 0.00689476, 745.7, 1 / 196.85
BRONZE = {"pinion": "16MnCr5 case-hardened", "wheel": "CuSn12", "lubrication": "oil", "hours": 1e4}
SHIGLEY = BRONZE | {
    "gearing": "worm", "axial_module": 6.35, "z1": 1, "z2": 24, "worm_diameter": 76.2,
    "pressure_angle": 14.5, "face_width": 50.8, "speed": 1800, "output_torque": 435.1,
}  # fmt: skip
JUVINALL = BRONZE | {
    "gearing": "worm", "axial_module": 5.0532, "z1": 2, "z2": 40, "worm_diameter": 51.816,
    "pressure_angle": 14.5, "face_width": 25, "speed": 1200, "power": 1.4914, "friction": 0.026,
}  # fmt: skip
MOTT = BRONZE | {
    "gearing": "worm", "axial_module": 4.2333, "z1": 3, "z2": 52, "worm_diameter": 50.8,
    "pressure_angle": 19.448, "face_width": 31.75, "speed": 1750, "output_torque": 470.9,
    "friction": 0.022,
}  # fmt: skip
A1 = {
    "gearing": "crossed", "z1": 2, "z2": 29, "module": 1.7, "pressure_angle": 16,
    "helix_angle": 75, "x1": -0.7, "x2": 0.96, "tip_diameter1": 18.632, "tip_diameter2": 53.865,
    "face_width": 15, "output_torque": 12, "speed": 2200, "friction": 0.1, "hours": 10,
    "pinion": "steel", "wheel": "A1",
}  # fmt: skip
A2 = A1 | {
    "z2": 42, "module": 0.75, "pressure_angle": 15, "helix_angle": 72, "x1": -1.05, "x2": 0.363,
    "tip_diameter1": 5.943, "tip_diameter2": 34.093, "face_width": 8, "output_torque": 0.3,
    "speed": 4500, "wheel": "A2",
}  # fmt: skip
WHEELS = [
    {"name": "A1", "base": "POM", "modulus": 2100, "poisson": 0.4, "root_strength": 23.3 / 0.85},
    {"name": "A2", "base": "POM", "modulus": 767, "poisson": 0.47, "root_strength": 12.76 / 0.85},
]
ACTUATOR = {
    "gearing": "crossed", "z1": 1, "z2": 40, "module": 1, "worm_diameter": 12, "face_width": 8,
    "speed": 1000, "output_torque": 0.5, "pinion": "steel", "wheel": "POM", "hours": 200,
    "lubrication": "grease",
}  # fmt: skip


def rated(design, outputs, **changes):
    return gearxl.evaluate(design | changes, outputs, WHEELS).iloc[0]


def teeth_of(design):
    return kinds.sliding_teeth(Rating(as_designs(design)))


@pytest.mark.parametrize(
    ("design", "printed"),
    [
        (SHIGLEY, {"lead_angle": 4.764, "sliding_speed": 1419 * FPM, "loss_friction": 0.0178,
                   "efficiency": 0.818, "axial_force1": 1284 * LBF, "axial_force2": 131 * LBF,
                   "root_stress2": 8200 * PSI}),
        (JUVINALL, {"lead_angle": 11.04, "sliding_speed": 652 * FPM, "force": 103 * LBF,
                    "radial_force1": 122 * LBF, "efficiency": 0.873}),
        (MOTT, {"lead_angle": 14.04, "sliding_speed": 944 * FPM, "axial_force1": 962 * LBF,
                "force": 265 * LBF, "radial_force2": 352 * LBF, "efficiency": 0.909}),
        (A1, {"center_distance": 32.432, "working_diameter1": 13.826, "working_diameter2": 51.039,
              "wheel_helix_angle": 14.236, "root_stress2": 4.44628, "root_safety2": 3.93025}),
        (A2, {"center_distance": 18.685, "working_diameter1": 4.249, "working_diameter2": 33.121,
              "wheel_helix_angle": 20.672, "contact_ratio": 2.268, "root_stress2": 1.31228,
              "root_safety2": 7.29265}),
    ],
    ids=["Shigley 15-3", "Juvinall 16.2", "Mott 10-9", "VDI A1", "VDI A2"],
)  # fmt: skip
def test_the_printed_examples(design, printed):
    assert dict(rated(design, list(printed))[list(printed)]) == pytest.approx(printed, rel=3e-3)


def test_the_guidelines_pressures():
    assert rated(A2, "flank_stress").flank_stress == pytest.approx(39.1, rel=0.006)
    # A1 prints a contact ratio of 2.13, which its own tips do not give.
    first = rated(A1, "pmax,contact_ratio")
    assert first.pmax * (first.contact_ratio / 2.13) ** 0.5 == pytest.approx(102.33, rel=0.008)


def test_shigleys_rating_and_housing():
    teeth = teeth_of(SHIGLEY)
    chilled = agma6034.allowed_force(teeth, 1000.0, screw.sliding_speed(teeth, 1800.0))
    assert chilled == pytest.approx(1456 * LBF, rel=1e-3)
    assert agma6034.least_area(teeth) == pytest.approx(557 * 0.0254**2, rel=2e-3)
    found = rated(SHIGLEY, "flank_margin,housing_temperature", housing_area=0.3871)
    sand_cast = (1190 - 477 * np.log10(6)) / 1000
    assert found.flank_margin == pytest.approx(sand_cast * 1456 / 1284, rel=2e-3)
    without_a_fan = 1.02 * HP / ((8.2 + 1800 / 103) * 0.3871)
    assert found.housing_temperature - 20 == pytest.approx(without_a_fan, rel=3e-3)


def test_motts_rating():
    found = rated(MOTT, "flank_margin,root_safety2")
    assert found.flank_margin == pytest.approx(1123 / 962, rel=0.012)
    assert found.root_safety2 == pytest.approx(165 / (14_430 * PSI), rel=0.025)  # y at α_n


@pytest.mark.parametrize(
    ("module", "teeth", "diameter", "width", "kgf_m"),
    [(0.8, 40, 12, 8, 0.39), (0.8, 50, 12, 8, 0.61), (0.8, 60, 12, 8, 0.86), (1, 30, 16, 10, 0.41)],
)
def test_small_wheels_are_held_to_khks_ratings(module, teeth, diameter, width, kgf_m):
    sizes = {"axial_module": module, "z2": teeth, "worm_diameter": diameter, "face_width": width}
    found = rated(
        SHIGLEY | sizes,
        "allowable_output_torque,estimated",
        speed=600,
        pressure_angle=20,
        output_torque=1,
    )
    assert 0.7 < found.allowable_output_torque / (9.80665 * kgf_m) <= 1.2
    assert "flank" in found.estimated


def test_a_bronze_wheels_rating_has_no_jump_with_its_size():
    scale = np.geomspace(0.15, 1.2, 400)
    sizes = {
        name: SHIGLEY[name] * scale for name in ("axial_module", "worm_diameter", "face_width")
    }
    margins = gearxl.evaluate(SHIGLEY | sizes | {"speed": 100}, "flank_margin").flank_margin
    steps = np.diff(np.log(margins))
    assert 0 < steps.min() < steps.max() < 0.025


def test_khks_shifted_screw_gears():
    design = {"gearing": "crossed", "module": 3, "z1": 15, "z2": 24, "helix_angle": 20}
    design |= {"x1": 0.4, "x2": 0.2, "shaft_angle": 51.1025, "face_width": 30}
    found = rated(design, "wheel_helix_angle,center_distance")
    assert [found.wheel_helix_angle, found.center_distance] == pytest.approx(
        [30, 67.1931], abs=0.02
    )


def drives(seed, count=400, **fixed):
    rng = np.random.default_rng(seed)
    module = rng.choice([0.5, 1, 2], count)
    table = {
        "gearing": rng.choice(["worm", "crossed"], count),
        "z1": rng.integers(1, 4, count),
        "z2": rng.integers(25, 70, count),
        "module": module,
        "worm_diameter": module * rng.uniform(8, 18, count),
        "face_width": module * rng.uniform(5, 10, count),
        "x2": rng.choice([0, 0.3], count),
        "speed": rng.choice([10, 300, 1500], count),
        "output_torque": module**3 * 10 ** rng.uniform(-1.5, 0.7, count),
        "hours": 10 ** rng.uniform(1, 3.5, count),
        "pinion": rng.choice(["steel", "steel", "POM"], count),
        "wheel": rng.choice(POLYMERS, count),
        "lubrication": rng.choice(["dry", "grease", "oil"], count),
    }
    return pd.DataFrame(table | fixed)


def test_power_in_is_power_out_and_the_loss_of_the_sliding_normal_force():
    table = drives(1, gearing="crossed", shaft_angle=np.resize([90, 80, 97], 400))
    names = "power,output_speed,output_torque,radial_force1,working_pressure_angle,sliding_speed"
    found = gearxl.evaluate(table, f"{names},loss_friction")
    normal = found.radial_force1 / np.sin(np.radians(found.working_pressure_angle))
    lost = found.loss_friction * normal * found.sliding_speed
    out = table.output_torque * found.output_speed * np.pi / 30
    assert list(1000 * found.power) == pytest.approx(list(out + lost))


def test_it_locks_running_exactly_when_it_cannot_be_driven_back():
    table = drives(2, friction=np.geomspace(0.02, 0.3, 400))
    found = gearxl.evaluate(table, "self_locking,back_efficiency,lead_angle,working_pressure_angle")
    locks = found.self_locking == "running"
    assert (locks == (found.back_efficiency <= 0)).all()
    assert (locks == found.message.str.contains("Do not count on a plastic drive")).all()
    limit = np.cos(np.radians(20)) * np.tan(np.radians(found.lead_angle))
    assert (locks == (table.friction >= limit))[table.x2 == 0].all()
    assert 50 < locks.sum() < 350


def test_a_bronze_drive_has_three_states():
    states = [
        rated(SHIGLEY, "self_locking", **c).self_locking for c in ({"z1": 3}, {}, {"speed": 5})
    ]
    assert states == ["no", "at rest", "running"]


def test_a_dry_metal_worm_never_passes_while_it_runs():
    def verdict(**changes):
        dry = {"lubrication": "dry", "friction": 0.15, "output_torque": 300}
        return rated(SHIGLEY | dry, "verdict", **changes).verdict

    assert verdict().startswith("Incomplete")
    assert "Lubricant not checked: two metals that slide dry" in verdict()
    assert verdict(output_torque=2000).startswith("FAILS")
    assert verdict(speed=0).startswith("OK")


def test_a_plastic_throated_wheel_is_rated_as_a_crossed_one():
    throated, crossed = (
        gearxl.evaluate(drives(3, gearing=each, x2=0), ANSWERS) for each in ("worm", "crossed")
    )
    pd.testing.assert_frame_equal(throated[ANSWERS], crossed[ANSWERS])


def test_the_wear_is_the_worn_volume_over_the_flanks():
    found = rated(ACTUATOR, "wear2,radial_force1,sliding_speed", lubrication="dry")
    volume = (
        3.4e-6 * found.radial_force1 / np.sin(np.radians(20)) * found.sliding_speed * 3600 * 200
    )
    assert found.wear2 == pytest.approx(volume / (40 * min(8, (14**2 - 10**2) ** 0.5) * 2))


@pytest.mark.parametrize("name", ["life", "life_low", "wear2", "verdict"])
def test_a_plastic_wheels_wear_is_called_an_estimate_wherever_it_shows(name):
    found = rated(ACTUATOR, name, lubrication="dry")
    assert found.message.partition("Estimated, not measured:")[2].count("wear") == 1


AT_THE_OUTPUT = ["allowable_output_torque", "service_life", "expected_life", "life"]


def test_the_laws_hold_for_a_load_at_the_output():
    """At a given input torque a lubricant does harm, as the wheel then gets more of it."""
    table = drives(4, 200)

    def answers(**changes):
        return gearxl.evaluate(table.assign(**changes), AT_THE_OUTPUT)

    dry, plain = answers(lubrication="dry"), answers()
    for lubricant in ("grease", "oil"):
        never_below(answers(lubrication=lubricant), dry, AT_THE_OUTPUT)
    never_below(plain, answers(output_torque=1.3 * table.output_torque), AT_THE_OUTPUT)
    for change in ({"ambient_temperature": 45}, {"reversing": "yes"}, {"hours": 3 * table.hours}):
        never_below(plain, answers(**change), AT_THE_OUTPUT)
    never_below(plain, answers(housing="closed", housing_area=0.01), AT_THE_OUTPUT)
    assert plain[AT_THE_OUTPUT[:3]].notna().all(axis=None)
    assert (plain.service_life <= plain.expected_life).all()
    at_the_limit = table.assign(output_torque=plain.allowable_output_torque)
    margins = gearxl.evaluate(at_the_limit[plain.allowable_output_torque > 0], "margin").margin
    assert list(margins) == pytest.approx([1] * margins.size, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "first", "words"),
    [
        ({}, "OK", "rests on one source, and its wear and heat on none"),
        (
            {"speed": 2500, "hours": 10},
            "Incomplete",
            "1.5 m/s; use a slower or thinner worm or a b",
        ),
        ({"speed": 4500, "hours": 1, "lubrication": "oil"}, "Incomplete", "thinner worm, or test"),
        (
            {"pinion": "POM", "hours": 1},
            "Incomplete",
            "0.125 m/s; use a slower or thinner worm or on",
        ),
        ({"wheel": "steel"}, "Incomplete", "touch at a point"),
        ({"output_torque": 8, "speed": 2000, "hours": 1}, "FAILS", "temperature"),
        ({"gearing": "worm", "wheel": "CuSn12", "hours": 30_000}, "OK", "hold for 25,000 h"),
    ],
)
def test_verdicts(changes, first, words):
    text = sheet("GEAR_CHECK", labelled(ACTUATOR | changes))
    assert (text.split(":")[0], words in text) == (first, True), text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gearing": None}, 'set gearing to "worm" or "crossed", and give worm_diameter'),
        ({"gearing": None, "z1": 3, "helix_angle": 83}, 'set gearing to "crossed"'),
        ({"worm_diameter": None}, "worm_diameter is blank"),
        ({"worm_diameter": None, "module": None, "axial_module": 1}, "worm_diameter is blank"),
        ({"worm_diameter": 0.9}, "usually 6 to 18 modules"),
        ({"worm_diameter": 2}, "no core"),
        ({"helix_angle": 4.8}, "90° less its lead"),
        ({"axial_module": 2}, "disagree"),
        ({"z2": -40}, "cannot be a ring"),
        ({"gearing": "worm", "shaft_angle": 60}, 'set gearing to "crossed"'),
        ({"center_distance": 25}, "set center_distance to at least 26.07"),
        ({"center_distance": 27.5}, "contact breaks off"),
        ({"x2": -3, "x1": -3}, "no gear 2 meshes"),
        ({"z1": 9, "friction": 1.5}, "cannot drive"),
        ({"method": "loaded"}, "does not apply"),
    ],
)
def test_an_impossible_pair_says_why(changes, words):
    assert words in sheet("GEAR_RESULT", labelled(ACTUATOR | changes), "root_stress2").message


def test_a_shaft_angle_without_gearing():
    assert (
        'set gearing to "bevel"'
        in sheet("GEAR_RESULT", labelled(PAIR), "life", "shaft_angle", 90).message
    )
    in_a_table = gearxl.evaluate(pd.DataFrame(PAIR | {"shaft_angle": [90]}), "life").iloc[0]
    assert (in_a_table.status, 'set gearing to "bevel"' in in_a_table.message) == ("warning", True)


def test_a_mixed_table_gives_each_design_what_it_has_alone():
    bevel = PAIR | {"gearing": "bevel", "face_width": 30, "hours": 100}
    designs = [
        ACTUATOR,
        SHIGLEY,
        PAIR,
        bevel,
        bevel | BRONZE,
        PAIR | {"z2": -60},
        ACTUATOR | {"z1": 0},
    ]
    together = gearxl.evaluate(pd.DataFrame(designs), list(OUTPUTS))
    for row, design in enumerate(designs):
        alone = gearxl.evaluate(pd.DataFrame(designs).iloc[[row]], list(OUTPUTS))
        pd.testing.assert_frame_equal(
            together.iloc[[row]].astype(object).fillna(0), alone.astype(object).fillna(0), rtol=1e-6
        )
        assert "beyond the range" not in alone.message.iloc[0], design


@pytest.mark.parametrize("name", ["span2", "p_entry", "abrasion", "cone_angle1", "deflection"])
def test_what_cannot_apply_says_so_and_nothing_else(name):
    found = sheet("GEAR_RESULT", labelled(ACTUATOR), name)
    assert (found.code, found.message) == (
        "#N/A",
        f"{name} does not apply to a worm or a crossed pair",
    )


@pytest.mark.parametrize("name", ["pmax", "life", "expected_life"])
def test_crossed_metal_gears_are_not_sent_to_margins_that_they_lack(name):
    crossed, throated = (
        rated(ACTUATOR | BRONZE, name, gearing=each).message for each in ("crossed", "worm")
    )
    assert crossed.startswith("two metal gears that touch at a point")
    assert throated.startswith("a metal worm wheel")
    assert "margin" not in crossed


def test_the_other_doors():
    design = labelled(ACTUATOR)
    life = sheet("GEAR_RESULT", design, "life")
    torque = sheet("GEAR_RESULT", design, "torque")
    assert sheet("GEAR_DUTY", design, [[1, torque, 1000], [1, 0, 0]]) == pytest.approx(2 * life)
    assert sheet("GEAR_RESULT", labelled(SHIGLEY), "service_life").code == "#N/A"
    for name in ("GEAR_PROFILE", "GEAR_HISTORY", "GEAR_OUTLINE"):
        assert "only for parallel gears" in sheet(name, design).message


@pytest.mark.parametrize(
    ("asked", "ratio"),
    [
        ({"gearing": "worm", "wheel": "POM", "lubrication": "grease", "output_torque": 1}, 30),
        ({"gearing": "worm", "wheel": "CuSn12", "lubrication": "oil", "output_torque": 50}, 80),
        ({"gearing": "worm", "wheel": "CuSn12", "lubrication": "oil", "torque": 2, "a": 63}, 20),
        ({"gearing": "crossed", "wheel": "POM", "torque": 0.2}, 2),
        ({"gearing": "bevel", "wheel": "POM", "torque": 2, "shaft_angle": 70}, 2),
    ],
)
def test_what_sizing_offers_passes(asked, ratio):
    table = sheet("GEAR_SIZE", labelled(asked | {"speed": 500}), ratio, 500, "count", 2)
    load = [
        cell for name in asked.keys() - {"gearing", "wheel", "a"} for cell in (name, asked[name])
    ]
    again = sheet("GEAR_RESULT", table, [["verdict", "ratio"]], "speed", 500, "hours", 500, *load)
    assert [(verdict[:3], u) for verdict, u in again] == [
        ("OK:", pytest.approx(ratio, rel=0.021))
    ] * 2
