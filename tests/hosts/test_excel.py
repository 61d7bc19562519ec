"""The Excel add-in as a file: building, installing and removing it."""

import os
import re
import sys
import tempfile
import webbrowser
from importlib import metadata
from pathlib import Path

import olefile
import pytest
import pyvbaanalysis
from lxml import etree
from oletools.olevba import VBA_Parser, decompress_stream

from gearxl.functions.catalogue import FUNCTIONS
from gearxl.hosts import excel_functions
from gearxl.hosts.excel import addin as excel_addin
from gearxl.hosts.excel import launch
from gearxl.hosts.excel import vba as excel_vba
from gearxl.hosts.parameters import parameters
from gearxl.reading.cells import GearError
from tests.books import edited, parts
from tests.hosts.vba_runner import Excel

WHERE = ("--excel", "--to", "x")


@pytest.fixture(scope="module")
def modules(addin):
    return {name: code for _, _, name, code in VBA_Parser(str(addin)).extract_macros()}


def vba_errors(addin):
    found = [d for module in pyvbaanalysis.analyze_workbook(addin).values() for d in module]
    return [d for d in found if d.severity is pyvbaanalysis.DiagnosticSeverity.ERROR]


def test_the_vba_has_no_errors(addin, monkeypatch, tmp_path):
    assert not vba_errors(addin)
    misspelt = {
        n: c.replace("Dim used", "Dim use") for n, c in excel_vba.standard_modules().items()
    }
    monkeypatch.setattr(excel_vba, "standard_modules", lambda: misspelt)
    assert vba_errors(excel_addin.install(tmp_path))


def test_nothing_is_left_of_the_templates_name_or_author(addin):
    contents = parts(addin.read_bytes())
    with olefile.OleFileIO(contents.pop("xl/vbaProject.bin")) as project:
        listing = bytes(decompress_stream(bytearray(project.openstream("VBA/dir").read())))
        streams = [project.openstream(name).read() for name in project.listdir()]
    assert b"\x04\0\x06\0\0\0gearxl\x05\0" in listing
    assert any(b'\nName="gearxl"\r' in stream for stream in streams)
    assert b"MSO.DLL" in listing  # the ribbon's types
    everything = b"".join([listing, *streams, *contents.values()]).replace(b"\0", b"")
    assert not re.findall(rb"(?i)MyAddin|MSForms|felix", everything)


def test_every_function_has_wizard_help(addin, modules):
    workbook = etree.fromstring(parts(addin.read_bytes())["xl/workbook.xml"])
    for name, function in FUNCTIONS.items():
        (summary,) = re.findall(
            rf'Attribute {name}\.VB_Description = "(.*)"', modules["GearxlFunctions.bas"]
        )
        texts = [e.text for e in workbook.iterfind(f".//{{*}}definedName[@name='{name}']/*/*")]
        names = parameters(function)
        assert (len(texts), max(map(len, [summary, *texts])) <= 255) == (len(names), True)
        assert len(names) + len("".join(names)) < 255
    assert "N·m" in workbook.findtext(".//{*}definedName[@name='GEAR_LIFE']/*/*[@index='4']")


def test_each_ribbon_button_has_its_procedure(addin, modules):
    ribbon = parts(addin.read_bytes())["customUI/customUI.xml"].decode()
    procedures = re.findall(r"Sub (\w+)\(control As IRibbonControl\)", modules["GearxlRibbon.bas"])
    assert re.findall(r'onAction="(\w+)"', ribbon) == procedures != []


def test_a_workbook_has_no_say_in_how_python_starts(addin, modules):
    assert not re.search("Active[A-Z]|FullName", modules["GearxlPython.cls"])
    assert not re.search("RunPython|WScript|Shell", "".join(modules.values()))
    assert " -E -P " in excel_addin.inspect(addin.parent).command
    assert f'Lib "xlwings64-{metadata.version("xlwings")}.dll"' in modules["GearxlPython.cls"]


def test_python_is_started_without_a_shell_that_could_outlive_it():
    assert launch.command(r"C:\100% & co\python.exe").startswith(r'"C:\100% & co\python.exe" -B')


def test_the_interpreters_path_is_data(tmp_path):
    python = "C:\\Jo & <Sons>\\Jo's\\python.exe"
    (tmp_path / excel_addin.FILE).write_bytes(excel_addin.build(python))
    assert excel_addin.inspect(tmp_path).python == python


@pytest.mark.parametrize("python", [r"C:\$(CLSID)\python.exe", 'C:\\a" -c "1\\python.exe'])
def test_a_path_that_would_change_the_command_is_refused(python):
    with pytest.raises(GearError, match="install Python in a folder without"):
        launch.command(python)


def test_a_path_outside_the_code_page_is_shortened_or_refused(monkeypatch):
    monkeypatch.setattr(launch, "_is_ansi", str.isascii)
    monkeypatch.setattr(launch, "_short_path", lambda _: r"C:\ABC~1\python.exe")
    assert launch.command(r"C:\日本\python.exe").startswith(r'"C:\ABC~1\python.exe"')
    monkeypatch.setattr(launch, "_short_path", lambda path: path)  # a disk without short names
    with pytest.raises(GearError, match="日本.*code page"):
        launch.command(r"C:\日本\python.exe")


def test_the_dll_is_loaded_from_where_pip_put_it(monkeypatch, tmp_path, stand_in):
    """As `pip install --user` lays it out."""
    version = metadata.version("xlwings")
    info = tmp_path / f"Python311/site-packages/xlwings-{version}.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text(f"Name: xlwings\nVersion: {version}\n")
    (info / "RECORD").write_text(f"../../{launch.dll_name(version)},,\n")
    (tmp_path / launch.dll_name(version)).touch()
    with monkeypatch.context() as patch:
        patch.setattr(metadata, "distribution", lambda _: metadata.PathDistribution(info))
        folder = launch.dll_folder()
    monkeypatch.setattr(launch, "dll_folder", lambda: folder)
    Excel(excel_addin.install(tmp_path), stand_in).call("GEAR_VERSION", [])
    assert stand_in.path == f"{tmp_path.resolve()}\\xlwings64-{version}.dll"


@pytest.mark.parametrize("host", ["--excel", "--libreoffice"])
def test_store_python_is_refused_by_name(gearxl_command, monkeypatch, tmp_path, host):
    store = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.11_x64"
    monkeypatch.setattr(sys, "base_prefix", store)
    monkeypatch.setenv("APPDATA", str(tmp_path))
    run = gearxl_command("install", host, "--to", "x")
    assert (run.status, "Microsoft Store" in run.err, os.listdir()) == (2, True, [])


def test_install_doctor_uninstall(gearxl_command):
    Path("x").mkdir()
    Path("x/mine.xlam").write_bytes(b"mine")
    assert "missing" in gearxl_command("doctor", *WHERE).out
    runs = [gearxl_command(command, *WHERE) for command in ("install", "doctor", "uninstall")]
    assert [run.status for run in runs] == [0] * 3, runs
    assert ("no call was made" in runs[1].out) == (sys.platform != "win32")
    assert os.listdir("x") == ["mine.xlam"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (f">{sys.executable}<", ">/gone/python<", "has moved"),
        (f">{metadata.version('xlwings')}<", ">0.1<", "built for xlwings 0.1"),
        (f">{launch.command(sys.executable)}<", "><", "from an earlier gearxl"),
    ],
    ids=["python", "xlwings", "release"],
)
def test_doctor_finds_a_stale_add_in(gearxl_command, addin, old, new, words):
    Path("x").mkdir()
    Path("x", addin.name).write_bytes(edited(addin.read_bytes(), old, new))
    run = gearxl_command("doctor", *WHERE)
    assert (run.status, words in run.out, "gearxl install --excel" in run.out) == (1, True, True)


@pytest.mark.parametrize("host", ["--excel", "--libreoffice"])
@pytest.mark.parametrize(
    ("command", "denied"),
    [("doctor", "read_bytes"), ("install", "read_bytes"), ("uninstall", "read_bytes")]
    + [("uninstall", "unlink")],
)
def test_a_locked_add_in_is_called_locked(gearxl_command, monkeypatch, host, command, denied):
    def locked(path):
        raise PermissionError(13, "Permission denied")

    gearxl_command("install", host, "--to", "x")
    with monkeypatch.context() as patch:
        patch.setattr(Path, denied, locked)
        run = gearxl_command(command, host, "--to", "x")
    said = run.out + run.err
    assert run.status != 0
    assert re.search(r"gearxl\.\w+: it is locked", said), said


def test_help_opens_the_reference(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(webbrowser, "open", lambda address: False)
    page = Path(excel_functions._show_help().removeprefix("The help is in "))
    assert "<h3>GEAR_LIFE</h3>" in page.read_text(encoding="utf-8")
