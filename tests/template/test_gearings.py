"""The template for each kind of gearing, and what the Design and Drawing sheets show of it."""

from io import BytesIO

import openpyxl
import pytest

import gearxl
from gearxl.rating.inputs.fields import INPUTS
from gearxl.recalc.refresh import Recalculation
from gearxl.template.design_inputs import EXAMPLE, defined_name
from gearxl.xlsx.package import Package
from tests.books import values
from tests.designs import ROOT
from tests.template.edits import after, blank, edited, errors, formulas, rows, text

SMALL = {"module": 1, "face_width": 8, "speed": 1500, "lubrication": "grease", "hours": 2000}
PLASTIC = SMALL | {"pinion": "POM", "wheel": "PA66", "z2": 54, "torque": 0.2, "accuracy_class": 9}
PLASTIC |= {"thickness_allowance1": -0.15, "thickness_allowance2": -0.15, "shrinkage1": 0.02}
PLASTIC |= {"center_distance": 37.05, "center_tolerance": 0.03}
WORM = SMALL | {"gearing": "worm", "z1": 1, "z2": 40, "worm_diameter": 12, "wheel": "POM"}
WORM |= {"torque": 0.01}
STEEL = {"pinion": "steel 300 HB", "wheel": "steel 240 HB", "lubrication": "oil", "module": 2.54}
STEEL |= {"torque": 25, "speed": 1800, "result_units": "inch"}
DESIGNS = {
    "greased plastics": PLASTIC,
    "worm": WORM,
    "steel in inches": STEEL,
    "metal worm": WORM | {"wheel": "Bronze CuSn12", "lubrication": "oil"},
    "crossed": WORM | {"gearing": "crossed", "z1": 8},
    "bevel": SMALL | {"gearing": "bevel", "wheel": "POM", "torque": 0.1},
}


def filled(design):
    return edited(*(f"{name}={value}" for name, value in design.items()))[0]


def direct(design, outputs):
    inputs = {name: value for name, value in (EXAMPLE | design).items() if name in INPUTS.fields}
    return gearxl.evaluate(inputs, outputs).iloc[0]


@pytest.mark.parametrize("design", DESIGNS.values(), ids=list(DESIGNS))
def test_every_sheet_is_free_of_errors_and_gives_the_pairs_own_answer(design):
    done = filled(design)
    assert errors(done) == []
    assert "not rated" not in (text(done, "Design") + text(done, "Drawing")).lower()
    assert dict(done.gear_results())["allowable_torque"] == pytest.approx(
        direct(design, "allowable_torque").allowable_torque
    )


def test_design_shows_about_twenty_inputs():
    book, sheet = formulas(), formulas()["Design"]
    places = [book.defined_names.get(defined_name(name)) for name in INPUTS.fields]
    own = [int(place.attr_text.rpartition("$")[2]) for place in places if place]
    hidden = [row for row in own if sheet.row_dimensions[row].hidden]
    assert 18 <= len(own) - len(hidden) <= 24
    assert {sheet.cell(row, 2).value for row in hidden} == {None}


def test_what_is_set_in_a_closed_group_is_listed_on_its_head():
    assert after(filled(PLASTIC), "Design", "Tooth form") == "center_distance 37.05 mm"


@pytest.mark.parametrize(
    "release", sorted((ROOT / "tests/data/released").iterdir()), ids=lambda path: path.name
)
def test_released_names_are_kept(release):
    released = values(release / "design.xlsx").defined_names
    assert set(released) <= set(formulas().defined_names)


def test_the_expected_life_stands_with_its_range():
    done = filled(PLASTIC)
    life = direct(PLASTIC, "expected_life,expected_life_low,expected_life_high")
    assert after(done, "Design", "Expected life (the median)") == pytest.approx(life.expected_life)
    assert after(done, "Design", "Its range, low to high", 2) == pytest.approx(
        [life.expected_life_low, life.expected_life_high]
    )


def test_a_metal_pair_gets_its_standards_factors_and_words_in_inches():
    done = filled(STEEL)
    factor = after(done, "Design", "Product of ISO's flank load factors")
    assert factor == pytest.approx(direct(STEEL, "iso_load_factor").iso_load_factor)
    assert factor > EXAMPLE["application_factor"]
    assert " psi" in dict(done.gear_results())["verdict"]
    assert "MPa" not in "".join(text(done, sheet) for sheet in ("Design", "Train", "Batch"))


def test_a_dynamic_factor_beside_the_examples_factor_draws_a_warning():
    """Only one that is typed in the sheet: a setting replaces the example's."""
    book, saved = openpyxl.load_workbook(BytesIO(blank())), BytesIO()
    ((title, address),) = book.defined_names["dynamic_factor"].destinations
    book[title][address.replace("$", "")] = 1.2
    book.save(saved)
    words = "The dynamic factor multiplies"
    assert words in text(Recalculation(Package(saved.getvalue(), "typed")), "Design")
    assert words not in text(edited("dynamic_factor=1.2")[0], "Design")


def test_what_a_worm_lacks_is_said_in_words():
    done = filled(DESIGNS["metal worm"])
    assert after(done, "Design", "Service life") == "does not apply"
    assert "has no life curve" in text(done, "Design")
    assert "only for parallel gears" in text(done, "Mesh")
    assert "At -0.2: a throated wheel" in text(done, "What if")
    assert after(done, "Drawing", "Span", 2) == ["–", "–"]
    assert after(done, "Drawing", "Lead angle of gear 1") == pytest.approx(4.78, abs=0.01)


def test_drawing_has_the_tolerances_both_meshes_and_the_cavity():
    done = filled(PLASTIC)
    labels = {
        "pitch_tolerance1": "Single pitch tolerance f_p",
        "tight_backlash": "Backlash of the tight mesh",
        "loose_backlash": "Backlash of the loose mesh",
        "cavity_tip_diameter1": "Cavity's tip diameter",
    }
    expected = direct(PLASTIC, list(labels))
    shown = [after(done, "Drawing", label) for label in labels.values()]
    assert shown == pytest.approx([expected[name] for name in labels])
    assert after(done, "Drawing", "Cavity's tip diameter", 2)[1] == "mm"  # gear 2 is not moulded
    assert "Give a shrinkage on Design." in text(edited()[0], "Drawing")


def test_the_dutys_example_follows_the_load():
    done = filled(PLASTIC)
    assert rows(done, "Duty")[-2] == pytest.approx([10, 0.25, 750])
    cycled, steady = after(done, "Duty", "Service life", 2)
    assert steady < cycled < 2 * steady
