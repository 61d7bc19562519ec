import numpy as np
import pytest

import gearxl
from gearxl.reading.cells import CellError
from tests.designs import LIFE, PAIR, design_range, one, sheet
from tests.drawings import polygons
from tests.drawings.samples import CHORD_ERROR, DESIGNS, drawn, every_design


def round_gears(changes):
    for number, gear in enumerate(drawn(changes).gears, 1):
        if gear.centre is not None:
            yield number, gear.outline - gear.centre, gear.pitch_radius < 0


@every_design
def test_diameters_and_thickness_are_the_reported_ones(changes):
    for number, points, ring in round_gears(changes):
        stems = ("tip_diameter", "root_diameter", "reference_diameter", "tooth_thickness")
        names = [f"{stem}{number}" for stem in stems]
        tip, root, reference, thickness = one(names, **changes)[names]
        assert [2 * abs(points).min(), 2 * abs(points).max()] == pytest.approx(sorted([tip, root]))
        normal = polygons.thicknesses(points, reference / 2, ring) * np.cos(
            np.radians(changes.get("helix_angle", 0))
        )
        teeth = abs((PAIR | changes)[f"z{number}"])
        assert list(normal) == pytest.approx([thickness] * teeth, abs=2 * CHORD_ERROR)


@pytest.mark.parametrize("name", ["standard", "shifted and thinned", "steep"])
def test_a_calliper_finds_the_reported_span(name):
    for number, points, _ in round_gears(DESIGNS[name]):
        names = [f"{stem}{number}" for stem in ("span", "span_teeth", "reference_diameter")]
        span, count, reference = one(names, **DESIGNS[name])[names]
        measured = polygons.span(points, int(count), reference / 2)
        assert measured == pytest.approx(span, abs=2 * CHORD_ERROR)


def test_sharp_tips_have_the_reported_thickness():
    changes = DESIGNS["undercut"]
    for number, points, _ in round_gears(changes):
        measured = polygons.thicknesses(points, abs(points).max() - CHORD_ERROR)
        reported = one(f"tip_thickness{number}", **changes)[f"tip_thickness{number}"]
        assert measured.mean() == pytest.approx(reported, abs=4 * CHORD_ERROR)


def test_a_racks_teeth_are_straight_and_thinned():
    rack = drawn(DESIGNS["rack"]).gears[1].outline
    for depth in (-3, 0, 3):
        ends = np.sort(polygons.crossings(rack, rack.real - 24 - depth).imag)
        expected = 2 * np.pi - 0.2 + 2 * depth * np.tan(np.radians(20))
        assert list(np.diff(ends)[::2]) == pytest.approx([expected] * 16, abs=2 * CHORD_ERROR)


def test_the_fillet_is_what_a_rack_leaves():
    """Roll the cutter's round tip past the gear: it must touch the root everywhere, and no more."""
    (_, points, _), _ = round_gears(DESIGNS["undercut"])
    points = points / PAIR["module"]
    ends = polygons.flank_points(points, 4.5)[:3]
    gap = min(zip(ends, ends[1:], strict=False), key=lambda p: polygons.inside(sum(p) / 2, points))
    points = points * abs(sum(gap)) / sum(gap)
    root = points[(abs(np.angle(points)) < np.pi / 9) & (abs(points) < 4.2)]
    flat = np.pi / 4 - 0.87 * np.tan(np.radians(20)) - 0.38 / np.cos(np.radians(20))
    turn = np.linspace(-1, 1, 4001)[:, None]
    centres = (4.5 - 0.87 + 1j * (np.linspace(-flat, flat, 9) - 4.5 * turn)) * np.exp(1j * turn)
    nearest = abs(centres.reshape(-1, 1) - root).min(axis=0)
    assert root.size > 30
    assert list(nearest) == pytest.approx([0.38] * root.size, abs=1e-3)


def overlap_and_gap(changes, rolled):
    pinion, wheel = drawn(changes, rolled=rolled).gears
    pitch_point, deepest, nearest = pinion.pitch_radius, 0, np.inf
    for own, mate in ((pinion, wheel), (wheel, pinion)):
        near = own.outline[abs(own.outline - pitch_point) < 6 * PAIR["module"]]
        apart = polygons.distance(near, mate.outline)
        within = polygons.inside(near, mate.outline) != (mate.pitch_radius < 0)
        deepest, nearest = max(deepest, apart[within].max(initial=0)), min(nearest, apart.min())
    return deepest, nearest


@every_design
def test_turned_through_a_mesh_they_touch_and_never_overlap(changes):
    for rolled in np.linspace(0, np.pi * PAIR["module"], 5, endpoint=False):
        overlap, gap = overlap_and_gap(changes, rolled)
        assert overlap < CHORD_ERROR
        assert gap < 2 * CHORD_ERROR  # both flanks are chords


def test_an_overlap_would_be_noticed():
    assert overlap_and_gap({"thickness_allowance1": 0.1}, 0)[0] > 0.09


def test_a_pointed_cutter_stops_short_and_says_so():
    pair = drawn({"z2": "rack", "pressure_angle": 35})
    depth = PAIR["module"] * np.pi / 4 / np.tan(np.radians(35))
    rack = pair.gears[1].outline.real
    assert rack[rack < rack.max() - 1].max() == pytest.approx(40 + depth, abs=CHORD_ERROR)
    assert "wheel's cutter runs to a point" in pair.warnings[-1]


def curves(**changes):
    header, *rows = sheet("GEAR_OUTLINE", design_range(**changes))
    assert header[:2] + header[-1:] == ["x1 [mm]", "y1 [mm]", "worn_y2 [mm]"]
    numbers = np.array(rows)
    return (numbers[:, ::2] + 1j * numbers[:, 1::2]).T


@pytest.mark.parametrize("changes", [{}, {"z2": -60}, {"pinion": "PA6", "wheel": "steel"}])
def test_the_worn_flank_lies_as_deep_as_the_wear(changes):
    new1, new2, worn1, worn2 = curves(hours=2000, **changes)
    depths = gearxl.evaluate(PAIR | changes | {"hours": 2000}, "wear1,wear2").iloc[0]
    for new, worn, depth in ((new1, worn1, depths.wear1), (new2, worn2, depths.wear2)):
        assert polygons.distance(worn, new).max() == pytest.approx(depth, rel=0.15, abs=1e-5)
    assert polygons.distance(np.zeros(1), new1) == pytest.approx(0, abs=0.005)


def test_wear_is_on_the_flanks_that_touch():
    new1, new2, _, worn2 = curves(hours=LIFE)
    moved = (abs(worn2 - new2) > 0.01) & (abs(new2) < 4)
    assert moved.sum() > 5
    assert (worn2.real[moved] > new2.real[moved]).all()  # gear 1 pushes to the right
    assert new1.imag.max() < 4.001


def test_the_table_keeps_its_size_and_says_why_wear_is_missing():
    sizes = {len(sheet("GEAR_OUTLINE", design_range(**changes))) for changes in DESIGNS.values()}
    row = sheet("GEAR_OUTLINE", design_range(wheel="PEEK", method="block"))[1]
    assert (len(sizes), type(row[3]), row[4]) == (1, float, CellError("#N/A"))
    assert "PEEK" in row[4].message
    assert sheet("GEAR_OUTLINE", design_range(x1=2.5)) == CellError("#NUM!")
