"""The commands, on a workbook as Excel 365 saves an add-in's calls."""

from pathlib import Path

import pytest

from tests.books import SHEET, make, parts, values
from tests.designs import ARGUMENTS, LIFE
from tests.hosts.saved_by_excel import saved_by_excel_365


@pytest.fixture
def saved(gearxl_command):
    cells = {"A1": f"=GEAR_LIFE({ARGUMENTS})", "B1": f'=GEAR_LIFE({ARGUMENTS},"z2",{{60;60}})'}
    data = saved_by_excel_365(make(cells))
    assert parts(data)[SHEET].count(b'cm="1"') == 2
    Path("a.xlsx").write_bytes(data)
    return data


def test_recalc_spills_and_keeps_the_link(gearxl_command, saved):
    assert gearxl_command("recalc", "a.xlsx").status == 0
    sheet, after = values("a.xlsx")["S"], parts(Path("a.xlsx").read_bytes())
    assert [sheet[at].value for at in ("A1", "B1", "B2")] == pytest.approx([LIFE] * 3, rel=1e-5)
    assert [name for name, xml in parts(saved).items() if xml != after[name]] == [SHEET]


@pytest.mark.parametrize(
    ("command", "written"), [("relink", "a.xlsx"), ("recalc --values", "a-values.xlsx")]
)
def test_both_of_the_links_paths_go(gearxl_command, saved, command, written):
    assert gearxl_command(*command.split(), "a.xlsx").status == 0
    everything = b"".join(parts(Path(written).read_bytes()).values())
    assert (b"Kollege" in everything, b"[1]!" in everything) == (False, False)
