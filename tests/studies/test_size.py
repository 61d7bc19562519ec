from itertools import product

import pandas as pd
import pytest

import gearxl
from gearxl.functions.calling import call
from gearxl.studies.sizing import search as size
from tests.designs import design_range, sheet

NEED = [["torque", 4], ["speed", 700]]


def candidates(*pairs, ratio=3, hours=5000):
    header, *rows = sheet("GEAR_SIZE", NEED, ratio, hours, *pairs)
    return pd.DataFrame(rows, columns=header)


@pytest.mark.parametrize(
    ("ratio", "pairs"),
    [
        (3, ()),
        (0.4, ("pinion", "PA66")),
        (2.2, ("center_distance", 120, "wheel", "PA6, POM")),
        (3, ("wheel", "PA66", "method", "block")),
    ],
)
def test_every_candidate_passes_by_itself(ratio, pairs):
    found = candidates(*pairs, ratio=ratio)
    assert len(found) >= 5
    assert found.center_distance.round(6).is_monotonic_increasing
    assert ((found.z2 / found.z1 / ratio - 1).abs() <= 0.02 + 1e-9).all()
    for _, row in found.iterrows():
        design = [*NEED, *map(list, row[:12].items())]
        assert sheet("GEAR_CHECK", design, "hours", 5000).startswith("OK")
        assert sheet("GEAR_RESULT", design, "margin", "hours", 5000) == pytest.approx(row.margin)
    assert set(found.load_model) == {"lines"}


@pytest.mark.parametrize("method", ["simplified", "block"])
def test_the_best_is_that_of_trying_everything(method):
    space = {
        "module": [2, 3, 4],
        "z1": [12, 15, 18, 21, 24],
        "face_width": [15, 25, 40],
        "helix_angle": [0, 15],
        "x1": [0, 0.2, 0.4],
        "wheel": ["PA66", "PA6-L-SV30-1"],
    }
    every = pd.DataFrame(product(*space.values(), range(30, 80)), columns=[*space, "z2"])
    every = every[(every.z2 / every.z1 / 3 - 1).abs() <= 0.02]
    every = every.assign(
        x2=-every.x1,
        torque=4,
        speed=700,
        pinion="Steel 45",
        hours=5000,
        load_model="lines",
        method=method,
    )
    every = every[gearxl.evaluate(every, "pmax").status == "ok"]
    every = every.join(gearxl.evaluate(every, "center_distance,margin"))
    passing = every[every.margin >= 1].round({"center_distance": 6})
    assert 0 < len(passing) < len(every)
    best = passing.sort_values(
        ["center_distance", "face_width", "margin"], ascending=[True, True, False]
    ).iloc[0]
    found = candidates(
        "method", method, *(x for name, values in space.items() for x in (name, [values]))
    ).iloc[0]
    assert found[[*space, "z2"]].to_dict() == best[[*space, "z2"]].to_dict()


def test_no_near_duplicates():
    found = candidates("wheel", "PA6", "count", 30)
    families = found.groupby(["module", found.helix_angle > 0]).center_distance
    assert families.size().max() > 1
    assert (families.pct_change().dropna() > 0.0999).all()


def test_limits_hold():
    found = candidates("max_face_width", 19, "max_diameter", "6 in", "max_center_distance", 90)
    tips = gearxl.evaluate(found, "tip_diameter2").tip_diameter2
    assert (found.face_width.max(), found.center_distance.max() <= 90, tips.max() <= 152.4) == (
        19,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        (("max_center_distance", 60, "wheel", "PA66"), "wear is in the way"),
        (("ambient_temperature", 85, "wheel", "PA6"), "temperature is in the way"),
        (("max_center_distance", 1), "no sound gear pair fits"),
        (("z1", 20, "z2", 70), "no tooth counts"),
        (("wheel", "PA7"), "unknown material"),
        (("housing", "closed"), "housing_area is blank"),
        (("speed", None), "speed is blank"),
    ],
)
def test_it_says_what_is_in_the_way(pairs, words):
    assert words in sheet("GEAR_SIZE", NEED, 3, 5000, *pairs, "explain", True)


def test_complete_verdicts_come_first_and_each_holds_by_itself():
    found = candidates(
        "wheel",
        "PEEK, PLA, PA66",
        "module",
        [[1.5, 3]],
        "helix_angle",
        0,
        "count",
        40,
        "method",
        "simplified",
        hours=500,
    )
    assert list(dict.fromkeys(found.verdict)) == ["OK", "Incomplete"]
    alone = gearxl.evaluate(
        found.iloc[:, :11].assign(torque=4, speed=700, hours=500), "verdict,root_check,static_check"
    )
    assert list(alone.verdict.str.partition(":")[0]) == list(found.verdict)
    assert set(alone.root_check) == set(alone.static_check) == {"passed"}


def test_by_default_only_materials_that_can_be_bought():
    assert not set(candidates("count", 30).wheel) & {"UPA-6130", "PA6-L-SV30-1", "PA6+30CF"}


def test_no_gear_is_offered_whose_strength_is_unchecked():
    own = [
        ["name", "kind", "modulus", "poisson", "wear_factor"],
        ["own", "polymer", 2000, 0.4, 1e-6],
    ]
    mine = ("wheel", "own", "materials", own, "explain", True)
    assert "strength is unchecked" in sheet("GEAR_SIZE", NEED, 3, 5000, *mine)
    assert "strength is unchecked" in sheet(
        "GEAR_OPTIMIZE", design_range(), "height", "life", *mine
    )
    assert "own" not in set(candidates("materials", own).wheel)


@pytest.mark.parametrize(("ratio", "asks"), [("1:4", True), ("4:1", False), (0.25, False)])
def test_a_ratio_written_the_other_way_round_draws_a_question(ratio, asks):
    need = [["torque", 1.0], ["speed", 300.0], ["wheel", "POM"], ["count", 1.0]]
    warnings = call("GEAR_SIZE", [need, ratio, 100.0]).warnings
    assert any("was 4:1 meant?" in text for text in warnings) == asks


def test_many_materials_are_screened_in_parts_with_the_same_candidates(monkeypatch):
    at_once, screened, counts = candidates(), size._Search._screened, []
    monkeypatch.setattr(size, "_SCREENED_AT_ONCE", 3000)
    monkeypatch.setattr(
        size._Search, "_screened", lambda s, t: counts.append(t.pinion.size) or screened(s, t)
    )
    pd.testing.assert_frame_equal(candidates(), at_once)
    assert max(counts[::2]) < 6000  # every other call tries the face widths of those that passed
