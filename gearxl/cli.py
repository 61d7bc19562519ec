"""The gearxl command. Each command imports what it needs, so that the quick ones start quickly."""

import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import click

from gearxl import __version__
from gearxl.design.cells import GearError
from gearxl.terminal import progress, say, say_each, show, text_of

if TYPE_CHECKING:
    from gearxl.workbook.batch import Batch
    from gearxl.workbook.calculate import Outcome
    from gearxl.workbook.recalc import Recalculation

DONE, FLAWED, COULD_NOT_RUN = 0, 1, 2

_PATH = click.Path(path_type=Path, readable=False)
_SET = click.option(
    "--set",
    "flags",
    multiple=True,
    metavar="NAME=VALUE",
    help="An input, such as torque=5. Repeatable.",
)
_ENCODING = click.option(
    "--encoding", default="", help="Of CSV files that are not UTF-8, such as cp1250."
)
_SHEET = click.option("--sheet", default="", help="The table's sheet, in a workbook with several.")
_MATERIALS = click.option("--materials", type=_PATH, help="A material table, CSV or .xlsx.")


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gearxl")
def cli() -> None:
    """Contact pressure, wear and life of gear pairs.

    Exit status: 0 done; 1 done, but cells or rows hold errors or are stale; 2 could not run.
    """


@cli.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("formula")
def eval_(formula: str) -> int:
    """Print the value of one formula.

    \b
    gearxl eval "=GEAR_LIFE(20,60,4,50,4,700,'Steel 45','PA6')"
    """
    from gearxl.workbook.typed_formula import evaluate_formula

    grid, errors, warnings = evaluate_formula(formula)
    show(grid)
    for kind, texts in (("error", errors), ("warning", warnings)):
        for text in texts:
            say(f"{kind}: {text}")
    return FLAWED if errors else DONE


def _report(outcome: "Outcome") -> int:
    say_each("error", outcome.errors)
    say_each("not calculated, stored value kept", outcome.stuck, everything=True)
    first_places: dict[str, str] = {}
    for address, text in outcome.warnings:
        first_places.setdefault(text, address)
    say_each("warning", ((address, text) for text, address in first_places.items()))
    return FLAWED if outcome.errors or outcome.stuck else DONE


def _report_results(done: "Recalculation") -> int:
    for name, value in done.gear_results():
        print(f"{name} = {text_of(value, digits=6)}")
    return _report(done.outcome)


@cli.command()
@click.argument("file", type=_PATH)
@_SET
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(file: Path, flags: Sequence[str], force: bool) -> int:
    """Write the design template, filled and calculated."""
    from gearxl.workbook.settings import parse_settings
    from gearxl.workbook.template import example_values_kept, write_new

    settings = parse_settings(flags)
    with progress("Calculating"):
        done = write_new(file, settings, force)
    if settings and (kept := example_values_kept(settings)):
        _note([f"still the example's: {kept}"])
    print(f"wrote {file}")
    return _report_results(done)


@cli.command()
@click.argument("file", type=_PATH)
@click.option("-o", "--output", type=_PATH, help="Where to write. Without it, FILE is updated.")
@_SET
@click.option("--check", is_flag=True, help="Write nothing, and list the stale cells.")
@click.option("--values", is_flag=True, help="Write a copy without formulas.")
def recalc(file: Path, output: Path | None, flags: Sequence[str], check: bool, values: bool) -> int:
    """Recalculate a workbook without Excel.

    NAME in --set is a defined name or Sheet!A1.
    """
    from gearxl.workbook.files import refuse_other_kind, same_file, write_bytes
    from gearxl.workbook.package import Package
    from gearxl.workbook.recalc import Recalculation
    from gearxl.workbook.settings import parse_settings

    package = Package.open(file)
    output = output or (file.with_stem(f"{file.stem}-values") if values else file)
    refuse_other_kind(file, output)
    if values and same_file(file, output):
        raise GearError(f"--values would destroy the formulas of {file}; give -o another name")
    with progress("Calculating"):
        done = Recalculation(package, parse_settings(flags))
        data = package.data if check else done.workbook(values_only=values)
    if check:
        for cell in done.stale:
            print(
                f"stale: {cell.address}: {text_of(cell.cached) or 'empty'} -> {text_of(cell.fresh)}"
            )
        if not (done.stale or done.outcome.stuck):
            print(f"{file} is up to date")
        return max(_report(done.outcome), FLAWED if done.stale else DONE)
    if data is package.data and same_file(file, output):
        print(f"{file} is unchanged")
    else:
        write_bytes(output, data)
        print(f"wrote {output}")
    return _report_results(done)


def _note(notes: Sequence[str]) -> None:
    for note in notes:
        say(f"note: {note}")


def _summarise(result: "Batch", written: Path) -> int:
    rows = list(enumerate(zip(result.statuses, result.messages, strict=True), 1))
    for kind in ("error", "warning"):
        say_each(kind, ((f"design {n}", text) for n, (status, text) in rows if status == kind))
    counts = ", ".join(
        f"{result.statuses.count(kind):,} {kind}" for kind in ("ok", "warning", "error")
    )
    print(f"wrote {written}: {counts}")
    return FLAWED if "error" in result.statuses else DONE


@cli.command()
@click.argument("table", type=_PATH)
@click.option("-o", "--output", type=_PATH, required=True, help="A .csv or .xlsx file.")
@click.option("--outputs", default="pmax,life", show_default=True, help="Names, with commas.")
@_MATERIALS
@_ENCODING
@_SHEET
def batch(
    table: Path, output: Path, outputs: str, materials: Path | None, encoding: str, sheet: str
) -> int:
    """Evaluate a table of designs, one a row."""
    from gearxl.design.inputs import INPUTS
    from gearxl.design.materials import built_in
    from gearxl.design.outputs import find_outputs
    from gearxl.workbook.batch import read_designs, run_batch, table_notes
    from gearxl.workbook.files import same_file
    from gearxl.workbook.result_files import refuse_unknown_kind, write_table
    from gearxl.workbook.table_files import read_block, read_materials

    refuse_unknown_kind(output)
    if any(same_file(output, source) for source in filter(None, (table, materials))):
        raise GearError(f"{output} is one of the inputs; give -o another name")
    wanted = find_outputs(outputs.replace(";", ","))
    library, notes = read_materials(materials, encoding) if materials else (built_in(), [])
    block = read_block(table, INPUTS, encoding, sheet)
    notes += block.notes
    if block.semicolons and output.suffix.lower() == ".csv":
        notes.append(f"{output} has decimal points; for an Excel that expects commas, write .xlsx")
    _note(notes)  # first, as they may explain a refusal
    designs = read_designs(block)
    _note(table_notes(designs))
    with progress("Evaluating", len(designs.rows)) as advance:
        result = run_batch(designs, wanted, library, advance)
        write_table(output, result.columns)
    return _summarise(result, output)


@cli.command()
@click.argument("template", type=_PATH)
@click.argument("table", type=_PATH)
@click.option("-o", "--output", "folder", type=_PATH, required=True, help="A folder.")
@_ENCODING
@_SHEET
@click.option("--force", is_flag=True, help="Also replace files that no earlier fill wrote.")
def fill(template: Path, table: Path, folder: Path, encoding: str, sheet: str, force: bool) -> int:
    """Write one calculated workbook for each row of a table, and a summary."""
    from gearxl.workbook import fill as filling
    from gearxl.workbook.result_files import write_table

    job = filling.Job(template, table, encoding, sheet)
    _note(job.notes)
    with progress("Filling", len(job.table.rows)) as advance:
        summary = job.run(folder, advance, force)
    write_table(folder / filling.SUMMARY, summary.columns)
    return _summarise(summary, folder / filling.SUMMARY)


_REQUIREMENT = {
    "torque": "At gear 1, in N·m.",
    "power": "In kW, in place of --torque.",
    "speed": "Of gear 1, in rpm.",
    "ratio": "z2 / z1.",
    "hours": "The required life.",
    "ratio-tolerance": "As a share, or in %.  [default: 2 %]",
    "center-distance": "To be met exactly, in mm.",
    "pinion": "Materials to try, with commas.  [default: steel]",
    "wheel": "Likewise.  [default: every polymer]",
    "count": "How many candidates.  [default: 10]",
}


def _requirement_options(command: Callable[..., int]) -> Callable[..., int]:
    for name, text in reversed(_REQUIREMENT.items()):
        command = click.option(f"--{name}", multiple=True, metavar="VALUE", help=text)(command)
    return command


@cli.command()
@_requirement_options
@_SET
@_MATERIALS
@click.option("-o", "--output", type=_PATH, help="Also write the candidates, as .csv or .xlsx.")
def size(
    flags: Sequence[str], materials: Path | None, output: Path | None, **named: Sequence[str]
) -> int:
    """Find the smallest gear pairs that meet a requirement.

    --set takes any input, and max_center_distance, max_face_width and max_diameter. Repeat it to
    list values to try: --set module=2 --set module=2.5
    """
    from gearxl.functions.arguments import as_grid
    from gearxl.studies.size import NothingFits
    from gearxl.workbook.sizing import brief, size_from_flags, write_candidates

    given = [f"{name}={value}" for name, values in named.items() for value in values]
    try:
        answer = size_from_flags([*given, *flags], materials)
    except NothingFits as error:
        say(f"error: {error}")
        return FLAWED
    candidates = as_grid(answer.value)
    if output:
        write_candidates(output, candidates)
    show(brief(candidates) if sys.stdout.isatty() else candidates)
    for warning in answer.warnings:
        say(f"warning: {warning}")
    return DONE


@cli.command()
@click.argument("file", type=_PATH)
@click.option("-o", "--output", type=_PATH, help="Where to write. Without it, FILE is updated.")
def relink(file: Path, output: Path | None) -> int:
    """Remove another machine's add-in path from a workbook's formulas."""
    from gearxl.workbook.files import refuse_other_kind, write_bytes
    from gearxl.workbook.package import Package
    from gearxl.workbook.relink import relink as mend

    package = Package.open(file)
    refuse_other_kind(file, output or file)
    data, count = mend(package)
    if output or data is not package.data:
        write_bytes(output or file, data)
    print(f"{output or file}: formulas mended: {count}")
    return DONE


def _host_options(command: Callable[..., int]) -> Callable[..., int]:
    place = "A folder for gearxl.xlam, or a LibreOffice profile, in place of the usual one."
    command = click.option("--to", type=_PATH, help=place)(command)
    command = click.option("--libreoffice", is_flag=True, help="LibreOffice Calc.")(command)
    return click.option("--excel", is_flag=True, help="Excel on Windows.")(command)


def _hosts(excel: bool, libreoffice: bool, to: Path | None) -> list[tuple[ModuleType, Path]]:
    """The chosen hosts with their folders; without a choice, all that this system can have."""
    from gearxl.hosts import calc_addin, excel_addin

    if excel and not (to or excel_addin.default_folder()):
        raise GearError("the Excel add-in runs on Windows only; use --libreoffice, or --to FOLDER")
    chosen = [excel_addin] * excel + [calc_addin] * libreoffice or [excel_addin, calc_addin]
    return [(host, folder) for host in chosen if (folder := to or host.default_folder())]


@cli.command()
@_host_options
def install(excel: bool, libreoffice: bool, to: Path | None) -> int:
    """Put the GEAR_ functions into Excel or LibreOffice Calc."""
    if not (excel or libreoffice):
        raise GearError("say where to install: --excel or --libreoffice")
    for host, folder in _hosts(excel, libreoffice, to):
        print(f"installed for {host.NAME}: {host.install(folder)}")
        print(f"Restart {host.NAME}, and type =GEAR_VERSION() in a cell.")
    if libreoffice and sys.platform == "linux" and "VIRTUAL_ENV" in os.environ:
        _note(["start Calc from the menu: an activated virtual environment breaks its own Python"])
    return DONE


@cli.command()
@_host_options
def uninstall(**choice: Any) -> int:
    """Remove what install put there."""
    removed = [path for host, folder in _hosts(**choice) for path in host.uninstall(folder)]
    print("\n".join(f"removed {path}" for path in removed) or "nothing was installed")
    return DONE


@cli.command()
@_host_options
def doctor(**choice: Any) -> int:
    """Check the add-in, and say how to mend it."""
    from gearxl.hosts.doctor import problems

    print(f"gearxl {__version__}, Python {sys.executable}")
    working, broken = 0, 0
    for host, folder in _hosts(**choice):
        command = f"gearxl install --{host.NAME.lower()}" + f' --to "{folder}"' * bool(choice["to"])
        installed = host.inspect(folder)
        found = list(problems(installed, command)) if installed else []
        missing = f"the add-in is missing from {folder}; run: {command}"
        for text in found or [f"ok, in {folder}" if installed else missing]:
            print(f"{host.NAME}: {text}")
        working += bool(installed and not found)
        broken += bool(found or (not installed and choice[host.NAME.lower()]))
    return DONE if working and not broken else FLAWED


def run(arguments: Sequence[str] | None = None) -> int:
    try:
        # Windows would otherwise take the * in a formula for a file pattern.
        return cli.main(arguments, "gearxl", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        error.show()
    except GearError as error:
        say(f"error: {error}")
    except OSError as error:
        say(
            f"error: {error.filename or 'a file'}: {error.strerror}; check the path, and close "
            "Excel"
        )
    except MemoryError:
        say("error: out of memory; split the file")
    except click.Abort:
        say("interrupted; every file is whole")
    return COULD_NOT_RUN


def main() -> None:
    # A large workbook is millions of small objects, which the collector would scan again and again.
    gc.set_threshold(200_000, 20, 50)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page has no β or ³
    sys.exit(run())
