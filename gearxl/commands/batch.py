"""gearxl batch"""

from pathlib import Path

import click

from gearxl.commands.design_flags import library_from
from gearxl.commands.options import CURVES, ENCODING, MATERIALS, PATH, SHEET
from gearxl.commands.table_report import row_progress, summarise
from gearxl.commands.terminal import note
from gearxl.rating.answers.outputs import find_outputs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import GearError
from gearxl.tables.batch import Batch
from gearxl.tables.design_table import DesignTable
from gearxl.tables.result_files import refuse_unknown_kind
from gearxl.tables.source_files import open_table
from gearxl.xlsx.atomic_files import same_file


@click.command()
@click.argument("table", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, help="A .csv or .xlsx file.")
@click.option("--outputs", help="Names, with commas. Without it: pmax, life and life_low.")
@MATERIALS
@CURVES
@ENCODING
@SHEET
def batch(
    table: Path,
    output: Path,
    outputs: str | None,
    materials: Path | None,
    curves: Path | None,
    encoding: str,
    sheet: str,
) -> int:
    """Evaluate a table of designs, one a row."""

    refuse_unknown_kind(output)
    if any(same_file(output, source) for source in filter(None, (table, materials, curves))):
        raise GearError(f"{output} is one of the inputs; give -o another name")
    wanted = None if outputs is None else find_outputs(outputs.replace(";", ","))
    library = library_from(materials, curves, encoding)
    source = open_table(table, INPUTS, encoding, sheet)
    note(source.notes)  # first, as they may explain a refusal
    if source.semicolons and output.suffix.lower() == ".csv":
        note([f"{output} has decimal points; for an Excel that expects commas, write .xlsx"])
    job = Batch(DesignTable(source), library, wanted)
    note(job.notes())
    with row_progress("Evaluating", job.table.count) as advance:
        job.write(output, advance)
    return summarise(job.outcomes, output)
