"""A message that is too long for its host loses whole lines, and says so."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearxl.hosts.conversion import errors_as_text
from gearxl.hosts.excel.client import MODULE
from gearxl.hosts.long_texts import fitted, length
from gearxl.template.workings import LONGEST_ARRAY_TEXT
from tests.designs import design_range, sheet

LINES = "The wheel breaks.\nThe wheel is hot, at 111 °C.\nThe pinion is undercut; shift it."
FAILING = [design_range(z1=10, ambient=110, hours=5000), "torque", [[4.0], [400.0]]]


@pytest.mark.parametrize(
    ("text", "longest", "expected"),
    [
        (LINES, 80, LINES),
        (LINES, 79, "The wheel breaks.\nThe wheel is hot, at 111 °C.\n… and 1 more: ask."),
        (LINES, 64, "The wheel breaks.\n… and 2 more: ask."),
        (LINES, 31, "The wheel breaks.\n… and 2 more."),
        (LINES, 19, "The wheel breaks.\n…"),
        ("The wheel is hot; its life is 1,250 h", 35, "The wheel is hot…"),
        ("So, the life of the wheel is 1,250 h", 33, "So, the life of the wheel is…"),
        ("The wheel is hot, and soon worn out by it.\nMore.", 42,
         "The wheel is hot…\n… and 1 more: ask."),
        ("😀" * 6, 10, "😀" * 4 + "…"),
    ],
)  # fmt: skip
def test_what_is_kept(text, longest, expected):
    assert fitted(text, longest, "ask.") == expected


@given(st.lists(st.tuples(st.text("ab ,;😀", min_size=1), st.integers(1, 90)), max_size=6))
def test_any_text_fits_an_array(pieces):
    text = "\n".join(piece * times for piece, times in pieces)
    ((cell,),) = errors_as_text([[text]], through_vba=True)
    # The templates know a cut text by its length.
    assert length(cell) == min(length(text), LONGEST_ARRAY_TEXT)


def test_an_array_through_the_add_in_keeps_whole_lines(excel):
    for (got,), (whole,) in zip(
        excel.call("GEAR_CHECK", FAILING), sheet("GEAR_CHECK", *FAILING), strict=True
    ):
        *kept, pointer = got.rstrip().splitlines()
        assert kept == whole.splitlines()[: len(kept)] != []
        assert pointer.startswith(f"… and {whole.count(chr(10)) + 1 - len(kept)} more: use Explain")


def test_explain_cell_has_the_lines_that_were_left_out(stand_in):
    stand_in.starts = True
    design = design_range(z1=10, ambient=110, hours=5000)
    values = ("GEAR_CHECK", design, "torque", [[4.0], [4.0]])
    said = stand_in.activate("", 1)(MODULE, "explain", values, None, None)
    whole = sheet("GEAR_CHECK", design)
    assert (said, len(whole) > 255) == (f"GEAR_CHECK: {whole}", True)


def test_a_single_value_and_an_array_in_lite_stay_whole():
    table = sheet("GEAR_CHECK", *FAILING)
    assert errors_as_text(table) == table
    assert errors_as_text(table[0][0], through_vba=True) == table[0][0]
