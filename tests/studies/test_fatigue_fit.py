from math import erfc, log

import numpy as np
import pytest

import gearxl
from gearxl.core.censored import censored_fit
from gearxl.functions.calling import call
from gearxl.reading.cells import CellError
from tests.designs import as_cells, design_range, one, sheet

MINE = [["name", "base", "wear_factor"], ["Mine", "PBT", 1e-8]]
DESIGN = design_range(z2=20, module=1, face_width=6, speed=1000, wheel="Mine", dynamic_factor=1)
TESTS = [
    ["Torque [N·m]", "Cycles", "Survived"],
    [0.6, 8e6, ""],
    [0.8, 2e6, "no"],
    [1.0, 7e5, ""],
    [1.0, 6e5, ""],
]


def fitted(tests, *pairs):
    return sheet("GEAR_FATIGUE_FIT", DESIGN, tests, "materials", MINE, *pairs)


def result(name, curves, *pairs):
    return sheet("GEAR_RESULT", DESIGN, name, "materials", MINE, "curves", curves, *pairs)


def test_the_fit_is_the_most_likely_one():
    """Against a plain search of the likelihood."""
    rng = np.random.default_rng(0)
    x = np.column_stack([rng.uniform(0, 1, 30), np.ones(30)])
    y = np.minimum(x @ [3, 1] + rng.normal(0, 0.4, 30), 3.2)
    beta, scatter = censored_fit(x, y, y == 3.2)

    def likelihood(slope, height, spread):
        z = (y - x @ [slope, height]) / spread
        return sum(
            log(erfc(e / 2**0.5) / 2) if v == 3.2 else -e * e / 2 - log(spread)
            for e, v in zip(z, y, strict=True)
        )

    best = np.array([*beta, scatter])
    assert (y == 3.2).sum() > 5
    assert all(
        likelihood(*best + step) < likelihood(*best)
        for step in 1e-3 * np.vstack([np.eye(3), -np.eye(3)])
    )


def test_the_curves_give_the_tests_back():
    curves = fitted(TESTS)
    for torque, cycles in ((0.6, 8e6), (0.8, 2e6), (1.0, 6.5e5)):
        hours = cycles / 60_000
        assert result("expected_life", curves, "torque", torque) == pytest.approx(hours, rel=0.15)
        assert 0.25 * torque < result("allowable_torque", curves, "hours", hours) < 0.5 * torque
    assert "root" not in result("estimated", curves, "torque", 0.3, "hours", 10)


def test_a_survivor_raises_the_curve_more_than_a_failure_there():
    failed, survived, without = (
        result("expected_life", fitted([*TESTS, *more]), "torque", 0.6)
        for more in ([[0.6, 2e7, "no"]], [[0.6, 2e7, True]], [])
    )
    assert without < failed < survived


def test_tests_in_oil_say_nothing_of_dry_gears():
    curves = fitted(TESTS, "lubrication", "oil")
    plain = sheet("GEAR_RESULT", DESIGN, "root_safety2", "materials", MINE, "hours", 100)
    dry, oiled = (
        result("root_safety2", curves, "hours", 100, "lubrication", each) for each in ("dry", "oil")
    )
    assert dry == plain != oiled


def test_temperatures_far_apart_give_a_curve_each():
    tests = [
        ["T", "life", "temperature"],
        *([t, n, 30] for t, n, _ in TESTS[1:]),
        [0.6, 1e6, "176 °F"],
    ]
    assert {row[2] for row in fitted(tests)[1:]} == {30, 80}


def test_the_pinion_may_be_the_tested_gear():
    assert fitted(TESTS, "pinion", "POM", "gear", 1)[1][0] == "POM"


def test_wear_that_would_have_ended_the_tests_is_pointed_out():
    answer = call("GEAR_FATIGUE_FIT", as_cells([DESIGN, TESTS, "wheel", "PC"]))
    assert "GEAR_CALIBRATE" in " ".join(answer.warnings)


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        (TESTS[:3], "at least 3 gears that failed"),
        ([*TESTS[:3], [0.5, 1e7, "yes"]], "at least 3 gears that failed"),
        ([TESTS[0], *[[1.0, n, ""] for n in (1e5, 2e5, 3e5)], [0.5, 1e7, "yes"]], "single load"),
        ([TESTS[0], [1, 1e5, ""], [2, 1e6, ""], [3, 1e7, ""]], "does not fall"),
        ([*TESTS, [0.5, "many", ""]], "row 5: cycles"),
        ([*TESTS, [0.5, None, ""]], "row 5 has no cycles; fill it in"),
        ([*TESTS, [0.5, 1e7, "perhaps"]], "row 5: survived"),
        ([row[:1] for row in TESTS], 'no column "cycles"'),
    ],
)
def test_refusals(tests, words):
    assert words in fitted(tests, "explain", True)


def test_a_bad_curve_fails_only_the_designs_that_use_it():
    curves = [
        ["material", "cycles", "strength"],
        ["PBT", 1e6, 20],
        ["PBT", 1e7, "x"],
        ["PA6", 1e6, 9],
    ]
    wheels = [["PA6"], ["POM"], ["PBT"], ["Mine"]]
    found = result("root_safety2", curves, "hours", 1, "wheel", wheels)
    assert [isinstance(cell, CellError) for (cell,) in found] == [False, False, True, True]
    assert "point 2: strength" in found[2][0].message


def test_a_curve_of_an_unknown_material_draws_a_warning():
    curves = [{"material": "Delrinn", "cycles": 1e6, "strength": 20}]
    found = gearxl.evaluate(dict(design_range()), curves=curves).iloc[0]
    assert (found.life, "did you mean Delrin" in found.message) == (one().life, True)
