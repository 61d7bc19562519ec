import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearxl
from gearxl.functions.calling import call, call_together, messages
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import CellError
from gearxl.reading.grids import flat
from tests.designs import LIFE, PMAX, as_cells, design_range, one, positional, sheet
from workbooks.generate.files import calculate_example

VALUE, NUM, NA, DIV = map(CellError, ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"))

# From tests/data/reference.csv, the papers' studies and arithmetic.
EXAMPLES = {
    # 2 × 0.33 × 48 × ((220 - 41.0) / 197)^1.5 / 2 = 13.69 MPa, at 22.13 MPa for each N·m
    # 0.52 × 48 MPa × 0.1^0.2 at 42.7 °C, over a root stress of 21.92 MPa for each N·m
    "GEAR_TORQUE": [0.52 * 48 * 0.1**0.2 * (177.3 / 197) ** 0.5 / 21.92],
    "GEAR_FATIGUE_FIT": ["PA6", "root"],
    "GEAR_PLANETARY": [5, 140],
    "GEAR_TRAIN": [12, "same"],
    "GEAR_SIZE_TRAIN": [1],
    "GEAR_IDENTIFY": ["24 DP", 25.4 / 24, 24, 12.7],
    "GEAR_CALIBRATE": [(500 * 0.05 + 1000 * 0.11) / (500**2 + 1000**2) / (0.5 / LIFE)],
    "GEAR_PMAX": [PMAX],
    "GEAR_LIFE": [LIFE],
    "GEAR_WEAR": [0.5 * 5000 / LIFE],
    "GEAR_RESULT": [18.8142, 4714.17],
    "GEAR_REPORT": ["Peak contact pressure (pmax)", PMAX, "MPa"],
    "GEAR_PROFILE": [0, 2, 4.6226, 0.8389, PMAX / 1.086],
    # On the root circle of 35 mm, 2¾ pitches of 18° before the pitch point
    "GEAR_OUTLINE": [-35 * np.sin(np.radians(49.5)), 35 * np.cos(np.radians(49.5)) - 40],
    "GEAR_HISTORY": [0, 0, 0],
    "GEAR_CHECK": ["OK: wear governs, with a margin of 1.78."],
    "GEAR_OPTIMIZE": [0.0889, -0.0889, 1.2355 * 8376.57],
    "GEAR_ABRASION": [0.00343047, 0.000862137, 0.000923472, 0.000718499],
    "GEAR_DUTY": [2 * LIFE],
    "GEAR_SIZE": [16, 48, 4],
    "GEAR_WEAR_FIT": [1.341e6, 1.15, 1],
    "GEAR_MATERIAL": [2000],
    "GEAR_VERSION": [True],
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_documented_example(name):
    row = calculate_example(FUNCTIONS[name].example)[0]
    assert len(row) >= len(EXAMPLES[name])
    for cell, expected in zip(row, EXAMPLES[name], strict=False):
        assert (
            cell.startswith(expected)
            if isinstance(expected, str)
            else cell == pytest.approx(expected, rel=1e-3)
        )


def test_a_column_against_a_row_gives_a_grid():
    grid = sheet(
        "GEAR_RESULT",
        design_range(),
        "life",
        "x1",
        [[0], [0.1], [9]],
        "wheel",
        [["PA6", "PA66", "?"]],
    )
    assert grid[0] == [pytest.approx(LIFE, rel=1e-5), one(wheel="PA66").life, NA]
    assert grid[1][:2] == [one(x1=0.1).life, one(x1=0.1, wheel="PA66").life]
    assert grid[2][:2] == [NUM, NUM]


def test_a_short_range_is_padded_as_in_excel():
    assert sheet("GEAR_LIFE", *positional(torque=[[4], [4], [4]], speed=[[700], [700]]))[2] == [NA]


def test_a_table_of_designs_against_a_row_of_outputs():
    header, row = map(list, zip(*design_range(), strict=True))
    table = sheet("GEAR_RESULT", [header, row, [None] * 9, row], [["pmax", "Life", "nope"]])
    assert table[0][:2] == table[2][:2] == pytest.approx([PMAX, LIFE], rel=1e-5)
    assert [table[0][2], *table[1]] == [VALUE] * 4


@pytest.mark.parametrize(
    ("values", "error", "words"),
    [
        (positional(z1=None), VALUE, "z1 is blank"),
        (positional(torque="four"), VALUE, "not a number"),
        (positional(helix_angel=10), VALUE, "did you mean helix_angle"),
        ([*positional(), 10, 20], VALUE, "where a name should"),
        (positional(x1=2.5), NUM, "lower x1"),
        (positional(wheel="PA-666"), NA, "did you mean PA66"),
        (positional(torque=DIV), DIV, "torque holds the error"),
        (positional(materials=DIV), DIV, "materials holds the error"),
        (positional(z1=[[20]] * 1100, z2=[[60] * 1000]), NUM, "limit of 1,048,576"),
    ],
)
def test_errors_and_their_words(values, error, words):
    assert sheet("GEAR_LIFE", *values) == error
    assert words in sheet("GEAR_LIFE", *values, "Explain", True)


def test_missing_arguments():
    assert "module is missing" in messages(call("GEAR_LIFE", [20.0, 60.0]))[0]
    assert "has no value" in messages(call("GEAR_LIFE", as_cells([*positional(), "x1"])))[0]


def test_a_later_value_wins_and_a_blank_takes_the_default():
    life = sheet(
        "GEAR_LIFE",
        *positional(torque=9, x1=0.3),
        "Torque [N·mm]",
        4000,
        "X 1",
        "",
        "explain",
        True,
    )
    assert life == pytest.approx(LIFE, rel=1e-5)


def test_check():
    assert sheet("GEAR_CHECK", design_range(), "z1", [[20], [DIV]]) == [["OK"], [DIV]]
    assert sheet("GEAR_CHECK", design_range(z1=14)).startswith("Warning: The pinion is undercut")
    assert sheet("GEAR_CHECK", design_range(x1=2.5)).startswith("Error: the pinion's teeth")
    assert "did you mean" in sheet("GEAR_CHECK", design_range(helix_angel=9))


def test_a_helical_report_shows_both_models():
    rows = sheet("GEAR_REPORT", design_range(helix_angle=10))
    report = {label: value for label, value, _ in reversed(rows)}
    lives = [report[f"Wear life, load model {model}"] for model in ("pairs", "lines")]
    assert lives == pytest.approx([13119.8, 4714.17], rel=1e-5)
    assert (report["Cautious load model"], "optimistic" in report["Warning"]) == ("lines", True)
    assert not any(isinstance(value, CellError) for value in report.values())


def test_a_report_says_why_the_life_is_missing():
    report = {
        label: value
        for label, value, _ in sheet("GEAR_REPORT", design_range(wheel="PEEK", method="block"))
    }
    assert "PEEK has no wear constants" in report["Not calculated"]
    assert report["Contact ratio with sharp tips (sharp_contact_ratio)"] == pytest.approx(1.6707764)


@pytest.mark.parametrize(
    ("changes", "zones"),
    [
        ({}, [2, 1, 2]),
        ({"helix_angle": 10}, [3, 2, 3]),
        ({"z1": 50, "z2": 100, "pressure_angle": 14.5, "tip_rounding": 0}, [3, 2, 3, 2, 3]),
    ],
)
def test_the_profile_has_both_sides_of_each_edge(changes, zones):
    table = np.array(sheet("GEAR_PROFILE", design_range(**changes))[1:])
    steps = np.flatnonzero(np.diff(table[:, 1]))
    assert (len(table), [*table[steps, 1], table[-1, 1]]) == (41, zones)
    assert table[steps, 0] == pytest.approx(table[steps + 1, 0])
    assert (table[:, 4].max(), table[:, 6:].max()) == pytest.approx((one(**changes).pmax, 0.5))


def test_profile_limits_and_gaps():
    assert "10000" in sheet("GEAR_PROFILE", design_range(), "points", 10_001, "explain", True)
    assert "use 6 or more" in sheet("GEAR_PROFILE", design_range(), "points", 5, "explain", True)
    assert sheet("GEAR_PROFILE", design_range(wheel="PEEK", method="block"))[1][5:] == [NA] * 3
    with pytest.raises(gearxl.GearError, match="pointed"):
        gearxl.profile(dict(design_range(x1=2.5)))


def test_materials():
    library = sheet("GEAR_MATERIAL")
    assert sheet("GEAR_LIFE", *positional(materials=library)) == one().life
    assert sheet("GEAR_MATERIAL", [["PA6"], ["POM"]], [["wear_m", "modulus [GPa]"]]) == [
        [1.15, 2],
        [NA, 3.2],
    ]
    assert (
        len(sheet("GEAR_MATERIAL", "materials", [["name", "kind"], ["new", "metal"]]))
        == len(library) + 1
    )


def test_calls_made_together_equal_single_calls():
    calls = [
        ("GEAR_LIFE", positional(z1=z1, speed=s))
        for z1 in (9, 20, True, "x", 30)
        for s in ("1,500", "700.5", None)
    ]
    calls += [
        ("GEAR_RESULT", [design_range(), out, "x1", x])
        for out in ("pmax", [["pmax", "life"]])
        for x in (0, 0.1, 0.2, 5)
    ]
    calls += [("GEAR_CHECK", [design_range(), "z1", z1]) for z1 in (9, 14, 20, 21)]
    calls += [("GEAR_LIFE", [*positional(z1=z1), "oops", 1]) for z1 in (20, 21, 22, 23)]
    calls = [(name, as_cells(values)) for name, values in calls]
    assert [answer.value for answer in call_together(calls)] == [
        call(*each).value for each in calls
    ]


CELL = st.one_of(
    st.floats(allow_nan=False),
    st.text(max_size=6),
    st.booleans(),
    st.none(),
    st.just(DIV),
    st.sampled_from(
        [*INPUTS.fields, "materials", "explain", "life", "PA6", "height", "mm", "name", 20.0, 1.0]
    ),
)
GRID = st.integers(1, 3).flatmap(
    lambda n: st.lists(st.lists(CELL, min_size=n, max_size=n), min_size=1, max_size=4)
)


@settings(max_examples=500)
@given(
    st.sampled_from(list(FUNCTIONS)),
    st.sampled_from([[], [design_range()], as_cells(positional())]),
    st.lists(CELL | GRID, max_size=6),
)
def test_any_arguments_give_values_or_errors_with_words(name, start, rest):
    for cell in flat(call(name, [*start, *rest]).value):
        assert (
            cell.message
            if isinstance(cell, CellError)
            else isinstance(cell, str) or np.isfinite(cell)
        )


def test_warnings_come_beside_the_outputs_that_draw_them():
    design = design_range()
    table = sheet(
        "GEAR_RESULT", design, [["tip_diameter1", "pmax", "Warnings"]], "z1", [[20], [12]]
    )
    assert (table[0][::2], "undercut" in table[1][2]) == ([88, ""], True)
    assert sheet("GEAR_RESULT", design_range(), [["warnings", "warnings"]]) == VALUE
