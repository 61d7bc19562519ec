"""Two metal gears, through the inputs that a user has."""

import re

import numpy as np
import pytest

from tests.designs import design_range, one, sheet
from tests.rating.test_laws import LIVES, METALS, TORQUES, designs, never_below, rated
from workbooks.generate.catalogues import steel_spurs

STEEL = {"module": 2, "face_width": 20, "wheel": "steel", "dynamic_factor": None}
OILED = STEEL | {"lubrication": "oil", "hours": 2000, "speed": 1000, "torque": 2}
SHIGLEY = {
    "z1": 17, "z2": 52, "module": None, "dp": 10, "face_width": "1.5 in", "torque": None,
    "power": "4 hp", "speed": 1800, "hours": 926, "Qv": 6, "root_radius": 0.25,
    "thickness_allowance1": -0.061, "thickness_allowance2": -0.061, "reliability": 0.9,
    "pinion": "steel 240 HB", "wheel": "steel 200 HB", "lubrication": "oil", "dynamic_factor": None,
}  # fmt: skip
MEGAWATT = {"z1": 25, "z2": 75, "module": 4, "face_width": 40, "torque": 1000, "speed": 10_000}
MEGAWATT |= {"hours": 10_000, "pinion": "16MnCr5", "wheel": "16MnCr5", "lubrication": "grease"}
ANSWERS = [*TORQUES, *LIVES[:2], "margin"]


def metals(seed, **fixed):
    table = designs(seed, each=12, wheels=METALS)
    mates = np.random.default_rng(seed).choice(METALS, len(table))
    return table.assign(
        **{"pinion": mates, "lubrication": "oil", "torque": 3 * table.torque} | fixed
    )


@pytest.mark.parametrize(
    ("changes", "start", "words"),
    [
        ({"torque": 93, "speed": 0}, "FAILS: static", "flank dents"),
        ({"torque": 55, "speed": 0, "wheel": "cast iron"}, "FAILS: static", "wheel breaks"),
        (MEGAWATT, "FAILS: lubricant", "52.36 m/s"),
        (
            OILED
            | {
                "module": 1,
                "face_width": 100,
                "torque": 30,
                "pinion": "42CrMo4",
                "wheel": "42CrMo4",
            },
            "FAILS: flank",
            "does not bear evenly",
        ),
        (OILED | {"speed": 60_000, "torque": 0.1}, "FAILS: resonance", "stay below"),
        (OILED | {"ambient_temperature": 121}, "FAILS: lubricant", "120 °C"),
        (
            {"torque": 2, "speed": 3000, "hours": 50, "friction": 0.5},
            "Incomplete",
            "lubricate them",
        ),
        ({"torque": 2, "speed": 300, "hours": 50, "friction": 0.5, "wear_scale": 200}, "OK", ""),
        (OILED | {"wheel": "brass", "torque": 0.2, "speed": 10}, "OK", "flank strength of Brass"),
        (
            OILED | {"wheel": "brass", "rating_standard": "agma", "torque": 0.2},
            "Incomplete",
            "steel 240 HB",
        ),
        (
            OILED | {"wheel": "aluminium", "torque": 0.1, "ambient_temperature": 110},
            "OK",
            "above 100 °C",
        ),
        (OILED | {"dynamic_factor": 1}, "OK", "load factors, which are higher"),
        (OILED | {"viscosity": 1000}, "OK", "10 mm²/s to 500 mm²/s"),
        (OILED | {"module": 0.3, "face_width": 4, "torque": 0.01}, "OK", "0.5 mm to 70 mm"),
        (OILED | {"rating_standard": "AGMA", "Qv": 4}, "OK", "Q_v of 6 to 12"),
    ],
)
def test_verdicts(changes, start, words):
    said = sheet("GEAR_CHECK", design_range(**STEEL | changes))
    assert (said.startswith(start), words in said) == (True, True), said


def test_shigleys_example_14_4():
    found = one(
        "agma_root_safety1,agma_flank_safety1,root_safety1,flank_safety1",
        **SHIGLEY,
        rating_standard="AGMA",
    )
    assert found.agma_root_safety1 == pytest.approx(5.62, rel=0.06)
    assert found.agma_flank_safety1 == pytest.approx(1.69, rel=0.01)
    assert list(found[2:4]) == pytest.approx(list(found[:2]))


def test_the_lewis_stress_of_any_gear():
    design = [["z1", 16], ["z2", 48], ["dp", 8], ["b", "1.5 in"], ["force", "500 lbf"]]
    assert sheet("GEAR_RESULT", design, "lewis_stress1", "unit", "psi") == pytest.approx(
        500 * 8 / 1.5 / 0.296, rel=0.05
    )


def test_khks_steel_spur_gears():
    ours = steel_spurs().ours
    assert (len(ours) > 30, ours.between(0.4, 1.7).all()) == (True, True)


def test_steel_by_its_hardness():
    names = [["steel 200 HB"], ["42CrMo4, 300HB"], ["C45 (HB 200)"]]
    limits = sheet("GEAR_MATERIAL", names, [["flank_limit", "root_limit"]])
    assert np.array(limits) == pytest.approx(np.array([[545, 211], [766.9, 314.5], [545, 211]]))
    assert "100 to 400 HB" in one(**OILED, pinion="steel 700 HB").message
    assert "only a metal" in one(**OILED, pinion="POM 150 HB").message
    stage = design_range(**OILED | {"z2": 30, "pinion": "nylon"})
    assert sheet("GEAR_PLANETARY", stage, 80, 4, "ring", "steel 300 HB", "output", "margin") > 0


def report(**changes):
    rows = sheet("GEAR_REPORT", design_range(**changes))
    found = {}
    for label, value, _ in rows:
        if symbol := re.search(r"\((.*)\)$", label):
            found.setdefault(symbol[1], value)
    return found


def test_a_checker_can_follow_the_iso_report():
    f = report(**OILED, helix_angle=12, application_factor=1.25)
    flank = f["Z_B"] * f["Z_H"] * f["Z_E"] * f["Z_ε"] * f["Z_β"]
    flank *= np.sqrt(
        f["K_A"]
        * f["K_v"]
        * f["K_Hβ"]
        * f["K_Hα"]
        * f["force"]
        * 4
        / 3
        / f["reference_diameter1"]
        / 20
    )
    assert f["flank_safety1"] == pytest.approx(
        f["σ_Hlim"] * f["Z_NT"] * f["Z_L"] * f["Z_v"] * f["Z_R"] / flank
    )
    root = (
        f["Y_F"]
        * f["Y_S"]
        * f["Y_β"]
        * f["K_A"]
        * f["K_v"]
        * f["K_Fβ"]
        * f["K_Fα"]
        * f["force"]
        / 40
    )
    limit = f["σ_Flim"] * f["Y_ST"] * f["Y_NT"] * f["Y_δrelT"] * f["Y_RrelT"] * f["Y_X"]
    assert f["root_safety1"] == pytest.approx(limit / root)


def test_a_checker_can_follow_the_agma_report():
    f = report(**OILED, rating_standard="AGMA", reliability="99.9 %")
    root = f["force"] * f["K_o"] * f["K_v"] * f["K_m"] * f["K_s"] / (40 * f["J"])
    assert (f["K_R"], f["root_safety1"]) == pytest.approx(
        (1.25, f["s_at"] * f["Y_N"] / 1.25 / root)
    )


def test_the_released_stresses_have_no_derived_factors():
    plain = one("root_stress1,flank_stress,pmax", **OILED)
    assert list(plain[:3]) == list(
        one("root_stress1,flank_stress,pmax", **OILED | {"dynamic_factor": 1})[:3]
    )


def test_every_lubricated_pair_gets_a_whole_answer():
    found = rated(metals(1), ["verdict", *ANSWERS])
    assert not found.verdict.str.startswith("Incomplete").any()
    assert found[ANSWERS].notna().all(axis=None)
    assert (found.service_life <= found.expected_life).all()
    assert (found.allowable_torque <= found[TORQUES[1:]].min(axis=1) * (1 + 1e-9)).all()


@pytest.mark.parametrize("standard", ["ISO", "AGMA"])
@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ({"accuracy_class": 5}, {"accuracy_class": 6}),
        ({"accuracy_class": 8}, {"accuracy_class": 10}),
        ({"hours": 100}, {"hours": 1000}),
        ({"torque": 10}, {"torque": 13}),
        ({}, {"reversing": "yes"}),
        ({}, {"application_factor": 1.5}),
        ({"roughness": 2}, {}),
        (
            {"pinion": "steel 300 HB", "wheel": "steel 300 HB"},
            {"pinion": "steel 200 HB", "wheel": "steel 200 HB"},
        ),
    ],
)
def test_better_is_never_worse(standard, better, worse):
    steels = {"pinion": "16MnCr5", "wheel": "42CrMo4"} if standard == "AGMA" else {}
    table = metals(2, rating_standard=standard, **steels)[::3]
    never_below(
        *(rated(table.assign(**changes), ANSWERS[:-1]) for changes in (better, worse)), ANSWERS[:-1]
    )


def test_oil_never_lowers_a_rating_and_turning_never_raises_one():
    table = metals(3)
    never_below(rated(table, TORQUES), rated(table.assign(lubrication="dry"), TORQUES), TORQUES)
    standing, turning = (rated(table.assign(speed=n, hours=1), TORQUES) for n in (0, 1e-3))
    never_below(standing, turning, TORQUES)


def test_sized_steel_gears_pass_with_their_load_factors():
    need = [
        ["torque", 40],
        ["speed", 1450],
        ["wheel", "42CrMo4"],
        ["pinion", "42CrMo4"],
        ["lubrication", "oil"],
    ]
    header, *rows = sheet("GEAR_SIZE", need, 3, 10_000, "count", 3)
    for row in rows:
        design = [
            *need[:2],
            need[-1],
            ["hours", 10_000],
            *map(list, zip(header[:9], row, strict=False)),
        ]
        ((margin, factor),) = sheet("GEAR_RESULT", design, [["margin", "iso_load_factor"]])
        assert (1 <= margin < 1.2, factor > 1.3) == (True, True)
