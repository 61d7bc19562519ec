import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearxl
from gearxl.reading.cells import CellError
from tests.designs import as_cells, labelled, sheet

DRIVE = {"torque": 0.02, "speed": 1500, "hours": 200, "pinion": "steel", "wheel": "POM"}
DRIVE |= {"lubrication": "grease", "module": 1, "face_width": 8}
SPUR, SLOW = {"z1": 18, "z2": 54}, {"z1": 20, "z2": 80, "module": 1.5, "face_width": 12}
KINDS = {
    "spur": SPUR,
    "helical": {"z1": 20, "z2": 41, "helix_angle": 15},
    "ring": {"z1": 20, "z2": -70},
    "worm": {"z1": 2, "z2": 30, "gearing": "worm", "worm_diameter": 10},
    "crossed": {"z1": 20, "z2": 30, "gearing": "crossed", "helix_angle": 45},
    "bevel": {"z1": 20, "z2": 40, "gearing": "bevel", "face_width": 6},
}
PLANETARY = {"z1": 18, "z2": 27, "z_ring": 72, "planets": 3}
RACK = {"z1": 20, "z2": "rack", "stroke": 200}
SHARED = """ratio torque output_speed output_torque efficiency verdict margin allowable_torque
allowable_peak_torque service_life expected_life angular_backlash self_locking"""


def table(*stages):
    header = list(dict.fromkeys(name for stage in stages for name in stage))
    return as_cells([header, *([stage.get(name) for name in header] for stage in stages)])


def ask(stages, outputs, **changes):
    design, names = labelled(DRIVE | changes), [outputs.split()]
    found = sheet("GEAR_TRAIN", design, stages, "output", names, "explain", True)
    return found[0] if isinstance(found, list) else found


def train(outputs, *stages, **changes):
    return ask(table(*stages), outputs, **changes)


def alone(outputs, stage, **changes):
    design = labelled(DRIVE | stage | changes)
    found = sheet("GEAR_RESULT", design, [outputs.split()], "explain", True)
    return found[0] if isinstance(found, list) else found


def rows(*stages, **changes):
    header, *body = sheet(
        "GEAR_TRAIN", labelled(DRIVE | changes), table(*stages), "output", "stages"
    )
    return pd.DataFrame(body, columns=header)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("load", [{}, {"torque": 3}, {"torque": None, "output_torque": 0.1}])
def test_a_train_of_one_stage_is_that_pair(kind, load):
    names = f"{SHARED} allowable_output_torque allowable_peak_output_torque"
    load = load | {"thickness_allowance2": -0.1}
    pair = [abs(c) if isinstance(c, float) else c for c in alone(names, KINDS[kind], **load)]
    assert train(names, KINDS[kind], **load) == pytest.approx(pair)


def test_a_train_of_one_planetary_stage_is_that_stage():
    design = labelled(DRIVE | {"z1": 18, "z2": 27})
    (stage,) = sheet("GEAR_PLANETARY", design, 72, 3, "output", [SHARED.split()])
    assert train(SHARED, PLANETARY) == pytest.approx(stage)


@settings(max_examples=15)
@given(
    st.lists(st.sampled_from(list(KINDS)), min_size=2, max_size=4), st.sampled_from([None, 0.97])
)
def test_each_stage_is_its_pair_alone_and_the_power_balances(kinds, bearings):
    stages = [KINDS[kind] | {"module": 1 + n / 2} for n, kind in enumerate(kinds)]
    torque, speed, each = (
        DRIVE["torque"],
        DRIVE["speed"],
        rows(*stages, bearing_efficiency=bearings),
    )
    for stage, row in zip(stages, each.itertuples(), strict=True):
        names = "margin service_life output_torque output_speed"
        margin, life, after, slower = alone(names, stage, torque=torque, speed=speed)
        assert (row.torque, row.speed, row.margin, row.service_life) == pytest.approx(
            (torque, speed, margin, life)
        )
        torque, speed = after * (bearings or 1), slower
    names = "output_torque output_speed efficiency margin weakest_stage"
    assert train(names, *stages, bearing_efficiency=bearings) == pytest.approx(
        [torque, speed, torque * speed / (0.02 * 1500), each.margin.min(), each.margin.argmin() + 1]
    )


@pytest.mark.parametrize(
    "stages",
    [
        (SPUR, SLOW),
        (KINDS["worm"], PLANETARY, SLOW),
        (SPUR, {"z2": 40, "idler": "yes"}, RACK),
        (SPUR, {"z1": 23, "z2": 31, "z_ring": 85, "z_ring2": 86, "planets": 3}),
    ],
)
@pytest.mark.parametrize("housing", [{}, {"housing": "closed", "housing_area": 0.005}])
def test_at_its_allowable_torque_the_least_margin_is_one(stages, housing):
    torque = train("allowable_torque", *stages, **housing)
    assert train("margin", *stages, torque=torque, **housing) == pytest.approx(1, rel=2e-3)


def test_the_verdict_names_the_worst_stage():
    verdict, weakest = train("verdict weakest_stage", SPUR, SPUR | {"module": 0.5}, torque=0.3)
    assert (verdict.startswith("FAILS: in stage 2, "), weakest) == (True, 2)


@pytest.mark.parametrize(
    ("stages", "direction"),
    [
        ((SPUR,), "opposite"),
        ((SPUR, SPUR), "same"),
        ((SPUR, KINDS["ring"]), "opposite"),
        ((SPUR, {"z2": 40, "idler": "yes"}), "same"),
        ((SPUR, PLANETARY), "opposite"),
        ((SPUR, PLANETARY | {"fixed": "carrier"}), "same"),
        ((KINDS["bevel"], SPUR), "turned"),
    ],
)
def test_the_direction(stages, direction):
    assert train("direction", *stages) == direction


def test_the_backlash_of_an_early_stage_is_divided_by_the_ratio_after_it():
    thin = {"thickness_allowance2": -0.1}
    first, second = (alone("angular_backlash", stage | thin) for stage in (SPUR, SLOW))
    assert first == pytest.approx(np.degrees(0.1 / 27), rel=1e-6)
    assert train("angular_backlash", SPUR, SLOW, **thin) == pytest.approx(first / 4 + second)


def test_it_locks_if_any_stage_does():
    assert train("self_locking", SPUR, SLOW) == "no"
    assert train("self_locking", SPUR, KINDS["worm"] | {"z1": 1, "worm_diameter": 16}) == "running"


def test_a_last_rack_gives_a_force_and_a_travel():
    at_the_pinion = alone("output_torque", SPUR)
    force, travel, speed, ratio = train("force travel pitch_speed ratio", SPUR, RACK)
    assert (force, travel, ratio) == pytest.approx((at_the_pinion / 0.01, 20 * np.pi / 3, 3))
    assert speed == pytest.approx(travel * 1500 / 60_000)
    assert train("torque", SPUR, RACK, torque=None, force=force) == pytest.approx(0.02)
    allowed = train("allowable_force", SPUR, RACK)
    assert train("margin", SPUR, RACK, torque=None, force=allowed) == pytest.approx(1, rel=2e-3)


def test_an_idler_bends_both_ways_and_is_warmed_twice():
    plain = {"pinion": "POM", "wheel": "POM", "torque": 0.1, "lubrication": "dry"}
    first, second = {"z1": 30, "z2": 20}, {"z1": 20, "z2": 30}
    apart, joined = (rows(first, second | more, **plain) for more in ({}, {"idler": "yes"}))
    assert joined.torque.tolist() == apart.torque.tolist()
    assert (joined.root_margin < 0.7 * apart.root_margin).all()
    # A temperature margin is the allowed rise over the rise.
    assert joined.temperature_margin.tolist() == pytest.approx(
        apart.temperature_margin / 2, rel=0.05
    )


def test_an_idler_keeps_its_teeth_and_material():
    filled = {"z1": 54, "z2": 40, "pinion": "POM", "idler": "yes"}
    assert train("ratio margin", SPUR, {"z2": 40, "idler": "yes"}) == train(
        "ratio margin", SPUR, filled
    )


def test_one_closed_housing_is_warmed_by_all_stages():
    box = {"housing": "closed", "housing_area": 0.002, "torque": 0.1}
    each = rows(SPUR, SLOW, **box)
    lost = [1 - each.efficiency[0], each.efficiency[0] * (1 - each.efficiency[1])]
    smaller = box | {"housing_area": 0.002 * lost[0] / sum(lost)}
    assert each.temperature_margin[0] == pytest.approx(alone("temperature_margin", SPUR, **smaller))


def test_it_says_when_bearings_are_left_out():
    def said(**changes):
        return str(sheet("GEAR_TRAIN", labelled(DRIVE | changes), table(SPUR, SLOW)))

    assert "bearings and seals are left out" in said()
    assert "left out; give bearing" not in said(bearing_efficiency=0.98)


def test_an_unknown_efficiency_is_never_passed_off_as_one():
    dry = {"wheel": "steel", "lubrication": "dry"}
    efficiency, torque, warnings = train("efficiency stage2_torque warnings", SPUR | dry, SLOW)
    assert (efficiency.startswith("in stage 1, friction is blank"), torque) == (True, 0.06)
    assert "stage 1 is unknown" in warnings


def test_an_input_that_one_stage_uses_draws_no_warning_from_the_others():
    design = {"stroke": 100, "worm_diameter": 10, "shaft_angle": 90, "planets": 3}
    stages = {"z1": 2, "z2": 30, "gearing": "worm"}, PLANETARY | {"planets": None}, RACK
    assert "ignored" not in train("verdict warnings", *stages, **design)[1]
    assert "stroke is ignored" in train("verdict warnings", SPUR, SLOW, stroke=100)[1]


def test_a_rows_pitch_replaces_the_designs_module():
    by_pitch = train("margin", SPUR, SPUR | {"diametral_pitch": 12.7})
    assert by_pitch == pytest.approx(train("margin", SPUR, SPUR | {"module": 2}))


CLEAN = [["z1", "z2", "module"], [18, 54, 1], [20, 80, 1.5]]


@pytest.mark.parametrize(
    "typed",
    [
        [["Wiper drive", None, None], [None] * 3, *CLEAN[:2], [None] * 3, CLEAN[2], [None] * 3],
        [["Z1", " Z2 ", "Module [cm]"], ["18", "54", "0,1"], ["20", "80", "0,15"]],
        [CLEAN[0], [None, None, "mm"], *CLEAN[1:]],
        [[*CLEAN[0], "z_ring", "idler"], [*CLEAN[1], "-", "–"], [*CLEAN[2], "-", "No"]],
        [list(column) for column in zip(*CLEAN, strict=True)],
        [
            ["Stage", *CLEAN[0], "Note"],
            [1, *CLEAN[1], "fast"],
            [2, *CLEAN[2], ""],
            ["Total", *[None] * 4],
        ],
    ],
)
def test_a_table_as_people_type_it(typed):
    assert ask(as_cells(typed), "ratio margin") == pytest.approx(
        ask(as_cells(CLEAN), "ratio margin")
    )


@pytest.mark.parametrize(
    ("stages", "words"),
    [
        ((SPUR, SPUR | {"z2": "many"}), "stage 2, column z2: "),
        ((SPUR | {"module": -1}, SPUR), "stage 1, column module: "),
        ((SPUR, SPUR | {"wheel": "cheese"}), "stage 2, column wheel: "),
        ((SPUR, SPUR | {"x1": CellError("#DIV/0!")}), "stage 2, column x1: "),
        ((SPUR, SPUR | {"idler": "perhaps"}), "stage 2, column idler: "),
        ((SPUR | {"idler": "yes"}, SPUR), "stage 1, column idler: the first stage"),
        ((SPUR, SPUR | {"idler": "yes"}), "stage 2, column z1: the idler is gear 2 of stage 1"),
        ((KINDS["worm"], {"z2": 40, "idler": "yes"}), "stage 2, column idler: an idler is"),
        ((RACK, SPUR), "stage 1, column z2: only the last stage can be a rack"),
        ((SPUR, SPUR | {"planets": 3}), "stage 2, column planets: "),
        ((SPUR, PLANETARY | {"planets": 4}), "in stage 2, 4 planets do not assemble"),
        ((SPUR, {"z1": 18}), "in stage 2, z2 is blank"),
        ((SPUR, SPUR | {"center_distance": 20}), "in stage 2, "),
        ((SPUR | {"stage": 2}, SPUR | {"stage": 1}), "the stages are not in the order"),
        ((SPUR | {"face_widht": 5},), 'unknown column of stages "face_widht"'),
        ([SPUR] * 21, "stages has 21 rows, and a train has at most 20"),
    ],
)
def test_a_bad_table_is_told_where(stages, words):
    assert train("verdict", *stages).startswith(words)


def test_a_fault_of_the_design_names_no_stage():
    assert train("verdict", SPUR, SLOW, speed=None).startswith("speed is blank")
    assert train("verdict", SPUR, SLOW, wheel="cheese").startswith("unknown material")
    assert "ends in a rack" in train("verdict", SPUR, SLOW, torque=None, force=10)


def test_cells_that_are_not_used_are_named():
    warnings = train("margin warnings", SPUR | {"colour": "red"}, SLOW | {"torque": 5})[1]
    assert 'are not read: "colour"' in warnings
    assert "The torque of single stages" in warnings


def test_from_python(tmp_path):
    (path := tmp_path / "stages.csv").write_text("z1;z2;module\n18;54;1\n20;80;1,5\n", "utf-16")
    frame, typed = pd.DataFrame(CLEAN[1:], columns=CLEAN[0]), as_cells(CLEAN)
    for stages in (path, frame, frame.to_dict("records"), frame.to_dict("list")):
        with pytest.warns(UserWarning, match="Estimated"):
            found = gearxl.evaluate_train(DRIVE | {"module": None}, stages)
        assert found.ratio.to_dict() == {1: 3, 2: 4, "train": 12}
        assert found.margin.tolist() == ask(typed, "stage1_margin stage2_margin margin")
    with pytest.raises(gearxl.GearError, match="stage 2, column z2"):
        gearxl.evaluate_train(DRIVE, [SPUR, SPUR | {"z2": 2.5}])


def test_the_warnings_alone_are_those_of_the_whole_table():
    whole = sheet("GEAR_TRAIN", labelled(DRIVE), table(SPUR | {"colour": "red"}, SLOW))
    lines = [words for label, words, _ in whole if label == "Warning"]
    assert train("warnings", SPUR | {"colour": "red"}, SLOW).splitlines() == lines != []


def test_an_edited_shaft_distance_is_not_taken_for_the_centre_distance_in_silence():
    stages = SPUR | {"shaft_distance": 36}, SLOW | {"shaft_distance": 76}
    warnings = train("warnings", *stages)
    assert "Stage 2 is rated at a centre distance of 75 mm, not at its shaft_distance" in warnings
    assert "Stage 1" not in warnings


def test_an_input_of_the_design_that_every_stage_overrules_is_named():
    stages = SPUR | {"wheel": "POM", "module": 1}, SPUR | {"wheel": "POM", "module": 1}
    assert "ignored" not in train("warnings", *stages)
    assert "The design's wheel is ignored" in train("warnings", *stages, wheel="PA66")


def test_a_stage_whose_fit_is_not_judged_is_named():
    warnings = train("warnings", KINDS["worm"], SLOW, center_tolerance=0.02)
    assert "Stage 1's fit is not judged" in warnings
