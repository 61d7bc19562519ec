"""Where a formula engine is apt to differ from Excel without a word.

Expected values are from Excel's documentation, workbooks that it saved, or plain arithmetic.
"""

import math

import pytest

from tests.books import make, recalculated

KEYS = [10, 20, 40, 30, 50, 60, 70, 80, 90, 100]
CELLS = {f"A{n}": key for n, key in enumerate(KEYS, 1)} | {f"B{n}": n for n in range(1, 11)}
CELLS |= {"C1": 20036, "C2": 20035.99999999998, "E1": 1, "E2": 2}
CELLS |= {"F1": "a", "F2": "b", "G1": 5, "G2": "=1/0"}
CELLS |= {"H1": 23, "H2": "23", "H3": True, "H4": "1/2", "H5": '=""', "H7": "#N/A"}
CELLS |= {
    "I1": "size",
    "J1": "load",
    "I2": "M8",
    "J2": 3,
    "I3": "M10",
    "J3": 5,
    "I4": "M8",
    "J4": 7,
}
CELLS |= {"K1": "size", "K2": "M8", "T!A1": 2, "U 1!A1": 4, "V!A1": 8}
NAMES = {
    "both": "S!$A$1:$A$2,S!$B$1:$B$2",
    "twice": "_xlfn.LAMBDA(_xlpm.x,2*_xlpm.x)",
    "factorial": "_xlfn.LAMBDA(_xlpm.n,IF(_xlpm.n<2,1,_xlpm.n*factorial(_xlpm.n-1)))",
    "gone": "#REF!$A$1",
}

ORDINARY = {
    "IFERROR(VLOOKUP(75,A1:B10,2),0)": 7,
    "MATCH(20,A1:A10,1)": 2,
    "HLOOKUP(75,{10,20,40,30,50,60,70,80;1,2,3,4,5,6,7,8},2)": 7,
    "LOOKUP(75,A1:A10,B1:B10)": 7,
    'MATCH(9,{1,"a",5,"b",TRUE})': 3,
    "MATCH(2,{1,2,2,2,3})": 4,
    'LOOKUP(2,1/(E1:E5<>""),E1:E5)': 2,
    'LOOKUP(2,1/(E:E<>""),E:E)': 2,
    'VLOOKUP("a",F1:G2,2,0)': 5,
    '_xlfn.XLOOKUP(35,A1:A10,B1:B10,"none",-1)': 4,
    "_xlfn.XLOOKUP(35,A1:A10,B1:B10,,1)": 3,
    "SUM(_xlfn.XLOOKUP(20,A1:A10,B1:B10):B4)": 9,
    "C1-C2": 0,
    "+C1-C2": 0,
    "(1-2^-51)-1": 0,
    "(1-2^-50)-1": -(2**-50),
    "(C1-C2)": 20036 - 20035.99999999998,
    "SUM(0.1,0.2,-0.3)": 0,
    'CONVERT(1,"in^2","m^2")': 0.00064516,
    'CONVERT(1,"m^3","L")': 1000,
    'CONVERT(1,"lbf","N")': 4.4482216152605,
    'CONVERT(1,"cm3","mm^3")': 1000,
    'CONVERT(1,"Mibyte","kbit")': 8388.608,
    'CONVERT(491.67,"Rank","F")': 32,
    'CONVERT(1,"furlong","m")': "#N/A",
    'CONVERT(1,"kg","m")': "#N/A",
    'SUMIF(F1:F2,"a",G1:G2)': 5,
    'SUMIF(F1:F2,"b",G1:G2)': "#DIV/0!",
    'AVERAGEIFS(G1:G2,F1:F2,"<>b")': 5,
    "COUNTIF(H1:H7,23)": 2,
    'COUNTIF(H1:H7,"<>23")': 6,
    'COUNTIF(H1:H7,"1/2")': 1,
    'COUNTIF(H1:H7,"")&COUNTIF(H1:H7,"=")&COUNTIF(H1:H7,"<>")': "216",
    "COUNTIF(H1:H7,H7)": 1,
    'COUNTIF(H:H,"<>23")': 1_048_575,
    'SUMPRODUCT(--(A:A=""))': 1_048_566,
    'DSUM(I1:J4,"load",K1:K2)': 10,
    "SUMPRODUCT(B1:B5>2)": 0,
    "LARGE((A1,B2,B3),2)+SMALL(A1:A10,3)": 33,
    "COUNT(1/0,H1:H7,TRUE)": 2,
    'MAX("a")': "#VALUE!",
    "MODE(2,2,1,1)": 2,
    "SUM((A1:A2,B1:B2))": 33,
    "SUM(both)+AREAS(both)": 35,
    "INDEX((A1:A2,B1:B2),2,1,2)": 2,
    "SUM(A1:B2 B2:C3)": 2,
    "A1:A2 B1:B2": "#NULL!",
    "SUM(T:V!A1)": 14,
    "MAX('T:U 1'!A1:A2)": 4,
    "SUM(A1:INDEX(A:A,2))": 30,
    "SUM(S!A1:S!A2)": 30,
    "gone": "#REF!",
    'INDIRECT("R2C1",FALSE)+INDIRECT("\'U 1\'!A1")': 24,
    'INDIRECT("nonsense")': "#REF!",
    'SUMPRODUCT(SUMIF(INDIRECT({"T","V"}&"!A:A"),">0"))': 10,
    "SUMPRODUCT(SUBTOTAL(9,OFFSET(A1,{0,1},0)))": 30,
    "_xlfn.AGGREGATE(15,6,A1:A10/(B1:B10>2),1)": 30,
    "_xlfn.AGGREGATE(9,6,G1:G2)": 5,
    'CELL("row",B7)&CELL("address",B7)&CELL("type",F1)': "7$B$7l",
    'MID(CELL("filename",T!A1),FIND("]",CELL("filename",T!A1))+1,99)': "T",
    "_xlfn.FORMULATEXT(G2)&_xlfn.ISFORMULA(G1)&_xlfn.SHEET(V!A1)": "=1/0FALSE4",
    "ADDRESS(3,7,1,0)": "R3C7",
    "twice(4)+factorial(5)+_xlfn.LAMBDA(_xlpm.y,_xlpm.y)(1)": 129,
    "(-8)^(1/3)": -2,
    "0^0": "#NUM!",
    "1E+308*10": "#NUM!",
    '"$1,200"+"50%"+"1 1/2"+"(2)"': 1200,
    'DAY("2025-06-15")+"6:00"': 15.25,
    '"é"<"z"': True,
    'LEN(REPT("a",20000)&REPT("a",20000))': "#VALUE!",
    'LEN(CONCATENATE(REPT("a",20000),REPT("a",12767)))': 32767,
    "+".join(["1"] * 3000): 3000,
    "INDEX(LINEST({1;3;4},{1;2;4},,TRUE),1,2)": 0.5,
    "INDEX(LINEST({1;3;5}),1)": 2,
    "INDEX(LINEST({1;3;5},{0,1;0,2;0,3}),1)": 2,
    "INDEX(LINEST({2,5,10,17},{1,2,3,4}^{1;2}),1)": 1,
    "_xlfn.T.DIST(3,5.2,TRUE)": 0.9849503760512687,
    "PERCENTRANK({13,12,11,8,4,3,2,1,1,1},8)": 0.666,
    "WEEKNUM(DATE(2024,12,30),2)": 53,
    "TIME(1,1.9,0)*1440": 61,
    "MROUND(6.05,0.1)+MROUND(7.05,0.1)": 13.1,
    'TEXT(12,"#.#")': "12.",
    'TEXT(-12,"#,##0_);(#,##0)")': "(12)",
    'TEXT(-1/3,"0")': "0",
    'TEXT(12200000,"0.0,,")': "12.2",
    'TEXT(12200000,"#0.0E+0")': "12.2E+6",
    'TEXT(1/3,"General")': "0.333333333",
    'TEXT(5.3,"# ???/???")': "5   3/10 ",
    'TEXT(2.4,"# ?/16")': "2 6/16",
    'TEXT(1234567890,"(###) ###-####")': "(123) 456-7890",
    'TEXT(41181.55,"ddd d mmm yy h:mm AM/PM")': "Sat 29 Sep 12 1:12 PM",
    'TEXT(1.5,"[h]:mm:ss")': "36:00:00",
    'TEXT("a","0;0;0;<@>")': "<a>",
}
ARRAYS = {
    "SUM(IFERROR({1,2,3}+{1,2},100))": 106,
    "AVERAGE(IF(B1:B4>0,E1:E4))": 0.75,
    'MAX((9:9<>"")*COLUMN(9:9))': 2,
    "SUM(_xlfn._xlws.FILTER(B:B,A:A>70))": 27,
    "INDEX(_xlfn._xlws.SORT(A1:B4,1,-1),1,2)": 3,
    "ROWS(_xlfn.UNIQUE(I2:I4))": 2,
    "SUM(_xlfn.TAKE(_xlfn.HSTACK(A1:A3,B1:B3),-1))": 43,
    "SUM(_xlfn.BYROW(A1:B2,_xlfn.LAMBDA(_xlpm.r,MIN(_xlpm.r))))": 3,
    "_xlfn.REDUCE(0,B1:B3,_xlfn.LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a*10+_xlpm.b))": 123,
    "SUM(CHOOSE({1,2},A1:A2,B1:B2))": 33,
}


@pytest.fixture(scope="module")
def results():
    formulas = {f"P{n}": f"={text}" for n, text in enumerate(ORDINARY, 20)}
    formulas |= {f"Q{n}:Q{n}": f"={text}" for n, text in enumerate(ARRAYS, 20)}
    sheet, outcome = recalculated(make(CELLS | formulas, NAMES))
    assert not outcome.stuck
    return {text[1:]: sheet[address.split(":")[0]].value for address, text in formulas.items()}


@pytest.mark.parametrize("formula", ORDINARY | ARRAYS, ids=lambda text: text[:40])
def test_excels_value(results, formula):
    value, expected = results[formula], (ORDINARY | ARRAYS)[formula]
    if isinstance(expected, str | bool):
        assert (value, type(value)) == (expected, type(expected))
    else:
        assert math.isclose(value, expected, rel_tol=1e-12), value


def test_criteria_compare_at_15_digits():
    """Joined to a sign, a number keeps only so many. A2 differs from A1 in the fifteenth."""
    cells = {"A1": 2203.2119056282363, "A2": 2203.21190562825, "B1": 1, "B2": 10}
    cells |= {"C1": "x", "C2": 2203.2119056282363, "D1": "x", "D2": '="="&A1'}
    sums = {"=": 1, "<>": 10, "<": 0, "<=": 1, ">": 10, ">=": 11}
    expected = {f'=SUMIF(A1:A2,"{sign}"&A1,B1:B2)': total for sign, total in sums.items()}
    expected |= {'=COUNTIF(A1:A1,"="&A1)': 1, '=COUNTIFS(A1:A2,">="&A1,A1:A2,"<="&A1)': 1}
    expected |= {"=COUNTIF(A1:A2,A1)": 1, '=MINIFS(B1:B2,A1:A2,">="&A1)': 1}
    expected |= {"=DCOUNT(C1:C2,1,D1:D2)": 1}
    sheet, _ = recalculated(make(cells | {f"F{n}": f for n, f in enumerate(expected, 1)}))
    assert dict(zip(expected, (cell.value for cell in sheet["F"]), strict=True)) == expected
