"""An outline is within module / 2000 of curves that are worked out here, in modules."""

import numpy as np
import pytest

from gearxl.core import outline
from gearxl.drawings.outline import drawable
from gearxl.drawings.pair import Cut
from tests.drawings import polygons
from tests.drawings.samples import DESIGNS, design, drawn, every_design

ACCURACY = 1 / 2000
SHARP = {"module": 1, "tip_rounding": 0, "tip_shortening": 0}


def one_pitch(changes, gear):
    """Points along the outline, turned so that the middle of a gap is on the x axis."""
    points, teeth = drawn(changes, Cut((gear,))).gears[0].outline, abs(changes[f"z{gear + 1}"])
    points = points * abs(points[0]) / points[0]
    return polygons.along(points, 8)[: 8 * points.size // teeth + 1]


def from_cutter(points, alpha, round_tip):
    """To one tooth of the basic rack, which points to -x from its datum line. Negative in it."""
    depth = 1.25 - round_tip
    corner = -depth + 1j * (np.pi / 4 - depth * np.tan(alpha) - round_tip / np.cos(alpha))
    seen = points.real + 1j * abs(points.imag) - corner
    flank = seen * np.exp(-1j * alpha)
    by_corner = (seen.imag > 0) & (flank.real < 0)
    return np.where(by_corner, abs(seen), np.maximum(-seen.real, flank.imag)) - round_tip


@pytest.mark.parametrize(
    ("teeth", "alpha", "shift", "round_tip"),
    [
        (20, 20, 0, 0.38),
        (7, 20, 0, 0.38),
        (14, 20, 0.5, 0.1),
        (12, 14.5, -0.2, 0),
        (150, 25, 0, 0.3),
    ],
)
def test_it_is_what_a_rolling_rack_leaves_of_the_blank(teeth, alpha, shift, round_tip):
    changes = {"z1": teeth, "pressure_angle": alpha, "x1": shift, "root_radius": round_tip}
    points = one_pitch(SHARP | changes | {"thickness_allowance1": -0.05}, 0)
    points = abs(points) * np.exp(1j * abs(np.angle(points**teeth)) / teeth)
    alpha, radius = np.radians(alpha), teeth / 2
    datum = radius + shift - 0.05 / (2 * np.tan(alpha))
    rolled = np.linspace(-6, 6, 8001)[:, None]
    seen = points * np.exp(1j * rolled / radius) - datum - 1j * rolled
    left = np.minimum(
        from_cutter(seen, alpha, round_tip).min(axis=0), radius + 1 + shift - abs(points)
    )
    assert 0.7 * ACCURACY < abs(left).max() < ACCURACY


@pytest.mark.parametrize(("teeth", "helix"), [(33, 25), (-60, 0), (-45, 15)])
def test_helical_and_inner_flanks_are_involutes(teeth, helix):
    points = one_pitch(SHARP | {"z2": teeth, "helix_angle": helix}, 1)
    radius = abs(teeth) / 2 / np.cos(np.radians(helix))
    alpha = np.arctan(np.tan(np.radians(20)) / np.cos(np.radians(helix)))
    points = points[abs(abs(points) - radius) < 0.7]
    local = np.arccos(radius * np.cos(alpha) / abs(points))
    unwound = np.tan(local) - local - np.tan(alpha) + alpha
    half_gap = np.pi / 2 / abs(teeth) + np.sign(teeth) * unwound
    errors = (abs(np.angle(points ** abs(teeth)) / teeth) - half_gap) * radius * np.cos(alpha)
    assert points.size > 30
    assert abs(errors).max() < ACCURACY


@pytest.mark.parametrize("name", [name for name in DESIGNS if name != "rack"])
def test_nothing_of_a_far_finer_tooth_is_lost(name):
    changes = DESIGNS[name] | {"module": 1}
    with np.errstate(all="ignore"):
        g, _ = drawable(design(changes))
    for gear in (0, 1):
        with np.errstate(all="ignore"):
            tooth = outline.tooth_of(g, gear, outline.Detail(200, 2000, 1000, 300))
        fine = (outline.in_mesh(g, tooth, 1) - outline.centre(g, gear)) * -1j
        points = drawn(changes, Cut((gear,))).gears[0].outline
        near = points[abs(points - fine.mean()) < 5]
        assert polygons.distance(fine, near).max() < ACCURACY


@every_design
def test_a_tooth_has_few_points(changes):
    for gear in drawn(changes).gears:
        if gear.centre is not None:
            assert gear.outline.size <= 110 * abs(design(changes)[f"z{gear.number}"].item())


def test_a_long_rack_is_straight():
    rack = drawn(SHARP | {"z2": "rack", "stroke": 6000}, Cut((1,))).gears[0].outline
    ends = np.sort(polygons.crossings(rack, rack.real).imag)
    assert ends.size > 3800
    assert abs(ends - ends[0] - np.pi / 2 * np.arange(ends.size)).max() < 3 * ACCURACY
    assert [rack.real.min(), rack.real.max()] == pytest.approx([-1, 4.25], abs=1e-6)
