import numpy as np
import pytest

import gearxl
from tests.designs import PAIR, design_range, one, sheet

GLASS = {"pinion": "PA6-L-SV30-1", "wheel": "Steel 45", "speed": 1000}
ABRASIVE = {
    "pinion": "38KhMYuA",
    "wheel": "40Kh",
    "helix_angle": 15,
    "abrasion_coefficient": 1e-9,
    "hours": 100,
}


def test_the_correction_paper_has_its_optimum_at_0_089():
    ((x1, x2, life),) = sheet("GEAR_OPTIMIZE", design_range(**GLASS), "height", "life")
    assert (x1, x2, life / 8376.57) == pytest.approx((0.089, -0.089, 1.235), abs=6e-4)


@pytest.mark.parametrize("vary", ["height", "split", "both"])
@pytest.mark.parametrize(
    ("goal", "changes"),
    [
        ("life", GLASS),
        ("life", {"z1": 11, "z2": 37, "x1": 0.3}),
        ("life", {"helix_angle": 10, "x2": 0.2}),
        ("life", {"center_distance": 161, "x1": 0.2}),
        ("pmax", {"z1": 14, "x1": 0.25}),
        ("abrasion", ABRASIVE),
    ],
)
def test_no_sound_point_of_a_dense_scan_is_better(vary, goal, changes):
    ((x1, x2, value),) = sheet("GEAR_OPTIMIZE", design_range(**changes), vary, goal)
    if vary == "both":
        first, second = (grid.ravel() for grid in np.meshgrid(*[np.linspace(-2, 2, 301)] * 2))
    else:
        first = np.linspace(-2, 2, 8001)
        second = (changes.get("x1", 0) + changes.get("x2", 0)) * (vary == "split") - first
    scan = PAIR | changes | {"x1": first, "x2": second}
    # A trace of undercut draws no warning, but the search avoids it all the same.
    sound = (gearxl.evaluate(scan, "contact_ratio").status == "ok") & whole(scan)
    values = gearxl.evaluate(scan, goal)[goal][sound]
    assert (
        value >= values.max() * (1 - 1e-5) if goal == "life" else value <= values.min() * (1 + 1e-5)
    )
    best = changes | {"x1": x1, "x2": x2}
    assert one("contact_ratio", **best).status == "ok"
    assert one(goal, **best)[goal] == pytest.approx(value)


def whole(scan):
    helix = np.radians(scan.get("helix_angle", 0))
    sine = np.sin(np.arctan(np.tan(np.radians(20)) / np.cos(helix)))
    least = [0.99997 - scan[z] * sine**2 / 2 / np.cos(helix) for z in ("z1", "z2")]
    return (scan["x1"] > least[0]) & (scan["x2"] > least[1])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"z1": 8, "z2": 8}, "no profile shift gives sound gears"),
        ({"wheel": "PEEK", "method": "simplified"}, "no wear constants"),
        ({"torque": 400}, "no profile shift makes the teeth strong enough"),
        ({"z1": None}, "z1 is blank"),
        ({"tip_diameter1": 88}, "leave it blank"),
    ],
)
def test_refusals(changes, words):
    assert words in sheet(
        "GEAR_OPTIMIZE", design_range(**changes), "height", "life", "explain", True
    )
