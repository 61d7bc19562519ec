"""Engineers' problems, after public threads, catalogues and textbooks, typed as they would."""

import pytest

from gearxl.reading.cells import CellError
from gearxl.recalc.typed_formula import evaluate_formula


def ask(formula):
    grid, errors, warnings = evaluate_formula(formula)
    return grid[0][0] if len(grid) == len(grid[0]) == 1 else grid, " ".join(errors + warnings)


@pytest.mark.parametrize(
    ("formula", "start", "words"),
    [
        (
            "GEAR_CHECK({'z1',30;'z2',30;'m',1;'b',10;'T',6;'n',100},'pinion','steel','wheel','PA66')",
            "FAILS",
            ["131.5 MPa", "The expected life is 0 h, ended by breakage"],
        ),
        (
            "GEAR_CHECK({'z1',20;'z2',60;'m',1;'b',10;'T',3;'n',5;'hours',100},'pinion','steel','wheel','PA6+30CF')",
            "FAILS: deflection",
            ["the expected life is"],
        ),
        (
            "GEAR_CHECK({'z1',28;'z2',80;'module',1;'face width',8;'torque',0.1;'rpm',200;"
            "'hours',50},'pinion','PETG','wheel','Delrin')",
            "OK: wear",
            ["Estimated", "PETG"],
        ),
        (
            "GEAR_CHECK({'z1',24;'z2',50;'dp',20;'face width','3/8 in';'torque','20 ft-lbs';"
            "'rpm',0},'pinion','aluminium','wheel','steel')",
            "FAILS: static",
            ["6061"],
        ),
        (
            "GEAR_CHECK({'z1',20;'z2','rack';'dp',20;'face width','0.5 in';'torque',2;'rpm',"
            "200;'stroke',1000;'hours',500},'pinion','steel','wheel','POM')",
            "OK",
            ["margin"],
        ),
    ],
)
def test_verdicts(formula, start, words):
    text, _ = ask(formula)
    assert text.startswith(start), text
    assert all(word in text for word in words), text


@pytest.mark.parametrize(
    ("formula", "low", "high", "words"),
    [
        ("GEAR_LIFE(20,60,1,10,0.5,700,'steel','POM')", 100, 1e5, ""),
        ("GEAR_LIFE(18,70,1.5,6,1,1160,'PA66','POM')", 10, 1e4, "wear of this pair"),
        (
            "GEAR_TORQUE(30,30,1,10,100,'S45C','MC901',1667,'ambient',40)",
            1.025 / 2,
            1.025,
            "Estimated",
        ),
        # Shigley's Mechanical Engineering Design, example 14-4
        (
            "GEAR_RESULT({'z1',17;'z2',52;'dp',10;'face width','1.5 in';'power','4 hp';'rpm',"
            "1800;'kv',1.752},'p_pitch','pinion','steel','wheel','steel','unit','psi')",
            0.99 * 70_360,
            1.01 * 70_360,
            "",
        ),
        (
            "GEAR_LIFE(18,70,,'0.75 in',1.5,1160,'steel','PA66','dp',16,'F',0.75)",
            1,
            1e5,
            "no face width",
        ),
        (
            "GEAR_LIFE(18,70,,0.75,'1 in-lb',1160,'steel','PA66','dp',16)",
            1,
            1e5,
            "were inches meant",
        ),
        ("GEAR_MATERIAL('PLA','modulus')", 2500, 4000, ""),
        (
            "GEAR_RESULT({'z1',12;'z2',60;'dp',24;'b',6.35;'T',1},'root_stress1')",
            50,
            150,
            "undercut",
        ),
        (
            "GEAR_RESULT({'z1',20;'z2',36;'dp',20;'alpha',14.5;'b',9.5;'T',11},'center_distance')",
            35.5599,
            35.5601,
            "",
        ),
        ("GEAR_PMAX(12,60,1,6,1,100,'steel','PA66','x1',0.033)", 145 / 2, 145 * 2, "form circle"),
    ],
)
def test_numbers(formula, low, high, words):
    value, said = ask(formula)
    assert (low <= value <= high, words in said) == (True, True), (value, said)


def test_a_rating_in_the_wrong_unit_has_no_life():
    value, said = ask("GEAR_LIFE(30,30,1,9,42.41,100,'steel','POM','method','vdi')")
    assert (value, "N·cm" in said) == (CellError("#NUM!"), True)


def test_sized_steel_pairs_bear_their_flank_stress():
    need = (
        "{'power',10;'speed',1440;'pinion','steel';'wheel','steel';'kv',1.5;'friction',0.05;"
        "'lubrication','oil'}"
    )
    (header, *rows), _ = ask(f"GEAR_SIZE({need},'4:1',10000)")
    assert len(rows) == 10
    for row in (dict(zip(header, row, strict=True)) for row in rows):
        assert (row["pmax"] < 600, row["verdict"], row["ratio"]) == (
            True,
            "OK",
            pytest.approx(4, rel=0.02),
        )


def test_shop_notation_is_the_plain_design():
    plain, _ = ask("GEAR_RESULT({'z1',19;'z2',86;'dp',48;'b',5;'T',0.1508125},'root_stress1')")
    for pitch in ("48P", "48 DP"):
        typed = f"{{'z1','19T';'z2','86T';'module','{pitch}';'face width',5;'force',30}}"
        assert ask(f"GEAR_RESULT({typed},'root_stress1')")[0] == pytest.approx(plain)


def test_a_broken_gear_is_identified():
    assert ask("GEAR_IDENTIFY(10,'0.5 in')")[0][1][0] == "24 DP"
    # 15 teeth of module 1, whose 17 mm a calliper reads as 17 cos 6°
    rows, _ = ask("GEAR_IDENTIFY('15T',16.907,'calliper',TRUE)")
    assert (rows[1][0], rows[1][4]) == ("module 1", pytest.approx(0, abs=0.01))
    assert ask("GEAR_IDENTIFY(-60,116)")[0][1][0] == "module 2"
    assert "inches" in ask("GEAR_IDENTIFY(10,0.5)")[1]


def test_a_planetary_stage():
    design = (
        "{'z1',17;'z2',28;'module',1.25;'face width',10;'torque',4;'rpm',1200;'hours',500;"
        "'pinion','steel';'wheel','PA66'}"
    )
    rows = {
        label: value for label, value, _ in ask(f"GEAR_PLANETARY({design},73,3,'ring','steel')")[0]
    }
    assert rows["Ratio (ratio)"] == pytest.approx(5.294, abs=5e-4)
    assert rows["Verdict (verdict)"].startswith("FAILS: between sun and planet")


def test_a_ratio_of_thirty_gets_a_train_that_passes():
    design = "{'torque',0.02;'speed',3000;'hours',100;'pinion','POM';'wheel','POM';"
    design += "'lubrication','grease'}"
    sizing = f"GEAR_SIZE_TRAIN({design},30,100)"
    assert 2 <= len(ask(sizing)[0]) - 1 <= 5
    assert ask(f"GEAR_TRAIN({design},{sizing},'output','verdict')")[0].startswith("OK")


def test_stepped_planets_need_only_their_teeth_for_the_ratio():
    formula = "GEAR_PLANETARY({'z1',18;'z2',36;'m',1;'b',10},78,3,'z_planet2',24,'output','ratio')"
    assert ask(formula)[0] == pytest.approx(7.5)
