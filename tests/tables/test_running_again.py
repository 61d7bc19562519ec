"""`batch` on its own results, edited or not."""

from pathlib import Path

import pandas as pd
import pytest

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.units import OURS
from tests.books import make, values
from tests.designs import LIFE
from tests.tables.samples import CLEAN, HEADER, ROWS

ALSO_INPUTS = ",".join(name for name in OUTPUTS if INPUTS.find(name))


def test_an_output_that_reads_as_an_input_has_its_unit():
    for output in OUTPUTS.values():
        if found := INPUTS.find(output.name) or INPUTS.find(output.header):
            assert INPUTS.find(output.name) and INPUTS.find(output.header).unit == OURS, output.name
            assert output.unit in (found.field.unit, found.field.shown_unit), output.name


def test_no_output_passes_for_a_misspelt_input():
    others = [output.header for output in OUTPUTS.values() if not INPUTS.find(output.name)]
    assert INPUTS.headings(others) == {}


def test_a_module_derived_from_the_pitch_follows_it(batch):
    _, first = batch(CLEAN.replace("module", "dp"), "--outputs", "life,normal_module")
    _, second = batch(first.assign(dp=8).to_csv(index=False))
    assert (list(first.normal_module), list(second.normal_module)) == ([6.35] * 2, [3.175] * 2)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_every_output_comes_out_the_same_again(batch, kind):
    content = CLEAN.replace("part", "hours").replace("Größe 1", "900").replace("\nB", "\n900")
    _, first = batch(content, "--outputs", ",".join(OUTPUTS))
    batch(content, "--outputs", ",".join(OUTPUTS), out=f"first.{kind}")
    _, second = batch(Path(f"first.{kind}").read_bytes(), name=f"again.{kind}")
    second.columns = [h if h in first else h.partition(" [")[0] for h in second]
    # A message follows the order in which the outputs were asked for.
    first, second = (table.drop(columns="message") for table in (first, second))
    pd.testing.assert_frame_equal(second, first, check_like=True)


@pytest.mark.parametrize("saved", [{}, {"sep": ";", "decimal": ",", "float_format": "%.3f"}])
def test_what_was_derived_follows_a_changed_design(batch, saved):
    smaller = CLEAN.replace(",60,4,", ",45,2.5,").replace("4000", "3000")
    _, fresh = batch(smaller, "--outputs", f"life,{ALSO_INPUTS}")
    _, first = batch(CLEAN, "--outputs", f"life,{ALSO_INPUTS}")
    edited = first.assign(z2=45, module=2.5, **{"Torque [N·mm]": 3000})
    run, second = batch(edited.to_csv(index=False, **saved))
    assert list(second.wear_limit) == [2.5 / 8] * 2
    fresh = fresh.drop(columns="message")
    pd.testing.assert_frame_equal(second[list(fresh)], fresh)
    assert "derived again" in run.err


def test_a_value_that_the_user_gave_or_changed_stays(batch):
    content = "\n".join([f"{HEADER},wear_limit [µm]", *(f"{ROWS[0]},{n}" for n in (500, "", ""))])
    _, first = batch(content, "--outputs", "life,wear_limit")
    assert list(first["wear_limit [µm]"]) == [500] * 3
    first.loc[1, "wear_limit [µm]"] = 400
    _, second = batch(first.assign(module=2).to_csv(index=False))
    assert list(second["wear_limit [µm]"]) == [500, 400, 250]
    assert list(second.derived_inputs.fillna("")) == ["", "", "wear_limit=250"]


def test_results_without_a_record_name_what_may_have_been_derived(batch):
    _, first = batch(CLEAN, "--outputs", "life,wear_limit")
    run, _ = batch(first.drop(columns="derived_inputs").to_csv(index=False))
    assert "read as inputs: wear_limit" in run.err


def test_life_low_is_refreshed_in_its_place(batch):
    _, first = batch(CLEAN)
    _, second = batch(
        first.assign(speed=350, ratio="mine").to_csv(index=False), "--outputs", "life"
    )
    assert list(second)[-6:] == ["ratio", "life", "pmax", "status", "message", "life_low"]
    assert (second.ratio[0], second.life_low[0]) == ("mine", pytest.approx(LIFE / 5, rel=1e-5))


@pytest.mark.parametrize(
    ("column", "typed", "other_torque", "status"),
    [
        ("module", "4.500", "4", "error"),
        ("module", "M1,500", "4", "error"),
        ("module", "M1,500", "0,5", "ok"),
        ("module", "16P", "4", "ok"),
        ("face_width", "3/8", "4", "error"),
        ("face_width", "3/8 in", "4", "ok"),
        ("z2", "-60T", "4", "ok"),
    ],
)
def test_a_cell_means_the_same_at_every_run(batch, column, typed, other_torque, status):
    design = {"z1": 20, "z2": 60, "module": 4, "face_width": 50, "speed": 700}
    rows = [design | {column: typed, "torque": "100 N·mm"}, design | {"torque": other_torque}]
    table = pd.DataFrame(rows).assign(pinion="Steel 45", wheel="PA6")
    _, first = batch(table.to_csv(index=False, sep=";"))
    assert (first.status[0] == "error") == (status == "error"), first.message[0]
    for _ in range(2):
        _, again = batch(Path("out.csv").read_bytes())
        pd.testing.assert_frame_equal(again.drop(columns="message"), first.drop(columns="message"))


def test_fill_does_not_take_a_derived_value_for_an_input(batch, gearxl_command):
    _, first = batch(CLEAN, "--outputs", "wear_limit")
    first.loc[1, "wear_limit"] = 0.3
    first[["part", "wear_limit", "derived_inputs"]].to_csv("edited.csv", index=False)
    Path("t.xlsx").write_bytes(make({"A1": 9}, {"wear_limit": "S!$A$1"}))
    assert gearxl_command("fill", "t.xlsx", "edited.csv", "-o", "filled").status == 0
    limits = [values(f"filled/{name}.xlsx").active["A1"].value for name in ("Größe_1", "B")]
    assert limits == [None, 0.3]


def test_fill_sets_a_templates_own_name_though_an_output_is_called_so(batch, gearxl_command):
    Path("t.xlsx").write_bytes(make({"A1": 9, "A2": "=2*A1"}, {"ratio": "S!$A$1"}))
    Path("few.csv").write_text("file,ratio\na,3\nb,4\n")  # a and b are also names of inputs
    assert gearxl_command("fill", "t.xlsx", "few.csv", "-o", "filled").status == 0
    assert [values(f"filled/{name}.xlsx").active["A2"].value for name in "ab"] == [6, 8]
