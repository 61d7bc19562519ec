"""The inputs of a sheet that does not follow the Design sheet."""

from collections.abc import Collection, Mapping

from gearxl.reading.cell_text import text_of
from gearxl.reading.fields import Field
from gearxl.template.page import Page
from gearxl.template.workings import Block, Workings, as_typed
from gearxl.xlsx import style

# For each input: a label, where the field's own would not do, and the example's value.
Entries = Mapping[str, tuple[str, object]]


def own_inputs(
    page: Page,
    top: int,
    workings: Workings,
    entries: Entries,
    fields: Mapping[str, Field],
    apart: Collection[str] = (),
) -> tuple[Block, dict[str, str]]:
    """A design range under the inputs' names, less those `apart`, and each input's cell."""
    page.header(top, 1, ("Input", "Value"))
    page.header(top, 3, ("Unit", "If blank"), left=2)
    cells, mirrored = {}, []
    for row, (name, (label, value)) in enumerate(entries.items(), top + 1):
        field = fields[name]
        page.put(row, 1, label or field.label)
        cells[name] = page.entry(row, 2, value, field)
        page.put(row, 3, field.shown_unit)
        blank = field.blank.partition(", or power")[0].partition(", or diam")[0]
        blank = blank or ("" if field.default is None else text_of(field.default))
        page.put(row, 4, blank, font=style.QUIET)
        if name not in apart:
            mirrored.append([name, f"={as_typed(cells[name])}", f"={as_typed(page.at(row, 3))}"])
    return workings.cells(f"Inputs of {page.sheet.title}", mirrored), cells
