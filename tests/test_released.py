"""Names and files of earlier releases keep working."""

import inspect
import json
import re

import numpy as np
import pandas as pd
import pytest

import gearxl
from gearxl.commands.main import cli
from gearxl.functions.calling import call
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.materials.columns import PROPERTIES
from gearxl.materials.library import built_in, library_with
from gearxl.materials.rows import read_materials
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.recalc.refresh import Recalculation
from gearxl.studies.planetary.rating import STAGE_OUTPUTS
from gearxl.studies.train_sizing import offer
from gearxl.studies.trains.rating import TRAIN_OUTPUTS
from gearxl.studies.trains.table import STAGE_COLUMNS
from gearxl.xlsx.book import read_book
from gearxl.xlsx.names import plain_area
from gearxl.xlsx.package import Package
from tests.designs import DATA, LIFE, PAIR, PMAX, as_cells

STARTED = ("gearxl.hosts.excel.server", "gearxl.hosts.calc.launch")
RELEASES = sorted((DATA / "released").iterdir())
# All that may differ from a release. "auto" gives what "simplified" gave, wherever that worked.
CHANGED_DEFAULTS = {"0.1.0": ["/inputs/method/default"]}
# The cells of a released workbook whose numbers differ now, and why.
CHANGED_CELLS = {
    "0.1.0": {
        r"Design!G17|Sizing!T2\d": "the temperature margin holds the root to the limit",
        "Design!G48": "steel has a root safety, where there was a dash",
        r"Design!G(20|37)|Sizing!W2\d": "a polyamide deflects with its moist modulus",
    },
    "0.2.0": {
        "Design!(G25|H69)": "PA6's estimated root strength falls with the fifth root of the cycles",
        "Design!(G27|H60)": "a polyamide deflects with its moist modulus",
        r"Design!H1[36]|'What if'!E\d+|Duty![FG][78]": "the swollen wheel's tips strike the root",
        r"Compare!.*": "every polymer has wear data or its family's, so the ranking is whole",
        r"Workings!.*": "the cells behind those",
    },
}
# The released tables' rows whose root safety rests on that estimate.
ESTIMATED_ROOTS = {"0.1.0": [], "0.2.0": [2, 3]}


def public_names():
    """A list's order matters where it is that of arguments or columns."""

    def spellings(vocabulary):
        fields = vocabulary.fields.values()
        return {
            f.name: {
                "unit": f.unit,
                "default": f.default,
                "names": dict.fromkeys([f.label, *f.aliases.split(), *f.choices]),
            }
            for f in fields
        }

    return {
        "python": {
            name: list(inspect.signature(getattr(gearxl, name)).parameters)
            for name in ("evaluate", "evaluate_train", "profile")
        },
        "modules": dict.fromkeys(STARTED),
        "exports": dict.fromkeys(gearxl.__all__),
        "functions": {
            name: [argument.name for argument in f.arguments] for name, f in FUNCTIONS.items()
        },
        "options": {
            name: dict.fromkeys(option.name for option in f.options)
            for name, f in FUNCTIONS.items()
        },
        "inputs": spellings(INPUTS),
        "material columns": spellings(PROPERTIES),
        "materials": dict.fromkeys(material.name for material in built_in().materials),
        "outputs": {name: output.unit for name, output in OUTPUTS.items()},
        "planetary outputs": {name: output.unit for name, output in STAGE_OUTPUTS.items()},
        "train outputs": {name: output.unit for name, output in TRAIN_OUTPUTS.items()},
        "stage columns": dict.fromkeys(STAGE_COLUMNS.fields),
        "sized train": list(offer.COLUMNS),
        "commands": {
            name: dict.fromkeys(flag for p in c.params for flag in p.opts)
            for name in cli.list_commands(None)
            if (c := cli.get_command(None, name))
        },
    }


def broken(old, new, path=""):
    if isinstance(old, dict):
        return [
            fault
            for key in old
            for fault in (
                broken(old[key], new[key], f"{path}/{key}") if key in new else [f"{path}/{key}"]
            )
        ]
    return [] if (new[: len(old)] if isinstance(old, list) else new) == old else [path]


def test_a_lost_name_is_noticed():
    assert broken({"a": {"b": 1, "c": [1]}, "d": 1}, {"a": {"b": 2, "c": [1, 2]}}) == ["/a/b", "/d"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
class TestRelease:
    def test_names(self, release):
        lost = broken(json.loads((release / "names.json").read_bytes()), public_names())
        assert lost == CHANGED_DEFAULTS.get(release.name, [])

    def test_the_workbook_recalculates_to_its_stored_results(self, release):
        done = Recalculation(Package.open(release / "design.xlsx"))
        # Words may change, but no number, and nothing may turn into an error.
        changed = [c for c in done.stale if not (type(c.cached) is type(c.fresh) is str)]
        allowed = "|".join(CHANGED_CELLS.get(release.name, "$"))
        changed = [cell for cell in changed if not re.fullmatch(allowed, cell.address)]
        assert changed + done.outcome.errors + done.outcome.stuck == []

    def test_the_workbook_still_fills(self, release, gearxl_command):
        pd.DataFrame([PAIR | {"helix_angle": 0, "x1": 0, "x2": 0}]).to_csv("t.csv", index=False)
        assert gearxl_command("fill", release / "design.xlsx", "t.csv", "-o", "out").status == 0
        (row,) = pd.read_csv("out/summary.csv").itertuples()
        assert (row.pmax, row.life) == pytest.approx((PMAX, LIFE), rel=1e-5)

    def test_the_tables_give_their_stored_results(self, release, gearxl_command):
        table = release / "results.csv"
        own = [
            path for name in ("materials", "curves") if (path := release / f"{name}.csv").exists()
        ]
        flags = [f"--{path.stem}={path}" for path in own]
        run = gearxl_command("batch", table, *flags, "-o", "again.csv")
        assert run.status == 0
        fresh, stored = (
            pd.read_csv(path)[["pmax", "life", "root_safety2"]] for path in ("again.csv", table)
        )
        changed = ESTIMATED_ROOTS.get(release.name, [])
        stored.loc[changed, "root_safety2"] = fresh.root_safety2[changed]
        pd.testing.assert_frame_equal(fresh, stored, rtol=1e-6)

    def test_its_materials_sheet_loses_nothing_of_the_library(self, release):
        book = read_book(Package.open(release / "design.xlsx"))
        sheet, area = plain_area(book, "material_table")
        columns = range(area.left, area.right + 1)
        rows = [
            [sheet.values.get((r, c)) for c in columns] for r in range(area.top, area.bottom + 1)
        ]
        theirs, ours = library_with(rows), built_in()
        assert theirs.names == ours.names
        stored = read_materials(rows)
        for name, values in ours.values.items():
            if name not in (*stored[1], "family"):  # which follows from the form
                np.testing.assert_array_equal(theirs.values[name], values, name)
        for row in stored[0]:  # what the sheet holds is the user's, and stays
            assert row.properties.items() <= theirs[theirs.number(row.name)].properties.items() | {
                ("estimated", row.properties.get("estimated"))
            }

    def test_its_tables_keep_their_columns(self, release):
        book = read_book(Package.open(release / "design.xlsx"))
        rows = {}
        for name in ("Sizing", "Materials"):
            for (row, _), cell in sorted(book.sheet(name).values.items()):
                rows.setdefault((name, row), []).append(cell)
        need = [["torque", 4], ["speed", 700], ["wheel", "PA6"]]
        for header in (
            call("GEAR_SIZE", as_cells([need, 3, 10])).value[0],
            call("GEAR_MATERIAL", []).value[0],
        ):
            stored = [row for row in rows.values() if row[:2] == header[:2]]
            assert stored or release.name != "0.1.0"
            assert all(row == header[: len(row)] for row in stored)


@pytest.mark.parametrize(
    "stages", sorted((DATA / "released").glob("*/stages.csv")), ids=lambda path: path.parent.name
)
def test_a_sized_train_keeps_its_stored_margins(stages):
    with pytest.warns(UserWarning, match="Estimated"):
        rated = gearxl.evaluate_train({"output_torque": 1, "speed": 3000, "hours": 300}, stages)
    assert rated.margin.tolist()[:-1] == pytest.approx(pd.read_csv(stages).margin.tolist())
