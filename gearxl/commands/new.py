"""gearxl new"""

from collections.abc import Sequence
from pathlib import Path

import click

from gearxl.commands.options import PATH, SET
from gearxl.commands.terminal import note, progress
from gearxl.commands.workbook_report import report_results
from gearxl.recalc.overrides import parse_settings
from gearxl.template.workbook import example_values_kept, write_new


@click.command()
@click.argument("file", type=PATH)
@SET
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(file: Path, flags: Sequence[str], force: bool) -> int:
    """Write the design template, filled and calculated."""

    settings = parse_settings(flags)
    with progress("Calculating"):
        done = write_new(file, settings, force)
    if settings and (kept := example_values_kept(settings)):
        note([f"still the example's: {kept}"])
    print(f"wrote {file}")
    return report_results(done)
