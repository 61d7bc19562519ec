import os
import subprocess
import sys
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox
from lxml import etree

from tests.designs import ROOT


def draw(command, name, *flags):
    flags = ("z1=12", "z2=40", "module=2", *flags)
    return command("draw", "-o", name, *(f if f[0] == "-" else f"--set={f}" for f in flags))


def read_dxf(name):
    """Each layer's outline, and the centres. The file must be sound, with its true extents."""
    document = ezdxf.readfile(name)
    audit, space = document.audit(), document.modelspace()
    assert (audit.errors, audit.fixes, document.header["$INSUNITS"]) == ([], [], 4)
    shapes, centres = space.query("LWPOLYLINE"), space.query('POINT[layer=="CENTRES"]')
    assert (len(shapes) + len(centres), {shape.closed for shape in shapes}) == (len(space), {True})
    box = bbox.extents(space)
    assert box.extmin.isclose(document.header["$EXTMIN"])
    assert box.extmax.isclose(document.header["$EXTMAX"])
    outlines = {s.dxf.layer: np.array(s.get_points("xy")) @ [1, 1j] for s in shapes}
    return outlines, [complex(*point.dxf.location.vec2) for point in centres]


@pytest.mark.parametrize(
    ("z2", "centre", "radii"), [("40", 52, [37.5, 42]), ("-60", -48, [58.6, 63.1])]
)
def test_the_dxf_reads_back_clean(gearxl_command, z2, centre, radii):
    shifts = ["x1=0.3", "x2=-0.3"] if centre < 0 else []
    assert draw(gearxl_command, "a.DXF", f"z2={z2}", *shifts).status == 0
    outlines, centres = read_dxf("a.DXF")
    assert (list(outlines), centres) == (["GEAR1", "GEAR2"], pytest.approx([0, centre]))
    points = outlines["GEAR2"]
    assert [abs(points - centre).min(), abs(points - centre).max()] == pytest.approx(radii)
    assert abs(points - np.roll(points, 1)).min() > 1e-6


@pytest.mark.parametrize("z2", ["40", "rack"])
def test_the_svg_is_at_full_size(gearxl_command, z2):
    run = draw(gearxl_command, "a.svg", f"z2={z2}")
    svg = etree.parse("a.svg").getroot()
    assert (run.status, svg.get("width")) == (0, svg.get("viewBox").split()[2] + "mm")
    assert [group.get("id") for group in svg.iter("{*}g")] == ["gear1", "gear2", "centres"]
    assert ("no backlash" in run.err, "undercut" in run.err, "mm?" in run.err) == (
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("name", "flag", "status", "words"),
    [
        ("a.png", "x1=0", 2, ".svg or .dxf"),
        ("a.dxf", "x1=1.5", 1, "pointed"),
        ("a.dxf", "module=", 1, "module is blank"),
        ("a.dxf", "z2=5000", 1, "2,000 teeth"),
        ("a.dxf", "--kerf=2.5", 1, "does not fit the gaps between the pinion's teeth"),
        ("a.dxf", "--kerf=-0.1", 2, "give the width of the cut"),
        ("a.dxf", "--kerf=nan", 2, "--kerf"),
        ("a.dxf", "--kerf=", 2, "--kerf is blank"),
        ("a.dxf", "--gear=3", 2, "--gear"),
        ("a.svg", "--cavity", 1, "shrinkage1 is blank"),
    ],
)
def test_what_cannot_be_drawn_leaves_no_file(gearxl_command, name, flag, status, words):
    run = draw(gearxl_command, name, flag)
    assert (run.status, words in run.err, os.listdir()) == (status, True, [])


@pytest.mark.parametrize("z2", ["40", "-60", "rack"])
@pytest.mark.parametrize("flags", ["--apart", "--gear=2 --kerf=0.2", "--apart --cavity --kerf=0.2"])
def test_both_files_hold_the_same_lines_to_cut(gearxl_command, z2, flags):
    flags = [f"z2={z2}", "shrinkage1=2 %", "shrinkage2=0.01", *flags.split()]
    for name in ("a.dxf", "a.svg"):
        run = draw(gearxl_command, name, *flags)
        assert (run.status, "--apart" in run.err) == (0, False)
        assert ("first cut" in run.err) == ("--cavity" in flags)
    outlines, centres = read_dxf("a.dxf")
    *gears, marks = etree.parse("a.svg").iter("{*}g")
    assert ([g.get("id").upper() for g in gears], len(marks)) == (list(outlines), len(centres))
    for (path,), points in zip(gears, outlines.values(), strict=True):
        pairs = [pair.split(",") for pair in path.get("d").strip("MZ").split()]
        assert abs(np.array(pairs, float) @ [1, -1j] - points).max() < 1e-5


def test_gears_in_mesh_are_not_for_cutting(gearxl_command):
    said = draw(gearxl_command, "a.dxf", "shrinkage2=0.02").err
    assert ("add --apart" in said, "--cavity draws" in said) == (True, True)


def test_one_gear_alone_needs_neither_shrinkage_nor_teeth_of_its_mate(gearxl_command):
    assert "--gear 2" in draw(gearxl_command, "a.dxf", "shrinkage2=0.02", "--cavity").err
    flags = ("shrinkage2=0.02", "z1=3000", "--cavity", "--gear=2", "--kerf=0.01 in")
    assert draw(gearxl_command, "a.dxf", *flags).status == 0
    outlines, centres = read_dxf("a.dxf")
    assert (list(outlines), centres) == (["GEAR2"], [0])
    assert abs(outlines["GEAR2"]).max() == pytest.approx(42 / 0.98 - 0.127)


def test_a_kerf_is_refused_in_the_users_units(gearxl_command):
    said = draw(gearxl_command, "a.dxf", "message_units=inch", "--kerf=2.54").err
    assert ("a kerf of 0.1 in" in said, " mm" in said) == (True, False)


def test_a_design_may_name_the_users_own_material(gearxl_command):
    Path("own.csv").write_text("name,base\nMine,POM\n")
    assert draw(gearxl_command, "a.svg", "wheel=Mine", "--materials=own.csv").status == 0
    assert draw(gearxl_command, "a.svg", "--curves=missing.csv").status == 2


def test_gears_that_interfere_are_drawn_and_called_so(gearxl_command):
    run = draw(gearxl_command, "a.dxf", "z2=-40")
    assert (run.status, os.listdir()) == (0, ["a.dxf"])
    assert "will not run: involute" in run.err


def test_the_worksheet_functions_start_without_ezdxf():
    code = "import sys, gearxl.functions.calling, gearxl.commands.draw; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert ("numpy" in loaded, "ezdxf" in loaded) == (True, False)
