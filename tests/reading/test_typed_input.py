"""Values, headers, design ranges and material tables, as people type them."""

import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearxl
from gearxl.materials.columns import PROPERTIES
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import CellError, GearError
from tests.designs import LIFE, PAIR, PMAX, design_range, one, sheet


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("torque", "4 Nm", 4),
        ("torque", "4000 n·MM", 4),
        ("torque", "35 lbf·in", 3.954469),
        ("torque", "3 ft-lb", 4.067454),
        ("torque", "250 mNm", 0.25),
        ("power", "0,42 kW", 0.42),
        ("power", "1 hp", 0.7457),
        ("face_width", "2 in", 50.8),
        ("face_width", "\u00a050\u00a0mm ", 50),
        ("x1", "\u22120,1", -0.1),
        ("x1", "0,500", 0.5),
        ("speed", "1\u202f500", 1500),
        ("speed", "1'500 1/min", 1500),
        ("speed", "1.500,5", 1500.5),
        ("speed", "1,500.5", 1500.5),
        ("speed", "7E+02", 700),
        ("speed", "７００", 700),
        ("module", "1.250", 1.25),
        ("helix_angle", "10°", 10),
        ("ambient_temperature", "68 °F", 20),
        ("running_share", "40 %", 0.4),
        ("z1", 20 * 3.05, 61),
        *(
            ("face_width", typed, 9.525)
            for typed in ("3/8 in", '3/8"', "⅜ in", "3 / 8 inch", "3/8''")
        ),
        *(("face_width", typed, 38.1) for typed in ("1 1/2 in", '1-1/2"', "1½″")),
        ("thickness_allowance1", "-4 thou", -0.1016),
        ("power", "1/4 hp", 0.186425),
        *(("z1", typed, 19) for typed in ("19T", "19 t", "19 teeth", "19-tooth", "Z19", "z=19")),
        ("z2", "-60T", -60),
        *(
            ("module", typed, 25.4 / 48)
            for typed in ("48P", "48 DP", "DP48", "48 pitch", "48 d.p.")
        ),
        *(("module", typed, 0.5) for typed in ("0.5M", "M0.5", "0,5 mod", "Mod. 0.5", "0.0005 m")),
        *(("diametral_pitch", typed, 16) for typed in ("16 DP", "16P", "16 1/in", "M1.5875")),
        *(
            ("torque", f"1 {unit}", 1.355818)
            for unit in ("ft-lbs", "lb-ft", "foot-pounds", "ft.lbf")
        ),
        *(("torque", f"1 {unit}", 0.00706155) for unit in ("oz-in", "in-oz", "ounce-inches")),
        *(("torque", f"1 {unit}", 0.0980665) for unit in ("kgf·cm", "kg-cm", "kg.cm", "kp cm")),
        ("peak_torque", "1000 gf·cm", 0.0980665),
        ("force", "10 lbs", 44.48222),
        ("force", "2 kgf", 19.6133),
    ],
)
def test_values(name, typed, value):
    assert INPUTS[name].number(typed) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("speed", "1,500", "ambiguous; write 1500 or 1.50"),
        ("speed", "1.450", "write 1450 or 1.45"),
        ("hours", "10.000", "ambiguous"),
        ("torque", "4 mm", "not a unit of torque"),
        ("torque", "4 furlongs", "not a unit of torque"),
        ("x1", "0.1 mm", "not a unit of x1"),
        ("x1", "0.1-", "not a number"),
        ("z1", "20 1", "not a number"),
        ("speed", "10²", "not a"),
        ("speed", "1.2.3", "not a number"),
        ("speed", "nan", "not a number"),
        ("face_width", "1/2", "needs its unit"),
        ("face_width", "1/0 in", "not a"),
        ("face_width", "1/2/2024", "not a number"),
        ("module", "0 DP", "above zero"),
        ("z1", "rack", "not a number"),
        ("z2", -2, "or negative"),
        ("face_width", "10 20", "not a number"),
    ],
)
def test_refused_values(name, typed, words):
    with pytest.raises(GearError, match=words):
        INPUTS[name].number(typed)


@settings(max_examples=400)
@given(
    st.sampled_from([f for f in INPUTS.fields.values() if f.numeric]),
    st.text() | st.text("0123456789.,-+eE 'mN"),
)
def test_any_text_is_a_number_in_range_or_a_clear_error(field, text):
    try:
        value = field.number(text)
    except GearError as error:
        assert field.name in str(error)
    else:
        assert (
            math.isnan(value) or field.low <= (abs(value) if field.signed else value) <= field.high
        )


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Torque [N·mm]", 4000),
        ("TORQUE (Nmm)", 4000),
        ("torque_nmm", 4000),
        ("Torque, N·cm", 400),
        ("T", 4),
        (" Torque: ", "4 Nm"),
    ],
)
def test_units_in_headers(header, value):
    design = {
        header if name == "torque" else name: value if name == "torque" else v
        for name, v in PAIR.items()
    }
    assert gearxl.evaluate(design).pmax[0] == pytest.approx(PMAX, rel=1e-5)


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ("helix_angel", "did you mean helix_angle"),
        ("Helix angle left", "did you mean helix_angle"),
        ("Press. angle", "did you mean pressure_angle"),
        ("Centre dist", "did you mean center_distance"),
        ("Profile shift pinion", "did you mean x1"),
        ("Load factor", "did you mean dynamic_factor"),
        ("KA", "did you mean dynamic_factor"),
        ("fricton", "did you mean friction"),
        ("x", "did you mean x1"),
        ("Face Width", "given twice"),
        ("helix_angle [mm]", "not a unit"),
        ("helix angle mm", "not a unit"),
    ],
)
def test_doubtful_headers(extra, words):
    with pytest.raises(GearError, match=words):
        gearxl.evaluate(PAIR | {extra: 10})


@pytest.mark.parametrize(
    "extra", ["part number", "model", "note", "price", "speed2", "expected_life", "Qty"]
)
def test_other_columns_are_left_alone(extra):
    assert gearxl.evaluate(PAIR | {extra: 10}).status[0] == "ok"


@pytest.mark.parametrize("header", ["Module (m)", "module m"])
def test_a_symbol_is_not_taken_for_a_unit(header):
    with pytest.raises(GearError, match="symbol of module or its unit"):
        INPUTS.find(header).unit  # noqa: B018
    assert (INPUTS.find("Module [m]").unit.scale, INPUTS.find("Speed (rpm)").unit.scale) == (
        1000,
        1,
    )


def test_no_two_inputs_or_columns_share_a_spelling():
    for names in (INPUTS, PROPERTIES):
        for field in names.fields.values():
            for spelling in (field.name, field.label, *field.aliases.split()):
                assert names.find(spelling).field is field


def test_other_cells_settle_a_thousands_mark():
    assert one(speed="1,500", dynamic_factor="1.2").life == pytest.approx(
        LIFE * 700 / 1500, rel=1e-5
    )
    assert one(speed="1.500", dynamic_factor="1,2").life == pytest.approx(
        LIFE * 700 / 1500, rel=1e-5
    )
    assert "ambiguous" in one(speed="1.500", dynamic_factor="1,2", module="4.0").message


def test_the_index_is_kept():
    table = (
        pd.DataFrame([PAIR] * 2, index=["a", "b"])
        .convert_dtypes()
        .assign(x1=pd.array([None, 0], "Float64"))
    )
    assert gearxl.evaluate(table).life.to_dict() == pytest.approx({"a": LIFE, "b": LIFE}, rel=1e-5)
    assert gearxl.evaluate(table[:0]).empty


def with_column(**cells):
    return [[name, value, cells.get(name)] for name, value in design_range(torque=4000)]


@pytest.mark.parametrize(
    "block",
    [
        [["My gears", None], [None, None], *design_range(), ["Part number", 4711], ["Note", "x"]],
        [[None, *row] for row in design_range()],
        with_column(torque="N·mm", module="mm"),
        with_column(torque="N·mm", z1="from the old drawing", z2="likewise, as measured"),
        [
            [name, unit, value]
            for name, value, unit in with_column(
                torque="Nmm", module="mm", face_width="mm", speed="rpm", z1="-"
            )
        ],
        [["Input", "Value", "Note"], *([*row, "assumed"] for row in design_range())],
        [list(row) for row in zip(*design_range(), strict=True)],
        [
            ["Title"] + [None] * 8,
            *map(list, zip(*((n, u, v) for n, v, u in with_column(torque="N·mm")), strict=True)),
            [None] * 9,
        ],
    ],
)
def test_design_ranges(block):
    assert sheet("GEAR_RESULT", block, "life") == pytest.approx(LIFE, rel=1e-5)


@pytest.mark.parametrize(
    ("block", "words"),
    [
        (with_column(torque="mm"), "not a unit of torque"),
        (with_column(torque="Nmn"), "not a unit of torque"),
        (with_column(torque="newton mms", module="mm"), "not a unit of torque"),
        (design_range(helix_angel=10), "did you mean helix_angle"),
        (design_range(Schrägung=10), "unknown input"),
        ([*design_range(), ["b", 30]], "given twice"),
        ([[1, 2], [3, 4]], "names no input"),
    ],
)
def test_refused_design_ranges(block, words):
    assert sheet("GEAR_RESULT", block, "life") == CellError("#VALUE!")
    assert words in sheet("GEAR_RESULT", block, "life", "explain", True)


@pytest.mark.parametrize("name", ["pa 6", "PA_6", "Nylon 6", "PA-6"])
def test_material_spellings(name):
    assert one(wheel=name, pinion="steel").life == pytest.approx(LIFE, rel=1e-5)
    assert one(wheel="PA6+MoS₂").life == one(wheel="PA6+MoS2").life


def test_material_tables_add_and_replace():
    own = {
        "Kind": "Polymer",
        "E [GPa]": 2,
        "poisson": "0,4",
        "friction": 0.23,
        "wear_m": 1.15,
        "shear_strength": "40 MPa",
    }
    table = [own | {"name": "pa6", "wear_c": 2.68e6}, own | {"name": "Mine", "wear_c": 1.34e6}]
    table += [own | {"name": "bad", "poisson": 4}, own | {"name": "thin"}]
    assert one(materials=table).life == pytest.approx(2 * LIFE, rel=1e-5)
    assert one(materials=table, wheel="mine").life == pytest.approx(LIFE, rel=1e-5)
    assert "bad: poisson = 4" in one(materials=table, wheel="bad").message
    thin = one(materials=table, wheel="thin")
    assert (thin.pmax, "the wear of thin" in thin.message) == (
        pytest.approx(PMAX, rel=1e-5),
        True,
    )
    assert "two rows" in one(materials=[*table, own | {"name": "PA 6"}]).message


def test_a_material_table_without_names_is_refused():
    with pytest.raises(GearError, match="no names"):
        one(materials=[{"name": None, "modulus": 3000}])


@pytest.mark.parametrize("extra", ["Source", "Forces", "Strike", "Peak torques", "Wear scale note"])
def test_a_column_that_resembles_a_newer_input_passes_as_it_did(extra):
    assert gearxl.evaluate(PAIR | {extra: 10}).status[0] == "ok"


@pytest.mark.parametrize(
    ("name", "meant"),
    [("pitch", "diametral_pitch"), ("Np", "z1"), ("torqe", "torque"), ("size", "")],
)
def test_no_other_quantity_is_suggested_for_its_spelling(name, meant):
    words = sheet("GEAR_RESULT", design_range(), "life", name, 1, "explain", True)
    assert words.partition("did you mean ")[2].rstrip("?") == meant


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"face_width": 0.75}, "were inches meant"),
        ({"module": 32, "face_width": 10}, "diametral pitch meant"),
        ({"module": 0.04, "face_width": 0.4, "torque": 1e-5}, "is it in mm"),
        ({"helix_angle": 0.26}, "radians"),
        ({"wear_limit": 500}, "is it in mm"),
        ({"housing_area": 400}, "cm²"),
        ({"speed": 1e5}, "is speed in rpm"),
        ({"ambient_temperature": 104}, "°F"),
        ({"friction": 0.75}, "no face width"),
    ],
)
def test_a_value_that_is_probably_in_the_wrong_unit_draws_a_question(changes, words):
    result = one(**changes)
    assert (result.status, words in result.message) == ("warning", True), result.message


@pytest.mark.parametrize(
    ("output", "unit", "value"),
    [
        ("pmax", "psi", PMAX * 145.0377),
        ("life", "days", LIFE / 24),
        ("center_distance", "in", 160 / 25.4),
        ("torque", "oz-in", 566.4477),
        ("force", "lbf", 22.48089),
        ("working_pressure_angle", "rad", 0.3490659),
        ("wear_friction", "%", 23),
        ("pmax", "", PMAX),
    ],
)
def test_units_out(output, unit, value):
    assert sheet("GEAR_RESULT", design_range(), output, "unit", unit) == pytest.approx(
        value, rel=1e-5
    )


def test_a_unit_out_of_the_wrong_kind():
    both = sheet(
        "GEAR_RESULT", design_range(speed=0), [["root_temperature2", "pmax"]], "unit", "°F"
    )
    assert both == [[pytest.approx(68), CellError("#VALUE!")]]
