"""The margins of the criteria that apply to the design, the least first."""

from openpyxl.styles import Border, Font, Side

from gearxl.rating.answers.margins import NAMES
from gearxl.template.design_results import Design
from gearxl.template.figures import MARGIN_FORMAT, NOT_APPLYING, bar
from gearxl.template.page import Page
from gearxl.template.workings import Block, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_ROWS = 9  # as many criteria as can apply to one pair


def _criteria(design: Design, workings: Workings) -> Block:
    """A sort key, a name, a margin and an outcome for each. Unchecked ones follow failed ones."""
    rows = []
    for number, name in enumerate(NAMES):
        margin, outcome = design[f"{name}_margin"], design[f"{name}_check"]
        spared = f'OR({design.word}="Not rated",{outcome}={NOT_APPLYING})'
        key = f'IF({spared},"",IF(ISNUMBER({margin}),ROUND({margin},6),0.9999995)+{number}*1E-9)'
        failing = f"IF({margin}<1,MIN({margin},0.99),{margin})"  # it never reads 1.00
        guessed = f'IF(ISNUMBER(FIND("{name}",{design["estimated"]})),", estimated","")'
        shown = f'=IF(ISNUMBER({margin}),{failing},"")'
        rows.append([f"={key}", name.capitalize(), shown, f"={outcome}&{guessed}"])
    return workings.cells("Criteria", rows)


def margin_bars(page: Page, top: int, left: int, design: Design, workings: Workings) -> int:
    """Bars on a logarithmic scale grow from a margin of 1: left to 0.1, and right to 10."""
    page.header(top, left, ("Margins: 1 passes", "", "0.1"), left=3)
    page.header(top, left + 3, ("10", ""), left=0)
    criteria = _criteria(design, workings)
    keys = criteria.columns(0)
    places = workings.ranks("Row of each margin", keys, _ROWS, "SMALL")
    for rank, row in enumerate(range(top + 1, top + 1 + _ROWS)):
        place = places[rank, 0]
        for column, part in ((0, 1), (1, 2), (4, 3)):
            value = f'=IF({place}="","",INDEX({criteria.columns(part)},{place}))'
            page.put(row, left + column, value, MARGIN_FORMAT * (column == 1))
        margin = page.sheet.cell(row, left + 1).coordinate
        known, decades = f"ISNUMBER({margin})", f"LOG10(MAX({margin},0.01))"
        bar(page, row, left + 2, known, f"-{decades}", style.RED, "right")
        axis = Border(left=Side("thin"), bottom=style.RULE.bottom)
        bar(page, row, left + 3, known, decades, style.GREEN).border = axis
    body = Area(top + 1, left, top + _ROWS, left + 4)
    outcome = f"${page.sheet.cell(body.top, body.right).coordinate}"
    page.unruled(body, f'{outcome}=""')
    for start, color in (("fail", style.RED), ("not ", style.AMBER)):
        test = f'LEFT({outcome},4)="{start}"'
        page.when(body._replace(left=body.right), test, font=Font(color=color, bold=True))
    return body.bottom
