"""What holds for every metal pair, by either standard."""

import numpy as np
import pytest

from gearxl.core.geometry import RACK
from gearxl.core.iso6336 import mesh
from gearxl.core.iso6336.load_factors import RESONANCE
from tests.core.metal_pairs import CARBURISED, USUAL, agma, iso, random_pairs

PAIRS = random_pairs(500, 1)
SOFT = np.linspace(135, 360, 10)
FACTORS = {
    iso: ("dynamic", "flank_face", "root_face", "flank", "root"),
    agma: ("dynamic", "distribution", "size"),
}
either_standard = pytest.mark.parametrize("rate", [iso, agma])


def never_falls(values):
    values = np.array(values)
    return (values[1:] >= values[:-1] * (1 - 1e-12)).all()


def safeties(rating):
    """(root or flank, gear, design)."""
    return np.array([rating.root_safety, rating.flank_safety])


@either_standard
def test_a_finer_class_never_raises_a_load_factor(rate):
    factors = [rate(PAIRS | {"accuracy_class": each}).k for each in range(1, 12)]
    for name in FACTORS[rate]:
        assert never_falls([getattr(k, name) for k in factors]), name
        assert (getattr(factors[0], name) >= 1).all(), name


@pytest.mark.parametrize("name", ["flank_transverse", "root_transverse"])
def test_a_finer_class_never_raises_a_transverse_factor_up_to_resonance(name):
    """Beyond it K_v can grow faster than the pitch errors, which it evens out."""
    pairs = random_pairs(4000, 2)
    factors = [iso(pairs | {"accuracy_class": each}).k for each in range(1, 12)]
    found = np.array([getattr(k, name) for k in factors])
    assert never_falls(found[:, factors[0].resonance_ratio <= RESONANCE[1]])
    assert (found[1:] > 0.99 * found[:-1]).all()


@either_standard
def test_stresses_rise_with_the_torque(rate):
    shares = np.geomspace(0.05, 20, 60 if rate is iso else 4)
    ratings = [rate(PAIRS | {"torque": PAIRS["torque"] * each}) for each in shares]
    assert (np.diff([(r.root_stress, r.flank_stress) for r in ratings], axis=0) > 0).all()


@either_standard
def test_a_harder_steel_for_both_gears_never_lowers_a_safety(rate):
    assert never_falls([safeties(rate(PAIRS | {"hardness1": h, "hardness2": h})) for h in SOFT])


@pytest.mark.parametrize("gear", [0, 1])
def test_a_harder_gear_never_has_a_lower_safety_by_iso(gear):
    ratings = [iso(PAIRS | {f"hardness{gear + 1}": each}) for each in (*SOFT, CARBURISED)]
    assert never_falls([safeties(r)[:, gear] for r in ratings])


@pytest.mark.parametrize("gears", ["1", "2", "12"])
def test_only_run_in_lets_a_harder_gear_lower_its_pairs_safety_by_iso(gears, monkeypatch):
    run_in = mesh.run_in
    monkeypatch.setattr(mesh, "run_in", lambda limit, hardened: run_in(limit, hardened | True))
    ratings = [iso(PAIRS | {f"hardness{gear}": h for gear in gears}) for h in (*SOFT, CARBURISED)]
    assert never_falls([safeties(r).min(axis=1) for r in ratings])


@pytest.mark.parametrize("gear", ["hardness1", "hardness2"])
def test_a_harder_gear_lowers_no_safety_by_agma(gear):
    hardness = np.append(np.arange(150, 401), CARBURISED)
    for z2 in (12, 60, -200, RACK):
        assert never_falls(safeties(agma({"z2": z2, gear: hardness})).T)


@either_standard
def test_a_rack_is_the_limit_of_ever_larger_wheels(rate):
    rack = safeties(rate(PAIRS | {"z2": RACK, "x2": 0}))
    wheels = (safeties(rate(PAIRS | {"z2": z2, "x2": 0})) for z2 in (1e3, 1e4, 1e5, 1e6))
    gaps = [np.median(np.abs(wheel / rack - 1)) for wheel in wheels]
    assert gaps == sorted(gaps, reverse=True)
    np.testing.assert_allclose(safeties(rate(PAIRS | {"z2": 1e6, "x2": 0})), rack, rtol=2e-3)


@either_standard
def test_it_does_not_matter_which_gear_is_called_the_first(rate):
    p = PAIRS | {"z2": np.random.default_rng(3).integers(61, 150, PAIRS["z1"].size)}
    swapped = {f"{n}{a}": p[f"{n}{b}"] for n in ("z", "x", "hardness") for a, b in ("12", "21")}
    u = p["z2"] / p["z1"]
    swapped |= {"torque": p["torque"] * u, "speed": p["speed"] / u}
    np.testing.assert_allclose(safeties(rate(p | swapped))[:, ::-1], safeties(rate(p)), rtol=1e-4)


@either_standard
def test_a_slight_helix_changes_little(rate):
    spur, helical = (safeties(rate(PAIRS | {"helix_angle": each})) for each in (0, 1e-4))
    np.testing.assert_allclose(helical, spur, rtol=1e-3)


@either_standard
@pytest.mark.parametrize("name", USUAL)
def test_a_bad_design_flows_through_and_spares_its_neighbours(rate, name):
    found = safeties(rate({name: [USUAL[name], np.nan, 0, -1, np.inf]}))
    np.testing.assert_allclose(found[..., :1], safeties(rate({})), rtol=1e-9)
    unused = rate is agma and name in ("viscosity", "roughness")
    assert np.isnan(found[..., 1]).any() != unused


@either_standard
def test_gears_that_cannot_mesh_have_no_safety(rate):
    assert np.isnan(safeties(rate({"x1": -2, "x2": -2}))).all()
