"""The sheet that fits the user's own gear tests."""

import numpy as np
import pytest

from tests.designs import sheet
from tests.template.edits import edited, errors, formulas, plotted, rows, text

PAIR = {"z1": 20, "z2": 20, "module": 1, "face_width": 6, "speed": 1000, "lubrication": "grease"}
PAIR |= {"pinion": "Steel 45", "wheel": "POM"}


def test_it_shows_the_fit_of_what_is_typed():
    done, _ = edited("Tests!F12=2", "Tests!G12=70000")
    typed = [[cell.value for cell in row] for row in formulas()["Tests"]["F4:H11"]]
    fit = sheet("GEAR_FATIGUE_FIT", [*map(list, PAIR.items())], [*typed, [2, 70000, None]])
    shown = [row[-7:] for row in rows(done, "Tests") if "root" in row]
    assert shown == [pytest.approx(row) for row in fit[1:]]


def test_the_curve_runs_through_the_failures():
    broke, survived, expected, low = plotted(edited()[0], "Tests")
    assert (len(broke), survived) == (6, [(5e6, 0.9)])
    cycles, torques = np.log(broke).T
    on_curve, on_low = (np.interp(torques, *np.log(each).T[::-1]) for each in (expected, low))
    assert abs(np.mean(cycles - on_curve)) < 0.1
    assert (on_low < cycles).all()


def test_the_example_is_marked_as_made_up():
    assert "never measured" in text(edited()[0], "Tests")


def test_too_few_tests_are_told_in_words():
    done, _ = edited(*(f"Tests!{column}{row}=" for column in "FGH" for row in range(7, 12)))
    assert errors(done) == []
    assert "needs at least 3 gears that failed" in text(done, "Tests")
