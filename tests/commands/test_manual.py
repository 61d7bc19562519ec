"""The commands that the manual's pages show."""

import re
import shlex

import pytest

from tests.designs import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def steps(name):
    """Each command's arguments, and the lines that are shown beneath it."""
    found = re.findall(r"```sh\n(.*?)```(?:\s*```text\n(.*?)```)?", page(name), re.DOTALL)
    return [(shlex.split(command.replace("\\\n", " "))[1:], shown) for command, shown in found]


@pytest.mark.parametrize("name", ["angled.md", "metal.md", "parts.md"])
def test_they_run_and_print_what_is_shown(gearxl_command, name):
    assert any(shown for _, shown in steps(name))
    for arguments, shown in steps(name):
        run = gearxl_command(*arguments)
        assert run.status == 0, run.err
        assert " ".join(shown.split()) in " ".join(run.out.split())


def test_the_material_row_gives_a_whole_answer(gearxl_command, tmp_path):
    table = tmp_path / "ours.csv"
    table.write_text(re.search(r"```text\n(.*?)```", page("materials.md"), re.DOTALL)[1])
    design = "z1=20 z2=60 module=2 face_width=20 torque=1 speed=300 hours=1000 pinion=steel"
    flags = [f"--set={each}" for each in (*design.split(), "wheel=Our acetal")]
    out = gearxl_command("rate", "--materials", str(table), *flags).out
    assert (out[:3], "Cut the teeth with at least" in out) == ("OK:", True)


def test_the_five_minute_checks_formula_holds_as_excel_365_shows_it(gearxl_command):
    check = page("install.md").partition("### A five-minute check")[2]
    call, expected = re.search(r"`=(GEAR_LIFE\(.*?\))`.*?expect ([\d.]+)\.", check, re.S).groups()
    assert "`=@GEAR_LIFE(...)`" in check
    for start in ("=", "=@"):
        assert f"{float(gearxl_command('eval', start + call).out):.2f}" == expected


def test_the_table_of_stages_is_rated(gearxl_command, tmp_path):
    table = re.search(r"```csv\n(.*?)```", page("trains.md"), re.DOTALL)[1]
    (tmp_path / "stages.csv").write_text(table)
    run = gearxl_command(*steps("trains.md")[0][0])
    assert (run.status, run.out[:3], "166.7" in run.out) == (0, "OK:", True)


def test_the_readmes_formulas_need_no_other_cell(gearxl_command):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    shown = re.findall(r"\| `(=GEAR_.*?)` \| (\w+(?:\.\d+)?)", readme)
    assert len(shown) == 4
    for formula, start in shown:
        run = gearxl_command("eval", formula)
        first = run.out.split()[0]
        if start[0].isdigit():
            first = f"{float(first):.{len(start.partition('.')[2])}f}"
        assert (run.status, first.rstrip(":")) == (0, start)


def test_the_tutorial(gearxl_command):
    """Its commands run, and what it shows beneath them is what they print, to its digits."""
    assert len(steps("tutorial.md")) >= 3
    for arguments, shown in steps("tutorial.md"):
        run = gearxl_command(*arguments)
        printed = iter(run.out.split())
        assert run.status == 0, run.err
        for word in shown.split():
            number = re.fullmatch(r"-?\d+\.(\d+)", word)
            assert any(
                other == word
                or (
                    number
                    and re.fullmatch(r"-?[\d.]*\d", other)
                    and f"{float(other):.{len(number[1])}f}" == word
                )
                for other in printed
            ), word
