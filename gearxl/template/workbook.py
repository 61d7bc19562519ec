"""The design template."""

from collections.abc import Sequence
from pathlib import Path

from gearxl.rating.inputs.fields import ALTERNATIVES, INPUTS
from gearxl.reading.cells import GearError, quoted
from gearxl.recalc.overrides import EXAMPLE_FACTOR, Setting
from gearxl.recalc.refresh import Recalculation
from gearxl.template.batch_sheet import batch_sheet
from gearxl.template.compare_sheet import compare_sheet
from gearxl.template.design_inputs import EXAMPLE
from gearxl.template.design_sheet import design_sheet
from gearxl.template.drawing_sheet import drawing_sheet
from gearxl.template.duty_sheet import duty_sheet
from gearxl.template.help_sheet import help_sheet
from gearxl.template.history_sheet import history_sheet
from gearxl.template.materials_sheet import curves_sheet, materials_sheet
from gearxl.template.mesh_sheet import mesh_sheet
from gearxl.template.page import new_workbook
from gearxl.template.planetary_sheet import planetary_sheet
from gearxl.template.sizing_sheet import sizing_sheet
from gearxl.template.tests_sheet import tests_sheet
from gearxl.template.train_sheet import train_sheet
from gearxl.template.what_if_sheet import what_if_sheet
from gearxl.template.workings import Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area
from gearxl.xlsx.atomic_files import write_bytes
from gearxl.xlsx.package import Package


def build() -> bytes:
    """Formulas only: nothing is calculated yet."""
    workbook = new_workbook()
    workings = Workings(workbook)
    design = design_sheet(workbook, workings)
    example = workings.cells("The example's load factor", [[EXAMPLE["application_factor"]]])
    workings.page.name(EXAMPLE_FACTOR, example.area)
    train_sheet(workbook, design, workings)
    drawing_sheet(workbook, design, workings)
    mesh_sheet(workbook, design, workings)
    history_sheet(workbook, workings)
    for add_sheet in (compare_sheet, what_if_sheet, sizing_sheet, duty_sheet):
        add_sheet(workbook, design, workings)
    planetary_sheet(workbook, workings)
    batch_sheet(workbook)
    tests_sheet(workbook, workings)
    for add_plain_sheet in (materials_sheet, curves_sheet, help_sheet):
        add_plain_sheet(workbook)
    # The sheets show these calls' warnings themselves, so a command does not print them.
    workings.page.name("what_if", Area(1, 1, workings.bottom, 2))
    workbook.move_sheet(workings.page.sheet, len(workbook.sheetnames) - 1)
    return style.saved(workbook)


def example_values_kept(settings: Sequence[Setting]) -> str:
    given = {heading.field.name for s in settings if (heading := INPUTS.find(s.name))}
    given |= {"application_factor"} if "dynamic_factor" in given else set()
    given |= {ALTERNATIVES[name] for name in given & ALTERNATIVES.keys()}
    return ", ".join(f"{n} {quoted(value)}" for n, value in EXAMPLE.items() if n not in given)


def write_new(path: Path, settings: Sequence[Setting] = (), replace: bool = False) -> Recalculation:
    if path.suffix.lower() != ".xlsx":
        raise GearError(f"{path} must end in .xlsx; rename it")
    if path.exists() and not replace:
        raise GearError(f"{path} already exists; choose another name, or give --force")
    done = Recalculation(Package(build(), "the template"), settings)
    write_bytes(path, done.workbook())
    return done
