import re

import numpy as np
import pytest

from gearxl.drawings.pair import Cut
from gearxl.reading.cells import GearError
from tests.designs import PAIR, one
from tests.drawings import polygons
from tests.drawings.samples import CHORD_ERROR, DESIGNS, drawn, every_design

MODULE = PAIR["module"]


def varied(seed):
    """One of each kind of design, with other teeth and its own shrinkages."""
    rng, changes = np.random.default_rng(seed), list(DESIGNS.values())[seed % len(DESIGNS)]
    names = ("shrinkage1", "shrinkage2", "axial_shrinkage1", "axial_shrinkage2")
    return changes | {
        **{name: float(rng.uniform(0, 0.05)) for name in names},
        "root_radius": float(rng.choice([0, 0.1, 0.38])),
        "tip_rounding": float(rng.choice([0, 0.2])),
        "thickness_allowance1": float(rng.uniform(-0.2, 0)),
    }


def alone(changes, gear, **cut):
    return drawn(changes, Cut((gear,), **cut)).gears[0]


def sample(points):
    """The first teeth and the last, with a rack's back."""
    return polygons.along(points, 2)[np.r_[:250, -250:0]]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("gear", [0, 1])
def test_a_cavity_shrinks_to_its_part(seed, gear):
    changes = varied(seed)
    shrunk = alone(changes, gear, cavity=True).outline * (1 - changes[f"shrinkage{gear + 1}"])
    assert abs(shrunk - alone(changes, gear).outline).max() < 1e-9


@pytest.mark.parametrize("seed", range(7))
@pytest.mark.parametrize("number", [1, 2])
def test_a_gear_cut_to_the_cavitys_numbers_shrinks_to_the_parts_flanks(seed, number):
    changes = varied(seed)
    stems = ("module", "pressure_angle", "helix_angle", "shift", "tip_diameter", "root_diameter")
    names = [f"cavity_{stem}{number}" for stem in stems]
    module, alpha, helix, shift, tip, root = map(float, one(names, **changes)[names])
    numbers = {"module": module, "pressure_angle": alpha, "helix_angle": helix, f"x{number}": shift}
    numbers |= {f"thickness_allowance{number}": 0, f"tip_diameter{number}": tip}
    left = 1 - changes[f"shrinkage{number}"]
    shrunk, part = alone(changes | numbers, number - 1).outline * left, alone(changes, number - 1)
    radii = sorted([left * tip / 2, left * root / 2])
    assert [abs(part.outline).min(), abs(part.outline).max()] == pytest.approx(radii)
    for share in (0.2, 0.4, 0.55):
        radius = left * (tip + share * (root - tip)) / 2
        found, wanted = (
            polygons.thicknesses(p, radius, part.is_ring) for p in (shrunk, part.outline)
        )
        assert list(found) == pytest.approx(list(wanted), abs=3 * CHORD_ERROR)


def widest_kerf(changes, gear, cavity):
    with pytest.raises(GearError, match="does not fit") as caught:
        alone(changes, gear, cavity=cavity, kerf=3 * MODULE)
    return float(re.search(r"at most ([\d.]+) mm", str(caught.value))[1])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("gear", [0, 1])
@pytest.mark.parametrize("cavity", [False, True])
def test_the_cut_runs_half_a_kerf_into_the_waste_without_a_loop(seed, gear, cavity):
    changes = varied(seed)
    kerf = widest_kerf(changes, gear, cavity) * (1 if (seed + gear) % 2 else 0.2)
    plain, cut = (alone(changes, gear, cavity=cavity, kerf=width) for width in (0, kerf))
    points = sample(cut.outline)
    assert abs(polygons.distance(points, plain.outline) - kerf / 2).max() < 2 * CHORD_ERROR
    assert (polygons.inside(points, plain.outline) == (cavity != plain.is_ring)).all()
    assert not polygons.crosses_itself(cut.outline)
    assert abs(cut.outline - np.roll(cut.outline, 1)).min() > 1e-6


def test_teeth_that_would_fall_off_are_shown_but_not_cut():
    changes = {"z1": 3, "x1": -0.5, "tip_rounding": 0, "root_radius": 0}
    assert drawn(changes).warnings
    with pytest.raises(GearError, match="cuts through the pinion's teeth"):
        alone(changes, 0)


def test_no_kerf_fits_a_pointed_gap():
    with pytest.raises(GearError, match="run to a point; lower dedendum"):
        alone({"z2": "rack", "pressure_angle": 35}, 1, kerf=0.001)


def test_a_loop_would_be_noticed():
    assert polygons.crosses_itself(np.array([0, 1 + 1j, 1, 1j]))


def test_the_widest_kerf_is_the_circle_in_a_racks_gap():
    bottom = np.pi / 2 - 2.5 * np.tan(np.radians(20))
    expected = MODULE * bottom / np.tan(np.radians(35))
    assert widest_kerf({"z2": "rack"}, 1, False) == pytest.approx(expected, abs=0.002)


@every_design
@pytest.mark.parametrize("kerf", [0, 0.5])
def test_apart_they_are_a_module_from_each_other(changes, kerf):
    first, second = drawn(changes, Cut(kerf=kerf)).gears
    if second.centre is None:
        near = second.outline.real.min()
    else:
        radius = abs(second.outline - second.centre).max()
        near = second.centre.real - (radius + kerf / 2 + 3 * MODULE if second.is_ring else radius)
    assert (first.centre, near - abs(first.outline).max()) == (0, pytest.approx(MODULE))
