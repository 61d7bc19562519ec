"""Results that only some designs have, listed without gaps between them."""

from collections.abc import Sequence
from typing import NamedTuple

from gearxl.template.figures import converted, unit_cell
from gearxl.template.page import Page
from gearxl.template.workings import Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area


class Occasional(NamedTuple):
    """It shows if its `value` is a number, and the test `wanted` holds."""

    label: str
    value: str
    unit: str
    wanted: str = "TRUE"
    note: str = ""


def occasional_lines(
    page: Page, area: Area, value_column: int, workings: Workings, results: Sequence[Occasional]
) -> None:
    """The label lies left of the value, and the unit and the note right of it."""
    listed = []
    for number, result in enumerate(results):
        has = f"AND(ISNUMBER({result.value}),{result.wanted})"
        value = f'=IF({has},{converted(result.value, result.unit)},"")'
        key = f'=IF({has},{number},"")'
        listed.append([key, result.label, value, unit_cell(result.unit), result.note])
    table = workings.cells("Results of some designs", listed)
    places = workings.ranks("Row of each", table.columns(0), area.shape[0], "SMALL")
    for rank, row in enumerate(range(area.top, area.bottom + 1)):
        label, value, unit, note = (
            f'=IF({places[rank, 0]}="","",INDEX({table.columns(part)},{places[rank, 0]}))'
            for part in range(1, 5)
        )
        page.put(row, area.left, label, span=value_column - area.left)
        page.put(row, value_column, value, "[>=1000]#,##0;0.000")
        page.put(row, value_column + 1, f'{unit}&""')
        if area.right > value_column + 1:
            page.put(row, value_column + 2, f'{note}&""', font=style.QUIET)
    page.unruled(area, f'${page.sheet.cell(area.top, area.left).coordinate}=""')
