import numpy as np
import pytest

import gearxl
from tests.designs import PAIR, one, random_designs

GLASS = {"pinion": "PA6-L-SV30-1", "wheel": "Steel 45", "speed": 1000, "method": "block"}
EXACT = 10134.2  # from tests/data/reference.csv


def test_explicit_blocks_converge_to_the_exact_limit():
    errors = [
        abs(one(block_hours=hours, **GLASS).life / EXACT - 1) for hours in (2000, 500, 100, 10)
    ]
    assert errors == sorted(errors, reverse=True)
    assert errors[0] > 0.01
    assert errors[-1] < 3e-4


def test_one_long_block_is_the_simplified_method():
    assert one(block_hours=1e6, **GLASS).life == pytest.approx(8376.57, rel=1e-5)


def test_no_flattening_is_the_simplified_method():
    designs = random_designs(60, 1, load_model="lines")
    flat = gearxl.evaluate(designs.assign(method="block", curvature_constant=0))
    np.testing.assert_allclose(flat.life, gearxl.evaluate(designs).life, rtol=1e-6)


def test_lines_equal_pairs_for_spur_gears():
    designs = random_designs(200, 2, helix_angle=0)
    assert gearxl.evaluate(designs.assign(load_model="lines")).equals(gearxl.evaluate(designs))


@pytest.mark.parametrize("block_hours", [None, 100])
@pytest.mark.parametrize("method", ["simplified", "block"])
def test_wear_at_the_end_of_life_is_the_limit(method, block_hours):
    inputs = GLASS | {"method": method, "block_hours": block_hours if method == "block" else None}
    result = one("wear", hours=one(**inputs).life, **inputs)
    assert (result.wear, result.status) == (pytest.approx(0.5, rel=1e-4), "ok")


def test_wear_past_the_limit_warns():
    assert "past the wear limit" in one("wear", hours=2 * EXACT, **GLASS).message
    with pytest.warns(UserWarning, match="past the wear limit"):
        gearxl.profile(PAIR | {"hours": 1e5})


def test_no_hours_no_wear():
    assert one("wear", hours=0, **GLASS).wear == 0


@pytest.mark.parametrize("output", ["life", "wear"])
def test_too_many_blocks_are_refused(output):
    assert "limit of 1,000,000 blocks" in one(output, block_hours=1e-3, hours=5000, **GLASS).message


def test_worn_pressure_follows_the_flattened_radii():
    entry = gearxl.profile(PAIR | GLASS | {"hours": 5000}).iloc[0]
    line = 160 * np.sin(np.radians(20))
    start = line - np.sqrt(123.2**2 - (120 * np.cos(np.radians(20))) ** 2)
    new = np.array([start, line - start])
    chord = 2 * new * np.sin(np.radians([4, 4 / 3]))
    worn = new + 0.4 * 16 * 8 * entry[["wear1", "wear2"]].to_numpy() / chord**2
    assert entry.worn_pressure / entry.pressure == pytest.approx(
        np.sqrt((1 / worn).sum() / (1 / new).sum())
    )
    assert entry.worn_pressure < 0.9 * entry.pressure
