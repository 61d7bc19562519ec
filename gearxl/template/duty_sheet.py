"""The Duty sheet: wear and fatigue under a duty cycle."""

from typing import Any

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.template.design_results import Design
from gearxl.template.figures import NOT_RATED, figure, notes
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_DUTY_ROWS = 12
_EXAMPLE = [(60, 4, 700), (10, 8, 350), (30, 0, 0)]
_LIVES = {
    "life_low": "Wear life, low",
    "life": "Wear life, likely",
    "fatigue_life": "Fatigue life",
    "service_life": "Service life",
}


def duty_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = (
        "The Design sheet's pair under a repeating cycle. Type yours over the example. Shares are "
        "scaled to add up to 1, and a speed of 0 is standstill."
    )
    page = Page(workbook, "Duty", "Duty cycle", lead, (15, 20, 20, 3, 22, 15, 18, 5), wide=True)
    page.header(4, 1, ("Time share [%]", "Torque at gear 1 [N·m]", "Speed of gear 1 [rpm]"), left=0)
    for row in range(_DUTY_ROWS):
        for column in range(3):
            page.entry(5 + row, 1 + column, _EXAMPLE[row][column] if row < len(_EXAMPLE) else None)
    page.name("duty", Area(4, 1, 4 + _DUTY_ROWS, 3))
    call = f'GEAR_DUTY(design,duty,"output",{{}},"method",{design.quick_method},{IN_WORDS})'
    cycled = workings.outputs("Duty", call, [*_LIVES, "failure_mode", "warnings"])
    page.header(4, 5, ("Results", "Under this cycle", "At the design's load", ""))
    for row, (name, label) in enumerate(_LIVES.items(), 5):
        font = style.STRONG if name == "service_life" else style.BODY
        page.put(row, 5, label, font=font)
        figure(page, row, 6, cycled[name], name, font=font)
        figure(page, row, 7, design[name], name, font=font)
        page.put(row, 8, OUTPUTS[name].unit)
    page.put(9, 5, "It is ended by")
    for column, cells in ((6, cycled), (7, design.outputs)):
        mode = f"=IF(ISNUMBER({cells['service_life']}),{cells['failure_mode']},{NOT_RATED})"
        page.put(9, column, mode, "General")
    page.put(9, 8, "")
    about = (
        "Fatigue of roots and flanks adds up by Miner's rule. A row that is too hot or breaks a "
        "tooth makes that life 0."
    )
    page.paragraph(Area(11, 5, 13, 8), about, style.QUIET)
    words = notes(cycled["life"], "No wear life", cycled["warnings"])
    page.paragraph(Area(14, 5, 24, 8), words, style.SMALL)
