"""gearxl recalc"""

from collections.abc import Sequence
from pathlib import Path

import click

from gearxl.commands.options import PATH, SET
from gearxl.commands.terminal import DONE, FLAWED, progress
from gearxl.commands.workbook_report import report, report_results
from gearxl.formulas.staleness import TOLERANCE
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import GearError
from gearxl.recalc.overrides import parse_settings
from gearxl.recalc.refresh import Recalculation
from gearxl.xlsx.atomic_files import refuse_other_kind, same_file, write_bytes
from gearxl.xlsx.package import Package


@click.command()
@click.argument("file", type=PATH)
@click.option("-o", "--output", type=PATH, help="Where to write. Without it, FILE is updated.")
@SET
@click.option("--check", is_flag=True, help="Write nothing, and list the stale cells.")
@click.option(
    "--tolerance",
    type=float,
    help=f"With --check: the share by which a number may differ.  [default: {TOLERANCE:g}]",
)
@click.option(
    "--effort",
    type=click.IntRange(min=1),
    default=1,
    help="Allow this many times the usual work, which takes under a minute.",
)
@click.option("--values", is_flag=True, help="Write a copy without formulas.")
def recalc(
    file: Path,
    output: Path | None,
    flags: Sequence[str],
    check: bool,
    tolerance: float | None,
    effort: int,
    values: bool,
) -> int:
    """Recalculate a workbook without Excel.

    NAME in --set is a defined name or Sheet!A1.
    """

    if tolerance is not None and not (check and 0 <= tolerance < 1):
        raise GearError("--tolerance goes with --check, and is a share below 1, such as 1e-6")
    tolerance = TOLERANCE if tolerance is None else tolerance
    package = Package.open(file)
    output = output or (file.with_stem(f"{file.stem}-values") if values else file)
    refuse_other_kind(file, output)
    if values and same_file(file, output):
        raise GearError(f"--values would destroy the formulas of {file}; give -o another name")
    with progress("Calculating"):
        done = Recalculation(
            package, parse_settings(flags), tolerance=tolerance, effort=effort, as_stored=check
        )
        stale = done.stale if check else []
        data = package.data if check else done.workbook(values_only=values)
    if check:
        for cell in stale:
            print(
                f"stale: {cell.address}: {text_of(cell.cached) or 'empty'} -> {text_of(cell.fresh)}"
            )
        if not (stale or done.outcome.stuck):
            print(f"{file} is up to date")
        return max(report(done.outcome), FLAWED if stale else DONE)
    if data is package.data and same_file(file, output):
        print(f"{file} is unchanged")
    else:
        write_bytes(output, data)
        print(f"wrote {output}")
    return report_results(done)
