"""What is said: sentences, the gravest first, each thing once, in the user's names and units."""

import re

import numpy as np
import pytest

import gearxl
from gearxl.functions.calling import call
from gearxl.materials.library import built_in
from tests.designs import as_cells, design_range, one, sheet

PLASTIC = {"z1": 12, "module": 1, "face_width": 6, "torque": 1, "speed": 30, "hours": 100}
PLASTIC |= {"pinion": "PA66", "wheel": "nylon"}
METRIC = re.compile(r"\d (mm|MPa|°C|N·m|m/s)")


def flags(design):
    return [f"--set={name}={value}" for name, value in design.items()]


def test_sentences_one_to_a_line_with_the_gravest_first_and_the_estimates_last():
    lines = one("life,margin,service_life,allowable_torque", **PLASTIC).message.splitlines()
    assert all(re.fullmatch(r'[A-Z"].*[.?]', line) for line in lines), lines
    assert len(set(lines)) == len(lines)
    kinds = ("life short", "undercut", "Estimated, not measured")
    places = [[n for n, line in enumerate(lines) if words in line] for words in kinds]
    assert places[0] < places[1] < places[2] == [len(lines) - 1]


def test_rate_says_once_what_is_estimated_and_what_ends_the_life(gearxl_command):
    run = gearxl_command("rate", *flags(PLASTIC | {"z2": 60}))
    said = run.out + run.err
    assert (said.count("Estimated, not measured"), "life short" in said) == (1, False)


def test_inch_units():
    metric, inch = (one("verdict", **PLASTIC, message_units=u).verdict for u in ("", "inch"))
    stress, psi = (
        float(re.search(rf"has ([\d.,]+) {unit}", text)[1].replace(",", ""))
        for unit, text in (("MPa", metric), ("psi", inch))
    )
    assert psi == pytest.approx(stress * 145.038, rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        PLASTIC,
        {"center_distance": 159.5},
        {"center_distance": 140},
        {"ambient_temperature": 110, "hours": 10},
        {"hours": 1e6},
        {"thickness_allowance2": -0.01, "hours": 10},
        {"z1": 18, "z2": -40, "tip_rounding": 0},
        {"speed": 1e5, "hours": 1},
    ],
)
def test_no_metric_figure_is_left_in_inch_mode(changes):
    def said(units):
        found = one("verdict,wear,running_backlash", **changes, message_units=units)
        return f"{found.verdict} {found.message}"

    assert METRIC.search(said("metric"))
    assert not METRIC.search(said("inch")), said("inch")


def test_each_row_of_a_table_has_its_own_units():
    table = dict(design_range(hours=1e6)) | {"message_units": ["inch", "metric"]}
    inch, metric = gearxl.evaluate(table, "wear").message
    assert (" in " in inch, " mm" in inch, " mm" in metric) == (True, False, True)


def test_advice_in_inches_holds_as_printed():
    tight = {"center_distance": 159.5, "message_units": "inch"}
    thinning = re.search(r"at least ([\d.]+ in)", one("pmax", **tight).message)[1]
    assert one("pmax", **tight, thickness_allowance2=f"-{thinning}").status == "ok"


def test_rate_in_an_inch_unit_speaks_inches(gearxl_command):
    run = gearxl_command("rate", *flags(PLASTIC | {"z2": 60}), "--unit", "lbf·in")
    assert ("psi" in run.out, METRIC.search(run.out + run.err)) == (True, None)


@pytest.mark.parametrize(
    ("bare", "stated", "question"),
    [
        ({"face_width": 6}, {"face_width": "6 mm"}, "inches"),
        ({"face_width": 6}, {"face_width": None, "b [mm]": 6}, "inches"),
        ({"helix_angle": 0.5}, {"helix_angle": "0.5°"}, "radians"),
        ({"torque": 4000}, {"torque": "4000 N·m"}, "N·mm"),
        ({"ambient_temperature": 104}, {"ambient_temperature": "104 °C"}, "°F"),
        ({"wear_limit": 3}, {"wear_limit": "3 mm"}, "in mm?"),
    ],
)
def test_no_question_about_a_unit_that_is_given(bare, stated, question):
    first, second = (
        sheet("GEAR_CHECK", [row for row in design_range(**changes) if row[1] is not None])
        for changes in (bare, stated)
    )
    assert (question in first, question in second) == (True, False)


def test_a_searchs_trial_values_never_reach_the_user():
    design = {"z1": 17, "z2": 45, "module": 1.5, "face_width": 15, "wheel": "POM", "speed": 3600}
    design |= {"lubrication": "grease", "hours": 10, "torque": 1, "peak_torque": 4}
    found = one("allowable_torque", **design, dynamic_factor=1)
    assert (found.allowable_torque > 4, "peak_torque" in found.message) == (True, False)


def test_a_remark_stays_out_of_the_way():
    assert one(z1=17).status == "ok"
    remarks = [row[1] for row in sheet("GEAR_REPORT", design_range(z1=17)) if row[0] == "Remark"]
    assert "undercut" in remarks[0]


def test_an_unknown_name_gets_the_few_nearest():
    said = sheet("GEAR_CHECK", design_range(), "colour", 3)
    assert ("the nearest are" in said, len(said) < 100) == (True, True)


def test_one_figure_for_the_low_end_of_the_life():
    found = one("verdict,life_low", hours=5000)
    assert f"as low as {found.life_low:,.0f} h" in found.verdict


def test_a_stage_speaks_of_sun_planet_and_ring():
    design = design_range(**PLASTIC | {"z2": 27, "wheel": "POM"})
    rows = sheet("GEAR_PLANETARY", design, 66, 3)
    said = " ".join(row[1] for row in rows if row[0].startswith(("Verdict", "Warning")))
    assert ("The sun is undercut" in said, re.search("pinion|wheel", said)) == (True, None)


def ordinary_designs(count):
    rng = np.random.default_rng(0)
    names = [m.name for m in built_in().materials if m.properties["kind"] == "polymer"]
    for _ in range(count):
        module = rng.choice([0.5, 1, 2])
        yield {
            "z1": int(rng.choice([12, 15, 18, 24])), "module": module, "face_width": 8 * module,
            "torque": round(0.3 * module**3 * rng.uniform(0.2, 2), 4), "hours": 2000,
            "speed": int(rng.choice([100, 1000, 3000])), "wheel": rng.choice(names),
            "pinion": rng.choice(["steel", *names[:20]]),
            "lubrication": rng.choice(["dry", "grease"]),
        }  # fmt: skip


def test_an_ordinary_pair_prints_at_most_three_warnings(gearxl_command):
    for design in ordinary_designs(40):
        printed = gearxl_command("rate", *flags(design | {"z2": 48})).err
        assert len(printed.splitlines()) <= 3, printed


def test_an_ordinary_stage_has_at_most_five():
    for design in ordinary_designs(12):
        cells = [
            [name, v if type(v) is int else np.asarray(v).item()] for name, v in design.items()
        ]
        rows = call("GEAR_PLANETARY", as_cells([cells, design["z1"] + 54, 3, "z2", 27])).value
        assert len([row for row in rows if row[0] == "Warning"]) <= 5, rows[-8:]


def test_a_lubricated_metal_pair_is_not_told_to_give_a_lubrication():
    said = [one("life", wheel="steel", lubrication=each).message for each in ("dry", "oil")]
    assert [("friction is blank" in each, "a lubrication" in each) for each in said] == [
        (True, True),
        (True, False),
    ]


def test_a_failure_at_the_peak_torque_names_it():
    assert "breaks at the peak_torque" in one("verdict", peak_torque=2000, hours=10).verdict
    assert "Is the peak_torque at gear 1" in one("verdict", peak_torque=1e5, hours=10).verdict
    assert "breaks at this load" in one("verdict", torque=2000, hours=10).verdict


def test_a_share_typed_in_percent_is_told_how_to_write_it():
    assert "write 2%" in one("cavity_module1", shrinkage1="2 ", x1=0).message
