"""The Train sheet."""

import pytest

from gearxl.template.design_inputs import EXAMPLE
from tests.designs import sheet
from tests.template.edits import after, charts, edited, errors, formulas, rows, series, text

SHARED = {
    name: EXAMPLE[name] for name in ["torque", "speed", "pinion", "wheel", "application_factor"]
}
HEADER = ["z1", "z2", "module", "face_width"]
STAGES = [[20, 60, 4, 50], [20, 60, 4, 60], [20, 50, 5, 70]]


def typed(row, **cells):
    """Flags that put the cells into a row of the table, by the start of their headers."""
    area = formulas().defined_names["train_table"].attr_text.partition("!")[2]
    header = formulas()["Train"][area][0]
    letters = {
        words: next(c.column_letter for c in header if c.value.startswith(words.replace("_", " ")))
        for words in cells
    }
    return [f"Train!{letters[words]}{header[0].row + row}={cell}" for words, cell in cells.items()]


def direct(output, stages=STAGES, **changes):
    design = [*map(list, (SHARED | {"hours": 5000} | changes).items())]
    return sheet("GEAR_TRAIN", design, [HEADER, *stages], "output", output)


def verdict(done):
    return next(cell for cell in text(done, "Train").split("\n") if ": in stage" in cell)


def test_the_example_passes_and_its_chart_has_each_margin():
    done, _ = edited()
    assert verdict(done).startswith("OK")
    assert after(done, "Train", "Allowable output torque") == pytest.approx(
        direct("allowable_output_torque")
    )
    bars, line = (own for chart in charts() for on, _, own in series(done, chart) if on == "Train")
    assert bars[:3] == pytest.approx([direct(f"stage{n}_margin") for n in (1, 2, 3)])
    assert not [bar for bar in bars[3:] if isinstance(bar, float)]
    assert set(line) == {1}


def test_it_follows_the_designs_load_and_materials_but_not_its_gears():
    worm = ("gearing=worm", "z1=1", "z2=40", "worm_diameter=40", "wheel=POM", "lubrication=oil")
    done, _ = edited(*worm, "power=0.1")
    assert after(done, "Train", "Allowable input torque") == pytest.approx(
        direct("allowable_torque", wheel="POM", lubrication="oil")
    )
    assert after(done, "Train", "Output torque") == pytest.approx(
        direct("output_torque", wheel="POM", lubrication="oil", torque=None, power=0.1)
    )


def test_its_own_load_and_an_empty_row():
    empty = typed(2, Teeth_of_gear_1="", Teeth_of_gear_2="", Normal="", Face="")
    load = ("train_output_torque=500000", "Train!E7=N·mm")
    done, _ = edited(*load, "train_bearing_efficiency=0.98", *empty)
    own = {"torque": None, "output_torque": 500, "bearing_efficiency": 0.98}
    assert after(done, "Train", "Output torque") == pytest.approx(500)
    assert after(done, "Train", "Efficiency") == pytest.approx(
        direct("efficiency", STAGES[::2], **own)
    )
    assert verdict(done).startswith("FAILS")
    assert [2, 20, 50, 5, 70] in rows(done, "Train")


def test_a_worm_a_planetary_stage_an_idler_and_a_rack():
    flags = typed(1, Teeth_of_gear_1=2, Gearing="worm", Reference=40, Lubrication="oil")
    flags += typed(2, Teeth_of_gear_2=25, Teeth_of_the_ring=70, Number=3)
    flags += typed(4, Teeth_of_gear_2=30, Idler="yes")
    flags += typed(5, Teeth_of_gear_1=20, Teeth_of_gear_2="rack", Normal=8, Face=80)
    done, _ = edited(*flags, "train_force=900", "stroke=500")
    assert errors(done) == []
    assert after(done, "Train", "Ratio") == pytest.approx(30 * (1 + 70 / 20) * 30 / 20)
    assert after(done, "Train", "Tangential force at the rack") == pytest.approx(900)
    assert after(done, "Train", "Output torque") == "does not apply"


def test_a_fault_is_told_in_words_with_its_stage():
    done, _ = edited(*typed(2, Normal=""))
    assert errors(done) == []
    assert "Not rated" in text(done, "Train")
    assert "stage 2" in text(done, "Train")


def test_the_train_that_the_search_finds_passes_once_it_is_pasted():
    assert "GEAR_SIZE_TRAIN" not in [name for name, _ in edited()[1]]
    load = ("train_torque=0.05", "train_speed=3000", "train_hours=200", "wheel=POM")
    done, _ = edited(*load, "run_train_sizing=on", "train_ratio=12", "train_stages=2")
    *_, first, second = rows(done, "Train")
    assert first[10] * second[10] == pytest.approx(12, rel=0.02)
    flags = typed(3, Teeth_of_gear_1="", Teeth_of_gear_2="", Normal="", Face="")
    top = int(flags[0][len("Train!B") : -1]) - 2
    for row, found in enumerate((first, second), top):
        flags += [f"Train!{c}{row}={v}" for c, v in zip("BCDEFGHIJ", found[1:], strict=False)]
    pasted, _ = edited(*load, *flags)
    margins = [row[7] for row in rows(pasted, "Train") if "OK" in row[9:]]
    assert margins == pytest.approx([first[-1], second[-1]])


def test_a_search_that_fails_says_why():
    done, _ = edited("run_train_sizing=on", "train_ratio=")
    assert errors(done) == []
    assert "No train: ratio is blank" in text(done, "Train")


def test_long_warnings_are_shown():
    done, _ = edited(*(flag for row in (1, 2, 3) for flag in typed(row, Teeth_of_gear_1=13)))
    assert "undercut" in text(done, "Train")
