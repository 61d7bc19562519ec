"""The Duty sheet: wear and fatigue under a duty cycle."""

import math
from typing import Any

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.template.design_results import Design
from gearxl.template.figures import figure, heading
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Block, Workings, as_typed
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_DUTY_ROWS = 12
_TITLES = ("Time share [%]", "Torque at gear 1 [N·m]", "Speed of gear 1 [rpm]")
# The share, and the torque and the speed over the design's.
_EXAMPLE = [(60, 1, 1), (10, 1.25, 0.5), (30, 0, 0)]
_LIVES = {
    "service_life": "Service life",
    "failure_mode": "It is ended by",
    "life_low": "Wear life, low",
    "life": "Wear life, likely",
    "fatigue_life": "Fatigue life",
    "expected_life": "Expected life, not for signing",
}
_TOP = 4


def duty_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = (
        "The Design sheet's pair under a repeating cycle. Shares are scaled to add up to 1, a "
        "speed of 0 is standstill, and a negative torque bears on the other flanks."
    )
    page = Page(workbook, "Duty", "Duty cycle", lead, (15, 22, 20, 3, 27, 16, 18, 5), wide=True)
    page.header(_TOP, 1, _TITLES, left=0)
    rows = range(_TOP + 1, _TOP + 1 + _DUTY_ROWS)
    typed = [[page.entry(row, column, None) for column in (1, 2, 3)] for row in rows]
    page.name("duty", Area(_TOP, 1, rows[-1], 3))
    own = workings.cell("Is a duty typed?", f"COUNTA({typed[0][0]}:$C${rows[-1]})>0")
    example = _example(page, rows[-1] + 2, own, design, workings)
    cycle = workings.cells(
        "The duty that is rated",
        [
            [f"=IF({own},{as_typed(cell)},{other})" for cell, other in zip(*both, strict=True)]
            for both in zip(
                [[page.at(_TOP, column) for column in (1, 2, 3)], *typed],
                [
                    [f'"{title}"' for title in _TITLES],
                    *([example[row, c] for c in range(3)] for row in range(len(_EXAMPLE))),
                    *[['""'] * 3] * _DUTY_ROWS,
                ],
                strict=False,
            )
        ],
    )
    call = f'GEAR_DUTY(design,{cycle},"output",{{}},"method",{design.quick_method},{IN_WORDS})'
    cycled = workings.outputs("Duty", call, [*_LIVES, "warnings"])
    under = f'=IF({own},"Under your cycle","Under the example")'
    page.header(_TOP, 5, ("Results", under, "At the design's load", ""))
    _results(page, design, cycled)
    about = (
        "Fatigue of roots and flanks adds up by Miner's rule. A row that is too hot or breaks a "
        "tooth makes that life 0."
    )
    page.paragraph(Area(12, 5, 13, 8), about, style.QUIET)
    life, warnings, why = cycled["service_life"], cycled["warnings"], call.format('"service_life"')
    words = f'=IF(ISNUMBER({life}),{warnings},"No life: "&{why}&".")'
    page.paragraph(Area(14, 5, 24, 8), words, style.SMALL)


def _example(page: Page, top: int, own: str, design: Design, workings: Workings) -> Block:
    """It is kept apart from the yellow cells, since a setting never overwrites a formula."""
    torque = f"N({design['torque']})"
    speed = f"IF({torque}>0,N({design['power']})/{torque}*{30_000 / math.pi:.15g},0)"
    example = workings.cells(
        "An example of a duty",
        [[share, f"={t}*{torque}", f"={n}*{speed}"] for share, t, n in _EXAMPLE],
    )
    used = "While the yellow cells are empty, this example is rated. It follows the design."
    page.put(
        top,
        1,
        f'=IF({own},"An example, which is not used.","{used}")',
        font=style.QUIET,
        rule=False,
    )
    page.header(top + 1, 1, (_TITLES[0], heading("Torque at gear 1", "N·m"), _TITLES[2]), left=0)
    for row in range(len(_EXAMPLE)):
        page.put(top + 2 + row, 1, _EXAMPLE[row][0], "General")
        for column, name in ((1, "torque"), (2, "output_speed")):
            figure(page, top + 2 + row, column + 1, example[row, column], name)
    return example


def _results(page: Page, design: Design, cycled: dict[str, str]) -> None:
    for row, (name, label) in enumerate(_LIVES.items(), _TOP + 1):
        font = style.STRONG if name == "service_life" else style.BODY
        page.put(row, 5, label, font=font)
        for column, cells in ((6, cycled), (7, design.outputs)):
            if OUTPUTS[name].text:
                mode = (
                    f"=IF(ISNUMBER({cells['service_life']}),{cells[name]},{design.missing(name)})"
                )
                page.put(row, column, mode, "General")
            else:
                figure(page, row, column, cells[name], name, design.missing(name), font)
        page.put(row, 8, OUTPUTS[name].unit)
