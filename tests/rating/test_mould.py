import pytest

import gearxl
from gearxl.reading.cells import CellError
from tests.designs import design_range, one, sheet

EXAMPLE = {"module": 1, "helix_angle": 15}


@pytest.mark.parametrize("n", [1, 2])
def test_the_worked_example_needs_only_the_gears_own_sizes(n):
    """Worked apart from the code, and checked by shrinking the flank point by point."""
    design = EXAMPLE | {"z1": 12, f"z{n}": 30, f"x{n}": 0.2}
    design |= {f"shrinkage{n}": 0.02, f"axial_shrinkage{n}": 0.015}
    expected = {
        "module": (1.02006, 5), "pressure_angle": (19.9937, 4), "helix_angle": (15.0731, 4),
        "shift": (0.200069, 6), "base_diameter": (29.6566, 4),
    }  # fmt: skip
    found = gearxl.evaluate(design, [f"cavity_{stem}{n}" for stem in expected]).iloc[0]
    for stem, (value, decimals) in expected.items():
        assert round(found[f"cavity_{stem}{n}"], decimals) == value
    assert found.status == "ok"


def test_a_shrinkage_may_be_in_per_cent():
    design = [["z1", 64], ["z2", 64], ["m", 1], ["b", 8], ["shrinkage1", "2.2 %"]]
    assert sheet("GEAR_RESULT", design, "cavity_module1") == pytest.approx(1.02249, abs=5e-6)


def test_even_shrinkage_changes_no_angle_and_the_shift_holds_the_allowance():
    names = [f"cavity_{stem}2" for stem in ("module", "pressure_angle", "helix_angle", "shift")]
    found = one(names, **EXAMPLE, z2=-60, shrinkage2=0.02, thickness_allowance2=-0.1)[names]
    assert list(found) == pytest.approx([1 / 0.98, 20, 15, -0.137374], abs=1e-6)


def test_a_rings_diameters_are_positive_and_a_rack_has_none():
    names = ["cavity_tip_diameter2", "cavity_root_diameter2"]
    found = one(names, module=1, z2=-60, shrinkage2=0.02)[names]
    assert list(found) == pytest.approx([58 / 0.98, 62.5 / 0.98])
    rack = design_range(z2="rack", shrinkage2=0.02)
    assert sheet("GEAR_RESULT", rack, "cavity_module2") == pytest.approx(4 / 0.98)
    for name in (*names, "cavity_base_diameter2"):
        assert sheet("GEAR_RESULT", rack, name) == CellError("#N/A")


def test_a_blank_shrinkage_is_asked_for_and_the_axial_one_does_not_stand_in():
    design = design_range(shrinkage1=0.02, axial_shrinkage2=0.02)
    error = sheet("GEAR_RESULT", design, "cavity_module2")
    assert error == CellError("#VALUE!")
    assert error.message.startswith("shrinkage2 is blank; give the wheel's")
    assert "axial_shrinkage2 is ignored" in one(axial_shrinkage2=0.02).message


def test_a_report_calls_the_cavity_a_first_cut_and_else_says_nothing_of_it():
    rows = sheet("GEAR_REPORT", design_range(shrinkage1=0.02, shrinkage2=0.01))
    assert [row[0] for row in rows if "first cut" in str(row[1])] == ["Remark"]
    assert "cavity" not in str(sheet("GEAR_REPORT", design_range())).lower()
