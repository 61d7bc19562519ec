"""Method "loaded" through the outputs and the worksheet functions."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import gearxl
from gearxl.core.loaded import remembered, step
from gearxl.functions.calling import call, call_together
from gearxl.rating.topics.loaded.unworn import MOST_LOADED_DESIGNS
from gearxl.reading.cells import CellError
from tests.core.loaded.alternating import alternating_life
from tests.designs import ARGUMENTS, DATA, PAIR, as_cells, design_range, one, positional, sheet

CASES = pd.read_csv(DATA / "loaded.csv")
LINEAR_POM = {
    "name": "linear POM", "kind": "polymer", "modulus": 3200, "poisson": 0.35, "wear_factor": 1e-6,
}  # fmt: skip
LOADED = design_range(method="loaded")
LIFE = CASES.life[0]  # of the README's pair, by the separate program
STEEL = {"pinion": "42CrMo4", "wheel": "42CrMo4", "torque": 300, "dynamic_factor": 1}
NUM, NA = CellError("#NUM!"), CellError("#N/A")


def loaded(outputs, **changes):
    return one(outputs, method="loaded", **changes)


def table(name, *pairs):
    header, *rows = sheet(name, LOADED, *pairs)
    return pd.DataFrame(rows, columns=[text.split()[0] for text in header])


@pytest.fixture
def solves(monkeypatch):
    """The histories that are solved from here on."""
    made, solve = [], remembered.solve_wear
    remembered.forget()
    monkeypatch.setattr(remembered, "solve_wear", lambda *a: made.append(a) or solve(*a))
    return made


@pytest.fixture
def no_convergence(monkeypatch):
    remembered.forget()
    monkeypatch.setattr(step, "_ROUNDS", 0)
    yield
    remembered.forget()


def test_a_separate_program_agrees():
    names = ["life", "loaded_contact_ratio", "worn_area1", "worn_area2"]
    designs = CASES.loc[:, :"wear_limit"].assign(method="loaded")
    results = gearxl.evaluate(designs, [*names, "wear_law2"], LINEAR_POM)
    assert results[names].to_numpy() == pytest.approx(CASES[names].to_numpy(), rel=0.05, abs=1e-3)
    assert results.wear_law2.tolist() == ["loaded"] * 6 + ["loaded, linear"]
    assert results.message[3] == ""  # no word of the load models


def test_each_design_of_a_table_keeps_its_own_method_and_error():
    changes = {"method": ["auto", "loaded", "loaded", "block"], "x1": [0, 0, 2.5, 0]}
    results = gearxl.evaluate(PAIR | changes, "life,pmax,transmission_error")
    assert results.life[[0, 3]].tolist() == [one().life, one(method="block").life]
    assert results.life[1] == pytest.approx(LIFE, rel=0.03)
    assert results.pmax.isna().tolist() == [False, False, True, False]
    assert results.transmission_error.notna().tolist() == [False, True, False, False]
    assert 'set method to "loaded"' in results.message[0]


def test_the_wear_outputs_tell_one_story():
    life = loaded("life,life_low,life_gear,worn_area2")
    at_end = loaded("wear,wear2,wear_margin,worn_area2", hours=life.life)
    assert [at_end.wear, at_end.wear2, at_end.wear_margin] == pytest.approx([0.5, 0.5, 1])
    assert [life.life_gear, life.life_low] == pytest.approx([2, life.life / 10])
    assert life.worn_area2 == pytest.approx(at_end.worn_area2)
    assert sheet("GEAR_WEAR", *positional()[:8], 0, "method", "loaded") == 0
    assert loaded("verdict", hours=1.01 * life.life).verdict.startswith("FAILS: wear governs")
    assert loaded("verdict", hours=0.99 * life.life).verdict.startswith("OK: wear governs")
    assert loaded("service_life").service_life == life.life


def test_wear_past_the_limit_warns_and_past_half_a_tooth_fails():
    results = gearxl.evaluate(PAIR | {"method": "loaded", "hours": [2 * LIFE, 20 * LIFE]}, "wear")
    assert results.wear[0] == pytest.approx(1, rel=0.05)
    assert "past the wear limit" in results.message[0]
    assert np.isnan(results.wear[1])
    assert "half of a tooth is worn away" in results.message[1]


def test_cells_share_one_solution_whatever_the_speed_scale_and_hours(solves):
    life = sheet("GEAR_LIFE", *positional(method="loaded"))
    assert sheet("GEAR_RESULT", LOADED, "life", "speed", 350, "wear_scale", 8) == life / 4
    for name in ("GEAR_PROFILE", "GEAR_HISTORY", "GEAR_CHECK", "GEAR_OUTLINE"):
        assert not isinstance(sheet(name, LOADED, "hours", 1000), CellError)
    assert len(solves) == 1
    assert sheet("GEAR_RESULT", LOADED, "life", "friction", 0.1) > life
    assert len(solves) == 2


def test_what_needs_no_wear_solves_none(solves):
    assert loaded("pmax,transmission_error,root_stress2,contact_ratio").status == "ok"
    assert not solves


def test_other_methods_never_import_the_solver():
    script = "import sys; from gearxl.commands.main import run; "
    script += (
        f"run(['eval', '''GEAR_LIFE({ARGUMENTS})''']); print('gearxl.core.loaded' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.startswith("8892"), (run.returncode, run.stderr)
    assert run.stdout.split()[-1] == "False"


def test_too_many_designs_are_refused_before_any_is_solved(solves):
    torques = np.linspace(1, 5, MOST_LOADED_DESIGNS + 1)
    with pytest.raises(gearxl.GearError, match=f"limit of {MOST_LOADED_DESIGNS}.*gearxl batch"):
        gearxl.evaluate(PAIR | {"method": "loaded", "torque": torques})
    column = torques[:, None].tolist()
    assert sheet("GEAR_LIFE", *positional(method="loaded", torque=column)) == NUM
    assert sheet("GEAR_DUTY", LOADED, [[1, torque, 700] for (torque,) in column]) == NUM
    assert not solves
    few = gearxl.evaluate(PAIR | {"method": ["loaded"] + ["auto"] * 999})
    assert few.life.notna().all()


def test_the_limit_does_not_hold_across_cells():
    cell = "GEAR_PMAX", as_cells(positional(method="loaded"))
    answers = call_together([cell] * (MOST_LOADED_DESIGNS + 2))
    assert {answer.value for answer in answers} == {loaded("pmax").pmax}


@pytest.mark.parametrize("output", ["life", "wear", "service_life", "allowable_torque", "margin"])
def test_what_does_not_converge_is_no_number(output, no_convergence):
    result = loaded(output, hours=100)
    assert np.isnan(result[output])
    assert "did not converge" in result.message
    assert loaded("verdict", hours=100).verdict.startswith("Incomplete")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tip_relief1": 20}, 'write "20 µm"'),
        ({"misalignment": -30}, "misalignment = -30 mm"),
        ({"tip_relief2": 0.01, "tip_relief_length": 40}, "longer than the path"),
        ({"wear_limit": 3.5}, "wear_limit of at most 2.8 mm"),
        ({"torque": 4000}, "N·mm"),
        ({"speed": 0}, "at speed 0"),
        ({"z2": "rack"}, "stroke is blank"),
    ],
)
def test_bad_input_names_its_cause(changes, words):
    result = loaded("life", **changes)
    assert np.isnan(result.life)
    assert words in result.message


@pytest.mark.parametrize(
    "name", ["tip_relief1", "tip_relief2", "tip_relief_length", "crowning", "misalignment"]
)
def test_another_method_says_that_it_ignores_a_flank_change(name):
    for output in ("life", "root_stress1"):
        assert f"{name} is ignored" in one(output, **{name: 0.02}).message
    assert (
        one(crowning=0).message == loaded("pmax", **{"tip_relief1": 0.02, name: 0.02}).message == ""
    )


def test_metals_without_wear_data_and_standing_loads_have_the_unworn_results():
    outputs = "p_pitch,pmax,transmission_error,loaded_contact_ratio"
    running, standing = (loaded(outputs, **STEEL, speed=speed) for speed in (700, 0))
    assert running.tolist() == standing.tolist()
    assert running.p_pitch == pytest.approx(one("p_pitch", **STEEL).p_pitch, rel=0.02)
    assert running.status == "ok"
    assert sheet("GEAR_RESULT", design_range(**STEEL, method="loaded"), "worn_pmax").code
    oiled = STEEL | {"lubrication": "oil", "hours": 1000}
    assert loaded("margin", **oiled).margin == one("margin", **oiled).margin


def test_relief_takes_the_corner_s_peak_away():
    plain = loaded("pmax,pmax_angle", **STEEL)
    eased = loaded("pmax", **STEEL, tip_relief1="13 µm", tip_relief2="13 µm")
    assert plain.pmax > 1.5 * one("pmax", **STEEL).pmax > 1.3 * eased.pmax
    assert plain.pmax_angle < 0


def test_misalignment_raises_the_stresses_that_the_verdict_judges():
    """A wedge that bears on part of the face peaks at √(2 f c / w), with ISO 6336's c of 16.8."""
    outputs = "face_load_factor,root_stress1,flank_stress,allowable_peak_torque,verdict"
    oiled = STEEL | {"lubrication": "oil", "hours": 1000, "torque": 150}
    even, tilted = (loaded(outputs, **oiled, misalignment=f) for f in (0, 0.1))
    factor = tilted.face_load_factor
    assert factor == pytest.approx(np.sqrt(2 * 100 * 16.8 / (150e3 / 37.59 / 50)), rel=0.05)
    assert tilted.root_stress1 == pytest.approx(factor * even.root_stress1)
    assert tilted.flank_stress == pytest.approx(factor**0.5 * even.flank_stress)
    assert tilted.allowable_peak_torque == pytest.approx(even.allowable_peak_torque / factor)
    assert (even.verdict[:2], tilted.verdict[:5]) == ("OK", "FAILS")


def test_relief_that_leaves_one_pair_alone_forfeits_the_sharing_at_the_root():
    plain, eased = (loaded("root_stress2", tip_relief1=f, tip_relief2=f) for f in (0, 0.3))
    sharing = 0.25 + 0.75 / one("contact_ratio").contact_ratio
    assert eased.root_stress2 == pytest.approx(plain.root_stress2 / sharing, rel=0.04)


def test_teeth_that_fold_still_fail():
    assert loaded("verdict", torque=40_000, misalignment=0.1).verdict.startswith("FAILS: static")


@pytest.mark.parametrize(("hours", "governing"), [(30_000, "wear"), (10, "root")])
def test_the_allowable_torque_leaves_a_margin_of_one(hours, governing, solves):
    torque = loaded("allowable_torque", hours=hours).allowable_torque
    assert len(solves) <= (6 if governing == "wear" else 1)
    there = loaded("margin,governing", hours=hours, torque=torque)
    assert 1 <= there.margin < 1.0001
    assert there.governing == governing


def test_a_rack_s_teeth_wear_by_the_passes_that_load_them():
    short, long = (loaded("life", z2="rack", stroke=mm).life for mm in (400, 800))
    assert long == pytest.approx(2 * short, rel=0.002)


def test_the_profile_holds_the_peaks():
    outputs = loaded("pmax,worn_pmax,wear1,wear2,p_pitch", hours=9000)
    profile = table("GEAR_PROFILE", "hours", 9000)
    peaks = profile[["pressure", "worn_pressure", "wear1", "wear2"]].max()
    assert peaks.tolist() == pytest.approx(outputs.tolist()[:4], rel=0.02)
    assert profile.pressure[profile.sliding_speed == 0].item() == pytest.approx(outputs.p_pitch)
    assert len(profile) == 41
    assert profile.angle[0] < 0 < profile.angle.diff().min()
    assert len(table("GEAR_PROFILE", "points", 2)) == 2
    assert table("GEAR_PROFILE", "speed", 0).wear2.tolist() == [NA] * 41


def test_the_history_runs_from_the_new_outputs_to_the_worn_ones():
    history = table("GEAR_HISTORY", "method", "block", "points", 5, "thickness_allowance2", -0.2)
    names = "pmax,transmission_error,backlash,root_stress2,life,worn_pmax,worn_transmission_error"
    outputs = loaded(names, thickness_allowance2=-0.2).tolist()
    assert history.iloc[0].tolist() == pytest.approx([0, 0, 0, *outputs[:4]])
    last = history.iloc[4]
    assert [last.hours, last.pmax, last.transmission_error] == pytest.approx(outputs[4:7])
    assert last.wear2 == pytest.approx(0.5)
    assert last.backlash == pytest.approx(0.2 + 0.5, rel=0.05)
    # A tooth of 60 has a chord of 2.18 modules at its root, less the allowance.
    assert last.root_stress2 / outputs[3] == pytest.approx((8.52 / (8.52 - 0.5)) ** 2, rel=0.03)
    assert history.wear2[2] == pytest.approx(
        loaded("wear2", hours=history.hours[2], thickness_allowance2=-0.2).wear2
    )


def test_the_history_ends_at_the_hours_that_it_can_reach():
    assert table("GEAR_HISTORY", "hours", 1000).hours.tolist() == list(range(0, 1001, 50))
    answer = call("GEAR_HISTORY", [LOADED, "hours", 1e7])
    assert answer.value[-1][:3:2] == pytest.approx([LIFE, 0.5], rel=0.03)
    assert "ends with the wear life" in answer.warnings[-1]
    assert sheet("GEAR_HISTORY", LOADED, "wheel", "PA7") == NA


def test_the_report_has_the_loaded_outputs_and_no_load_models():
    labels = " ".join(row[0] for row in sheet("GEAR_REPORT", LOADED, "helix_angle", 10))
    assert "(worn_transmission_error)" in labels
    assert "load model" not in labels
    assert "transmission" not in str(sheet("GEAR_REPORT", design_range()))


def test_calibration_finds_the_scale_of_its_own_readings():
    wear = [[loaded("wear", hours=hours, wear_scale=3).wear] for hours in (500, 2000)]
    assert sheet("GEAR_CALIBRATE", LOADED, [[500], [2000]], wear) == pytest.approx(3)


def test_a_duty_cycle_lasts_about_as_long_as_when_its_loads_really_alternate():
    duty = [[3, 5, 700], [1, 40, 700]]
    life = sheet("GEAR_DUTY", LOADED, duty, "dynamic_factor", 1, "wear_limit", 0.2)
    assert 0.9 < life / alternating_life({5: 30, 40: 10}, 0.2) < 1.01
    resting = sheet("GEAR_DUTY", LOADED, [[1, 4, 700], [2, 4, 350], [1, 0, 0]])
    assert resting == pytest.approx(2 * loaded("life").life)


def test_a_stage_s_meshes_are_loaded_pairs():
    """Four planets share 4 N·m, and the sun rolls at 560 rpm against them."""
    names = [["sun_mesh_life", "ring_mesh_life"]]
    stage = ["z2", 30, "ring", "steel", "tip_relief2", 0.01, "mesh_load_factor", 1, "output", names]
    (lives,) = sheet("GEAR_PLANETARY", LOADED, 80, 4, *stage)
    sun = loaded("life", z2=30, torque=1, speed=560, tip_relief2=0.01)
    planet = {"z1": 30, "z2": -80, "pinion": "PA6", "wheel": "steel", "tip_relief1": 0.01}
    ring = loaded("life", **planet, torque=1.5, speed=560 * 20 / 30)
    assert lives == pytest.approx([sun.life, ring.life], rel=0.002)


@pytest.mark.parametrize(
    ("goal", "sign", "changes"), [("transmission_error", -1, STEEL), ("life", 1, {"torque": 20})]
)
def test_no_relief_on_a_scan_beats_the_chosen_one(goal, sign, changes):
    ((first, second, value),) = sheet("GEAR_OPTIMIZE", design_range(**changes), "relief", goal)
    assert loaded(goal, **changes, tip_relief1=first, tip_relief2=second)[goal] == value
    reliefs = first * np.array([0, 0.5, 0.8, 1.25, 2])
    others = {"method": "loaded", "tip_relief1": reliefs, "tip_relief2": reliefs}
    assert (sign * gearxl.evaluate(PAIR | changes | others, goal)[goal] < sign * value).all()
    if goal == "transmission_error":
        # The textbook's long relief: the load over ISO 6336's single stiffness.
        assert first == pytest.approx(300e3 / 37.59 / 50 / 16.8e3, rel=0.2)


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("GEAR_OPTIMIZE", [LOADED, "height", "life"], 'too many for method "loaded"'),
        ("GEAR_SIZE", [LOADED, 3, 5000], 'too many for method "loaded"'),
        ("GEAR_OPTIMIZE", [design_range(), "both", "transmission_error"], 'vary "tip_relief"'),
        ("GEAR_OPTIMIZE", [design_range(), "tip_relief", "abrasion"], "transmission_error"),
        ("GEAR_OPTIMIZE", [design_range(wheel="PA7"), "tip_relief", "life"], "PA7"),
    ],
)
def test_a_search_that_cannot_be_made_is_refused(name, values, words):
    assert words in sheet(name, *values).message
