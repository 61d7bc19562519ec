"""Imports point one way, and each layer knows only its own job."""

import ast
import re
from graphlib import TopologicalSorter

import pytest

from gearxl.materials.library import built_in
from tests.designs import ROOT

PACKAGE = ROOT / "gearxl"
CHAIN = ["commands", "hosts", "template", "frames", "tables", "recalc", "functions", "drawings"]
CHAIN += ["studies", "rating", "materials"]
MAY_IMPORT = {layer: {*CHAIN[rank:], "reading", "core"} for rank, layer in enumerate(CHAIN)}
for layer in CHAIN[: CHAIN.index("functions")]:
    MAY_IMPORT[layer] |= {"xlsx", "formulas"}
MAY_IMPORT |= {"xlsx": {"xlsx", "reading"}, "reading": {"reading"}, "core": {"core"}}
MAY_IMPORT["formulas"] = {"formulas", "xlsx", "reading"}
ROOMS = ["answers", "topics", "pair", "engine", "inputs"]

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in PACKAGE.rglob("*.py")
    if not path.name.startswith("__")
}


def imported(path):
    """Inside functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in MODULES else node.module


def layers_of(names):
    return {name.split(".")[1] for name in names if name.startswith("gearxl.")}


def test_every_folder_has_its_place():
    assert layers_of(MODULES) == set(MAY_IMPORT)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    for name, path in MODULES.items():
        if name.split(".")[1] == layer:
            names = list(imported(path))
            assert layers_of(names) <= MAY_IMPORT[layer], name
            assert not [n for n in names if n.split(".")[0] in ("workbooks", "tests")], name


def test_the_rooms_of_rating_import_one_way():
    rated = {name: path for name, path in MODULES.items() if name.startswith("gearxl.rating.")}
    assert {name.split(".")[2] for name in rated} == set(ROOMS)
    for name, path in rated.items():
        rooms = {n.split(".")[2] for n in imported(path) if n.startswith("gearxl.rating.")}
        assert rooms <= set(ROOMS[ROOMS.index(name.split(".")[2]) :]), name


def test_no_topic_or_answer_knows_a_kind_of_gearing():
    for room in ROOMS[:2]:
        for path in (PACKAGE / "rating" / room).rglob("*.py"):
            kinds = {n for n in imported(path) if n.startswith("gearxl.rating.pair.kinds.")}
            assert {n.split(".")[-1] for n in kinds} <= {"gearing", "listing"}, path
            names = {n.attr for n in ast.walk(ast.parse(path.read_bytes())) if hasattr(n, "attr")}
            assert not names & {"ring", "rack"}, path


def test_no_module_imports_itself_in_a_circle():
    graph = {name: set(imported(path)) & MODULES.keys() for name, path in MODULES.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def code_texts(path):
    """The strings that the code uses, which docstrings are not."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    constants = (n for n in nodes if isinstance(n, ast.Constant) and id(n) not in docstrings)
    return {node.value for node in constants if isinstance(node.value, str)}


def test_no_material_is_named_in_the_mechanics():
    names = {material.name for material in built_in().materials}
    for path in (PACKAGE / "core").rglob("*.py"):
        assert not code_texts(path) & names, path


@pytest.mark.parametrize("layer", ["xlsx", "formulas"])
def test_the_file_format_and_the_calculator_know_no_gears(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        assert not [t for t in code_texts(path) if re.search("gear(?!xl)", t, re.I)], path
