import re

import numpy as np
import pytest

import gearxl
from tests.designs import LIFE, PAIR, PMAX, design_range, one, random_designs, sheet


def advised(message):
    name, value = re.search(r"set (x\d) to at least (-?[\d.]*\d)", message).groups()
    return name, float(value)


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"z1": 10}, "undercut"),
        ({"z1": 60, "z2": 11}, "undercut"),
        ({"pressure_angle": 14.5, "tip_rounding": 0}, "undercut"),
        ({"z1": 14}, "undercut"),
        ({"z1": 40, "z2": 12, "helix_angle": 20}, "undercut"),
    ],
)
def test_the_advised_shift_is_the_least_that_cures(changes, word):
    name, shift = advised(one(**changes).message)
    assert one(**changes, **{name: shift}, load_model="lines").status == "ok"
    assert word in str(sheet("GEAR_REPORT", design_range(**changes, **{name: shift - 0.002})))
    assert word in one(**changes, **{name: shift - 0.022}).message


@pytest.mark.parametrize(
    ("changes", "status", "words"),
    [
        ({"center_distance": 140}, "error", "impossible"),
        ({"center_distance": 154}, "error", "center_distance"),
        ({"tip_diameter1": 60}, "error", "inside its base circle"),
        ({"tip_diameter2": 251}, "error", "root circle"),
        ({"z1": 12, "x1": 0.7, "x2": -0.7}, "warning", "modules thick"),
        ({"dedendum": 1.0, "root_radius": 0.5, "tip_rounding": 0, "z1": 40}, "warning", "fillet"),
        ({"helix_angle": 10}, "warning", "optimistic"),
        ({"helix_angle": 10, "load_model": "lines"}, "ok", ""),
        ({"helix_angle": 25, "tip_rounding": 0.5, "load_model": "lines"}, "warning", "transverse"),
        ({"pinion": "PA66"}, "warning", "friction (0.4)"),
        ({"pinion": "PA66", "friction": 0.3}, "warning", "the wear of this pair"),
        ({"pinion": "40Kh", "wheel": "40Kh", "friction": 0.1}, "warning", "run dry"),
        ({"wheel": "POM"}, "ok", ""),
        ({"wheel": "POM", "method": "simplified"}, "error", '"vdi"'),
        ({"wheel": "POM", "method": "vdi"}, "ok", ""),
        ({"method": "vdi"}, "error", "PA6 has no wear factor"),
        ({"lubrication": "oil"}, "warning", "lubricant credit"),
        ({"ambient_temperature": 120}, "warning", "limit of 80 °C"),
        ({"power": 0.5}, "error", "disagree"),
        ({"diametral_pitch": 12}, "error", "disagree"),
        ({"pressure_angle": 0.349}, "error", "from 10 to 35"),
        ({"z1": None}, "error", "z1 is blank"),
        ({"z1": True}, "error", "not a number"),
        ({"torque": np.inf}, "error", "out of range"),
        ({"method": "blok"}, "error", "simplified, block, vdi"),
    ],
)
def test_findings(changes, status, words):
    result = one(**changes)
    assert (result.status, words in result.message) == (status, True), result.message


def test_an_output_needs_only_its_own_inputs():
    assert one("pmax", speed=None, wheel="Steel 45").status == "ok"
    assert one("center_distance", torque=None, wheel=None).center_distance == 160


def test_other_ways_to_give_the_same_design():
    result = one(torque=None, power=4 * 700 * np.pi / 30e3, module=None, diametral_pitch=6.35)
    assert (result.pmax, result.life) == pytest.approx((PMAX, LIFE), rel=1e-5)
    assert one(helix_angle=-10).life == one(helix_angle=10).life


def test_one_bad_design_fails_alone():
    result = gearxl.evaluate(PAIR | {"z1": [20, 2, "x", 20], "wheel": ["PA6", "PA6", "PA6", "?"]})
    assert list(result.status) == ["ok", "error", "error", "error"]
    assert result.life[0] == pytest.approx(LIFE, rel=1e-5)


def test_each_row_gets_its_own_message():
    designs = random_designs(60, 4, z1=np.arange(60) % 12 + 6, torque=np.arange(1, 61) ** 2)
    together = gearxl.evaluate(designs).message
    assert together.nunique() > 30
    assert list(together) == [gearxl.evaluate(row).message[0] for _, row in designs.iterrows()]


def test_abrasion_warns_away_from_a_whole_overlap():
    steel = {"pinion": "38KhMYuA", "wheel": "40Kh", "abrasion_coefficient": 1e-9, "hours": 1000}
    steel |= {"face_width": 48.5, "torque": 300, "speed": 1000}
    whole = one("abrasion_life", helix_angle=15, **steel)
    assert (whole.status, whole.abrasion_life) == ("ok", pytest.approx(500 / 0.00343047, rel=1e-5))
    assert "overlap ratio" in one("abrasion_life", helix_angle=8, **steel).message
    assert "hardness" in one("abrasion_life", abrasion_coefficient=1e-9).message
