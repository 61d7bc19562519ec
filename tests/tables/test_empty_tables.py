"""A table of materials or curves that has a header and no rows."""

import warnings
from pathlib import Path

import pandas as pd
import pytest

import gearxl
from gearxl.functions.calling import call
from tests.designs import PAIR, design_range

TABLES = {
    "materials": (["name", "modulus"], ["", "MPa"], ["PA6", 2500.0]),
    "curves": (["material", "cycles", "strength"], ["", "", "MPa"], ["PA6", 1e6, 30.0]),
}
each_table = pytest.mark.parametrize("kind", TABLES)


def written(*rows):
    Path("t.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "t.csv"


@each_table
def test_a_command_warns(gearxl_command, kind):
    header, units, row = TABLES[kind]
    flags = [f"--set={name}={value}" for name, value in PAIR.items()]
    warned = [
        "warning: t.csv has a header and no rows"
        in gearxl_command("rate", *flags, f"--{kind}", written(*rows)).err
        for rows in ([header], [header, units, [""] * len(header)], [header, row])
    ]
    assert warned == [True, True, False]


@each_table
def test_the_api_warns(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    header, _, row = TABLES[kind]
    for empty in (
        written(header),
        pd.DataFrame(columns=header),
        pd.DataFrame([{}], columns=header),
    ):
        with pytest.warns(UserWarning, match="has a header and no rows") as caught:
            gearxl.evaluate(PAIR, **{kind: empty})
        assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        gearxl.evaluate(PAIR, **{kind: pd.DataFrame([row], columns=header)})


@each_table
def test_a_range_is_room_to_fill(kind):
    header = TABLES[kind][0]
    empty = call("GEAR_CHECK", [design_range(), kind, [header, [None] * len(header)]])
    assert (empty.value, empty.warnings) == (call("GEAR_CHECK", [design_range()]).value, ())
