"""What `gearxl install --lite` writes, and its functions in the Python that xlwings Lite has."""

import base64
import csv
import hashlib
import inspect
import json
import os
import subprocess
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import gearxl
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.hosts.lite import addin as lite_addin
from gearxl.hosts.lite import wheel
from gearxl.reading.cells import CellError
from tests.books import parts, zipped
from tests.designs import ROOT, design_range
from tests.hosts import lite_stand_in
from tests.hosts.calls import FOREIGN, direct, every_function, example, shown

WHERE = ("--lite", "--to", "x/y")
FILES = sorted([wheel.FILE, lite_addin.SCRIPT, lite_addin.REQUIREMENTS])
MANY = [[1 + number / 1e4] for number in range(32_000)]  # enough for threads, which Pyodide lacks
FURTHER = {
    "loaded": ("GEAR_RESULT", [design_range(method="loaded", helix_angle=10), "pmax"]),
    "metal": ("GEAR_REPORT", [design_range(wheel="steel", lubrication="oil", hours=500)]),
    "report": ("GEAR_REPORT", [design_range(z2=-60, hours=500)]),
    "errors": ("GEAR_RESULT", [design_range(), "life", "z1", [[20], [2.5], [CellError("#REF!")]]]),
    "words": ("GEAR_RESULT", [design_range(wheel=FOREIGN), "life", "explain", True]),
    "long texts": ("GEAR_CHECK", [design_range(z1=10, hours=500), "torque", [[4], [400]]]),
    "many designs": ("GEAR_RESULT", [design_range(), "pmax", "torque", MANY]),
    "no arguments": ("GEAR_MATERIAL", []),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return lite_addin.install(tmp_path_factory.mktemp("lite"))[0].parent


def test_install_and_uninstall(gearxl_command):
    run = gearxl_command("install", *WHERE)
    assert (run.status, sorted(os.listdir("x/y"))) == (0, FILES)
    assert all(name in run.out.partition("\n1. ")[2] for name in FILES)
    numpy, address = Path("x/y", lite_addin.REQUIREMENTS).read_text().splitlines()
    assert (numpy, address.endswith(f"/{wheel.FILE}")) == ("numpy", True)
    assert gearxl_command("install", *WHERE).status == 0
    Path("x/y/gearxl-0.1.0-py3-none-any.whl").write_bytes(zipped({"a.dist-info/WHEEL": "pip's"}))
    assert gearxl_command("uninstall", *WHERE).out.count("removed") == 3
    assert os.listdir("x/y") == ["gearxl-0.1.0-py3-none-any.whl"]


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_it_needs_a_folder(gearxl_command, command):
    run = gearxl_command(command, "--lite")
    assert (run.status, "--to FOLDER" in run.err, os.listdir()) == (2, True, [])


@pytest.mark.parametrize("name", FILES)
def test_a_users_own_file_stays(gearxl_command, name):
    Path(name).write_text("mine")
    run = gearxl_command("install", "--lite", "--to", ".")
    assert (run.status, "move it away" in run.err) == (2, True)
    gearxl_command("uninstall", "--lite", "--to", ".")
    assert (os.listdir(), Path(name).read_text()) == ([name], "mine")


def test_the_wheel_holds_the_package_and_lists_it(folder):
    contents, package = parts((folder / wheel.FILE).read_bytes()), Path(gearxl.__file__).parent
    own = {p.relative_to(package.parent) for p in package.rglob("*.*") if p.is_file()}
    left_out = {path for path in own if path.as_posix() not in contents}
    assert {p.suffix for p in left_out if "addin" not in p.parts} <= {".pyc", ".typed"}
    (record,) = [name for name in contents if name.endswith("/RECORD")]
    listed = {name: digest for name, digest, _ in csv.reader(contents[record].decode().split())}
    assert (listed.pop(record), {record, *listed}) == ("", set(contents))
    for name, digest in listed.items():
        stated = base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=")
        assert stated == hashlib.sha256(contents[name]).digest()


def test_under_pyodide_either_wheel_needs_only_numpy(folder):
    (lite,) = metadata.distributions(path=[str(folder / wheel.FILE)])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    there = {"sys_platform": "emscripten", "platform_machine": "wasm32"}
    needed = [
        r
        for r in map(Requirement, project["dependencies"])
        if not r.marker or r.marker.evaluate(there)
    ]
    assert [requirement.name for requirement in needed] == ["numpy"]
    assert (lite.requires, lite.version) == (list(map(str, needed)), gearxl.__version__)
    assert lite.metadata["Requires-Python"] == project["requires-python"]


def test_each_function_names_its_arguments_and_gives_their_help(folder):
    script = lite_stand_in.registered((folder / lite_addin.SCRIPT).read_text(encoding="utf-8"))
    assert list(script) == list(FUNCTIONS), "run: python -m workbooks.generate"
    for name, function in FUNCTIONS.items():
        *fixed, rest = map(str, inspect.signature(script[name]).parameters.values())
        declared = script[name].declared
        assert (list(declared), rest[0]) == ([*fixed, rest], "*")
        required = {each.name: each.help for each in function.arguments if not each.optional}
        assert {each: declared[each]["doc"] for each in fixed} == required
        assert {(o["ndim"], o["err_to_str"]) for o in declared.values()} == {(2, True)}
        assert script[name].__doc__ == function.summary


@pytest.fixture(scope="module")
def in_pyodide(folder):
    """Each call with its result, from one start of Node."""
    pyodide = os.environ.get("GEARXL_PYODIDE")
    if not pyodide:
        pytest.skip("GEARXL_PYODIDE names no folder with Pyodide and its NumPy")
    calls = {name: (name, example(name)) for name in FUNCTIONS} | FURTHER
    files = [Path(__file__).with_name("in_pyodide.mjs"), os.path.abspath(pyodide)]
    files += [folder / wheel.FILE, folder / lite_addin.SCRIPT, lite_stand_in.__file__]
    sent = json.dumps(list(calls.values()), default=lambda error: error.code).encode()
    run = subprocess.run(["node", *files], input=sent, capture_output=True, timeout=600)
    assert run.returncode == 0, run.stderr.decode()[-3000:]
    answer = json.loads(run.stdout)
    assert answer["platform"] == "emscripten"
    return dict(zip(calls, zip(calls.values(), answer["results"], strict=True), strict=True))


def assert_as_native(call, result):
    def as_expected(cell):
        close = isinstance(cell, float)
        return pytest.approx(cell, rel=1e-7, abs=1e-10) if close else getattr(cell, "code", cell)

    for got, native in zip(shown(result), shown(direct(*call)), strict=True):
        assert got == list(map(as_expected, native))


@every_function
def test_an_example_in_pyodide_equals_the_native_one(in_pyodide, name):
    assert_as_native(*in_pyodide[name])


@pytest.mark.parametrize("case", FURTHER)
def test_a_further_call_in_pyodide_equals_the_native_one(in_pyodide, case):
    assert_as_native(*in_pyodide[case])
