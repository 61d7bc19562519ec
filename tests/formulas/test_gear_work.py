"""The work inside the GEAR_ functions comes out of `recalc`'s limit."""

import pytest

from gearxl.core.loaded import remembered
from gearxl.formulas import effort
from gearxl.rating.engine import evaluation
from gearxl.rating.inputs import designs
from gearxl.recalc.refresh import Recalculation
from gearxl.xlsx.package import Package
from tests.books import make, recalculated, values
from tests.designs import ARGUMENTS, LIFE, PAIR

HOURLY = f'=GEAR_LIFE({ARGUMENTS},"method","block","block_hours",5)'
COSTLY = {
    "blocks": {"A1": HOURLY},
    "loaded": {"A1": f'=GEAR_LIFE({ARGUMENTS},"method","loaded")'},
    "sizing": {"A1": '=INDEX(GEAR_SIZE({"torque",4;"speed",700},3,5000),2,1)'},
    "many results": {
        "A1:A1": '=SUM(GEAR_MATERIAL(IF(ROW(C1:C99),"PA6"),IF(COLUMN(A2:GA2),"modulus")))'
    },
    "in a batch": {f"A{row}": HOURLY.replace(",700,", f",{700 + row},") for row in range(1, 9)},
}


@pytest.fixture(autouse=True)
def little_effort(monkeypatch):
    remembered.forget()
    monkeypatch.setattr(effort, "MAX_STEPS", 50_000)


@pytest.mark.parametrize("kind", COSTLY)
def test_costly_calls_are_listed_until_more_effort_is_allowed(gearxl_command, tmp_path, kind):
    (tmp_path / "a.xlsx").write_bytes(make(COSTLY[kind]))
    run = gearxl_command("recalc", "a.xlsx", "-o", "b.xlsx")
    assert run.status == 1
    assert "past the limit of 50,000 steps; allow more with recalc --effort 10" in run.err
    assert gearxl_command("recalc", "a.xlsx", "--effort", "1000").status == 0
    assert values(tmp_path / "a.xlsx").active["A1"].value > 0


def test_ordinary_calls_fit(gearxl_command, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(make({"A1": f"=GEAR_LIFE({ARGUMENTS})"}))
    assert gearxl_command("recalc", "a.xlsx").status == 0
    assert values(tmp_path / "a.xlsx").active["A1"].value == pytest.approx(LIFE, rel=1e-5)


def test_a_command_that_cannot_raise_the_limit_does_not_count_them():
    assert not Recalculation(Package(make(COSTLY["blocks"]), "a.xlsx")).outcome.stuck


def test_work_on_threads_is_counted(monkeypatch):
    monkeypatch.setattr(designs, "_CHUNK", 2)
    monkeypatch.setattr(evaluation, "cores", lambda: 2)
    data = make({"A1:A4": HOURLY.replace(",700,", ",{700;701;702;703},")})
    ((_, why),) = Recalculation(Package(data, "a.xlsx"), effort=1).outcome.stuck
    assert "past the limit" in why


def on_sheet(title, rows, stray):
    """From B3, with a stray cell far away."""
    cells = {
        f"{title}!{column}{number}": cell
        for number, row in enumerate(rows, 3)
        for column, cell in zip("BCDEFGHIJ", row, strict=False)
    }
    return cells | {f"{title}!{stray}": "stray"}


@pytest.mark.parametrize("stray", ["B1048576", "XFD4", "XFD1048576"])
def test_a_stray_cell_beside_labels_and_values_costs_nothing(stray):
    formula = {"A1": '=GEAR_RESULT(D!A:XFD,"life")'}
    data = make(formula | on_sheet("D", PAIR.items(), stray))
    done = Recalculation(Package(data, "a.xlsx"), effort=1)
    assert done.book.sheets[0].values[1, 1] == pytest.approx(LIFE, rel=1e-5)


def test_nor_does_one_beside_a_material_or_duty_table():
    cells = on_sheet("D", PAIR.items(), "K1")
    cells |= on_sheet("M", [("name", "modulus"), ("mine", 1234)], "XFD1048576")
    cells |= on_sheet("U", [("share", "torque", "speed"), (1, 4, 700), (), (1, 0, 0)], "XFD3")
    cells |= {
        "A1": '=GEAR_MATERIAL("mine","modulus","materials",M!A:XFD)',
        "A2": "=GEAR_DUTY(D!B:C,U!A:XFD)",
    }
    sheet, outcome = recalculated(make(cells))
    assert outcome.stuck == []
    assert (sheet["A1"].value, sheet["A2"].value) == (1234, pytest.approx(2 * LIFE, rel=1e-5))


def test_a_table_of_designs_keeps_its_empty_rows():
    rows = [PAIR, PAIR.values(), (), (), (), PAIR.values()]
    formula = {"A1:A5": '=GEAR_RESULT(D!A:XFD,"life")'}
    sheet, _ = recalculated(make(formula | on_sheet("D", rows, "XFD1")))
    assert [sheet[at].value for at in ("A1", "A5")] == pytest.approx([LIFE] * 2, rel=1e-5)
