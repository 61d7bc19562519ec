import numpy as np
import pytest

from gearxl.core import agma908, agma2001, lewis
from gearxl.core.geometry import RACK
from tests.core.metal_pairs import CARBURISED, agma, geometry, iso, random_pairs

PAIRS = random_pairs(200, 5)


@pytest.mark.parametrize("inset", [0.0, 1.5])
def test_lewiss_parabola_touches_the_fillet_where_the_stress_is_highest(inset):
    g = geometry(PAIRS | {"z1": PAIRS["z1"] - 6})
    found, cut = lewis.parabola(g, inset), lewis.virtual_gears(g)
    radius, half_angle = cut.fillet(np.radians(np.linspace(20, 90, 1001))[:, None, None])
    height = cut.base_radius / np.cos(found.load_angle) - radius * np.cos(half_angle)
    highest = (6 * height / (2 * radius * np.sin(half_angle)) ** 2).max(axis=0)
    np.testing.assert_allclose(1 / found.form_factor, highest, rtol=1e-4)


def test_lewiss_factor_is_near_shigleys_table():
    found = lewis.form_factor(geometry({"z1": 17, "z2": 52}))
    assert found[:, 0] == pytest.approx([0.303, 0.412], rel=0.04)


def test_lewiss_stress():
    found = lewis.root_stress(geometry({}), np.array(36.0), np.array([[0.25], [0.4]]))
    assert found[:, 0] == pytest.approx([40, 25])


def test_a_ring_has_the_tooth_of_a_rack_and_its_own_contact_ratio():
    found = agma({"z2": [-80, -1e6, RACK]})
    assert found.y[1] == pytest.approx(found.y[1, 2])
    assert found.j[1, 0] > found.j[1, 1] == pytest.approx(found.j[1, 2], rel=1e-3)


@pytest.mark.parametrize("u", [3, -4, RACK / 20])
def test_the_pitting_factor_is_the_textbooks(u):
    g = geometry({"z2": 20 * u, "helix_angle": [0, 30]})
    sharing = np.array([1, agma908.load_sharing(g)[1]])
    expected = g.sin_transverse * g.cos_transverse * u / (2 * sharing * (u + 1))
    assert agma908.pitting_factor(g) == pytest.approx(expected)


def test_the_flank_stress_of_shifted_spur_gears_is_hertzs_at_the_pitch_point():
    pairs = PAIRS | {"helix_angle": 0}
    ours, other = agma(pairs), iso(pairs).z
    hertz = other.nominal_stress(pairs["torque"]) / other.contact_ratio
    np.testing.assert_allclose(ours.flank_stress / np.sqrt(ours.k.product) / hertz, 1)


def test_the_reliability_factor_rises_through_the_table():
    found = agma2001.reliability_factor(np.array([0.1, 0.5, 0.9, 0.99, 0.999, 0.9999]))
    assert found == pytest.approx([0.7, 0.7, 0.85, 1, 1.25, 1.5])
    steps = np.diff(agma2001.reliability_factor(1 - np.geomspace(0.5, 1e-6, 500)))
    assert 0 < steps.min() <= steps.max() < 0.005
    assert np.isnan(agma2001.reliability_factor(np.array([0, 1, 99, np.nan]))).all()


@pytest.mark.parametrize(
    ("strength", "cycles_to"),
    [
        (agma2001.root_strength, agma2001.root_cycles),
        (agma2001.flank_strength, agma2001.flank_cycles),
    ],
)
def test_strengths_have_an_inverse_down_to_ten_million_cycles(strength, cycles_to):
    limit, reliability, cycles = np.array(300.0), np.array(0.95), np.geomspace(2e7, 1e12, 6)
    assert cycles_to(limit, strength(limit, cycles, reliability), reliability) == pytest.approx(
        cycles
    )
    assert cycles_to(limit, 1.001 * strength(limit, np.array(1e3), reliability), reliability) == 0


def test_only_a_softer_wheel_gains_from_its_pinion():
    hardness = [150, 200, 240, 340, 400, CARBURISED]
    of_pinion, of_wheel = agma({"hardness1": hardness, "hardness2": 200}).gain
    assert (of_pinion == 1).all()
    assert of_wheel == pytest.approx(1 + 2 * np.array([0, 0, 0.002486, *[0.006976] * 3]))
