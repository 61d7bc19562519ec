"""A command that calculates a workbook says each thing once."""

from pathlib import Path

from tests.books import make
from tests.hosts.calls import DESIGN_CELLS

UNDERCUT = {"B1": 12.0, "B7": "POM", "B8": "PA66"}


def said(gearxl_command, cells):
    Path("a.xlsx").write_bytes(make(DESIGN_CELLS | cells))
    run = gearxl_command("recalc", "a.xlsx")
    return run.out + run.err


def test_new_does_not_repeat_what_its_verdict_says(gearxl_command):
    run = gearxl_command("new", "a.xlsx", "--set=z1=12", "--set=pinion=POM", "--set=wheel=PA66")
    text = run.out + run.err
    assert (run.status, text.count("the wear of this pair"), text.count("undercut")) == (0, 1, 1)


def test_a_line_that_two_cells_share_is_printed_once(gearxl_command):
    cells = {"D1": '=GEAR_RESULT(A1:B9,"pmax")', "D2": '=GEAR_RESULT(A1:B9,"life")'}
    cells |= {"D3": '=GEAR_RESULT(A1:B9,"verdict","hours",5000)'}
    assert said(gearxl_command, UNDERCUT | cells).count("is undercut") == 1


def test_an_error_in_words_is_listed_and_not_printed_again(gearxl_command):
    call = '=GEAR_RESULT(A1:B9,"life","x1",2.5{})'
    text = said(gearxl_command, {"D1": call.format(""), "D2": call.format(',"explain",TRUE')})
    assert (text.count("pointed"), "error: S!D1: #NUM! the pinion's teeth" in text) == (1, True)
