"""The generated files of the repository, and whether those on disk are stale."""

import math
import re
from pathlib import Path

from gearxl.functions.catalogue import EXAMPLE_DESIGN, FUNCTIONS
from gearxl.functions.reference import markdown_table, reference_page
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import Grid
from gearxl.recalc.refresh import Recalculation
from gearxl.recalc.typed_formula import evaluate_formula
from gearxl.template import workbook as template
from gearxl.template.page import Page, new_workbook
from gearxl.xlsx import style
from gearxl.xlsx.book import Book
from gearxl.xlsx.package import Package, serialised
from workbooks.generate import (
    catalogues,
    loaded_comparison,
    measured_gears,
    metal_examples,
    torque_chart,
    worked_examples,
)
from workbooks.generate import papers_workbook as papers
from workbooks.generate.lite_script import lite_script
from workbooks.generate.materials_page import materials_page
from workbooks.generate.paper_figures import STUDIES


def example_workbook() -> bytes:
    workbook = new_workbook()
    lead = "Steel on PA6: 20 and 60 teeth, module 4, 50 mm wide, 4 N·m at 700 rpm."
    page = Page(workbook, "Example", "Two formulas", lead, (26, 14, 8, 20))
    for row, name, label, number_format, unit in (
        (4, "GEAR_PMAX", "Peak contact pressure", "0.00", "MPa"),
        (5, "GEAR_LIFE", "Wear life", "#,##0", "h"),
    ):
        page.put(row, 1, label)
        page.put(row, 2, FUNCTIONS[name].example, number_format, style.STRONG)
        page.put(row, 3, unit)
    return style.saved(workbook)


def calculate_example(formula: str) -> Grid:
    rows = (
        ",".join(f'"{c}"' if isinstance(c, str) else text_of(c) for c in row)
        for row in EXAMPLE_DESIGN
    )
    return evaluate_formula(formula.replace("A1:B9", "{" + ";".join(rows) + "}"))[0]


def validation_tables(book: Book) -> str:
    sections = []
    for study, sheet in zip(STUDIES, book.sheets, strict=False):
        rows = []
        for row, figure in enumerate(study.figures, papers.FIRST_FIGURE_ROW):
            computed = float(text_of(sheet.values[row, papers.COMPUTED_COLUMN]))
            difference = round(100 * (computed / float(figure.published) - 1), 2) + 0.0
            shown = f"{computed:.{papers.decimals(figure.published)}f}"
            rows.append(
                (figure.label, figure.published, shown, f"{difference:+.2f} %", figure.note)
            )
        if rows:
            table = markdown_table(("Figure", "Published", "Computed", "Difference", "Note"), rows)
            inputs = ", ".join(f"{name} {value}" for name, value in study.design.items())
            sections.append(
                f"\n### {study.sheet}\n\n{study.source}.\n\nInputs: {inputs}.\n\n{table}\n"
            )
    return "".join(sections)


def with_tables(page: str, tables: dict[str, str]) -> str:
    """Each table goes between its two marks. The text round them is written by hand."""
    for name, table in tables.items():
        start, end = f"<!-- generated: {name} -->\n", "<!-- end -->"
        before, rest = page.split(start)
        page = f"{before}{start}\n{table.strip()}\n\n{rest[rest.index(end) :]}"
    return page


def _same_workbook(old: bytes, new: bytes) -> bool:
    """Equal but for the numbers' last digits, which differ between processors."""
    pieces = []
    for package in (Package(old, "the stored workbook"), Package(new, "the new workbook")):
        parts = [part for part in package.parts if part != "docProps/app.xml"]
        xml = b"".join(serialised(package.xml(part)) for part in parts)
        pieces.append(re.split(rb"(?<=v>)(-?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+)?)(?=</)", xml))
    one, other = pieces
    return one[::2] == other[::2] and all(
        math.isclose(float(a), float(b), rel_tol=1e-6, abs_tol=1e-7)
        for a, b in zip(one[1::2], other[1::2], strict=True)
    )


def generated(root: Path) -> dict[str, bytes]:
    builders = {"example": example_workbook, "design": template.build, "papers": papers.build}
    done = {name: Recalculation(Package(build(), name)) for name, build in builders.items()}
    tables = {
        "series": measured_gears.summary(),
        "lives": measured_gears.lives(),
        "heat and wear": measured_gears.heat_and_wear(),
        "plastic catalogues": catalogues.plastics(),
        "steel catalogues": catalogues.steels(),
        "bevel catalogues": catalogues.bevels(),
        "metal examples": metal_examples.section(),
        "loaded mesh": loaded_comparison.section(),
        "worked examples": worked_examples.section(worked_examples.PARALLEL),
        "angled examples": worked_examples.section(worked_examples.ANGLED),
        "papers": validation_tables(done["papers"].book),
    }
    texts = {
        "docs/functions.md": reference_page(calculate_example),
        "docs/validation.md": with_tables(
            (root / "docs/validation.md").read_text(encoding="utf-8"), tables
        ),
        "docs/images/tested_torques.svg": torque_chart.chart(),
        "docs/materials.md": materials_page(),
        "addin/xlwings_lite.py": lite_script(),
    }
    files = {f"workbooks/{name}.xlsx": each.workbook() for name, each in done.items()}
    return files | {name: text.encode() for name, text in texts.items()}


def stale(root: Path, files: dict[str, bytes]) -> list[str]:
    def same(name: str, old: bytes, new: bytes) -> bool:
        return old == new or (name.endswith(".xlsx") and _same_workbook(old, new))

    return [
        name
        for name, new in files.items()
        if not ((root / name).exists() and same(name, (root / name).read_bytes(), new))
    ]
