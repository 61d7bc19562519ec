"""What a workbook holds besides formulas: links, iteration, hidden rows, data tables, far cells."""

import re
import statistics
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.table import Table

from gearxl.formulas import effort
from tests.books import edited, make, parts, recalculated, values, with_link, with_rows
from tests.designs import ARGUMENTS, LIFE

PRICES = (
    '<externalBook><sheetNames><sheetName val="Old"/><sheetName val="Prices"/></sheetNames>'
    '<definedNames><definedName name="rate" refersTo="=Prices!$B$2"/></definedNames>'
    '<sheetDataSet><sheetData sheetId="0"/><sheetData sheetId="1"><row r="2">'
    '<cell r="A2" t="str"><v>PA6</v></cell><cell r="B2"><v>7.5</v></cell></row></sheetData>'
    "</sheetDataSet></externalBook>"
)


def iterated(data, passes=100):
    return edited(
        data, "<calcPr ", f'<calcPr iterate="1" iterateCount="{passes}" ', "xl/workbook.xml"
    )


def test_a_link_to_a_closed_file_uses_the_stored_copy():
    cells = {
        "A1": "=[1]Prices!B2*2",
        "A2": "=VLOOKUP(\"PA6\",'[1]Prices'!A:B,2,0)",
        "A3": "=[1]!rate",
    }
    cells |= {"A4": "=[1]Old!A1", "A5": "=OFFSET([1]Prices!A2,5,0)"}
    sheet, outcome = recalculated(with_link(make(cells), "prices.xlsx", PRICES))
    assert [cell.value for cell in sheet["A"]] == [15, 7.5, 7.5, None, None]
    assert [address for address, _ in outcome.stuck] == ["S!A4", "S!A5"]
    assert "prices.xlsx that Excel last stored" in outcome.warnings[0][1]


def test_values_drops_the_add_ins_link(gearxl_command, tmp_path):
    data = with_link(make({"A1": f"=[1]!GEAR_LIFE({ARGUMENTS})"}), "file:///C:/x/gearxl.xlam", "")
    (tmp_path / "a.xlsx").write_bytes(data)
    assert gearxl_command("recalc", "a.xlsx", "--values").status == 0
    after = parts((tmp_path / "a-values.xlsx").read_bytes())
    assert not [name for name, xml in after.items() if b"external" in name.encode() + xml]
    assert values("a-values.xlsx")["S"]["A1"].value == pytest.approx(LIFE, rel=1e-5)


def test_iteration_finds_the_fixed_point():
    cells = {"A1": "=COS(B1)", "B1": "=A1", "C1": "=2*A1", "D1": "=IF(D1=0,2,(D1+2/D1)/2)"}
    sheet, outcome = recalculated(iterated(make(cells)))
    dottie = 0.7390851332151607
    assert [c.value for c in sheet[1]] == pytest.approx([dottie, dottie, 2 * dottie, 2**0.5])
    assert not (outcome.stuck or outcome.warnings)


def test_a_loop_that_never_settles_says_so():
    sheet, outcome = recalculated(iterated(make({"A1": "=A1+1"}), passes=7))
    assert (sheet["A1"].value, "not settled after 7" in outcome.warnings[0][1]) == (7, True)


@pytest.mark.parametrize("passes", [1, 7])
def test_every_cell_of_an_unsettled_loop_is_named_and_no_other(gearxl_command, passes):
    cells = {"A1": "=B1+C1+E1", "B1": "=A1+1", "C1": "=0*B1", "E1": "=0*E1", "F1": "=0*F1"}
    Path("a.xlsx").write_bytes(iterated(make(cells | {"T!A1": "=A1-1"}), passes=passes))
    loops = re.findall("reference of (.*) has not", gearxl_command("recalc", "a.xlsx").err)
    # A single pass cannot tell a loop from one that it reads.
    assert loops == ["S!A1, S!B1, S!C1" + ", S!E1" * (passes == 1), "T!A1"]


def test_a_loop_through_an_unknown_function_is_listed():
    cells = {"A1": "=B1+OTHER(1)", "B1": "=A1/2", "C1": "=B1"}
    assert len(recalculated(iterated(make(cells)))[1].stuck) == 3


def test_a_loop_stored_as_excel_leaves_it_is_up_to_date(gearxl_command, tmp_path):
    rows = '<row r="1"><c r="A1"><v>1</v></c><c r="B1"><f>B1/2+A1</f><v>1.9990234375</v></c>'
    rows += '<c r="C1"><f>B1*2</f><v>3.998046875</v></c></row>'
    (tmp_path / "a.xlsx").write_bytes(iterated(with_rows(rows)))
    assert gearxl_command("recalc", "a.xlsx", "--check").status == 0
    gearxl_command("recalc", "a.xlsx", "--set", "S!A1=1.0001")
    assert values("a.xlsx")["S"]["C1"].value == pytest.approx(4.0004, rel=1e-9)


def test_a_wrong_number_inside_a_resting_loop_is_stale(gearxl_command):
    rows = '<row r="1"><c r="A1"><f>B1/2+1</f><v>2</v></c><c r="B1"><f>A1</f><v>{}</v></c></row>'
    for stored, status in ((2, 0), (2.5, 1)):
        Path("a.xlsx").write_bytes(iterated(with_rows(rows.format(stored))))
        assert gearxl_command("recalc", "a.xlsx", "--check").status == status


def test_a_branch_not_taken_is_no_circle():
    sheet, outcome = recalculated(make({"A1": "=IF(C1,B1,5)", "B1": "=IF(C1,3,A1)", "C1": False}))
    assert (sheet["B1"].value, outcome.stuck) == (5, [])


def test_an_array_formula_names_the_cell_that_it_waits_for():
    _, outcome = recalculated(make({"H1": "=OTHER(1)", "H2": 1, "A1:A1": "=MAX(ABS(H1:H2))"}))
    assert dict(outcome.stuck)["S!A1"] == "it depends on S!H1"


def test_a_long_chain_against_the_order_of_the_sheet():
    sheet, _ = recalculated(make({f"A{n}": f"=A{n + 1}+1" for n in range(1, 5001)}))
    assert sheet["A1"].value == 5000


@pytest.mark.parametrize(("filtering", "totals"), [(False, [7, 5, 1]), (True, [5, 5, 1])])
def test_subtotals_and_hidden_rows(filtering, totals):
    def hide(workbook):
        workbook["S"].row_dimensions[3].hidden = True
        if filtering:
            workbook["S"].auto_filter.ref = "A1:A4"
            workbook["S"].auto_filter.add_filter_column(0, ["1", "4"])

    cells = {"A1": "load", "A2": 1, "A3": 2, "A4": 4, "A5": "=SUBTOTAL(9,A2:A4)"}
    cells |= {"B6": "=SUBTOTAL(9,A2:A5)", "C6": "=SUBTOTAL(109,A2:A5)", "D6": "=SUBTOTAL(5,A2:A5)"}
    assert [cell.value for cell in recalculated(make(cells, then=hide))[0][6][1:]] == totals


def test_what_if_data_tables():
    rows = (
        '<row r="1"><c r="A1"><v>2</v></c><c r="B1"><v>3</v></c><c r="C1"><f>A1*10</f></c></row>'
        '<row r="3"><c r="A3"><f>C1+B1</f></c><c r="B3"><v>4</v></c><c r="C3"><v>5</v></c>'
        '<c r="F3"><f>C1</f></c></row>'
        '<row r="4"><c r="A4"><v>7</v></c>'
        '<c r="B4"><f t="dataTable" ref="B4:C4" dt2D="1" dtr="1" r1="A1" r2="B1"/></c>'
        '<c r="E4"><v>9</v></c><c r="F4"><f t="dataTable" ref="F4" dt2D="0" dtr="0" r1="A1"/></c>'
        '<c r="G4"><f>C4+A3</f></c></row>'
    )
    sheet, _ = recalculated(with_rows(rows))
    assert [sheet[a].value for a in ("B4", "C4", "F4", "G4")] == [47, 57, 90, 80]


def test_precision_as_displayed():
    def formats(workbook):
        workbook["S"]["A1"].number_format, workbook["S"]["C1"].number_format = "0.00", "0.0%"

    data = make({"A1": "=1/3", "B1": "=A1*3", "C1": "=2/3"}, then=formats)
    sheet, _ = recalculated(
        edited(data, "<calcPr ", '<calcPr fullPrecision="0" ', "xl/workbook.xml")
    )
    assert [cell.value for cell in sheet[1]] == [0.33, 0.99, 0.667]


def test_dates_from_1904():
    cells = {"A1": "=DATE(2024,1,1)", "B1": '=TEXT(A1,"ddd yyyy")&YEAR(0)&("1904-01-03"+0)'}
    data = make(cells, then=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904))
    sheet, _ = recalculated(data)
    assert [cell.value for cell in sheet[1]] == [45292 - 1462, "Mon 202419042"]


def test_a_listed_cell_makes_excel_calculate_on_opening(gearxl_command, tmp_path):
    data = make({"A1": 1, "B1": "=OTHER(A1)"}, {"x": "S!$A$1"})
    xml = parts(data)["xl/workbook.xml"].decode()
    (tmp_path / "a.xlsx").write_bytes(
        edited(data, re.search("<calcPr.*?>", xml)[0], "", "xl/workbook.xml")
    )
    assert gearxl_command("recalc", "a.xlsx", "--set", "x=2").status == 1
    after = parts((tmp_path / "a.xlsx").read_bytes())["xl/workbook.xml"]
    assert b'</definedNames><calcPr fullCalcOnLoad="1"/>' in after


def test_setting_a_tables_header(gearxl_command, tmp_path):
    cells = {"A1": "size", "B1": "load", "A2": 1, "B2": 2, "D1": "=SUM(T[load])"}
    data = make(cells, then=lambda book: book["S"].add_table(Table(displayName="T", ref="A1:B2")))
    (tmp_path / "a.xlsx").write_bytes(data)
    for flag, words in (
        ("S!B1=force", "formulas name"),
        ("S!A1=Load", "no other"),
        ("S!A1=", "no other"),
    ):
        run = gearxl_command("recalc", "a.xlsx", "--set", flag)
        assert (run.status, words in run.err) == (2, True)
    assert gearxl_command("recalc", "a.xlsx", "--set", "S!A1=2024").status == 0
    sheet = values("a.xlsx")["S"]
    assert (sheet["A1"].value, sheet.tables["T"].column_names) == ("2024", ["2024", "load"])


def test_past_the_limit_on_work_formulas_are_listed(monkeypatch, gearxl_command):
    monkeypatch.setattr(effort, "MAX_STEPS", 30_000)
    Path("a.xlsx").write_bytes(make({f"A{n}": "=SUM(_xlfn.SEQUENCE(9000))" for n in range(1, 9)}))
    run = gearxl_command("recalc", "a.xlsx")
    assert (run.status, "S!A8: the work is past the limit of 30,000" in run.err) == (1, True)
    assert values("a.xlsx")["S"]["A1"].value == 4500 * 9001
    assert gearxl_command("recalc", "a.xlsx", "--effort", "4").status == 0


def test_too_many_formulas_are_refused_before_any_work(monkeypatch, gearxl_command):
    monkeypatch.setattr(effort, "MAX_STEPS", 30_000)
    Path("a.xlsx").write_bytes(make({"A1:A900": "=1"}))
    run = gearxl_command("recalc", "a.xlsx")
    assert (run.status, "limit of 30,000 steps" in run.err) == (2, True)


def test_the_mean_of_one_range_is_worked_out_once():
    def steps(rows):
        cells = {f"A{n}": n for n in range(1, rows + 1)}
        score = "=(A{}-AVERAGE(A:A))/STDEV(A:A)+LARGE(A:A,A{})"
        sheet, outcome = recalculated(
            make(cells | {f"B{n}": score.format(n, n) for n in cells.values()})
        )
        assert sheet["B1"].value == pytest.approx(
            rows - (rows - 1) / 2 / statistics.stdev(cells.values())
        )
        return outcome.steps

    assert steps(1000) < 11 * steps(100)


@pytest.mark.parametrize("address", ["B1", "B1:B1"])
@pytest.mark.parametrize(
    "formula", ["IF(A1,{},5)", "CHOOSE(A1+1,5,{})", "IFERROR(5,{})", "_xlfn.IFNA(5,{})"]
)
def test_a_branch_not_taken_is_not_worked_out(address, formula):
    sheet, outcome = recalculated(make({"A1": 0, address: "=" + formula.format("OTHER(1)")}))
    assert (sheet["B1"].value, outcome.stuck) == (5, [])


FAR = "C1:XFC1048576"
CELLS_IN_IT = 16_381 * 1_048_576
REACHING = {
    f"SUM({FAR})": 12,
    f'COUNTIF({FAR},">4")': 1,
    f"COUNTBLANK({FAR})": CELLS_IN_IT - 4,
    f'SUMIFS({FAR},{FAR},"<>3")': 9,
    f"SUMPRODUCT(({FAR}<>4)*1)": CELLS_IN_IT - 1,
    f"SUMPRODUCT(--ISNUMBER({FAR}),{FAR})": 12,
    f"MEDIAN({FAR})+LARGE({FAR},1)+SUBTOTAL(4,{FAR})": 14,
    f"VLOOKUP(3,{FAR},2,0)+INDEX({FAR},1048576,16381)": 9,
    f'_xlfn.TEXTJOIN("",TRUE,{FAR})': "34x5",
    f"CORREL({FAR},{FAR})": 1,
    f"SUM(TRANSPOSE({FAR}))": 12,
    f"MINVERSE({FAR})": "#VALUE!",
    f'GEAR_RESULT({FAR},"life")': "#VALUE!",
}


@pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")
def test_a_stray_cell_far_away_costs_nothing(tmp_path):
    cells = {"C1": 3, "D1": 4, "E9": "x", "XFC1048576": 5, "XFD1048576": 1}
    formulas = [*REACHING, f"SUMPRODUCT({FAR}*ROW({FAR}))", f'GEAR_MATERIAL({FAR},"modulus")']
    cells |= {f"A{n}:A{n}": f"={text}" for n, text in enumerate(formulas, 1)}
    (path := tmp_path / "a.xlsx").write_bytes(make(cells))
    caps = "import resource as r; r.setrlimit(r.RLIMIT_DATA, (2**30,) * 2); "
    caps += "r.setrlimit(r.RLIMIT_CPU, (30, 30)); import gearxl.commands.main as c; c.main()"
    run = subprocess.run(
        [sys.executable, "-c", caps, "recalc", path], capture_output=True, text=True
    )
    assert (run.returncode, run.stderr.count("limit of 5,000,000 cells")) == (1, 2), run.stderr
    sheet = values(path)["S"]
    assert [sheet[f"A{n + 1}"].value for n in range(len(REACHING))] == list(REACHING.values())
