"""Straight bevels, and the forces on the shafts of every kind."""

import numpy as np
import pandas as pd
import pytest

import gearxl
from tests.designs import PAIR, labelled, one, random_designs, sheet
from tests.rating.test_laws import ANSWERS, designs, never_below

LBF = 4.448222
KHK = {"gearing": "bevel", "module": 3, "z1": 20, "z2": 40}
BEVEL = PAIR | {"gearing": "bevel", "face_width": 30, "wheel": "POM", "hours": 1000}
STEEL = {"pinion": "16MnCr5 case-hardened", "wheel": "16MnCr5 case-hardened", "lubrication": "oil"}
SHIGLEY = (
    STEEL | KHK | {"module": 3.175, "z2": 60, "face_width": 31.75, "speed": 900, "power": 5.108}
)


def rated(design, outputs):
    return gearxl.evaluate(design, outputs).iloc[0]


@pytest.mark.parametrize(
    ("design", "printed", "tolerance"),
    [
        (KHK, {"cone_angle1": 26.56505, "cone_distance": 67.08204, "tip_diameter1": 65.3666,
               "tip_diameter2": 122.6833, "apex_to_crown1": 58.6584,
               "root_cone_angle1": 26.56505 - 3.1996}, 1e-5),
        (KHK | {"x1": 0.345}, {"gleason_shift": 0.345, "tip_diameter1": 67.218}, 1e-5),
        (KHK | {"module": 5.08, "z1": 15, "z2": 45, "face_width": 33.253, "power": 3.7285,
                "speed": 600},
         {"force": 406 * LBF, "radial_force2": 46.6 * LBF, "axial_force2": 140 * LBF}, 4e-3),
        (SHIGLEY | {"agma_quality": 6},
         {"iso_load_factor": 1.325 * (1.25 + 0.0036 * 1.25**2)}, 1e-3),
    ],
    ids=["KHK", "KHK, Gleason", "Shigley 13-8", "Shigley 15-2"],
)  # fmt: skip
def test_the_printed_examples(design, printed, tolerance):
    assert dict(rated(design, list(printed))[list(printed)]) == pytest.approx(
        printed, rel=tolerance
    )


def test_a_metal_bevel_needs_a_root_safety_of_2_and_is_an_estimate():
    found = rated(
        SHIGLEY | {"hours": 1e4}, "root_margin,root_safety1,root_safety2,verdict,torque,pitch_speed"
    )
    assert found.root_margin == pytest.approx(min(found.root_safety1, found.root_safety2) / 2)
    assert "one source" in found.verdict
    assert "the rating of this pair" in found.verdict
    assert 5108 / found.pitch_speed == pytest.approx(383.8 * LBF, rel=1e-3)


def test_a_small_shaft_angle_tends_to_the_spur_pair():
    table = designs(11, each=2, helix_angle=0)
    spur = gearxl.evaluate(table.assign(face_width=0.85 * table.face_width), ANSWERS)
    bevel = gearxl.evaluate(table.assign(gearing="bevel", shaft_angle=1e-4), ANSWERS)
    pd.testing.assert_frame_equal(bevel[ANSWERS], spur[ANSWERS], rtol=1e-3)


def test_cycles_and_heat_go_by_the_real_teeth():
    """Cones of 60° have twice the teeth as a spur pair, of which only half exist."""
    names = "life,root_temperature2,root_stress2"
    bevel = rated(BEVEL | {"z2": 20, "shaft_angle": 120, "face_width": 10}, names)
    mean_module = 4 * (1 - 10 / (80 / np.sin(np.pi / 3)))
    spur = one(
        names, z1=40, z2=40, module=mean_module, face_width=8.5, torque=8, speed=350, wheel="POM"
    )
    assert bevel.root_stress2 == pytest.approx(spur.root_stress2)
    assert bevel.life == pytest.approx(spur.life / 2)
    assert bevel.root_temperature2 - 20 == pytest.approx(2 * (spur.root_temperature2 - 20))


def test_the_laws_hold():
    table = designs(12, each=2, helix_angle=0, gearing="bevel")
    table["face_width"] = 4 * table.module

    def answers(**changes):
        return gearxl.evaluate(table.assign(**changes), ANSWERS)

    plain = answers()
    for change in (
        {"torque": 1.3 * table.torque},
        {"reversing": "yes"},
        {"face_width": 3 * table.module},
    ):
        never_below(plain, answers(**change))
    never_below(answers(lubrication="oil"), answers(lubrication="dry"), ANSWERS[:5])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shaft_angle": 120}, "crown and internal bevels"),
        ({"face_width": 130}, "at most 37.947 mm"),
        ({"face_width": 45}, "wider than 37.947 mm"),
        ({"x1": 0.2, "x2": 0.2}, "give x1 alone"),
        ({"helix_angle": 35}, "spiral"),
        ({"z1": 12}, "undercut with z1 = 12"),
        ({"center_distance": 100}, "center_distance is ignored"),
    ],
)
def test_what_is_wrong_is_said(changes, words):
    assert words in sheet("GEAR_CHECK", labelled(BEVEL | changes))


def test_what_does_not_apply():
    found = sheet("GEAR_RESULT", labelled(BEVEL), [["center_distance", "span1", "lead_angle"]])
    assert [cell.code for cell in found[0]] == ["#N/A"] * 3


def test_the_forces_of_a_helical_pair():
    design = {
        "z1": 17,
        "z2": 128,
        "module": 0.9,
        "face_width": 12,
        "helix_angle": 10,
        "force": 1724,
    }
    found = rated(design, "axial_force1,axial_force2,radial_force1")
    radial = 1724 * np.tan(np.radians(20)) / np.cos(np.radians(10))
    assert list(found.iloc[-5:-2]) == pytest.approx([304, 304, radial], rel=1e-4)


def test_the_output_torque_serves_as_the_load():
    table = random_designs(
        200, 5, gearing=np.resize(["parallel", "bevel"], 200), helix_angle=0, x2=0
    )
    found = gearxl.evaluate(table, "output_torque,output_speed,efficiency,life").dropna(
        subset="life"
    )
    table = table.loc[found.index]
    assert list(found.output_torque * found.output_speed) == pytest.approx(
        list(table.torque * table.speed * found.efficiency)
    )
    back = gearxl.evaluate(table.assign(torque=None, output_torque=found.output_torque), "life")
    assert list(back.life) == pytest.approx(list(found.life))
    assert len(table) > 100


def test_the_output_torque_beside_another_load_or_on_a_rack():
    assert "output_torque is ignored" in one("life", output_torque=50).message
    assert "give its force" in one("pmax", z2="rack", torque=None, output_torque=5).message
