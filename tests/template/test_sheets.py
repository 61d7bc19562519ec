import re

import pytest

import gearxl
from gearxl.template.design_inputs import EXAMPLE
from tests.designs import LIFE, PMAX, design_range, one, sheet
from tests.template.edits import after, caused, edited, errors, formulas, ranking, rows, text

ORDINARY = {
    "acetal": ("wheel=acetal", "method=vdi"),
    "two plastics, no hours": ("pinion=POM", "wheel=PA66", "hours="),
    "ring": ("z2=-60", "result_units=inch", "helix_angle=12", "compare_by=life"),
    "rack of 12 teeth": ("z1=12", "z2=rack", "stroke=500", "speed=30", "run_sizing=on"),
    "two steels": ("wheel=steel", "lubrication=oil", "torque=100"),
    "standing, no wear data": ("speed=0", "wheel=PEEK"),
    "no load": ("torque=",),
}


@pytest.mark.parametrize("flags", ORDINARY.values(), ids=list(ORDINARY))
def test_no_sheet_shows_an_error(flags):
    done, _ = edited(*flags)
    assert errors(done) == []
    assert len(ranking(done)) > 10
    assert len(caused(*flags)) <= 18


def test_bad_input_is_an_error_and_is_put_in_words():
    done, _ = edited("x1=2.5")
    assert "pointed" in done.outcome.errors[-1][1]
    assert "pointed" in dict(done.gear_results())["verdict"]
    assert [row for row in rows(done, "Design") if "Not rated" in row]


def test_the_design_at_a_glance():
    done, _ = edited("torque=8", "thickness_allowance2=-0.1")
    wear_life = LIFE * 2 ** (-(1.15 + 1) / 2)  # it goes with pressure to the power of m + 1
    assert after(done, "Design", "Wear life, low to likely", 3) == [
        pytest.approx(wear_life / 10, rel=1e-5),
        pytest.approx(wear_life, rel=1e-5),
        "h",
    ]
    margin, bar, words = after(done, "Design", "Wear", 3)
    assert (margin, bar, words) == (pytest.approx(wear_life / 5000, rel=1e-5), "█", "failed")
    assert after(done, "Design", "Root", 3)[2] == "passed, estimated"
    assert "Resonance" not in text(done, "Design")
    assert [row for row in rows(done, "Design") if "FAILS, on estimated data" in row]


def test_without_hours_nothing_reads_ok():
    done, _ = edited(*ORDINARY["two plastics, no hours"])
    assert dict(done.gear_results())["verdict"].startswith("Incomplete")
    assert "OK" not in [cell for row in ranking(done) for cell in row]


def test_inches_change_what_is_shown_and_not_what_is_named():
    done, _ = edited("result_units=inch")
    assert after(done, "Design", "Peak contact pressure", 2) == [
        pytest.approx(PMAX * 145.038, rel=1e-5),
        "psi",
    ]
    assert after(done, "Drawing", "Tip diameter", 3) == [
        pytest.approx(88 / 25.4),
        pytest.approx(248 / 25.4),
        "in",
    ]
    celsius = one("flank_temperature2").flank_temperature2
    assert after(done, "Design", "Flank temperature", 3)[1:] == [
        pytest.approx(1.8 * celsius + 32),
        "°F",
    ]
    assert after(done, "Drawing", "Face width", 3) == [1.9685, 1.9685, "in"]
    assert after(done, "Drawing", "Normal module", 2) == [4, "mm"]
    assert dict(done.gear_results())["pmax"] == pytest.approx(PMAX, rel=1e-5)


def test_compare_ranks_what_is_checked_first():
    listed = ranking(edited()[0])
    names, torques = [row[1] for row in listed], [row[2] for row in listed]
    direct = gearxl.evaluate(EXAMPLE | {"wheel": names}, "allowable_torque,not_checked")
    assert torques == pytest.approx(list(direct.allowable_torque))
    order = [
        (gaps != "none", -round(t, 4)) for gaps, t in zip(direct.not_checked, torques, strict=True)
    ]
    assert order == sorted(order)
    assert {"POM", "PA6", "PEEK", "PLA"} <= set(names)
    # The best lasts ten times as long as acetal, and leaves acetal most of its bar.
    bars = {row[1]: len(row[6]) for row in listed if isinstance(row[5], float)}
    assert bars["UPA-6130"] > bars["POM"] > 0.6 * bars["UPA-6130"]


def test_a_material_and_a_curve_of_ones_own_are_used_everywhere():
    own = zip("ABCDEFGHO", ["Mine", "polymer", 2000, 0.4, 0.23, 2.68e6, 1.15, 40, 45], strict=True)
    flags = [f"Materials!{letter}80={value}" for letter, value in own]
    for row, (cycles, strength) in enumerate([(1e5, 30), (1e10, 30)], 5):
        flags += [f"Curves!A{row}=Mine", f"Curves!D{row}={cycles}", f"Curves!E{row}={strength}"]
    done, _ = edited(*flags, "wheel=Mine", "run_sizing=on")
    before = after(edited()[0], "Duty", "Wear life, likely")
    assert dict(done.gear_results())["life"] == pytest.approx(2 * LIFE, rel=1e-5)
    assert after(done, "Duty", "Wear life, likely") == pytest.approx(2 * before)
    assert [row[5] for row in ranking(done) if row[1] == "Mine"] == [
        pytest.approx(2 * LIFE, rel=1e-5)
    ]
    assert "Mine" in rows(done, "Sizing")[-1]
    stress = after(done, "Design", "Root stress", 2)[1]
    assert after(done, "Design", "Root safety", 2)[1] == pytest.approx(2 * 30 / stress)


def test_slow_work_waits_for_its_cell():
    assert not {name for name, _ in edited()[1]} & {"GEAR_SIZE", "GEAR_HISTORY"}
    done, _ = edited(*ORDINARY["rack of 12 teeth"])
    assert rows(done, "Sizing")[-1][1] == "rack"
    history = rows(edited("run_history=TRUE")[0], "History")[-1]
    direct = sheet("GEAR_HISTORY", design_range(hours=5000))[-1]
    assert history == pytest.approx(direct)


def test_duty_and_planetary_show_their_functions_results():
    done, _ = edited(
        "Duty!A5=60", "Duty!B5=4", "Duty!C5=700", "Duty!A6=10", "Duty!B6=60", "Duty!C6=350"
    )
    cycle = [[60, 4, 700], [10, 60, 350]]
    fatigue = sheet("GEAR_DUTY", design_range(), cycle, "output", "fatigue_life")
    assert after(done, "Duty", "Fatigue life", 2) == [pytest.approx(fatigue), 1e9]
    assert fatigue < after(done, "Duty", "Wear life, likely")
    assert after(done, "Planetary", "Ratio") == 1 + 72 / 18


def test_array_formulas_are_short_enough_to_enter_again():
    cells = (cell.value for each in formulas() for row in each for cell in row)
    lengths = [len(value.text) for value in cells if hasattr(value, "text")]
    assert len(lengths) > 10
    assert max(lengths) <= 255


def test_no_text_in_a_formula_is_longer_than_excel_allows():
    cells = (cell for each in formulas() for row in each for cell in row if cell.data_type == "f")
    texts = [t for c in cells for t in getattr(c.value, "text", c.value).split('"')[1::2]]
    assert 100 < max(map(len, texts)) <= 255


def test_headers_are_words():
    done, _ = edited()
    for each in formulas():
        cells = [c for row in each for c in row if c.font.color and c.font.color.rgb == "00FFFFFF"]
        texts = [done.book.sheet(each.title).values.get((c.row, c.column)) for c in cells]
        assert texts or each.title == "Workings"
        assert not [text for text in texts if re.search("[a-z]_[a-z]", text or "")]


def test_the_picture_has_one_scale_on_both_axes():
    done, _ = edited("module=0.5", "face_width=5", "torque=0.01")
    (chart,) = formulas()["Design"]._charts
    share = chart.layout.manualLayout.h
    across, up = (axis.scaling.max - axis.scaling.min for axis in (chart.x_axis, chart.y_axis))
    assert chart.anchor.ext.cx / across == pytest.approx(chart.anchor.ext.cy * share / up)
    column, top, bottom = re.search(
        r"\$(\w)\$(\d+):\$\w\$(\d+)", chart.series[0].yVal.numRef.f
    ).groups()
    cells = done.book.sheet("Workings").values
    heights = [cells[row, ord(column) - 64] for row in range(int(top), int(bottom) + 1)]
    assert max(heights) == pytest.approx(1, abs=0.05)  # gear 1's tips, in modules
