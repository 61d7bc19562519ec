import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest
from openpyxl.utils import get_column_letter as letter

from gearxl import __version__
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.hosts.calc import addin as calc_addin
from gearxl.hosts.calc import client, wire
from gearxl.template import workbook as template
from tests.books import assert_same, make, parts, values
from tests.designs import ARGUMENTS, DATA, LIFE
from tests.hosts.calls import DESIGN_CELLS, FOREIGN, direct, example, shown
from tests.hosts.environments import environment
from tests.hosts.saved_by_excel import saved_by_excel, saved_by_excel_365

INDEX = "user/basic/Standard/script.xlb"
SETTINGS = "user/registrymodifications.xcu"


def tree(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    """Has headless Calc, in a private profile, calculate a workbook."""
    soffice = shutil.which("soffice")
    if not soffice:
        assert not os.environ.get("GEARXL_NEEDS_CALC"), "LibreOffice is required here"
        pytest.skip("LibreOffice (soffice) is not installed")
    folder = tmp_path_factory.mktemp("calc")
    profile = folder / "profile"

    def convert(path, python=sys.executable):
        with mock.patch.object(sys, "executable", str(python)):
            calc_addin.install(profile)
        command = [soffice, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
        command += ["--convert-to", "xlsx", "--outdir", folder, path]
        # As in an activated virtual environment, where Debian's Calc cannot load its own Python.
        activated = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
        with subprocess.Popen(
            command, env=os.environ | activated, start_new_session=True
        ) as process:
            try:
                assert process.wait(timeout=240) == 0
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                raise
        return folder / Path(path).name

    return convert


def as_calc_saves(cell):
    """With 15 digits, and a Basic function's TRUE as 1."""
    if isinstance(cell, float | bool):
        return pytest.approx(float(cell), rel=1e-13, abs=1e-19)
    return getattr(cell, "code", cell)


def test_every_function_equals_its_direct_call(calc, tmp_path):
    """Whole results, with each array of the example in a range of its own."""
    cells, expected = {}, {}
    for name in FUNCTIONS:
        arguments, top = [], 1
        for value in example(name):
            rows = value if isinstance(value, list) else [[value]]
            for row, line in enumerate(rows, top):
                cells |= {f"In_{name}!{letter(c)}{row}": v for c, v in enumerate(line, 1)}
            corner = f":{letter(len(rows[0]))}{top + len(rows) - 1}" * isinstance(value, list)
            arguments.append(f"In_{name}!A{top}{corner}")
            top += len(rows)
        table = expected[name] = shown(direct(name, example(name)))
        cells[f"{name}!A1:{letter(len(table[0]))}{len(table)}"] = f"={name}({','.join(arguments)})"
    (tmp_path / "direct.xlsx").write_bytes(make(cells))
    theirs = values(calc(tmp_path / "direct.xlsx"))
    for name, table in expected.items():
        for got, row in zip(shown([list(row) for row in theirs[name].values]), table, strict=True):
            assert got == list(map(as_calc_saves, row)), name


def test_every_example_agrees_with_recalc(calc, gearxl_command):
    cells = DESIGN_CELLS | {
        f"M{row}:T{row}": function.example for row, function in enumerate(FUNCTIONS.values(), 1)
    }
    cells |= {
        "A20": 20,
        "A21": 2.5,
        "D20:E22": f'=GEAR_LIFE({ARGUMENTS},"z1",A20:A22,"wheel",{{"PA6","?"}})',
        "F20": f'=GEAR_LIFE({ARGUMENTS},"z1",2.5,"explain",TRUE)',
        "F21": f'=GEAR_LIFE({ARGUMENTS},"x1",1/0)',
        "F23": f'=GEAR_LIFE({ARGUMENTS},"wheel","{FOREIGN}","explain",TRUE)',
    }
    cells |= {
        "F22": f'=GEAR_LIFE({ARGUMENTS},"tip_rounding",Z99)',
        "F24": f'=GEAR_LIFE({ARGUMENTS},"wheel",REPT("Ж",32000)&REPT("日",700))',
    }
    Path("all.xlsx").write_bytes(make(cells))
    gearxl_command("recalc", "all.xlsx", "-o", "ours.xlsx")
    converted = calc(Path("all.xlsx").resolve())
    theirs = values(converted)
    assert [theirs["S"][a].value for a in ("E20", "F21")] == ["#N/A", "#DIV/0!"]
    assert FOREIGN in theirs["S"]["F23"].value
    assert_same(values("ours.xlsx"), theirs)
    assert values(converted, formulas=True)["S"]["F22"].value.startswith("=GEAR_LIFE(")


def test_the_template_agrees_with_recalc(calc, gearxl_command):
    Path("blank.xlsx").write_bytes(template.build())
    gearxl_command("recalc", "blank.xlsx", "-o", "ours.xlsx")
    converted = calc(Path("blank.xlsx").resolve())
    assert_same(values("ours.xlsx"), values(converted))
    # And as Calc saves it, it still recalculates here.
    assert gearxl_command("recalc", converted, "--set", "z1=24").status == 0


@pytest.mark.parametrize("saved_by", [saved_by_excel, saved_by_excel_365])
def test_a_workbook_saved_by_excel_calculates(calc, gearxl_command, saved_by):
    life = f"GEAR_LIFE({ARGUMENTS})"
    cells = {"A1": f"={life}", "A2": "=life", "A3": '="[1]!GEAR_LIFE("&GEAR_VERSION()'}
    cells |= {"T!B1:B2": f'=GEAR_LIFE({ARGUMENTS},"torque",{{4;8}})'}
    Path("excel.xlsx").write_bytes(saved_by(make(cells, {"life": life})))
    assert gearxl_command("recalc", "excel.xlsx", "-o", "ours.xlsx").status == 0
    converted = calc(Path("excel.xlsx").resolve())
    assert values(converted)["S"]["A2"].value == pytest.approx(LIFE, rel=1e-5)
    assert_same(values("ours.xlsx"), values(converted))
    saved = parts(converted.read_bytes())
    # Calc drops the link, so Excel could not read a [1] that was left.
    assert not re.search(rb"<(f|definedName) [^<]*>\[1\]!", b"".join(saved.values()))


def test_a_server_that_dies_is_replaced(calc, tmp_path):
    once = f"""
import os
import re
from gearxl.functions import calling
real = calling.call
def call(name, values):
    if not os.path.exists({str(tmp_path / "died")!r}):
        open({str(tmp_path / "died")!r}, "w").close()
        os._exit(1)
    return real(name, values)
calling.call = call"""
    (tmp_path / "dies.xlsx").write_bytes(make({"A1": '=GEAR_MATERIAL("PA6","modulus")'}))
    python = environment(tmp_path / 'Jo\'s "Python" & 日本', first=once)
    assert values(calc(tmp_path / "dies.xlsx", python))["S"]["A1"].value == 2000
    assert (tmp_path / "died").exists()


def test_a_server_that_cannot_start_is_tried_once(calc, tmp_path):
    counted = f"open({str(tmp_path / 'tries')!r}, 'a').write('x'); raise ImportError"
    python = environment(tmp_path / "broken", numpy=counted)
    (tmp_path / "none.xlsx").write_bytes(make({f"A{n}": "=GEAR_VERSION()" for n in range(1, 9)}))
    assert set(values(calc(tmp_path / "none.xlsx", python))["S"].values) == {("#VALUE!",)}
    assert (tmp_path / "tries").read_text() == "x"


def test_the_server_answers_only_who_knows_its_password():
    port, password = client.started(sys.executable)
    request = wire.packed_text("GEAR_VERSION") + bytes(4)
    with socket.create_connection(("127.0.0.1", port), timeout=60) as stranger:
        stranger.sendall(wire.packed_text("0" * len(password)))
        assert stranger.recv(1) == b""
    with socket.create_connection(("127.0.0.1", port), timeout=60) as calc:
        calc.sendall(wire.packed_text(password) + request)
        assert __version__.encode() in calc.recv(100)


@pytest.mark.parametrize(
    ("broken", "words"),
    [
        ({"numpy": "raise ImportError('damaged', name='numpy')"}, "--force-reinstall numpy"),
        ({"first": "import socket; socket.create_server = None"}, "a real call failed"),
    ],
)
def test_doctor_makes_a_real_call(gearxl_command, monkeypatch, tmp_path, broken, words):
    monkeypatch.setattr(sys, "executable", str(environment(tmp_path / "python", **broken)))
    gearxl_command("install", "--libreoffice", "--to", "p")
    run = gearxl_command("doctor", "--libreoffice", "--to", "p")
    assert (run.status, words in run.out) == (1, True), run.out


def test_the_users_own_load_event_stays(gearxl_command):
    where = ("--libreoffice", "--to", "p")
    gearxl_command("install", *where)
    mine = Path("p", SETTINGS).read_bytes().replace(b"gearxl.GearxlMendLinks", b"Mine.Main")
    Path("p", SETTINGS).write_bytes(mine)
    for command in ("install", "uninstall"):
        assert gearxl_command(command, *where).status == 0
        assert Path("p", SETTINGS).read_bytes() == mine


def test_a_running_libreoffice_must_be_closed_first(gearxl_command):
    gearxl_command("install", "--libreoffice", "--to", "p")
    Path("p/.lock").touch()
    before = tree("p")
    for command in ("install", "uninstall"):
        assert "close it" in gearxl_command(command, "--libreoffice", "--to", "p").err
    assert tree("p") == before


def test_the_released_bridge_is_replaced(gearxl_command):
    where, bridge = ("--libreoffice", "--to", "p"), Path("p/user/Scripts/python/gearxl_bridge.py")
    gearxl_command("install", *where)
    shutil.copy(DATA / "released/0.1.0/calc_bridge.txt", bridge)
    assert "earlier gearxl" in gearxl_command("doctor", *where).out
    gearxl_command("install", *where)
    assert not bridge.exists()


def test_the_users_own_macros_are_untouched(gearxl_command):
    index = Path("p", INDEX)
    index.parent.mkdir(parents=True)
    index.write_text(
        '<library:library>\n <library:element library:name="Module1"/>\n</library:library>'
    )
    index.with_name("Module1.xba").write_text("mine")
    before, where = tree("p"), ("--libreoffice", "--to", "p")
    assert [
        gearxl_command(command, *where).status for command in ("install", "install", "doctor")
    ] == [0] * 3
    assert (index.read_text().count("gearxl"), "Module1" in index.read_text()) == (1, True)
    index.with_name("gearxl.xba").unlink()
    assert "part of the add-in is missing" in gearxl_command("doctor", *where).out
    gearxl_command("uninstall", *where)
    assert tree("p") == before


def test_a_users_module_of_the_same_name_is_safe(gearxl_command):
    module = Path("p", INDEX).with_name("gearxl.xba")
    module.parent.mkdir(parents=True)
    module.write_text("mine")
    assert gearxl_command("install", "--libreoffice", "--to", "p").status == 2
    gearxl_command("uninstall", "--to", "p")
    assert module.read_text() == "mine"


def test_ordinary_formulas_agree_with_calc(calc, gearxl_command):
    rows = [(1, 10.5, "apple", None, 2), (2, 20.25, "Banana", 5, 4), (3, -7, "cherry", "x", 8)]
    rows += [(4, 0.1, "apple", None, 16), (5, 3.3, "12", 7, 32)]
    cells = {
        f"{c}{n}": v for n, row in enumerate(rows, 1) for c, v in zip("ABCDE", row, strict=True)
    }
    for row, text in enumerate((DATA / "formulas.txt").read_text().splitlines(), 10):
        cells |= {f"H{row}:H{row}": f"={text[1:-1]}"} if text[0] == "{" else {f"H{row}": f"={text}"}
    Path("plain.xlsx").write_bytes(make(cells))
    assert "not calculated" not in gearxl_command("recalc", "plain.xlsx", "-o", "ours.xlsx").err
    assert_same(values("ours.xlsx"), values(calc(Path("plain.xlsx").resolve())))
