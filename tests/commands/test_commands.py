import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from tests.books import make, values
from tests.designs import ARGUMENTS, LIFE, PAIR, ROOT, one


def test_one_design_gives_one_number_everywhere(gearxl_command):
    formula = f'=GEAR_LIFE({ARGUMENTS},"helix_angle",12,"method","block")'
    Path("in.xlsx").write_bytes(make({"A1": formula}))
    pd.DataFrame([PAIR | {"helix_angle": 12, "method": "block"}]).to_csv("in.csv", index=False)
    gearxl_command("recalc", "in.xlsx")
    gearxl_command("batch", "in.csv", "-o", "out.csv")
    run = gearxl_command("eval", formula)
    lives = [
        float(run.out),
        values("in.xlsx")["S"]["A1"].value,
        float(pd.read_csv("out.csv", dtype=str).life[0]),
    ]
    assert lives == [one(helix_angle=12, method="block").life] * 3
    assert (run.status, "optimistic" in run.err) == (0, True)


@pytest.mark.parametrize(
    "formula",
    [
        "gear_life(20,60,4,50,4,700,'Steel 45','PA6','Kg',1.2)",
        "=GEAR_LIFE(20;60;4;50;4;700;“steel”;“PA6”;“Kg”;1,2;“x1”;\u22120)",
        "-1*-GEAR_LIFE(20, 60, 4, 50, '4000 N·mm', 700, 'steel', 'PA6', 'Kg', 1.2)",
    ],
)
def test_eval_as_typed(gearxl_command, formula):
    assert float(gearxl_command("eval", formula).out) == pytest.approx(LIFE, rel=1e-5)


@pytest.mark.parametrize(
    ("formula", "status", "out", "words"),
    [
        (f'GEAR_LIFE({ARGUMENTS},"x1",2.5)', 1, "#NUM!\n", "lower x1"),
        ("GEAR_LIVE(1)", 2, "", "did you mean GEAR_LIFE"),
        ("GEAR_LIFE(20,60,4,50,4,700,Steel 45,PA6)", 2, "", "quotes"),
        ("{1,2;3,4}*2", 0, "2\t4\n6\t8\n", ""),
    ],
)
def test_eval_statuses(gearxl_command, formula, status, out, words):
    run = gearxl_command("eval", formula)
    assert (run.status, run.out, words in run.err) == (status, out, True)


def test_eval_starts_without_the_heavy_libraries():
    script = (
        "import sys; from gearxl.commands import main as cli; "
        f"cli.run(['eval', 'GEAR_LIFE({ARGUMENTS})']); "
        "print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    ).stdout.split()
    assert "numpy" in loaded
    assert not {"pandas", "openpyxl", "rich", "xlwings"} & set(loaded)


def test_size(gearxl_command):
    need = ["size", "--power", "293 W", "--speed", "700", "--ratio", "3", "--hours", "5000"]
    assert (
        gearxl_command(
            *need, "--wheel", "PA6,PA66", "--set", "module=3", "--set", "module=4", "-o", "c.csv"
        ).status
        == 0
    )
    assert set(pd.read_csv("c.csv").module) == {3, 4}
    assert gearxl_command(*need, "--set", "max_center_distance=30").status == 1
    assert gearxl_command(*need, "--set", "modul e=x").status == 2


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    from hatchling.builders.wheel import WheelBuilder

    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    assert wheel.endswith("py3-none-any.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path)
    shutil.copy(ROOT / "workbooks/example.xlsx", tmp_path)
    script = (
        "import gearxl.commands.main as c, os; assert c.__file__.startswith(os.getcwd()); c.main()"
    )
    for command in ("recalc example.xlsx --check", "install --excel --libreoffice --to hosts"):
        subprocess.run([sys.executable, "-c", script, *command.split()], cwd=tmp_path, check=True)
