import numpy as np
import pandas as pd
import pytest

from tests.designs import labelled, sheet
from tests.studies.exhaustive import least_volume

SMALL = {"torque": 0.02, "speed": 3000, "hours": 100, "pinion": "POM", "wheel": "POM"}
SMALL |= {"lubrication": "grease"}
AT_THE_OUTPUT = {"torque": None, "output_torque": 2, "pinion": "steel", "lubrication": "dry"}


def sized(ratio, *pairs, **changes):
    design = SMALL | changes
    return sheet(
        "GEAR_SIZE_TRAIN", labelled(design), ratio, design["hours"], *pairs, "explain", True
    )


def frame(grid):
    return pd.DataFrame(grid[1:], columns=grid[0])


@pytest.mark.parametrize(
    ("ratio", "changes"),
    [
        (30, {}),
        (400, AT_THE_OUTPUT | {"bearing_efficiency": 0.97, "peak_torque": 0.05}),
        (2.5, {"torque": None, "power": 0.02, "helix_angle": 15}),
        (1, {}),
        (0.1, {"speed": 60, "torque": 1}),
        (50, {"housing": "closed", "housing_area": 0.004, "ambient": 50}),
        (20, {"speed": 0, "torque": 0.5}),
        (25, {"thickness_allowance2": -0.1, "center_tolerance": 0.02, "reversing": "yes"}),
        (20, {"pinion": None, "wheel": None, "torque": 0.2}),
        (16, {"pinion": "42CrMo4", "wheel": "42CrMo4", "lubrication": "oil", "torque": 5}),
    ],
)
def test_what_it_offers_is_ok_when_entered_again(ratio, changes):
    grid = sized(ratio, **changes)
    outputs = [["verdict", "ratio", "margin", "warnings"]]
    ((verdict, found, margin, warnings),) = sheet(
        "GEAR_TRAIN", labelled(SMALL | changes), grid, "output", outputs
    )
    stages = frame(grid)[:: 1 if ratio >= 1 else -1]
    assert (verdict[:3], "not read" in warnings) == ("OK:", False)
    assert (found, margin) == (pytest.approx(ratio, rel=0.02), stages.margin.min())
    assert stages.module.is_monotonic_increasing
    large = stages[["z1", "z2"]].max(axis=1) / np.cos(np.radians(stages.helix_angle))
    assert (((large / 2 + 1) * stages.module).to_numpy()[:-1] < stages.shaft_distance[1:]).all()


@pytest.mark.parametrize(
    ("ratio", "count"), [(30, None), (37, None), (100, 3), (360, 5), (12.5, 2), (2.04, 1), (73, 4)]
)
def test_a_tolerance_of_zero_asks_for_the_ratio_exactly(ratio, count):
    stages = frame(sized(ratio, "ratio_tolerance", 0, "stages", count))
    assert stages.z2.prod() / stages.z1.prod() == pytest.approx(ratio, rel=1e-12)
    assert count in (None, len(stages))


@pytest.mark.parametrize(
    ("ratio", "count", "changes"),
    [
        (9, 2, {"torque": 0.2, "speed": 1000}),
        (12, 2, {"torque": 0.5, "pinion": "steel", "hours": 2000}),
        (6, 2, {"torque": 0.5, "speed": 100, "wheel": "PA66", "lubrication": "dry"}),
        (24, 3, {"torque": 0.2, "speed": 100, "wheel": "PA6"}),
        (30, 3, {}),
    ],
)
def test_it_finds_what_an_exhaustive_search_finds(ratio, count, changes):
    space = {"z1": [18, 20, 24], "z2": list(range(36, 100, 2 if count == 2 else 5))}
    space |= {"module": [0.5, 0.8, 1, 1.5, 2], "face_width": [5, 10]}
    lists = [each for name, values in space.items() for each in (name, [values])]
    volume = frame(sized(ratio, "stages", count, "x1", 0, *lists, **changes)).volume.sum()
    assert volume == pytest.approx(
        least_volume(SMALL | changes, ratio, count, *space.values()), rel=0.05
    )


def test_a_later_rank_is_another_train_and_no_smaller():
    first, second = (frame(sized(20, "stages", 2, "rank", rank)) for rank in (1, 2))
    assert (first.volume.sum() <= second.volume.sum(), first.equals(second)) == (True, False)


def test_it_keeps_to_the_limits():
    free = frame(sized(30, "stages", 3))
    narrow = frame(sized(30, "stages", 3, "max_face_width", 4, "max_center_distance", 30))
    assert free.face_width.max() > 4 >= narrow.face_width.max()
    assert narrow.shaft_distance.max() <= 30


@pytest.mark.parametrize(
    ("ratio", "changes", "words"),
    [
        (30, {"max_diameter": 12}, "max_diameter = 12 mm binds"),
        (30, {"max_center_distance": 8, "max_face_width": 50}, "max_center_distance = 8 mm binds"),
        (100, {"stages": 1}, "stages = 1 binds"),
        (np.pi, {"ratio_tolerance": 0, "stages": 1}, "ratio_tolerance = 0 % binds"),
        (100, {"module": 0.5, "z1": 14}, "is in the way in the slowest stage"),
        (30, {"ambient": 120}, "temperature is in the way"),
        (30, {"gearing": "worm"}, "external parallel pairs"),
        (30, {"center_distance": 20}, "give max_center_distance"),
        (30, {"torque": None}, "torque is blank"),
        (30, {"hours": None}, "hours is blank"),
        (30, {"pinion": "steel", "wheel": "steel", "lubrication": "dry"}, "lubrication"),
        (30, {"stages": 6}, "stages must be from 1 to 5"),
        ("1:100", {"module": 0.5, "torque": 5}, "was 100:1 meant?"),
        (-30, {}, "leave out the sign"),
    ],
)
def test_a_request_that_no_train_meets_is_told_why(ratio, changes, words):
    assert words in sized(ratio, **changes)
