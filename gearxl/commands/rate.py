"""gearxl rate"""

import re
from collections.abc import Sequence
from pathlib import Path

import click

from gearxl.commands.design_flags import call_from, library_from
from gearxl.commands.options import CURVES, ENCODING, MATERIALS, PATH, SET, SHEET
from gearxl.commands.rate_sheets import PairSheet, TrainSheet
from gearxl.commands.terminal import DONE, FLAWED, note, say_lines
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.functions.drives import rated_train
from gearxl.rating.engine.checks import Rating
from gearxl.rating.inputs.fields import LOADS
from gearxl.reading.blocks import Column
from gearxl.reading.cells import CellError, GearError
from gearxl.reading.units import INCH_UNITS, converter
from gearxl.studies.trains.table import STAGE_COLUMNS
from gearxl.tables.source_files import read_block


@click.command()
@SET
@click.option("--stages", type=PATH, help="A table of stages, CSV or .xlsx, to judge a train.")
@SHEET
@MATERIALS
@CURVES
@ENCODING
@click.option(
    "--unit",
    help="Of the torques shown. An inch unit puts the words in inch units too.  [default: N·m]",
)
def rate(
    flags: Sequence[str],
    stages: Path | None,
    sheet: str,
    materials: Path | None,
    curves: Path | None,
    encoding: str,
    unit: str | None,
) -> int:
    """Judge a pair or a train: verdict, margins, allowable torque, life.

    A failed verdict is a result, so the exit status is still 0. Without a torque, it gives the
    allowable torques alone. With --stages, --set gives the load and what the stages share.

    \b
    gearxl rate --set z1=20 --set z2=60 --set module=1 --set face_width=10 --set torque=0.5
      --set speed=300 --set pinion=steel --set wheel=acetal --set hours=2000
    """
    if unit and converter("N·m", unit) is None:
        raise GearError(f"--unit {unit} is no unit of torque; use N·m, lbf·in, ozf·in or the like")
    function = FUNCTIONS["GEAR_TRAIN" if stages else "GEAR_RESULT"]
    call = call_from(function, flags, library_from(materials, curves, encoding))
    if unit and re.search("lb|oz|pound|ounce", unit.lower()):
        call.given.setdefault("message_units", (Column(["inch"]), (1, 1)))
    design = call.design()
    unit = unit or (INCH_UNITS["N·m"] if design.first_in_inch else "N·m")
    page: PairSheet | TrainSheet
    if stages:
        block = read_block(stages, STAGE_COLUMNS, encoding, sheet)
        note(block.notes)
        page = TrainSheet(rated_train(call, block.rows, block.semicolons), unit)
        loaded = page.has("torque")
    else:
        page, loaded = PairSheet(Rating(design), unit), False
    loaded = loaded or any(name in call.given for name in LOADS)
    headline = page.cell("verdict" if loaded else "allowable_peak_torque")
    if isinstance(headline, CellError):
        say_lines("error", [headline.message])
        return FLAWED
    table, said = page.table(loaded), page.said(loaded)
    print("\n".join([*said.verdict, *said.estimates, "", *table] if loaded else table))
    say_lines("warning", said.warnings + said.estimates * (not loaded))
    note(said.remarks if stages else ())
    return DONE
