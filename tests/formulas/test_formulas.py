"""Expected values are those of Excel's documented behaviour, or of plain arithmetic."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.worksheet.table import Table

from gearxl.functions.arguments import Answer
from gearxl.reading.cells import GearError
from gearxl.recalc import gear_calls
from gearxl.recalc.typed_formula import evaluate_formula
from tests.books import edited, make, recalculated, with_rows
from tests.designs import ARGUMENTS, LIFE, PMAX

GRID = {"A1": 1, "A2": 2, "A3": 3, "B1": "apple", "B2": "pear", "B3": 9, "C1": "#N/A", "It's!A1": 5}
NAMES = {"column": "S!$A$1:$A$3", "double": "S!$A$1:$A$3*2", "left": "S!XFB1", "loop": "loop+1"}
CALL = f"GEAR_LIFE({ARGUMENTS})"


def result(formula, array=False):
    sheet, outcome = recalculated(make(GRID | {"D2:D2" if array else "D2": f"={formula}"}, NAMES))
    return sheet["D2"].value, outcome


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('TEXT(12345.678,"0.00E+00")', "1.23E+04"),
        ('TEXT(99999,"0.0E+00")', "1.0E+05"),
        ('TEXT(-1234.5,"#,##0 ""h""")', "-1,235 h"),
        ('TEXT(0.256,"0.0%")', "25.6%"),
        ('TEXT(45000,"dd.mm.yyyy")', "15.03.2023"),
        ('1/3&""', "0.333333333333333"),
        ("CONCATENATE(0.1*3,TRUE,E9)", "0.3TRUE"),
        ("LEN(2/3)", 17),
        ("(0.1+0.2)=0.3", True),
        ("0.1+0.2>0.3", False),
        ("1-0.9-0.1", 0),
        ("B1>A3", True),
        ("E9=0", True),
        ("-2^2+50%", 4.5),
        ('CONVERT(1,"psi","kPa")', 6.894757293),
        ('CONVERT(68,"F","C")', 20),
        ("INDEX(MINVERSE({1,2;3,4}),2,1)", 1.5),
        ("MMULT({1,2},{3;4})+MDETERM({1,2;3,4})", 9),
        ("FLOOR(0.3,0.1)+CEILING(2.1,0.3)", 2.4),
        ("A1:A3*10", 20),
        ("SUM(A1:A3*10)", 20),
        ("_xlfn.SINGLE(column)", 2),
        ("A4:A6", "#VALUE!"),
        ("SUM(double)+left+'It''s'!A1", 19),
        ("SUMPRODUCT(SQRT(A1:A3),ROW(A1:A3))", 1 + 2 * 2**0.5 + 3 * 3**0.5),
        ("SUMPRODUCT(--ISNUMBER(B1:B3))", 1),
        ("SUM(LARGE(A1:A3,{1,2}))", 5),
        ("SUMPRODUCT((A:A>1)*1)", 2),
        ("SUMPRODUCT(--(C:C<>C1),A:A)", "#N/A"),
        ("SUMPRODUCT(--ISTEXT(B:B),A:A,'It''s'!A:A)", 5),
        ('SUM(INDIRECT("column"))', 6),
        ("_xlfn.LET(_xlpm.x,2,_xlpm.x*A3)", 6),
        (f"ROUND({CALL}/2,0)", 4446),
        (f"[1]!{CALL}", LIFE),
        (f"'C:\\Users\\a b\\gearxl.xlam'!{CALL}", LIFE),
        (f"_xludf.{CALL.lower()}", LIFE),
        (f'_xll.GEAR_LIFE({ARGUMENTS},"tip_rounding",,"addendum",E9)', LIFE),
        (f'IFERROR(GEAR_WEAR({ARGUMENTS[:-21]},{CALL},"Kg",1.2),-1)', 0.5),
        (f'MAX(GEAR_PMAX({ARGUMENTS},"torque",A1:A3))', PMAX * math.sqrt(3 / 4)),
        (f'MIN(GEAR_LIFE({ARGUMENTS},"z1",{{20,2}}))', "#NUM!"),
        (f'GEAR_LIFE({ARGUMENTS},"x1",C1)', "#N/A"),
    ],
)
def test_ordinary_formulas(formula, expected):
    value, outcome = result(formula)
    assert not outcome.stuck
    assert value == (
        expected if isinstance(expected, str | bool) else pytest.approx(expected, rel=1e-5, abs=0)
    )


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(A1:A3*10)", 60),
        ("MATCH(\"15\",A:A&'It''s'!A:A,0)", 1),
        ("MATCH(MIN(ABS(A1:A3-2.8)),ABS(A1:A3-2.8),0)", 3),
        ("SMALL(IF(A1:A3>1,ROW(A1:A3)),1)", 2),
        ('SUM(COUNTIF(B1:B3,{"apple","pear"}))', 2),
        ("SUM(IF(ISNUMBER(B1:B3),B1:B3))", 9),
        ("SUM(VLOOKUP(3,A1:B3,{1,2},))", 12),
    ],
)
def test_array_formulas(formula, expected):
    assert result(formula, array=True)[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("IFERROR(OTHER_ADDIN(1),0)", "OTHER_ADDIN is unknown"),
        ("[2]Prices!A1", "another file"),
        ("IFERROR(D2+1,0)", "circular"),
        ("loop", "circular"),
        ('IFERROR(TEXT(1,"TT.MM.JJJJ"),"")', "another region's"),
        ('TEXT(1.5,"0,00")', "another region's"),
        ('IFERROR("1,5"+0,0)', "depends on Excel's region"),
        ('"1/2/2024"+0', "depends on Excel's region"),
        ('CELL("width",A1)', "needs Excel"),
        ("LINEST({1;2;4},{1,2;2,4;3,6})", "depend on each other"),
        ("ROUND(1)", "too few arguments"),
        ("SUM(_xlfn.SEQUENCE(9000,9000))", "limit of 5,000,000"),
        ("SUMPRODUCT(IF(A1:A3>1,1,0))", "array formula"),
        ("ABS(" * 70 + "1" + ")" * 70, "limit of 64"),
        ("(" * 4000 + "1" + ")" * 4000, "limit of 64"),
    ],
    ids=lambda text: text[:30],
)
def test_what_cannot_be_calculated_is_reported(formula, words):
    value, outcome = result(formula)
    ((address, why),) = outcome.stuck
    assert (value, address, words in why) == (None, "S!D2", True), why


def test_stored_values_stay_and_dependants_are_reported():
    rows = (
        '<row r="1"><c r="A1"><f>OTHER(1)</f><v>42</v></c><c '
        'r="B1"><f>IFERROR(A1*2,0)</f><v>84</v></c>'
        '<c r="C1"><f>COUNT(B1:B9)</f><v>1</v></c><c r="D1"><f>1+1</f><v>7</v></c></row>'
    )
    sheet, outcome = recalculated(with_rows(rows))
    assert [cell.value for cell in sheet[1]] == [42, 84, 1, 2]
    assert outcome.stuck[1:] == [("S!B1", "it depends on S!A1"), ("S!C1", "it depends on S!B1")]


def test_fixed_arrays_repeat_pad_and_crop():
    cells = {
        "A1:B3": "={1;2}",
        "D1:D1": f'=GEAR_PMAX({ARGUMENTS},"torque",{{4;1}})',
        "E1": "=SUM(A1:B2)",
    }
    sheet, outcome = recalculated(make(cells))
    assert [[c.value for c in row] for row in sheet["A1:B3"]] == [[1, 1], [2, 2], ["#N/A", "#N/A"]]
    assert [sheet[a].value for a in ("D1", "D2", "E1")] == [pytest.approx(PMAX, rel=1e-5), None, 6]
    assert "only part of the result" in outcome.warnings[0][1]


def test_an_array_past_the_engines_own_cap():
    sheet, _ = recalculated(make({"A1:A12000": "=_xlfn.SEQUENCE(12000)", "B1": "=SUM(A:A)"}))
    assert (sheet["A12000"].value, sheet["B1"].value) == (12000, 6000 * 12001)


@pytest.mark.parametrize(
    ("count", "extent", "column", "total"),
    [
        (1, "A1", [1, None, None], 1),
        (3, "A1:A3", [1, 2, 3], 6),
        (4, "A1", ["#VALUE!", None, None], "#VALUE!"),
    ],
)
def test_spills_grow_shrink_and_get_blocked(count, extent, column, total):
    rows = (
        '<row r="1"><c r="A1" cm="1"><f t="array" '
        f'ref="A1:A2">_xlfn.SEQUENCE({count})</f><v>1</v></c>'
        '<c r="B1"><f>SUM(_xlfn.ANCHORARRAY(A1))</f></c></row>'
        '<row r="2"><c r="A2"><v>2</v></c></row><row r="4"><c r="A4"><v>99</v></c></row>'
    )
    sheet, outcome = recalculated(with_rows(rows))
    assert [row[0].value for row in sheet["A1:A4"]] == [*column, 99]
    assert (sheet["B1"].value, str(outcome.extents["S"][1, 1])) == (total, extent)


def test_shared_formulas_and_cells_without_addresses():
    rows = '<row><c><v>1</v></c><c><f t="shared" si="0" ref="B1:B3">A1*$A$1+SUM(A$1:A1)</f></c>'
    rows += '<c><f t="shared" si="1" ref="C1:C3">A1*2+$A$1</f></c></row>'
    rows += "".join(
        f'<row><c><v>{n}</v></c><c><f t="shared" si="0"/></c><c><f t="shared" si="1"/></c></row>'
        for n in (2, 3)
    )
    sheet, _ = recalculated(with_rows(rows))
    assert [[c.value for c in row] for row in sheet["B1:C3"]] == [[2, 3], [5, 5], [9, 7]]


def test_like_formulas_keep_their_own_numbers_and_texts():
    sheet, _ = recalculated(
        make({f"A{n}": f'={n}+LEN("A{10**n}")+SUM({{1,{n}}})+ROW()' for n in (1, 2, 3)})
    )
    assert [row[0].value for row in sheet["A1:A3"]] == [7, 11, 15]


def test_table_references():
    cells = {"A1": "torque", "B1": "p [MPa]", "A2": 4, "A3": 1, "Other!A1": "=1"}
    cells |= dict.fromkeys(
        ("B2", "B3"), f'=GEAR_PMAX({ARGUMENTS},"torque",T[[#This Row],[torque]])'
    )
    cells |= {"D1": "=SUM(T[p '[MPa']])", "D2": "=ROWS(T[#All])*10+ROWS(T)", "D3": "=T[@torque]"}
    sheet, _ = recalculated(
        make(cells, then=lambda book: book["S"].add_table(Table(displayName="T", ref="A1:B3")))
    )
    assert [sheet[a].value for a in ("D1", "D2", "D3")] == pytest.approx(
        [1.5 * PMAX, 32, 1], rel=1e-5
    )


def test_numpys_numbers_count_as_numbers(monkeypatch):
    monkeypatch.setattr(gear_calls, "call", lambda *_: Answer([[np.float64(1.5), np.int64(2)]]))
    assert result("SUM(GEAR_VERSION())+INDEX(GEAR_VERSION(),1)")[0] == 5


def test_a_long_chain_of_calls():
    cells = {"A1": 4} | {
        f"A{n}": f'=GEAR_PMAX({ARGUMENTS},"torque",A{n - 1})' for n in range(2, 42)
    }
    assert recalculated(make(cells))[0]["A41"].value == pytest.approx(PMAX**2 / 4, rel=1e-5)


def test_whole_columns_end_with_the_data():
    header = dict(
        zip(
            "ABCDEFGH",
            ["z1", "z2", "module", "b", "torque", "speed", "pinion", "wheel"],
            strict=True,
        )
    )
    row = dict(zip("ABCDEFGH", [20, 60, 4, 50, 4.8, 700, "steel", "PA6"], strict=True))
    cells = {f"T!{c}1": v for c, v in header.items()} | {f"T!{c}2": v for c, v in row.items()}
    data = make(
        cells | {"A1": '=GEAR_RESULT(T!A:H,"life")', "A2": '=GEAR_RESULT(T!A1:XFD1048576,"life")'}
    )
    sheet, _ = recalculated(
        edited(data, '<dimension ref="A1:A2"', '<dimension ref="A1:XFD1048576"')
    )
    assert [sheet["A1"].value, sheet["A2"].value] == pytest.approx([LIFE] * 2, rel=1e-5)


WORDS = '1 0.5 A1 B:B "a" {1,2} TRUE #N/A x SUM( IF( TEXT( FLOOR( MMULT( ROW( ABS( INDEX( CONVERT('
PIECE = st.sampled_from(
    [*"()+-*^&=<%:@{},; !#[]'\"$\x01", *WORDS.split(), "GEAR_LIFE(", "GEAR_MATERIAL("]
)


@settings(max_examples=400)
@given(st.lists(PIECE, max_size=9).map("".join) | st.text(max_size=12), st.integers(0, 2))
def test_any_formula_gives_a_value_or_a_clear_error(text, closing):
    try:
        grid, _, _ = evaluate_formula(text + ")" * closing)
    except GearError as error:
        assert "formula" in str(error) or "function" in str(error)
    else:
        assert grid and grid[0]
