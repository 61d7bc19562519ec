import re
import tracemalloc

import numpy as np
import pytest

import gearxl
from gearxl.materials.columns import PROPERTIES
from gearxl.materials.library import built_in
from gearxl.materials.names import aliases
from gearxl.materials.rows import material_key, shipped
from tests.designs import LIFE, PAIR, design_range, one, sheet

LIBRARY = built_in()
RELEASED_ALIASES = {
    "Steel 45": "steel;C45;1045;AISI 1045;45",
    "PA6": "nylon 6;polyamide 6",
    "PA66": "PA6.6;PA6,6;PA6/6;nylon 66;nylon 6/6;polyamide 66",
    "PA6+30GF": "PA6+GF30;PA6-GF30",
    "PA6+30CF": "PA6+CF30;PA6-CF30",
    "PA6-L-SV30-1": "PA6-LT-GF30-1",
    "POM": "acetal",
}
POINTS = [
    {"material": "PA6", "temperature": t, "cycles": n, "strength": s}
    for t, n, s in ((20, 1e5, 40), (20, 1e7, 10), (60, 1e5, 20), (60, 1e7, 5))
]


def named(name):
    return LIBRARY.names[LIBRARY.number(name)]


def test_every_value_has_a_source():
    sourced = {
        (row["material"], c) for row in shipped("sources.csv") for c in row["columns"].split()
    }
    assert all(row["source"] for row in shipped("sources.csv"))
    values = {
        (row.name, column)
        for row in LIBRARY.rows
        for column, value in row.properties.items()
        if isinstance(value, float)
    }
    assert (len(LIBRARY.rows) >= 35, values - sourced) == (True, set())
    assert not [row.name for row in LIBRARY.materials if row.fault or row.unread]


def test_every_material_is_judged_for_strength():
    names = [material.name for material in LIBRARY.materials]
    found = gearxl.evaluate(PAIR | {"wheel": names, "hours": 10}, "root_margin,static_margin")
    assert found[["root_margin", "static_margin"]].notna().all(axis=None)


def test_no_new_name_captures_another():
    for name, spellings in RELEASED_ALIASES.items():
        assert {LIBRARY.number(each) for each in spellings.split(";")} == {LIBRARY.number(name)}
    keys = [material_key(row["name"]) for row in shipped("library.csv")]
    assert len({*keys, *aliases()}) == len(keys) + len(aliases())


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Delrin", "POM-H"),
        ("mc901", "PA6G"),
        ("S45C", "Steel 45"),
        (6061.0, "Aluminium 6061-T6"),
        ("aluminum", "Aluminium 6061-T6"),
    ],
)
def test_trade_and_everyday_names(typed, name):
    assert named(typed) == name


def test_a_vague_name_warns_and_a_brand_of_several_lists_them():
    nylon = one(wheel="Nylon")
    assert (nylon.life, "read as PA6" in nylon.message) == (pytest.approx(LIFE, rel=1e-5), True)
    assert "name PA66, PA6" in one(wheel="Zytel").message


@pytest.mark.parametrize(
    "typed",
    [
        "PPA",
        "PAI",
        "PEI",
        "PEK",
        "PEKK",
        "PA11",
        "PA612",
        "PSU",
        "PP",
        "PCTG",
        "polyimide",
        "nylon 612",
        "Ultramid C",
        "Torlon",
        "Radel",
        "Rulon",
    ],
)
def test_no_other_polymer_is_suggested(typed):
    words = one(wheel=typed).message
    assert ("unknown material" in words, "did you mean" in words) == (True, False), words


def test_a_slip_in_a_trade_name_is_mended():
    assert "did you mean Delrin?" in one(wheel="Delrim").message


@pytest.mark.parametrize(
    "wheel",
    [
        "PA6",
        "PA66",
        "PA6+30GF",
        "PA6+MoS2",
        "PA6+30CF",
        "PA6+Oil",
        "PA6-L-SV30-1",
        "UPA-6130",
        "POM",
        "Delrin",
        "POM-C",
        "MC901",
    ],
)
def test_the_usual_plastics_reach_ok_on_steel(wheel):
    assert one("verdict", wheel=wheel, hours=1000).verdict.startswith("OK")


def test_a_base_fills_blanks_as_estimates_but_never_wear():
    table = [{"name": "mine", "base": "acetal", "modulus": 2900}]
    mine = one("root_safety2,estimated,wear_check", table, wheel="mine", hours=100)
    assert mine.root_safety2 == pytest.approx(
        one("root_safety2", wheel="POM", hours=100).root_safety2
    )
    assert (mine.estimated, mine.wear_check) == ("wear, static, root", "passed")
    printed = one("root_safety2", [table[0] | {"form": "FDM"}], wheel="mine", hours=100)
    assert printed.root_safety2 < mine.root_safety2 / 3
    loop = [{"name": "a", "base": "b"}, {"name": "b", "base": "a"}, {"name": "c", "base": "none"}]
    assert "a has no Young's modulus" in one(materials=loop, wheel="a").message
    assert "its base is an unknown material" in one(materials=loop, wheel="c").message


def test_a_row_replaces_ours_but_for_the_columns_that_the_table_lacks():
    table = [["name", "modulus", "tensile_strength"], ["PA6", 1000, None]]
    found = sheet(
        "GEAR_MATERIAL", "PA6", [["modulus", "wear_m", "tensile_strength"]], "materials", table
    )
    assert (found[0][:2], found[0][2].code) == ([1000, 1.15], "#N/A")


@pytest.mark.parametrize(
    "extra",
    [
        {"Norm": "DIN 16774"},
        {"Form": "rod, 50 mm"},
        {"Base": "from supplier"},
        {"Tensile strength (dry)": 80, "Tensile strength (wet)": 45},
        {"Expansion": 110},
    ],
)
def test_an_older_tables_own_columns_are_no_error(extra):
    assert one(materials=[{"name": "PA6", "wear_c": 2.68e6} | extra]).life == pytest.approx(
        2 * LIFE, rel=1e-5
    )


def strength_at(curves=POINTS, **changes):
    # Circulating oil keeps the teeth at the ambient temperature.
    design = PAIR | {"lubrication": "oil", "hours": changes.pop("cycles") / 14_000} | changes
    found = gearxl.evaluate(design, "root_safety2,root_stress2,estimated", curves=curves).iloc[0]
    return found.root_safety2 * found.root_stress2 / 2, found


@pytest.mark.parametrize(
    ("cycles", "ambient", "expected"),
    [
        (1e6, 20, 20),
        (1e6, 40, 15),
        (1e3, 0, 40),
        (1e9, 20, 2.5),
        (1e7, 100, 5 * (121 / 161) ** 1.5),
    ],
)
def test_a_users_curve(cycles, ambient, expected):
    strength, found = strength_at(cycles=cycles, ambient_temperature=ambient)
    assert (strength, "root" in found.estimated) == (pytest.approx(expected), False)


def test_a_curve_sets_the_service_life_and_serves_a_cell():
    table = [list(POINTS[0]), *(list(point.values()) for point in POINTS)]
    design = design_range(lubrication="oil", torque=30, wear_scale=1e-6)
    stress, life = sheet(
        "GEAR_RESULT", design, [["root_stress2", "service_life"]], "curves", table
    )[0]
    assert life * 14_000 == pytest.approx(1e5 * (40 / stress) ** (1 / np.log10(2)))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"strength": 1}, "rises with the cycles"),
        ({"cycles": None}, "point 1 has no cycles"),
    ],
)
def test_a_bad_curve_is_refused(change, words):
    found = strength_at([POINTS[0] | change, *POINTS[1:]], cycles=1e6)[1]
    assert re.search(f"in the curve table, .*{words}", found.message)


def test_the_columns_named_as_estimated_exist():
    for row in LIBRARY.rows:
        assert set(row.properties.get("estimated", "").split()) <= set(PROPERTIES.fields)


def test_memory_grows_in_proportion_to_a_suppliers_whole_list():
    """Two polymers in mesh, each grade with a curve of its own."""
    twin = {"base": "PA66", "wear_factor": 3e-6}
    point = {"cycles": 1e6, "strength": 40}
    outputs = ["life", "service_life", "flank_temperature2"]

    def rated(count):
        names = [f"grade {number}" for number in range(count)]
        materials = [twin | {"name": name} for name in names]
        curves = [point | {"material": name} for name in names]
        design = PAIR | {"pinion": "POM", "wheel": names[-1]}
        tracemalloc.start()
        result = gearxl.evaluate(design, outputs, materials, curves)[outputs].iloc[0]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return result.tolist(), peak

    (alone, _), (_, small), (among_many, large) = rated(1), rated(400), rated(1600)
    assert np.isfinite(alone).all()
    assert among_many == alone
    assert large < 5 * small
