"""The design template."""

from collections.abc import Sequence
from pathlib import Path

from gearxl.design.cells import GearError, quoted
from gearxl.design.inputs import ALTERNATIVES, INPUTS
from gearxl.workbook import style
from gearxl.workbook.files import write_bytes
from gearxl.workbook.layout import new_workbook
from gearxl.workbook.package import Package
from gearxl.workbook.recalc import Recalculation
from gearxl.workbook.settings import Setting
from gearxl.workbook.template import charts, design, tables


def build() -> bytes:
    """Formulas only: nothing is calculated yet."""
    workbook = new_workbook()
    for add_sheet in (
        design.design_sheet,
        charts.mesh_sheet,
        charts.compare_sheet,
        tables.sizing_sheet,
        tables.duty_sheet,
        tables.materials_sheet,
        tables.batch_sheet,
        tables.help_sheet,
    ):
        add_sheet(workbook)
    return style.saved(workbook)


def example_values_kept(settings: Sequence[Setting]) -> str:
    given = {heading.field.name for s in settings if (heading := INPUTS.find(s.name))}
    given |= {ALTERNATIVES[name] for name in given & ALTERNATIVES.keys()}
    return ", ".join(
        f"{n} {quoted(value)}" for n, value in design.EXAMPLE.items() if n not in given
    )


def write_new(path: Path, settings: Sequence[Setting] = (), replace: bool = False) -> Recalculation:
    if path.suffix.lower() != ".xlsx":
        raise GearError(f"{path} must end in .xlsx; rename it")
    if path.exists() and not replace:
        raise GearError(f"{path} already exists; choose another name, or give --force")
    done = Recalculation(Package(build(), "the template"), settings)
    write_bytes(path, done.workbook())
    return done
