"""The papers workbook: each study redrawn with live formulas, the published values beside ours."""

from typing import Any

from gearxl.functions.lookup import material_table
from gearxl.materials.rows import Material
from gearxl.rating.inputs.fields import INPUTS
from gearxl.template.charts import chart
from gearxl.template.page import Page, new_workbook
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area
from workbooks.generate.paper_figures import MATERIALS, STUDIES, Study, Sweep

FIRST_FIGURE_ROW = 6
COMPUTED_COLUMN = 3


def build() -> bytes:
    workbook = new_workbook()
    for study in STUDIES:
        _study_sheet(workbook, study)
    lead = "Library materials, changed as some studies need. Do not design with these."
    header, *rows = material_table([Material(str(row["name"]), row) for row in MATERIALS])
    widths = [50 if title == "source" else 18 for title in header]
    page = Page(workbook, "Materials", "Materials of the studies", lead, widths, wide=True)
    page.header(4, 1, [str(title) for title in header], left=len(header), height=30)
    for row, values in enumerate(rows, 5):
        for column, value in enumerate(values, 1):
            page.put(row, column, value)
    page.name("paper_materials", Area(4, 1, 4 + len(rows), len(header)))
    return style.saved(workbook)


def _study_sheet(workbook: Any, study: Study) -> None:
    page = Page(workbook, study.sheet, study.sheet, "", (44, 13, 13, 13, 13, 58))
    page.paragraph(Area(2, 1, 3, 6), f"{study.source}.", style.QUIET)
    row = FIRST_FIGURE_ROW - 1
    if study.figures:
        page.header(row, 1, ("Figure", "Published", "Computed", "Difference"))
        page.header(row, 5, ("Note", ""))
    for row, figure in enumerate(study.figures, FIRST_FIGURE_ROW):
        page.put(row, 1, figure.label)
        page.put(row, 2, float(figure.published), "General")
        page.put(
            row, COMPUTED_COLUMN, f"={figure.formula}", f"0.{'0' * decimals(figure.published)}"
        )
        page.put(row, 4, f"=C{row}/B{row}-1", "+0.00%;-0.00%;0.00%")
        page.put(row, 5, figure.note, font=style.QUIET)
        page.sheet.merge_cells(str(Area(row, 5, row, 6)))
    row += 2 * bool(study.figures)
    for sweep in study.sweeps:
        row = _sweep(page, row, sweep) + 2
    page.header(row, 1, ("Input", "Value", "Unit"), left=3)
    for offset, (name, value) in enumerate(study.design.items(), 1):
        page.put(row + offset, 1, name)
        page.entry(row + offset, 2, value)
        page.put(row + offset, 3, INPUTS[name].shown_unit)
    page.name(f"{study.sheet.lower()}_design", Area(row, 1, row + len(study.design), 3))


def decimals(published: str) -> int:
    """How many to show of a computed value."""
    return max(3, len(published.partition(".")[2]))


def _sweep(page: Page, top: int, sweep: Sweep) -> int:
    page.header(top, 1, (sweep.across, *sweep.series), left=0, height=30)
    number_format = (
        "#,##0" if "[h]" in sweep.upward else "0.00" if "MPa" in sweep.upward else "0.00000"
    )
    for row, step in enumerate(sweep.steps, top + 1):
        page.entry(row, 1, step)
        for column, formula in enumerate(sweep.series.values(), 2):
            page.put(row, column, "=" + formula.format(f"$A{row}"), number_format)
    bottom = top + len(sweep.steps)
    chart(
        page,
        Area(top, 2 + max(len(sweep.series), 3), bottom, 6),
        (sweep.upward, sweep.across),
        Area(top + 1, 1, bottom, 1),
        range(2, 2 + len(sweep.series)),
    )
    return bottom
