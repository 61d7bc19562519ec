"""Undercut gears, rings and racks; backlash and inspection sizes."""

import re

import numpy as np
import pandas as pd
import pytest

import gearxl
from gearxl.rating.answers.outputs import OUTPUTS
from tests.designs import PAIR, design_range, one, random_designs, sheet

MESH = "contact_ratio sharp_contact_ratio pmax p_entry life wear1 wear2 efficiency "
MESH += "flank_temperature1 flank_temperature2 flank_stress root_stress1"


@pytest.mark.parametrize("method", ["auto", "block"])
@pytest.mark.parametrize("teeth", [100_000, -100_000])
def test_a_rack_and_a_ring_equal_a_wheel_of_very_many_teeth(teeth, method):
    designs = random_designs(60, 7, x2=0, hours=100, method=method, pressure_angle=20)
    designs = designs[designs.z1 > 20].assign(pinion="PA66", friction=0.3, load_model="lines")
    stroke = np.pi * designs.module * 100_000 / np.cos(np.radians(designs.helix_angle))
    names = MESH.split() + ["root_stress2", "margin"] * (teeth > 0)
    rack = gearxl.evaluate(designs.assign(z2="rack", stroke=stroke), names)[names]
    wheel = gearxl.evaluate(designs.assign(z2=teeth), names)[names]
    assert rack.notna().all(axis=None)
    np.testing.assert_allclose(rack, wheel, rtol=4e-3)


def test_a_rack_by_hand():
    outputs = "center_distance,p_pitch,life,travel"
    rack = one(outputs, z2="Rack", x1=0.25, stroke=1000)
    load = 1.2 * 100 / np.cos(np.radians(20)) / 50
    theta, radius = 0.91 / 210_000 + 0.84 / 2000, 40 * np.sin(np.radians(20))
    assert (rack.center_distance, rack.travel) == pytest.approx((41, 80 * np.pi))
    assert rack.p_pitch == pytest.approx(np.sqrt(load / (np.pi * theta * radius)), rel=1e-5)
    assert one("life", z2="rack", x1=0.25, stroke=2000).life == pytest.approx(2 * rack.life)
    given = one("backlash", z2="rack", center_distance=40.1).backlash
    assert given == pytest.approx(0.2 * np.tan(np.radians(20)), rel=1e-5)
    assert "stroke is blank" in one(z2="rack").message
    assert "no diameter" in one("tip_diameter2", z2="rack").message


def test_a_short_stroke_wears_only_a_few_of_the_pinions_teeth():
    lives = [
        one(z2="rack", pinion="PA6", wheel="steel", stroke=s).life for s in (20 * np.pi, 500, 5000)
    ]
    assert lives == pytest.approx([lives[2] / 4, lives[2], lives[2]])


def test_a_ring_by_hand():
    ring = one(
        "p_pitch,center_distance,tip_diameter2,root_diameter2", z1=30, z2=-90, tip_rounding=0.3
    )
    load = 1.2 * 4000 / 60 / np.cos(np.radians(20)) / 50
    theta, radius = 0.91 / 210_000 + 0.84 / 2000, np.sin(np.radians(20)) / (1 / 60 - 1 / 180)
    assert list(ring[:4]) == pytest.approx(
        [np.sqrt(load / (np.pi * theta * radius)), 120, 352, 370]
    )


@pytest.mark.parametrize("z2", [-72, "rack"])
@pytest.mark.parametrize(
    "changes",
    [{}, {"helix_angle": 15, "load_model": "lines"}, {"method": "block"}, {"wheel": "POM"}],
)
def test_every_output_is_a_number_or_says_why_it_does_not_apply(z2, changes):
    design = PAIR | {"z1": 24, "z2": z2, "stroke": 800, "hours": 100} | changes
    assert gearxl.evaluate(design, "verdict").verdict[0].startswith("OK")
    for name in OUTPUTS:
        assert "beyond the range" not in gearxl.evaluate(design, name).message[0]
    shifts = sheet("GEAR_OPTIMIZE", design_range(**design), "height", "life")[0]
    best = gearxl.evaluate(design | {"x1": shifts[0], "x2": shifts[1]}).life[0]
    assert best == pytest.approx(shifts[2])
    assert best >= gearxl.evaluate(design).life[0]


@pytest.mark.parametrize(("ratio", "pairs"), [(-4, ()), (None, ("z2", "rack", "stroke", 500))])
def test_sizing_a_ring_and_a_rack(ratio, pairs):
    need = [["force", 80], ["speed", 200], ["hours", 2000], ["stroke", 500]]
    header, *rows = sheet("GEAR_SIZE", need, ratio, 2000, "wheel", "POM", *pairs)
    assert len(rows) == 10
    for row in rows:
        assert row[1] == "rack" if ratio is None else row[1] < 0
        design = [*need, *map(list, zip(header[:11], row, strict=False))]
        assert sheet("GEAR_RESULT", design, "verdict").startswith("OK")


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"tip_rounding": 0},
        {"z2": "rack", "stroke": 900},
        {"helix_angle": 12, "load_model": "lines"},
    ],
)
def test_shifting_out_of_undercut_makes_no_jump(changes):
    names = "pmax life contact_ratio sharp_contact_ratio root_stress1 form_diameter1 efficiency"

    def steps(count):
        design = PAIR | {"z1": 12, "x1": np.linspace(0, 0.45, count)} | changes
        found = gearxl.evaluate(design, names.split())[names.split()]
        assert found.notna().all(axis=None)
        assert found.pmax.max() < 2.2 * found.pmax.iloc[-1]
        return np.log(found).diff().abs().max()

    assert (steps(4501) < 0.01).all()


def test_undercut_advice_leads_to_a_sound_design():
    rng, tried = np.random.default_rng(5), 0
    for _ in range(150):
        design = {
            "z1": rng.integers(7, 17),
            "z2": rng.integers(9, 70),
            "pressure_angle": rng.choice([14.5, 20]),
        }
        said = one("contact_ratio", **design).message
        advice = {
            name: float(x) for name, x in re.findall(r"(x\d) to (?:at least )?(-?[\d.]*\d)", said)
        }
        if advice and "shift alone" not in said:
            tried += 1
            assert one("contact_ratio", **design | advice).status == "ok", (design, said)
    assert tried > 30


def test_only_rounding_may_take_the_contact_ratio_below_1():
    stock = one("contact_ratio,sharp_contact_ratio,p_entry", z1=10, z2=50)
    assert (round(stock.sharp_contact_ratio, 2), round(stock.contact_ratio, 2)) == (1.09, 0.98)
    assert (stock.status, "one pair is taken" in stock.message) == ("warning", True)
    assert set(gearxl.profile(PAIR | {"z1": 10, "z2": 50}).pairs) == {1}
    assert "contact breaks off" in one(z1=7, z2=7).message


@pytest.mark.parametrize(
    ("changes", "words", "advice", "name"),
    [
        (
            {"z2": -60, "tip_rounding": 0},
            "involute interference",
            r"at least ([\d.]+) mm",
            "tip_diameter2",
        ),
        ({"z1": 18, "z2": -30}, "inside its base circle", r"at least ([\d.]+) mm", "tip_diameter2"),
        ({"z1": 56, "z2": -60}, "trochoid interference", r"z2 = (-\d+)", "z2"),
    ],
)
def test_a_rings_advice_cures_it(changes, words, advice, name):
    said = one(**changes).message
    assert words in said
    cured = one(**changes | {name: float(re.search(advice, said)[1])})
    assert cured.status != "error", cured.message


def test_a_gears_own_sizes_need_no_sound_mesh():
    sizes = "tip_diameter1,root_diameter1,form_diameter1,span1,over_pins1"
    sound = one(sizes)
    for changes in ({"z2": -22}, {"center_distance": 100}, {"center_distance": 170}, {"z2": None}):
        assert one("pmax", **changes).status == "error"
        assert list(one(sizes, **changes)[:5]) == pytest.approx(list(sound[:5]))


def test_chosen_gauges_fit_and_bad_ones_are_refused():
    designs = random_designs(400, 9)
    designs.loc[::4, "z2"] = -designs.z1 - designs.z2 - 30
    sound = gearxl.evaluate(designs, "contact_ratio").status == "ok"
    found = gearxl.evaluate(designs[sound], "span1,span2,over_pins1,over_pins2,tip_diameter1")
    assert (found.status != "error").all()
    assert not found.message.str.contains("proud").any()
    assert "set span_teeth1 to 3" in one("span1", span_teeth1=7).message
    assert "set pin_diameter1 to 7" in one("over_pins1", pin_diameter1=2).message
    assert "needs a face of" in one("span2", helix_angle=30, face_width=20).message
    # Machinery's Handbook, for 20 teeth of 1 DP
    chord = one("chordal_thickness1,chordal_height1", module=1)
    assert list(chord[:2]) == pytest.approx([1.5692, 1.0308], abs=1e-4)


def test_running_backlash_by_hand():
    outputs = "backlash,running_backlash,root_temperature2"
    found = one(outputs, thickness_allowance2=-0.5, ambient_temperature=50, housing_material="6061")
    nylon = 120e-6 * (found.root_temperature2 - 20) + 0.011
    gain = 2 * np.tan(np.radians(20)) * (160 * 23.4e-6 * 30 - 40 * 12e-6 * 30 - 120 * nylon)
    assert (found.backlash, found.running_backlash) == pytest.approx((0.5, 0.5 + gain))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"helix_angle": 20, "x1": 0.4},
        {"z2": "rack", "stroke": 900},
        {"z2": -80, "z1": 30, "pinion": "PA6", "wheel": "steel"},
    ],
)
def test_a_jam_fails_and_the_advised_thinning_cures_it(changes):
    tight = {"hours": 10, "thickness_allowance1": -0.02} | changes
    found = one("verdict,backlash_check,failure_mode", **tight)
    assert (found.verdict[:15], found.backlash_check, found.failure_mode) == (
        "FAILS: backlash",
        "failed",
        "backlash",
    )
    more = float(re.search(r"thin the teeth by ([\d.]+) mm", found.verdict)[1])
    if moved := re.search(r"center_distance to ([\d.]+) mm", found.verdict):
        tight |= {"center_distance": float(moved[1])}
    checks = [
        one("backlash_check", **tight, thickness_allowance2=-share * more).backlash_check
        for share in (0.95, 1)
    ]
    assert checks == ["failed", "passed"]


def test_without_allowances_backlash_is_no_criterion():
    found = one("backlash_check,running_backlash", hours=10)
    assert (found.backlash_check, "jams when running" in found.message) == ("does not apply", True)


def test_a_report_has_what_a_drawing_needs():
    report = pd.DataFrame(
        sheet("GEAR_REPORT", design_range(z2=-80, z1=24, thickness_allowance2=-0.1))
    )
    names = set(report[0].str.extract(r"\((\w+)\)$")[0])
    assert names >= {
        "span1",
        "span_teeth1",
        "over_pins2",
        "pin_diameter2",
        "form_diameter2",
        "backlash",
        "cutter_teeth",
        "wear_law2",
        "life_low",
    }
