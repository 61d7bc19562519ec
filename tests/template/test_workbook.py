import os
from pathlib import Path

import pandas as pd
import pytest

from gearxl.rating.inputs.fields import INPUTS
from tests.books import hidden_columns, values
from tests.designs import LIFE, PMAX, ROOT, one
from workbooks.generate import files as generate

TEMPLATE = ROOT / "workbooks/design.xlsx"


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address]


def test_generated_files_are_fresh():
    assert generate.stale(ROOT, generate.generated(ROOT)) == [], "run: python -m workbooks.generate"


def test_staleness_is_noticed():
    assert generate.stale(ROOT, {"workbooks/example.xlsx": TEMPLATE.read_bytes()})


def test_it_shows_numbers_without_the_add_in():
    book = values(TEMPLATE)
    assert [named(book, name).value for name in ("pmax", "life")] == pytest.approx(
        [PMAX, LIFE], rel=1e-5
    )
    assert {name.rstrip("_") for name in book.defined_names} >= set(INPUTS.fields) - {
        "message_units"
    }
    errors = [cell for sheet in book for row in sheet for cell in row if cell.data_type == "e"]
    assert not [cell for cell in errors if cell.column not in hidden_columns(cell.parent)]


def test_new(gearxl_command):
    flags = ["z1=24", "power=0,42 kW", "face width=2 in", "beta=10", "wheel=pa 66", "project==Pump"]
    assert gearxl_command("new", "a.xlsx", *(f"--set={flag}" for flag in flags)).status == 0
    book = values("a.xlsx")
    expected = one(z1=24, torque=None, power=0.42, face_width=50.8, helix_angle=10, wheel="PA66")
    assert (named(book, "life").value, named(book, "project").value) == (
        pytest.approx(expected.life),
        "=Pump",
    )
    assert "optimistic" in named(book, "warnings").value
    assert "already exists" in gearxl_command("new", "a.xlsx").err


def test_fill(gearxl_command):
    Path("t.csv").write_text(
        "name;z1;Torque [N·mm];customer\n"
        "../../evil;20;4000;=A\nCON;2;4000;B\ncon;20;lots;C\n;20;1000;D",
        encoding="utf-8",
    )
    run = gearxl_command("fill", TEMPLATE, "t.csv", "-o", "out/deep")
    summary = pd.read_csv("out/deep/summary.csv")
    assert (run.status, list(summary.status)) == (1, ["ok", "error", "error", "ok"])
    assert sorted(os.listdir("out/deep")) == [
        "CON_.xlsx",
        "design_004.xlsx",
        "evil.xlsx",
        "summary.csv",
    ]
    assert (sorted(os.listdir()), os.listdir("out")) == (["out", "t.csv"], ["deep"])
    assert list(summary.pmax[[0, 3]]) == pytest.approx([PMAX, PMAX / 2], rel=1e-5)
    assert ("out of range" in summary.message[1], "not a number" in summary.message[2]) == (
        True,
        True,
    )
    assert named(values("out/deep/evil.xlsx", formulas=True), "customer").data_type == "s"


def test_fill_refuses_a_column_without_a_cell(gearxl_command):
    Path("t.csv").write_text("z1,z2\n20,60")
    assert (
        "no defined name for the column z1"
        in gearxl_command("fill", ROOT / "workbooks/example.xlsx", "t.csv", "-o", "out").err
    )


def test_fill_replaces_only_its_own_files(gearxl_command):
    Path("t.csv").write_text("name,z1,revision\nkeep,21,1.10")
    Path("out").mkdir()
    Path("out/keep.xlsx").write_text("mine")
    fill = ("fill", TEMPLATE, "t.csv", "-o", "out")
    assert (gearxl_command(*fill).status, Path("out/keep.xlsx").read_text()) == (2, "mine")
    assert [gearxl_command(*fill, "--force").status, gearxl_command(*fill).status] == [0, 0]
    assert named(values("out/keep.xlsx"), "revision").value == "1.10"


def test_it_says_what_does_not_follow_a_setting(gearxl_command):
    assert "application_factor 1.2" in gearxl_command("new", "a.xlsx", "--set", "z1=21").err
    gearxl_command("recalc", "a.xlsx", "--values")
    assert "no formulas" in gearxl_command("recalc", "a-values.xlsx", "--set", "z1=30").err


def test_a_dynamic_factor_replaces_the_examples_factor_but_not_the_users(gearxl_command):
    def pmax_after(*own):
        gearxl_command("new", "a.xlsx", "--force", *own)
        gearxl_command("recalc", "a.xlsx", "-o", "b.xlsx", "--set", "dynamic_factor=1.2")
        return named(values("b.xlsx"), "pmax").value

    assert pmax_after() == pytest.approx(PMAX, rel=1e-5)
    assert pmax_after("--set", "application_factor=1.2") == pytest.approx(PMAX * 1.2**0.5, rel=1e-5)
