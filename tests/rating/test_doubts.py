"""What must not pass in silence."""

import math
from pathlib import Path

import pandas as pd
import pytest

from tests.designs import PAIR, design_range, one, sheet

ACETAL = {"module": 2, "face_width": 20, "torque": 3, "speed": 300, "wheel": "POM", "hours": 1000}


@pytest.mark.parametrize("changes", [{"center_distance": 79.7}, {"center_distance": 80, "x1": 0.2}])
def test_teeth_that_overlap_cold_fail(changes):
    result = one("verdict,service_life,allowable_torque", **ACETAL | changes)
    assert result.verdict.startswith("FAILS: backlash")
    assert (result.service_life, result.allowable_torque) == (0, 0)


@pytest.mark.parametrize(("distance", "warns"), [(80, True), (80.05, True), (80.7, False)])
def test_open_centres_that_are_not_enough_draw_a_warning(distance, warns):
    result = one("verdict", **ACETAL | {"wheel": "PA6", "hours": 100}, center_distance=distance)
    assert (result.verdict[:2], "jams" in result.message) == ("OK", warns)


def test_a_standing_load_past_the_temperature_limit():
    hot, warm = (one("verdict", speed=0, ambient_temperature=t).message for t in (150, 70))
    assert ("PA6's limit of 80" in hot, warm) == (True, "")


def test_a_service_life_is_not_that_of_the_mate_alone():
    light = one("service_life,fatigue_life", **ACETAL | {"method": "simplified", "wheel": "PEEK"})
    assert math.isnan(light.service_life)
    assert ("PEEK has no wear constants" in light.message, light.fatigue_life > 1e6) == (True, True)
    heavy = one(
        "service_life,failure_mode",
        **ACETAL | {"method": "simplified", "wheel": "PEEK", "torque": 12},
    )
    assert (heavy.failure_mode, "left out" in heavy.message) == ("root", True)


def test_a_wear_factor_that_is_passed_over_is_named():
    own = [{"name": "PA6", "wear_factor": 1e-4}]
    assert "wear factor of PA6 is not used" in one("life", own).message
    advised = one("life,wear_law2", [own[0] | {"wear_c": None, "wear_m": None}])
    assert (advised.wear_law2, advised.life) == ("vdi", one("life", own, method="vdi").life)


def test_a_polymers_own_yield_strength_counts():
    rows = [{"name": "Weak", "base": "POM", "yield_strength": 32}]
    weak, usual = (one("allowable_peak_torque", rows, wheel=name) for name in ("Weak", "POM"))
    assert weak.allowable_peak_torque == pytest.approx(usual.allowable_peak_torque * 32 / 64)


def test_a_strength_in_psi_draws_a_question():
    rows = [{"name": "Mine", "base": "POM", "tensile_strength": 4500}]
    assert "were psi meant?" in one("verdict", rows, wheel="Mine", speed=0).message


def test_a_command_lists_the_material_columns_that_it_does_not_read(gearxl_command):
    Path("m.csv").write_text("name,base,Max service temp\nWeak,POM,40")
    flags = [f"--set={name}={value}" for name, value in ACETAL.items()]
    run = gearxl_command("rate", *flags, "--materials", "m.csv")
    assert "not read from m.csv: Max service temp" in run.err


def test_a_circular_pitch():
    assert one("travel", module="CP5", z2="rack").travel == pytest.approx(20 * 5)
    assert '"CP5"' in sheet("GEAR_CHECK", design_range(), "circular_pitch", 5)


def test_a_batch_counts_its_failed_verdicts(gearxl_command):
    pd.DataFrame(PAIR | {"hours": [100, 1e5, 1e6]}).to_csv("t.csv", index=False)
    run = gearxl_command("batch", "t.csv", "-o", "r.csv", "--outputs", "verdict")
    assert (run.status, run.out.strip().endswith("the verdict FAILS for 2")) == (0, True)
