import numpy as np
import pytest

from gearxl.core import vdi2736
from gearxl.core.arrays import take
from gearxl.core.iso6336 import flank, mesh, root
from gearxl.core.iso6336.load_factors import LEAST_LINE_LOAD, face_factor, load_factors
from tests.core.metal_pairs import geometry, iso, random_pairs

PAIRS = random_pairs(300, 4)
RATED = iso(PAIRS)


def dynamic_at(ratio):
    return load_factors(RATED.mesh, PAIRS["torque"], ratio * RATED.mesh.resonance_speed).dynamic


@pytest.mark.parametrize("ratio", [0.85, 1, 1.15, 1.5])
def test_the_dynamic_factor_has_no_step(ratio):
    np.testing.assert_allclose(dynamic_at(ratio - 1e-9), dynamic_at(ratio + 1e-9), rtol=1e-6)


def test_the_dynamic_factor_peaks_in_resonance_and_then_settles():
    assert (dynamic_at(0) == 1).all()
    assert (dynamic_at(1) > dynamic_at(0.85)).all()
    np.testing.assert_allclose(dynamic_at(1.5), dynamic_at(10))
    assert (dynamic_at(10) >= 1).all()


def test_the_face_factor_is_two_where_the_load_just_reaches_across():
    load = np.full(PAIRS["z1"].size, 300.0)
    for side in (1 - 1e-9, 1 + 1e-9):
        gap = side * 2 * load / RATED.mesh.stiffness.face
        np.testing.assert_allclose(face_factor(RATED.mesh, load, gap), 2)


def test_light_loads_have_the_factors_of_the_least_load():
    least = LEAST_LINE_LOAD / RATED.mesh.load_per_torque
    idle, light = (load_factors(RATED.mesh, each * least, PAIRS["speed"]) for each in (0, 1))
    np.testing.assert_allclose([idle.root, idle.flank], [light.root, light.flank])


def test_a_search_can_take_some_rows_of_a_mesh():
    rows = np.array([7, 3])
    some = load_factors(take(RATED.mesh, rows), PAIRS["torque"][rows], PAIRS["speed"][rows])
    np.testing.assert_allclose(some.root, take(RATED.k, rows).root)


def test_two_metals_share_their_stiffness():
    g = geometry({})
    mixed, like = (mesh.tooth_stiffness(g, np.array(e)) for e in ([[2e5], [5e4]], [[8e4], [8e4]]))
    assert mixed.mesh == pytest.approx(like.mesh)


def test_a_hard_and_a_soft_gear_have_the_mean_of_their_run_in():
    worn = mesh.run_in(np.array([[1500.0], [800.0]]), np.array([[True], [False]]))
    assert worn.of(np.array([20.0, 100.0])) == pytest.approx([(1.5 + 4) / 2, (3 + 20) / 2])


def test_a_bore_that_leaves_no_gear_has_no_mass():
    assert np.isnan(mesh.reduced_mass(geometry({}), bore=np.array([[70.0], [0.0]])))


def test_the_nominal_flank_stress_is_vdis_but_for_the_helix_factor():
    g, torque, compliance = RATED.g, PAIRS["torque"], np.array(9e-6)
    ours = flank.flank_factors(g, compliance).nominal_stress(torque)
    np.testing.assert_allclose(ours * g.cos_helix, vdi2736.flank_stress(g, torque, compliance))


def test_only_the_pinion_of_a_ring_has_a_single_pair_factor():
    of_pinion, of_ring = flank.single_pair_factors(geometry({"z1": 20, "z2": -90}))
    assert of_pinion > 1.05
    assert of_ring == 1


@pytest.mark.parametrize(("brittle", "static", "knee"), [(False, 1.6, 5e7), (True, 1.3, 2e6)])
@np.errstate(all="ignore")
def test_the_flanks_strength_falls_from_the_static_one_and_has_an_inverse(brittle, static, knee):
    limit, brittle, film = np.full(PAIRS["z1"].size, 600.0), np.array(brittle), RATED.film
    cycles = np.geomspace(2e5, 9e9, 30)[:, None]
    strength = flank.flank_strength(limit, film, cycles, brittle)
    assert (np.diff(strength, axis=0) <= 1e-9).all()
    np.testing.assert_allclose(flank.flank_strength(limit, film, 1e5, brittle), static * limit)
    usual = film.product < static
    np.testing.assert_allclose(flank.faded_film(film, knee, brittle)[usual], film.product[usual])
    back = flank.flank_cycles(limit, film, strength, brittle)
    np.testing.assert_allclose((back / cycles)[:, usual], 1)
    for stress, expected in ((1000, 0), (1, np.inf), (np.nan, np.nan)):
        np.testing.assert_equal(flank.flank_cycles(limit, film, stress, brittle), expected)


@pytest.mark.parametrize("brittle", [False, True])
def test_the_roots_strength_has_an_inverse(brittle):
    limit, brittle, cycles = np.array(200.0), np.array(brittle), np.array([[1e4], [1e9]])
    strength = root.root_strength(limit, RATED.relative, cycles, brittle)
    back = root.root_cycles(limit, RATED.relative, strength, brittle)
    np.testing.assert_allclose(back / cycles, 1)


def test_the_test_gear_has_relative_factors_of_one():
    found = root.relative_factors(np.full(2, 2.5), np.array(5.0), np.array([False, True]), 10.0)
    assert found.product == pytest.approx(1, abs=2e-3)
