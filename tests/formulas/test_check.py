"""--check passes what another processor or program would store, and no real change."""

import math
import re
from xml.sax.saxutils import escape

import pytest

from gearxl.formulas import effort
from gearxl.recalc.refresh import Recalculation
from gearxl.recalc.typed_formula import evaluate_formula
from gearxl.xlsx.package import Package
from tests.books import SHEET, make, parts, with_rows, zipped
from tests.designs import ARGUMENTS

FIT = "INDEX(LINEST({1000003;1000005;1000007},{1;2;3}),2)"
DESIGN = '{"z1",20;"z2",60;"module",4;"b",50;"torque",4;"speed",700;"pinion","steel";"wheel","PA6"}'
BEST = f'GEAR_OPTIMIZE({DESIGN},"height","life")'


def stored(*cells):
    """A row of (formula, stored value)."""
    xml = "".join(
        f'<c t="{"str" if isinstance(value, str) else "n"}"><f>{escape(text)}</f><v>{value}</v></c>'
        for text, value in cells
    )
    return with_rows(f"<row>{xml}</row>")


def stale(data, **options):
    return [cell.address for cell in Recalculation(Package(data, "a.xlsx"), **options).stale]


@pytest.mark.parametrize(
    ("formula", "noise", "change"),
    [
        ("COS(PI()/2)", 6.1257422745431e-17, 1e-9),
        ("5000*SIN(RADIANS(180))", 6.1257422745431e-13, 1e-6),
        ("TAN(PI()/2)", 1.6324552277619072e16, 1),
        (f"{FIT}-1000001", 2.3e-10, 1e-3),
        ("EXP(20)-485165195.4", 485165195.4097904 - 485165195.4, 0.0108),
        ("(0.1+0.2-0.3)*1", 0, 1e-12),
        ("SUM(1E6/3,-333333.3333333,0)", 3.3411e-8, 1e-7),
        ("1E-17*3", 3e-17 * (1 + 3e-8), 3e-17 * (1 + 1e-6)),
        ("1000000.001-1000000", 1000000.001 - 1000000, 0.001 * (1 + 1e-3)),
        ("SQRT(2)", math.sqrt(2) * (1 + 5e-8), math.sqrt(2 * (1 + 1e-6))),
        ("INT(LOG(1000)+0.0000000000001*0)*10", 30, 31),
        ('"d = "&1.25', "d = 1,25", "d = 1,26"),
        ("1<2", 1, 0),
        ('"x = "&SIN(1)', "x = 0.841470984807896", "x = 0.841471984807897"),
        ('"x = "&COS(PI()/2)', "x = 6.1257422745431E-17", "y = 6.1257422745431E-17"),
    ],
)
def test_noise_passes_and_a_change_does_not(formula, noise, change):
    assert stale(stored((formula, noise), (formula, change))) == ["S!B1"]


def test_noise_is_followed_through_other_cells():
    data = stored(("COS(PI()/2)", 6.1257e-17), ("A1*1000", 6.1257e-14), ("B1*2", 1e-6))
    assert stale(data) == ["S!C1"]


def test_a_book_that_differs_only_by_noise_is_not_rewritten():
    data = stored(("COS(PI()/2)", 6.1257e-17), ("1/3", 0.333333333333333))
    assert Recalculation(Package(data, "a.xlsx")).workbook() == data


@pytest.mark.parametrize(("share", "count"), [(3e-8, 0), (1e-6, 2)])
def test_our_own_results_on_another_processor(share, count):
    cells = {"A1": f"=INDEX({BEST},1)", "A2": f"=GEAR_LIFE({ARGUMENTS})"}
    contents = parts(Recalculation(Package(make(cells), "a.xlsx")).workbook())
    contents[SHEET] = re.sub(
        rb"(?<=<v>)[^<]+", lambda v: repr(float(v[0]) * (1 + share)).encode(), contents[SHEET]
    )
    assert len(stale(zipped(contents))) == count


@pytest.mark.parametrize("vary", ["height", "both"])
def test_the_optimum_does_not_follow_the_last_digits(vary):
    def shifts(module):
        design = DESIGN.replace('"module",4', f'"module",{module!r}')
        return evaluate_formula(f'GEAR_OPTIMIZE({design},"{vary}","life")')[0][0]

    assert shifts(math.nextafter(4, 5)) == pytest.approx(shifts(4.0), rel=1e-9)


def test_the_tolerance_can_be_set(gearxl_command, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(stored(("2*5", 10.0001), ("3*5", 15.0000000001)))
    for tolerance, count in (("1e-4", 0), ("1e-7", 1), ("0", 2)):
        run = gearxl_command("recalc", "a.xlsx", "--check", "--tolerance", tolerance)
        assert (run.status, run.out.count("stale:")) == (bool(count), count)
    for flags in (["--tolerance", "1e-4"], ["--check", "--tolerance", "nan"]):
        assert gearxl_command("recalc", "a.xlsx", *flags).status == 2


def test_what_changes_by_itself_is_taken_as_stored():
    cells = ("TODAY()", 45000), ("A1+1", 45001), ("RAND()", 0.5), ("C1*2", 3)
    assert stale(stored(*cells)) == ["S!D1"]
    done = Recalculation(Package(stored(*cells), "a.xlsx"))
    assert done.book.sheets[0].values[1, 1] > 45000
    assert "TODAY changes by itself" in done.outcome.warnings[0][1]


def test_a_book_too_costly_to_shake_says_so(gearxl_command, tmp_path, monkeypatch):
    (tmp_path / "a.xlsx").write_bytes(stored(("COS(PI()/2)", 6.1257e-17)))
    steps = Recalculation(Package.open(tmp_path / "a.xlsx")).outcome.steps
    monkeypatch.setattr(effort, "MAX_STEPS", steps + 10)
    run = gearxl_command("recalc", "a.xlsx", "--check")
    assert (run.status, "only rounding; to tell, give --effort 5" in run.err) == (1, True)
    assert gearxl_command("recalc", "a.xlsx", "--check", "--effort", "5").status == 0


@pytest.mark.parametrize(
    ("formula", "other_side"),
    [
        ('IF(SUM(20,20)<40,"OK","FAIL")', "OK"),
        ('IF(SUM(20,20)>40,"OK","FAIL")', "OK"),
        ('IF(SUM(25.4,-25.3)<0.11,IF(SUM(0.3,0.45)<0.75,"OK","FAIL"))', "OK"),
        ('IF(SUM(20,-20)=0,"balanced","not")', "not"),
        ("VLOOKUP(SUM(20,20),{0,1;40,2;80,3},2)", 1),
        ("VLOOKUP(2*2.5^2,{0,1;12.5,2;80,3},2)", 1),
        ("MATCH(AVERAGE(1,2),{1,1.5,2})", 1),
        ("MATCH(SUMPRODUCT({1,2},{0.5,1}),{1,2.5})", 1),
        ("MATCH(INDEX(MMULT({1,2},{0.5;1}),1),{1,2.5})", 1),
        ("MATCH(PRODUCT(2,1.25),{1,2.5})", 1),
        ('MATCH(CONVERT(0.5,"m","mm")/200,{1,2.5})', 1),
        (f'MATCH(GEAR_RESULT({DESIGN},"normal_module","module",2.5),{{1,2.5}})', 1),
        ('IF(FORECAST(25,{100,200,300},{10,20,30})>250,"OK","FAIL")', "OK"),
        ('IF(AVERAGE(10,10,11)*3<31,"OK","FAIL")', "OK"),
        ("CEILING(TREND({100,200,300},{10,20,30},25),50)", 300),
        ("CEILING(SUM(1.5,2.5),1)", 5),
        ("IF(100*COS(RADIANS(60))>50,1,2)", 1),
    ],
)
def test_an_input_that_lands_on_a_limit_does_not_excuse_the_other_side(formula, other_side):
    assert stale(stored((formula, other_side))) == ["S!A1"]


def test_a_step_that_rounding_decides_is_stale_with_a_warning_and_widens_nothing():
    sign = "IF(COS(PI()/2)>0,1,2)"
    cells = [(f"{sign}*EXP(1)", value * math.e) for value in (1, 2, 1.5, 3, 1.00001)]
    done = Recalculation(Package(stored(*cells), "a.xlsx"))
    assert [cell.address for cell in done.stale] == ["S!B1", "S!C1", "S!D1", "S!E1"]
    ((address, words),) = done.outcome.warnings
    assert (address, "rounding decides" in words) == ("S!B1", True)


@pytest.mark.parametrize(
    ("formula", "old"), [("20000001+1", 20000001), ("DATE(2024,1,1)+35/1440", 45292 + 30 / 1440)]
)
def test_a_change_within_the_tolerance_is_still_written(formula, old):
    written = Recalculation(Package(stored((formula, old)), "a.xlsx")).workbook()
    assert stale(written, tolerance=0) == []
