import errno
import os
import re
import subprocess
import sys
import zipfile
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment

from gearxl.reading.cells import GearError
from gearxl.recalc.refresh import Recalculation
from gearxl.xlsx.package import Package
from tests.books import (
    SHEET,
    assert_same,
    edited,
    make,
    parts,
    values,
    with_link,
    with_rows,
    zipped,
)
from tests.designs import ARGUMENTS, LIFE, PMAX, ROOT

CELLS = {
    "A1": "Torque",
    "B1": 4,
    "C1": "N·m",
    "B2": f'=GEAR_PMAX({ARGUMENTS},"torque",B1)',
    "B3": f"=GEAR_LIFE({ARGUMENTS})",
}
EXCEL_SAVED = sorted(ROOT.parent.glob("shared/workbooks/*.xlsx"))


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(make(CELLS, {"torque": "S!$B$1", "note": "S!$E$9"}))
    return path


def test_formulas_and_values(gearxl_command, book):
    run = gearxl_command("recalc", book)
    assert (run.status, "S!B3 = 8892.09" in run.out) == (0, True)
    assert [values(book)["S"][a].value for a in ("B2", "B3")] == pytest.approx(
        [PMAX, LIFE], rel=1e-5
    )
    assert values(book, formulas=True)["S"]["B3"].value == CELLS["B3"]


def test_check(gearxl_command, book):
    before = book.read_bytes()
    run = gearxl_command("recalc", book, "--check")
    assert (run.status, "stale: S!B2" in run.out, book.read_bytes()) == (1, True, before)
    gearxl_command("recalc", book)
    assert gearxl_command("recalc", book, "--check").status == 0


@pytest.mark.parametrize("flag", ["torque=1", "Torque=1,0", "T=1000 N·mm", "S!B1=1", "'S'!$B$1=1"])
def test_set(gearxl_command, book, flag):
    assert gearxl_command("recalc", book, "--set", flag, "-o", "out.xlsx").status == 0
    sheet = values("out.xlsx")["S"]
    assert (sheet["B1"].value, sheet["B2"].value) == (1, pytest.approx(PMAX / 2, rel=1e-5))


def test_set_converts_to_the_cells_own_unit(gearxl_command, book):
    gearxl_command("recalc", book, "--set", "S!C1=N·mm")
    gearxl_command("recalc", book, "--set", "torque=2 Nm")
    assert values(book)["S"]["B1"].value == 2000


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "-A1", "<b>&amp;</b>", " 007", "2024-01-02"])
def test_set_keeps_text_as_text(gearxl_command, book, text):
    gearxl_command("recalc", book, "--set", f"note={text}")
    cell = values(book, formulas=True)["S"]["E9"]
    assert (cell.value, cell.data_type) == (text, "s")
    assert b'ref="A1:E9"' in parts(book.read_bytes())[SHEET]


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("torqe=1", "did you mean torque"),
        ("S!B2=1", "holds a formula"),
        ("torque=4 mm", "not a unit"),
        ("torque", "NAME=VALUE"),
        ("note=1,500", "ambiguous"),
        ("X!A1=1", "not a single cell"),
    ],
)
def test_refused_settings(gearxl_command, book, flag, words):
    before = book.read_bytes()
    run = gearxl_command("recalc", book, "--set", flag)
    assert (run.status, words in run.err, book.read_bytes()) == (2, True, before)


def test_values(gearxl_command, book):
    assert gearxl_command("recalc", book, "--values", "-o", book).status == 2
    gearxl_command("recalc", book, "--values")
    assert values("book-values.xlsx", formulas=True)["S"]["B3"].value == pytest.approx(
        LIFE, rel=1e-5
    )


def test_errors_are_explained_with_their_address(gearxl_command, book):
    run = gearxl_command("recalc", book, "--set", "torque=0")
    assert (run.status, values(book)["S"]["B2"].value) == (1, "#NUM!")
    assert "S!B2: #NUM! torque = 0" in run.err


def test_nothing_else_changes(gearxl_command):
    def decorate(workbook):
        chart = BarChart()
        chart.add_data(Reference(workbook["S"], 2, 2, 2, 3))
        workbook["S"].add_chart(chart)
        workbook["S"]["B2"].comment = Comment("keep me", "a")
        workbook["S"]["B2"].number_format = "0.0"

    data = make(CELLS | {"Other!A1": 1}, then=decorate)
    data = edited(
        data, "</worksheet>", '<extLst><ext uri="x"><y xmlns="urn:y"/></ext></extLst></worksheet>'
    )
    chart = "xl/charts/chart1.xml"
    data = edited(
        data,
        "</f></numRef>",
        '</f><numCache><ptCount val="2"/><pt idx="0"><v>1</v></pt></numCache></numRef>',
        chart,
    )
    before = parts(data) | {"xl/vbaProject.bin": os.urandom(999), "xl/media/image1.png": b"picture"}
    path = Path("book.xlsm")
    path.write_bytes(zipped(before))
    gearxl_command("recalc", path)
    once = path.read_bytes()
    after = parts(once)
    assert (list(after), {name for name in before if after[name] != before[name]}) == (
        list(before),
        {SHEET, chart},
    )

    def frame(xml):
        return re.sub(rb"<\?.*?\?>\s*|<v>[^<]*</v>|<v ?/>| (?=/>)|&#183;|\xc2\xb7", b"", xml)

    assert frame(after[SHEET]) == frame(before[SHEET])
    assert b"<v>8892.08" in after[chart]
    assert "unchanged" in gearxl_command("recalc", path).out
    assert path.read_bytes() == once


@pytest.mark.skipif(
    not EXCEL_SAVED, reason="the workbooks saved by Excel are not beside the checkout"
)
def test_excels_own_numbers():
    for path in EXCEL_SAVED:
        contents = parts(path.read_bytes())
        bare = {
            name: re.sub(rb"(</f>|<f [^>]*/>)<v>[^<]*</v>", rb"\1", xml)
            for name, xml in contents.items()
        }
        done = Recalculation(Package(zipped(bare), path.name))
        assert done.stale and not done.outcome.stuck
        assert_same(values(done.workbook()), values(path))


ENTITIES = '<!DOCTYPE w [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]><worksheet'
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: OLE + bytes(600), "old .xls"),
        (lambda: OLE + "EncryptedPackage".encode("utf-16-le"), "password-protected"),
        (lambda: make(CELLS)[:900], "damaged"),
        (lambda: b"", "damaged"),
        (lambda: zipped({"content.xml": "<a/>"}), "not an .xlsx"),
        (lambda: edited(make(CELLS), "</sheetData>", ""), "damaged"),
        (lambda: edited(make(CELLS), "<worksheet", ENTITIES), "entities"),
        (
            lambda: with_rows(
                '<row r="1"><c r="A1"><f t="array" ref="A1:XFD1048576">1</f></c></row>'
            ),
            "limit of 5,000,000",
        ),
    ],
)
def test_unusable_files(gearxl_command, book, content, words):
    book.write_bytes(content())
    run = gearxl_command("recalc", book)
    assert (run.status, words in run.err) == (2, True), run.err


def test_a_file_that_is_open_elsewhere(gearxl_command, book):
    book.with_name("~$book.xlsx").touch()
    assert "locked" in gearxl_command("recalc", book).err
    assert gearxl_command("recalc", book, "-o", "copy.xlsx").status == 0


def test_a_full_disk_leaves_the_file_whole(gearxl_command, book, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = book.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    run = gearxl_command("recalc", book)
    assert (run.status, "disk is full" in run.err) == (2, True)
    assert (book.read_bytes(), os.listdir()) == (before, ["book.xlsx"])


def test_a_kill_during_the_write_leaves_the_file_whole(book):
    before = book.read_bytes()
    script = "import os, gearxl.commands.main as c; os.fsync = lambda _: os._exit(9); c.main()"
    assert (
        subprocess.run([sys.executable, "-c", script, "recalc", book], timeout=60).returncode == 9
    )
    assert book.read_bytes() == before


def _with_sheet(path, chunk, times):
    contents = parts(make(CELLS))
    head, tail = contents.pop(SHEET).split(b"</sheetData>")
    path.write_bytes(zipped(contents))
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(SHEET, "w") as sheet,
    ):
        for piece in (head, *[chunk] * times, b"</sheetData>" + tail):
            sheet.write(piece)


@pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")
@pytest.mark.parametrize(
    ("chunk", "times", "status", "words"),
    [
        (b" " * 2**20, 1100, 2, "limit of 1 GiB"),
        (b"<row>" + b"<c><v>1</v></c>" * 1000 + b"</row>", 5001, 2, "limit of 5,000,000"),
        (b"<row/>" * 1000, 1000, 0, ""),
    ],
    ids=["gigabytes", "too many cells", "a million empty rows"],
)
def test_large_files_under_caps(book, chunk, times, status, words):
    _with_sheet(book, chunk, times)
    caps = (
        "import resource as r; r.setrlimit(r.RLIMIT_DATA, (2**30,) * 2); "
        "r.setrlimit(r.RLIMIT_CPU, (60, 60))"
    )
    run = subprocess.run(
        [
            sys.executable,
            "-c",
            f"{caps}; from gearxl.commands import main as cli; cli.main()",
            "recalc",
            book,
        ],
        capture_output=True,
        text=True,
    )
    assert (run.returncode, words in run.stderr) == (status, True), run.stderr


@given(st.sampled_from([SHEET, "xl/workbook.xml", "xl/_rels/workbook.xml.rels"]), st.data())
def test_any_damage_gives_a_result_or_a_clear_error(part, data):
    contents = parts(make(CELLS | {"D1:D2": "={1;2}"}, {"torque": "S!$B$1"}))
    start, end = data.draw(
        st.sampled_from(
            [m.span() for m in re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+| \w+="\w+"', contents[part])]
        )
    )
    new = data.draw(st.sampled_from([b"", b"0", b"-1", b"s", b"ZZZZ9", b"1e999", b"A1:B", b"'"]))
    contents[part] = contents[part][:start] + new + contents[part][end:]
    try:
        assert zipfile.is_zipfile(BytesIO(Recalculation(Package(zipped(contents), "x")).workbook()))
    except GearError as error:
        assert re.search("damaged|limit|engine", str(error))


def test_relink(gearxl_command, book):
    cells = {
        "A1": f"=[1]!GEAR_LIFE({ARGUMENTS})+[2]Prices!A1",
        "A2": "='C:\\x\\gearxl.xlam'!GEAR_VERSION()&\"[1]!GEAR_X(\"",
    }
    data = with_link(make(cells), "file:///C:\\Users\\x\\gearxl.xlam", "")
    book.write_bytes(with_link(data, "prices.xlsx", ""))
    assert "mended: 2" in gearxl_command("relink", book).out
    after = parts(book.read_bytes())
    assert re.findall("<f>(.*?)</f>", after[SHEET].decode()) == [
        f"GEAR_LIFE({ARGUMENTS})+[1]Prices!A1",
        'GEAR_VERSION()&amp;"[1]!GEAR_X("',
    ]
    assert not any(
        b"gearxl.xlam" in xml or b"externalLink1" in xml or b'"e1"' in xml for xml in after.values()
    )
    assert "xl/externalLinks/externalLink2.xml" in after


def test_set_leaves_a_workbooks_own_names_their_meaning(gearxl_command, book):
    names = {"torque": "S!$B$1", "power": "S!$E$1", "p": "S!$E$2"}
    book.write_bytes(make(CELLS | {"E1": 7}, names))
    gearxl_command("recalc", book, "--set", "torque=5", "--set", "p=2 bar")
    assert [values(book)["S"][a].value for a in ("B1", "E1", "E2")] == [5, 7, "2 bar"]
