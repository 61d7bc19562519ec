"""Each correction is still needed: the engine alone gets its case wrong.

If one of these fails after a new engine, move that function to library/from_engine.py.
Expected values are from Excel's documentation, workbooks that it saved, SciPy or plain arithmetic.
"""

import math
import subprocess
import sys

import formualizer
import pytest

from gearxl.formulas.corrections.bounds import TRUSTED
from gearxl.formulas.corrections.listing import CORRECTIONS
from tests.books import make, recalculated

CODES = {"Value": "#VALUE!", "Num": "#NUM!", "Div": "#DIV/0!", "Na": "#N/A"}
COLUMNS = {
    "A": [10, 20, 40, 30, 50, 60, 70, 80],
    "B": [1, 2, 3, 4, 5, 6, 7, 8],
    "C": [3, "3", "=1/0", None, 1e-13, 2e-13, 20036, 20035.99999999998],
    "D": ["size", "M8", "M80", "M10"],
    "E": ["load", 3, 5, 7],
    "F": ["size", "M8"],
    "G": ["size", "M1"],
}
CELLS = {f"{c}{n}": cell for c, cells in COLUMNS.items() for n, cell in enumerate(cells, 1)}
RECORDS = 'D1:E4,"load",F1:F2'  # as a criterion, M8 means "begins with M8"

# A case stands for the function that it starts with, or else for the one inside that.
CASES = {
    "VLOOKUP(75,A1:B8,2)": 7,
    "HLOOKUP(75,{10,20,40,30,50,60,70,80;1,2,3,4,5,6,7,8},2)": 7,
    "LOOKUP(C5,C5:C6,B1:B2)": 1,
    "MATCH(20,A1:A8)": 2,
    "XLOOKUP(35,A1:A8,B1:B8,,-1)": 4,
    "XMATCH(2E-13,C5:C6)": 2,
    'COUNTIF(C1:C2,"<>3")': 1,
    'COUNTIFS(C1:C2,"<>3")': 1,
    "SUMIF(B1:B3,3,C1:C3)": "#DIV/0!",
    "SUMIFS(C1:C3,B1:B3,3)": "#DIV/0!",
    'AVERAGEIF(C1:C2,"<>3",B1:B2)': 2,
    'AVERAGEIFS(B1:B2,C1:C2,"<>3")': 2,
    'MAXIFS(B1:B2,C1:C2,"<>3")': 2,
    'MINIFS(B1:B2,C1:C2,"<>3")': 2,
    f"DSUM({RECORDS})": 8,
    f"DAVERAGE({RECORDS})": 4,
    f"DMAX({RECORDS})": 5,
    'DMIN(D1:E4,"load",G1:G2)': 7,
    f"DPRODUCT({RECORDS})": 15,
    f"DSTDEV({RECORDS})": math.sqrt(2),
    f"DSTDEVP({RECORDS})": 1,
    f"DVAR({RECORDS})": 2,
    f"DVARP({RECORDS})": 1,
    f"DCOUNT({RECORDS})": 2,
    f"DCOUNTA({RECORDS})": 2,
    f"DGET({RECORDS})": "#NUM!",
    "SUM(0.1,0.2,-0.3)": 0,
    "AVERAGE(0.1,0.2,-0.3)": 0,
    'MAX("a")': "#VALUE!",
    'MIN("a")': "#VALUE!",
    "MODE(2,2,1,1)": 2,
    "MODE.SNGL(2,2,1,1)": 2,
    "COUNT(1/0,1)": 1,
    "COUNTA((A1,B2))": 2,
    'AND("TRUE")': True,
    'OR("TRUE")': True,
    'XOR("TRUE")': True,
    "SUMPRODUCT(C1:C2,B1:B2)": 3,
    "SUBTOTAL(2,C1:C3)": 1,
    "AGGREGATE(15,6,A1:A8/(B1:B8>2),1)": 30,
    "CONCAT(1/3)": "0.333333333333333",
    'TEXTJOIN({"-","+"},TRUE,B1:B3)': "1-2+3",
    "LARGE({1,2,3},1.5)": 2,
    "SMALL((A1,B2),1)": 2,
    "RANK(C5,C5:C6)": 2,
    "RANK.EQ(C5,C5:C6)": 2,
    "RANK.AVG(C5,C5:C6)": 2,
    "ROWS(TRANSPOSE(1:1))": 16_384,
    "COLUMNS(SEQUENCE(,3))": 3,
    "COLUMNS(RANDARRAY(,3))": 3,
    "ROWS(MUNIT(2))": 2,
    "COLUMNS(FILTER({1,2,3},{1,0,1}))": 2,
    'INDEX(SORT({"z";"é"}),1)': "é",
    "INDEX(SORTBY({1,2,3},{3,1,2}),1)": 2,
    'ROWS(UNIQUE({"b";"B"}))': 1,
    "ROWS(TAKE(A1:B8,9))": 8,
    "ISERROR(DROP(A1:B8,8))": True,
    "ROWS(CHOOSEROWS(A1:B8,{1,2}))": 2,
    "COLUMNS(CHOOSECOLS(A1:B8,{2,1}))": 2,
    "ROWS(VSTACK(A1:B1,5))": 2,
    "COLUMNS(HSTACK(A1:A2,5))": 2,
    "ERROR.TYPE(FILTER(1,0))": 14,
    'HYPERLINK("a",C4)': 0,
    'REPLACE("",2,1,"x")': "x",
    'TRIM(" a\xa0b\tc  d ")': "a\xa0b\tc d",
    'NUMBERVALUE("2,5",",")': 2.5,
    'NUMBERVALUE(" 3 000 ")': 3000,
    'UPPER("zähne, maß")': "ZÄHNE, MAß",
    'LOWER("Ø СТАЛЬ")': "ø сталь",
    'PROPER("76BudGet über")': "76Budget Über",
    'REPLACEB("",2,1,"x")': "x",
    'SEARCHB("~d","My dear")': 4,
    "SEC(PI()/2)": 1.633123935319537e16,
    "CSC(1E-13)": 1e13,
    "COT(1E-13)": 1e13,
    "CSCH(1E-13)": 1e13,
    "COTH(1E-13)": 1e13,
    "ACOTH(9999999999999)": 1e-13,
    "GAMMALN(1)": 0,
    "DOLLARDE(12.1234,12)": 13.028333333333334,
    "WEIBULL(1E-5,3,1,TRUE)": 1e-15,
    "WEIBULL.DIST(1E-5,3,1,TRUE)": 1e-15,
    "EXPONDIST(1E-15,1,TRUE)": 1e-15,
    "EXPON.DIST(1E-15,1,TRUE)": 1e-15,
    "GAMMALN.PRECISE(1)": 0,
    'TEXT(1.5,"# ?/?")': "1 1/2",
    'VALUE("1,000")': 1000,
    'SEARCH("~d","My dear")': 4,
    'CONVERT(1,"in^2","m^2")': 0.00064516,
    "INT(4.35*100)": 435,
    "FLOOR(0.3,0.1)": 0.3,
    "CEILING(2.1,0.3)": 2.1,
    "FLOOR.MATH(0.3,0.1)": 0.3,
    "CEILING.MATH(2.1,0.3)": 2.1,
    "FLOOR.PRECISE(0.3,0.1)": 0.3,
    "CEILING.PRECISE(2.1,0.3)": 2.1,
    "ISO.CEILING(2.1,0.3)": 2.1,
    "POWER(0,0)": "#NUM!",
    "LOG(10,1)": "#DIV/0!",
    "GAMMA(-0.5)": -2 * math.sqrt(math.pi),
    "DELTA(3,3.000000000000001)": 0,
    "GCD({20,60,35})": 5,
    "LCM({4,6})": 12,
    "FREQUENCY({1,7,8},{10,5})": 2,
    "DATE(10000,1,1)": "#NUM!",
    "TIME(0,0,-1)": "#NUM!",
    "DAYS(45667,0)": 45667,
    "EDATE(61,-7)": "#NUM!",
    "EOMONTH(2958435,1)": "#NUM!",
    'DATEVALUE("1900-02-29")': 60,
    'TIMEVALUE("23:59:60")': 0,
    "MINVERSE({1,2;3,4})": -2,
    "MDETERM({1,2;3,4})": -2,
    "MMULT({1,2},{3;4})": 11,
    "COMPLEX(1/3,2)": "0.333333333333333+2i",
    "IMSUM(1/3)": "0.333333333333333",
    "IMPRODUCT(1/3)": "0.333333333333333",
    "IMSUB(1/3,0)": "0.333333333333333",
    "IMDIV(1,3)": "0.333333333333333",
    "IMPOWER(3,-1)": "0.333333333333333",
    "IMCONJUGATE(1/3)": "0.333333333333333",
    "IMSQRT(2)": "1.4142135623731",
    "IMEXP(1)": "2.71828182845905",
    "IMLN(2)": "0.693147180559945",
    "IMLOG10(2)": "0.301029995663981",
    "IMSIN(1)": "0.841470984807897",
    "IMCOS(1)": "0.54030230586814",
    "IMTAN(1)": "1.5574077246549",
    "IMSINH(1)": "1.1752011936438",
    "IMCOSH(1)": "1.54308063481524",
    "IMLOG2(3)": "1.58496250072116",
    "IMSEC(1)": "1.85081571768093",
    "IMCSC(1)": "1.18839510577812",
    "IMCOT(1)": "0.642092615934331",
    "IMSECH(1)": "0.648054273663885",
    "IMCSCH(1)": "0.850918128239322",
    'IMARGUMENT("1E-20")': 0,
}
# Why we walk the formula's tree, with the functions that need its references and its branches.
WALKED = {
    "C7-C8": 0,
    "0.1+0.2=0.3": True,
    '1/3&""': "0.333333333333333",
    "(-8)^(1/3)": -2,
    'LEN(REPT("a",20000)&REPT("a",20000))': "#VALUE!",
    "SUM((A1,B2))": 12,
    "SUMPRODUCT(--ISNUMBER(C1:C8))": 5,
    "SUM(MAP(B1:B2,LAMBDA(x,2*x)))": 6,
    "ADDRESS(3,7,1,0)": "R3C7",
    "TYPE(C3)": 16,
    "AREAS((A1,B2))": 2,
}
# Right for small ranges. With a far cell in the range, the engine runs out of memory.
TOO_COSTLY = ("COUNTBLANK",)
# One for each bound on what the engine is trusted with.
UNTRUSTED = {
    "BETA.INV(0,1,2)": "#NUM!",
    'BIN2HEX("1110111011",4)': "FFFFFFFFBB",
    "DEC2BIN(-1,3)": "1111111111",
    "BINOM.DIST(2,10,0,TRUE)": 1,
    "POISSON.DIST(0,0,FALSE)": 1,
    "BITRSHIFT(12,100)": "#NUM!",
    "CHAR(129)": "\x81",
    "CONFIDENCE.T(0.05,1,1)": "#DIV/0!",
    "SERIESSUM(0,0,2,{1,2,3})": "#NUM!",
    "COMBINA(0,5)": "#NUM!",
    "FISHERINV(45301)": 1,
    'CODE("Δ")': 63,
    'LEN("🔴")': 2,
    'FIND("a","🔴a")': 3,
    'FIND("","abc",3)': 3,
    "FIXED(12.345,,TRUE)": None,
    "ROMAN(450,2)": "LD",
    "ROMAN(45,FALSE)": "VL",
    'TEXTSPLIT("a","")': "#VALUE!",
    "VALUETOTEXT(1/3)": "0.333333333333333",
    "ARRAYTOTEXT(1/3)": "0.333333333333333",
    "PERCENTRANK(C5:C6,C6)": 1,
    "BINOM.DIST.RANGE(10,0,0,1)": 1,
    "BINOM.INV(10,0.7,1)": "#NUM!",
    "T.DIST.RT(1E6,10)": 1.230468749943611e-56,
    'T.TEST({1,"a",4,9},{2,7,3,5},2,1)': 1 - 4 / math.sqrt(54),
    'NETWORKDAYS.INTL(45658,46023,"1111111")': 0,
    "WORKDAY.INTL(2958465,1)": "#NUM!",
    "CUMPRINC(0.1,36,8000,1.5,10,1)": -363.1764634420559,
    "DB(100,10,4,3,9.2222)": 16.5293754,
    "MIRR({-1,-2},0.1,0.2)": -1,
    "XNPV(-0.4,{-1,2},{45000,45100})": "#NUM!",
    "XIRR({-1,2},{45100,45000})": "#NUM!",
    "ACCRINT(43831,44013,43891,0.1,1000,2,1)": 16.483516483516482,
    "ACCRINTM(45245,45366,0.1,1000,1)": 33.060109289617486,
    "PRICE(45748,46825,0.22,0.12,15,1,2)": 62.736929069290866,
    "TBILLPRICE(45332,45650,1.19)": "#NUM!",
    "TBILLYIELD(14640,15006,3000)": -0.9508196721311475,
    'DATEDIF(45292,45657,"YD")': 365,
    "DAYS360(10,0)": -10,
    "ISOWEEKNUM(1)": 52,
    "NETWORKDAYS(45658,46023,{-2})": "#NUM!",
    "WORKDAY(2958465,1)": "#NUM!",
    "PMT(-3,5,100)": "#NUM!",
    "IPMT(0.1,3,3,8000,0,1)": -265.8610271903324,
    "T.INV.2T(0.9999999,10)": 1.2849890167888884e-07,
    "T.INV(0.50000005,10)": 1.2849890167888884e-07,
    # From SciPy.
    "T.DIST(-21.53,26,TRUE)": 2.12632537e-18,
    "GAMMA.DIST(8623540,8632000,1,TRUE)": 0.00198641139,
    "CHIDIST(7347910,7348315)": 0.541999499,
    "F.INV(0.999999517,34,1)": 2.68905756e12,
    "BESSELI(312.5,2)": 1.16923204e134,
    # Not wrong, but their time or memory grows without a limit.
    "BESSELJ(1,2000)": None,
    'SUBSTITUTE(REPT("a",2000),"a",REPT("b",2000))': None,
}


def fits(cell, expected):
    if isinstance(expected, str | bool):
        return (type(cell), cell) == (type(expected), expected)
    return type(cell) in (int, float) and math.isclose(cell, expected, rel_tol=1e-6)


def of_the_engine(formula):
    book = formualizer.Workbook.from_bytes(make(CELLS | {"K20": f"={formula}"}))
    book.set_temporal_egress("serial")
    try:
        book.evaluate_all()
    except formualizer.ExcelEvaluationError:
        return None
    value = book.get_value("S", 20, 11)
    return CODES.get(value["kind"]) if isinstance(value, dict) else value


def name_in(formula):
    outer, inner, *_ = formula.split("(") + [""]
    return inner if outer in ("ROWS", "COLUMNS", "INDEX", "ISERROR") else outer


@pytest.fixture(scope="module")
def ours():
    """Each formula's value, or why it is listed."""
    places = {formula: f"K{n}" for n, formula in enumerate(CASES | WALKED | UNTRUSTED, 20)}
    sheet, outcome = recalculated(make(CELLS | {at: f"={text}" for text, at in places.items()}))
    listed = dict(outcome.stuck)
    return {text: listed.get(f"S!{at}", sheet[at].value) for text, at in places.items()}


def test_every_correction_has_its_case():
    assert {*map(name_in, CASES), *TOO_COSTLY} == CORRECTIONS.keys()
    assert {TRUSTED[name_in(formula)] for formula in UNTRUSTED} == set(TRUSTED.values())


@pytest.mark.parametrize("formula", CASES | WALKED, ids=lambda text: text[:24])
def test_we_are_right_where_the_engine_is_wrong(ours, formula):
    expected = (CASES | WALKED)[formula]
    assert fits(ours[formula], expected), ours[formula]
    assert not fits(of_the_engine(formula), expected)


@pytest.mark.parametrize("formula", UNTRUSTED, ids=name_in)
def test_we_refuse_where_the_engine_is_wrong(ours, formula):
    assert "not supported for these arguments" in ours[formula]
    assert UNTRUSTED[formula] is None or not fits(of_the_engine(formula), UNTRUSTED[formula])


@pytest.mark.skipif(sys.platform != "linux", reason="the cap needs Linux")
@pytest.mark.parametrize("function", ["SUM", *TOO_COSTLY])
def test_the_engine_cannot_afford_a_far_cell(tmp_path, function):
    script = "import resource as r, sys, formualizer; r.setrlimit(r.RLIMIT_DATA, (2**28,) * 2); "
    script += "r.setrlimit(r.RLIMIT_CORE, (0, 0)); r.setrlimit(r.RLIMIT_CPU, (3, 3)); "
    script += "formualizer.Workbook.from_bytes(sys.stdin.buffer.read()).evaluate_all()"

    def survives(corner):
        data = make({"A1": f"={function}(C1:{corner})", "C1": 1, corner: 1})
        run = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
        return run.returncode == 0

    assert (survives("D9"), survives("XFD1048576")) == (True, False)


@pytest.mark.parametrize(
    "formula",
    [
        'TEXT(12.5,"0.0 mm")',
        'TEXT(300,"0 rpm")',
        'UPPER("5 µm")',
        'LOWER("ΔΣ")',
        'SEARCH("a","🔴a")',
        'REPLACE("🔴a",2,1,"")',
    ],
)
def test_text_that_excel_may_treat_otherwise_is_listed(formula):
    _, outcome = recalculated(make({"A1": f"={formula}"}))
    assert [address for address, _ in outcome.stuck] == ["S!A1"]
