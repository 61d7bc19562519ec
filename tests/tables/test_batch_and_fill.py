from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearxl.materials.library import built_in
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import GearError
from gearxl.tables.batch import Batch
from gearxl.tables.design_table import DesignTable
from gearxl.tables.source_files import open_table
from tests.books import make, values
from tests.designs import LIFE, PAIR
from tests.tables.samples import CLEAN, GERMAN, HEADER, ROWS


@pytest.mark.parametrize(
    "content",
    [
        GERMAN,
        GERMAN.replace("4000", "4.000").encode("cp1252"),
        "sep=;\n" + GERMAN.replace("4000", "4\u00a0000").replace("-", "\u2212"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ", ").replace("4000", '"4,000"'),
        "Gears, for the conveyor\n\n" + CLEAN.replace("\nB", "\n,,,\n\nB") + "\n\n",
        CLEAN.replace("\n", ",,\n"),
    ],
)
def test_files_as_people_save_them(batch, content):
    _, clean = batch(CLEAN)
    assert clean.life[0] == pytest.approx(LIFE, rel=1e-5)
    assert list(clean) == [*HEADER.split(","), "pmax", "life", "status", "message", "life_low"]
    pd.testing.assert_frame_equal(batch(content)[1], clean)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace("x1", "helix_angel"), "did you mean helix_angle"),
        (CLEAN.replace("x1", "Module"), "given twice"),
        (CLEAN.replace("N·mm", "kg"), "not a unit of torque"),
        (CLEAN.replace("1.2", "1,2"), "line 3 has 12 values"),
        (CLEAN.replace("Größe", '"Größe'), "never closed"),
        (HEADER, "no design"),
        ("", "no header"),
        (bytes(range(256)), "unknown encoding"),
    ],
)
def test_refused_tables(batch, content, words):
    run, _ = batch(content)
    assert (run.status, words in run.err, Path("out.csv").exists()) == (2, True, False), run.err


def test_an_unsettled_thousands_mark_fails_its_row(batch):
    run, table = batch(
        "z1;z2;m;b;torque;speed;pinion;wheel\n20;60;4;50;4;1,"
        "500;steel;PA6\n20;60;4;50;4;700;steel;PA6"
    )
    assert (run.status, list(table.status), "ambiguous" in table.message[0]) == (
        1,
        ["error", "ok"],
        True,
    )


def test_cyrillic_code_page(batch):
    run, table = batch(CLEAN.replace("Größe", "Колесо").encode("cp1251"))
    assert (table.part[0], "cp1251" in run.err) == ("Колесо 1", True)


def test_an_output_fills_its_input_columns_blanks(batch):
    content = CLEAN.replace("x1", "centre distance [cm]").replace("-0.1", "16.05")
    assert list(batch(content, "--outputs", "center_distance")[1]["centre distance [cm]"]) == [
        16,
        16.05,
    ]


def test_own_columns_are_never_overwritten(batch):
    _, table = batch(CLEAN.replace("part", "life"))
    assert (table["life (input)"][1], table.life[0]) == ("B", pytest.approx(LIFE, rel=1e-5))


def test_results_can_be_edited_and_run_again(batch):
    _, first = batch(CLEAN, "--outputs", "life,working_pressure_angle")
    _, second = batch(first.assign(speed=350).to_csv(index=False))
    assert set(second) == {*first, "pmax", "life_low"}
    assert list(second.life) == pytest.approx(list(2 * first.life))


def test_text_stays_text(batch):
    content = (
        CLEAN.replace("Größe 1", "=cmd|'/c calc'!A1")
        .replace("\nB", "\n@B")
        .replace("part", "+part")
    )
    assert list(batch(content)[1]["'+part"]) == ["'=cmd|'/c calc'!A1", "'@B"]
    batch(content, out="out.xlsx")
    sheet = values("out.xlsx", formulas=True).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
        ("+part", "s"),
        ("=cmd|'/c calc'!A1", "s"),
        ("@B", "s"),
    ]
    assert (sheet.freeze_panes, sheet["M1"].value, sheet["M2"].value) == (
        "A2",
        "life [h]",
        pytest.approx(LIFE, rel=1e-5),
    )


def test_a_workbook_as_the_table(batch):
    cells = {"Cover!A1": "nothing", "B1": "Title"}
    for letter, (name, value) in zip(
        "BCDEFGHIJK", (PAIR | {"made": date(2024, 5, 1)}).items(), strict=True
    ):
        cells |= {f"{letter}3": name.upper(), f"{letter}4": value, f"{letter}6": value}
    _, table = batch(
        make(cells | {"C4": "=3*B4", "D4": "4", "D6": date(2024, 5, 1)}), name="in.xlsx"
    )
    assert (table.life[0], table.MADE[0]) == (pytest.approx(LIFE, rel=1e-5), "2024-05-01")
    assert "is not a number" in table.message[1]


def test_materials_from_a_file(batch):
    Path("m.csv").write_text(
        "Name;Kind;Modulus [GPa];Poisson;Friction;wear_c;wear_m;shear_strength\n"
        "PA6;polymer;2;0,4;0,23;2,68E+06;1,15;40",
        encoding="utf-8",
    )
    assert batch(CLEAN, "--materials", "m.csv")[1].life[0] == pytest.approx(2 * LIFE, rel=1e-5)


def test_the_row_limit(batch):
    assert "limit of 10,000,000 rows" in batch(CLEAN + "1\n" * 10_000_000)[0].err


def test_the_input_is_never_overwritten(batch):
    assert batch(CLEAN, out="in.csv")[0].status == 2
    assert Path("in.csv").read_bytes() == CLEAN.encode()


WORD = st.sampled_from(
    [*',;\t"\n\r\0 ', "z1", "module", "torque [Nm]", "mm", "pinion", "20", "1,500", "status", "ü"]
)


@settings(max_examples=300)
@given(
    st.binary(max_size=40) | st.lists(WORD, max_size=25).map(lambda words: "".join(words).encode())
)
def test_any_file_gives_a_result_or_a_clear_error(tmp_path, data):
    (tmp_path / "in.csv").write_bytes(data)
    try:
        job = Batch(DesignTable(open_table(tmp_path / "in.csv", INPUTS)), built_in())
    except GearError as error:
        assert ";" in str(error)
    else:
        job.write(tmp_path / "out.csv", lambda _: None)
        assert job.outcomes.counts.total() == job.table.count


def test_a_users_own_status_and_message_are_kept(batch):
    _, table = batch(f"{HEADER},life,status,message\n{ROWS[0]},3000,ok,call back")
    assert (table["message (input)"][0], table["life (input)"][0]) == ("call back", 3000)
